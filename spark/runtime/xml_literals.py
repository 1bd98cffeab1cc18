"""rdf:XMLLiteral, as in src/datatypes/xml.ts. This is the only Python that executors run, once for each distinct XML literal."""

from __future__ import annotations

import hashlib
import json
from xml.parsers import expat

from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from .cluster import Cluster

XML_LITERAL = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#XMLLiteral>"


def xml_value(literal: str) -> str | None:
    """A digest of the fragment's nodes, or None unless it is well-balanced and declares its own prefixes."""
    nodes: list[object] = []

    def add_text(text: str) -> None:
        nodes.append(f"{nodes.pop()}{text}" if isinstance(nodes[-1], str) else text)

    # Prefixes and their declarations are part of the value, so this parser knows no namespaces. The other one checks them.
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.CharacterDataHandler = add_text
    parser.CommentHandler = lambda comment: nodes.append({"comment": comment})
    parser.ProcessingInstructionHandler = lambda target, body: nodes.append({"target": target, "body": body})
    parser.StartElementHandler = lambda name, attributes: nodes.append([name, sorted(attributes.items())])
    parser.EndElementHandler = lambda _: nodes.append(None)
    # A canonical N-Triples string is also a JSON string.
    document = f"<w>{json.loads(literal[: literal.rindex('^^')])}</w>"
    try:
        expat.ParserCreate(namespace_separator="\x01").Parse(document, True)
        parser.Parse(document, True)
    except (expat.ExpatError, UnicodeEncodeError):
        return None
    return hashlib.sha256(json.dumps(nodes).encode()).hexdigest()


def xml_literals(cluster: Cluster, terms: DataFrame) -> DataFrame | None:
    """Those of the terms, with a `value` that is null for an ill-typed one. None if there are none."""
    literals = terms.where(F.col("text").endswith(f'"^^{XML_LITERAL}'))
    return None if literals.isEmpty() else cluster.store("xml", literals.withColumn("value", F.udf(xml_value)("text")))

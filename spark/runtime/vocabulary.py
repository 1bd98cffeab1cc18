"""The built-in facts about the input's terms, as src/embedding/vocabulary.ts supplies them on one machine."""

from __future__ import annotations

from typing import Iterator

from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from .cluster import Cluster
from .dictionary import Dictionary
from .plan import Plan
from .xml_literals import XML_LITERAL, xml_literals

MEMBERSHIP_PROPERTY = r"^<http://www\.w3\.org/1999/02/22-rdf-syntax-ns#_[1-9][0-9]*>\z"


class Vocabulary:
    def __init__(self, cluster: Cluster, plan: Plan, dictionary: Dictionary) -> None:
        self.dictionary = dictionary
        self.regions = {kind: F.lit(dictionary.constants[term]).cast("long") for kind, term in plan["regions"].items()}
        self.xml = xml_literals(cluster, dictionary.terms) if plan["xml"] != "opaque" else None
        # From each other spelling of a value to the one that stands for it: the input's least, where the input has any.
        self.aliases: DataFrame | None = None
        if self.xml is not None and plan["xml"] == "values":
            valued = self.xml.where("value IS NOT NULL")
            chosen = valued.groupBy("value").agg(F.expr("min_by(id, struct(NOT in_input, text)) AS chosen"))
            aliases = cluster.store("aliases", valued.join(chosen, "value").where("id != chosen").select("id", "chosen"))
            self.aliases = None if aliases.isEmpty() else aliases

    def constants(self) -> dict[str, int]:
        """The id that stands for each constant of the plan."""
        ids = self.dictionary.constants
        if self.aliases is None:
            return ids
        literals = [number for text, number in ids.items() if text.endswith(f'"^^{XML_LITERAL}')]
        chosen = {row.id: row.chosen for row in self.aliases.where(F.col("id").isin(literals)).collect()}
        return {text: chosen.get(number, number) for text, number in ids.items()}

    def normalized(self, rows: DataFrame) -> DataFrame:
        if self.aliases is not None:
            for column in rows.columns:
                joined = rows.join(self.aliases.toDF("alias", "chosen"), F.col(column) == F.col("alias"), "left")
                rows = joined.withColumn(column, F.coalesce("chosen", column)).select(rows.columns)
        return rows

    def facts(self) -> Iterator[tuple[str, DataFrame]]:
        """Rows of ids for each built-in predicate that speaks of single terms."""
        terms, text = self.dictionary.terms.where("in_input"), F.col("text")
        is_plain = text.startswith('"') & ~text.endswith(">")
        yield "$term", self.chosen(terms)
        yield "$plainLiteral", terms.where(is_plain).select("id")
        yield "$membershipProperty", terms.where(text.rlike(MEMBERSHIP_PROPERTY)).select("id")
        if "plain" in self.regions:
            yield "$region", terms.where(is_plain).select("id", self.regions["plain"].alias("region"))
        if self.xml is None:
            yield "$opaque", terms.where(~is_plain).select("id")
            return
        datatype = self.dictionary.id_of(F.lit(XML_LITERAL)).alias("datatype")
        xml = self.xml.where("in_input")
        ill_typed = xml.where("value IS NULL")
        yield "$opaque", terms.where(~is_plain & ~text.endswith(f'"^^{XML_LITERAL}')).select("id").union(ill_typed.select("id"))
        well_typed = self.chosen(xml.where("value IS NOT NULL"))
        yield "$wellTyped", well_typed.select("id", datatype)
        if "xml" in self.regions:
            yield "$region", well_typed.select("id", self.regions["xml"].alias("region"))
        yield "$illTyped", ill_typed.select("id", datatype)

    def chosen(self, terms: DataFrame) -> DataFrame:
        return terms.select("id") if self.aliases is None else terms.join(self.aliases, "id", "left_anti").select("id")

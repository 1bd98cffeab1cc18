"""owl.py reasonable|owlrl DATA [OUT]: prints the size of the OWL 2 RL closure, and writes its legal triples to OUT."""
import sys
import tempfile
from pathlib import Path

import rdflib

engine, data, *out = sys.argv[1:]
if engine == "reasonable":
    import reasonable

    reasoner = reasonable.PyReasoner()
    # It goes by the extension, and N-Triples is Turtle.
    with tempfile.TemporaryDirectory() as folder:
        link = Path(folder, "data.ttl")
        link.symlink_to(Path(data).resolve())
        reasoner.load_file(str(link))
    closure = reasoner.reason()
else:
    import owlrl

    closure = rdflib.Graph().parse(data, format="nt")
    owlrl.DeductiveClosure(owlrl.OWLRL_Semantics).expand(closure)
print(len(closure))
for path in out:
    with open(path, "w", encoding="utf-8") as file:
        for triple in closure:
            if not isinstance(triple[0], rdflib.Literal) and isinstance(triple[1], rdflib.URIRef):
                print(*(term.n3() for term in triple), ".", file=file)

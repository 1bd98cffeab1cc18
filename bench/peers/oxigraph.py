"""oxigraph.py CLOSURE [PASSES QUERY...]: loads N-Triples into memory, and times the queries as psilog-queries.js does."""
import json
import os
import sys
import time
from pathlib import Path

from pyoxigraph import RdfFormat, Store

closure, *rest = sys.argv[1:]
store = Store()
store.bulk_load(path=closure, format=RdfFormat.N_TRIPLES, lenient=True)
store.optimize()


def timed(query):
    start = time.perf_counter()
    rows = sum(1 for _ in store.query(query))
    return {"rows": rows, "seconds": time.perf_counter() - start}


passes, *paths = rest or ["0"]
queries = [Path(path).read_text(encoding="utf-8") for path in paths]
print(json.dumps([[timed(query) for query in queries] for _ in range(int(passes))]), flush=True)
# Freeing the store is no part of loading it.
os._exit(0)

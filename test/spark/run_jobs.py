"""Runs exported jobs in one Spark application. Each line of standard input is a request in JSON, and gets a line in reply."""

from __future__ import annotations

import io
import json
import sys
from contextlib import redirect_stdout
from pathlib import Path
from typing import Any

from pyspark.sql import SparkSession

SETTINGS = {
    "spark.master": "local[2]",
    "spark.ui.enabled": "false",
    "spark.ui.showConsoleProgress": "false",
    "spark.driver.host": "127.0.0.1",
    "spark.driver.bindAddress": "127.0.0.1",
    "spark.driver.memory": "2g",
    # The queries are many and short, so the optimizing compiler would never pay.
    "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=256m -XX:+UseSerialGC",
    "spark.log.level": "OFF",
}


def run(spark: SparkSession, job: str, arguments: list[str], constants: dict[str, int]) -> dict[str, object]:
    """`constants` replace the runtime's sizes, so that a few triples take the paths meant for billions."""
    module: dict[str, Any] = {"__name__": "job"}
    exec(compile(Path(job).read_text(encoding="utf-8"), job, "exec"), module)
    assert constants.keys() <= module.keys()
    notes: list[str] = []
    module.update(constants, note=notes.append)
    with redirect_stdout(io.StringIO()) as output:
        status = module["exit_status"](spark, module["PLAN"], module["parse_options"](arguments))
    return {"status": status, "stdout": output.getvalue(), "notes": notes}


if __name__ == "__main__":
    with SparkSession.builder.config(map=dict(SETTINGS)).getOrCreate() as session:
        for request in sys.stdin:
            print(json.dumps(run(session, **json.loads(request))), flush=True)

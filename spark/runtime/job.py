"""The command line of a job."""

from __future__ import annotations

import argparse
import sys
import traceback
import uuid
from typing import Sequence

from py4j.protocol import Py4JError
from pyspark.errors import PySparkException
from pyspark.sql import SparkSession

from .cluster import Cluster, Location, note
from .model import Model
from .plan import JobError, Plan

EXIT_INCONSISTENT, EXIT_BAD_INPUT = 1, 2


def parse_options(arguments: Sequence[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="spark-submit job.py", description="Writes the closure of N-Triples, and decides the job's goal.")
    option = parser.add_argument
    option("--input", required=True, nargs="+", action="extend", metavar="PATH", help="N-Triples: files, folders or globs, also gzipped")
    option("--output", required=True, metavar="PATH", help="a new folder for the closure")
    option("--work", metavar="PATH", help="a folder for scratch files that all executors reach (default: the output's parent)")
    option("--inferred", action="store_true", help="leave out the input")
    option("--generalized", action="store_true", help="add the triples that RDF syntax forbids")
    option("--despite-clashes", action="store_true", help="write the closure of inconsistent data too")
    option("--small-rows", type=int, default=20_000, metavar="N", help="the most facts of one pattern that the driver holds (%(default)s)")
    return parser.parse_args(arguments)


def run_job(spark: SparkSession, plan: Plan, options: argparse.Namespace) -> int:
    """The output gets its name last, so a job that fails leaves none."""
    output = Location(spark, options.output)
    if output.is_occupied():
        raise JobError(f"{options.output}: the output exists already")
    name = f"_psilog-{uuid.uuid4().hex}"
    draft = output.sibling(f"{name}-draft")
    scratch = Location(spark, f"{options.work}/{name}") if options.work else output.sibling(name)
    try:
        model = Model(Cluster(spark, scratch.url), plan, options.input, options.small_rows)
        model.close()
        clash = model.check()
        writes = clash is None or options.despite_clashes
        if writes:
            model.write_closure(draft.url, options.inferred, options.generalized)
        entailed = bool(plan["goal"]) and model.entails_goal()
        if writes and not draft.replace_empty(output):
            raise JobError(f"{options.output}: the closure could not be moved there")
    finally:
        scratch.delete()
        draft.delete()
    if plan["goal"]:
        print("entailed" if entailed else "not-entailed")
    if clash is not None:
        note(f"the data is inconsistent{', so it entails every goal' if plan['goal'] else ''}: {clash}")
    return 0 if clash is None else EXIT_INCONSISTENT


def exit_status(spark: SparkSession, plan: Plan, options: argparse.Namespace) -> int:
    try:
        return run_job(spark, plan, options)
    except JobError as error:
        note(f"error: {error}")
    except (PySparkException, Py4JError) as error:
        # Only the causes: Spark has logged the stack of a failed task.
        causes = (line for line in str(error).splitlines() if line.strip() and not line[0].isspace())
        note("error: " + "\n  ".join(dict.fromkeys(causes)))
    except Exception:
        # Python's own status for an exception would read as inconsistent data.
        note(f"internal error: {traceback.format_exc()}")
    return EXIT_BAD_INPUT


def main(plan: Plan) -> int:
    options = parse_options(sys.argv[1:])
    with SparkSession.builder.appName("psilog").getOrCreate() as spark:
        if not spark.sparkContext.getConf().contains("spark.log.level"):
            spark.sparkContext.setLogLevel("WARN")
        return exit_status(spark, plan, options)

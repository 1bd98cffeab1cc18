"""The Spark session: its settings, its scratch files, and how rows get from the driver into it."""

from __future__ import annotations

import json
import re
from typing import Any, Collection, Sequence

from pyspark import SparkContext
from pyspark.sql import Column, DataFrame, SparkSession
from pyspark.sql import functions as F
from pyspark.sql.types import StructType

BROADCAST_ROWS = 100_000
# Below this, compiling and replanning a query cost more than they save.
LARGE_ROWS = 1_000_000
# What a task takes for each 512 MB that it has, up to eight times as much.
PARTITION_ROWS = 300_000
SPLIT_BYTES = 16 << 20
SHUFFLED_ROW_BYTES = 16


def note(message: str) -> None:
    """Writes to the JVM's standard error, since spark-submit turns Python's into standard output."""
    jvm: Any = SparkContext._jvm
    line = f"psilog: {message}\n".encode()
    jvm.System.err.write(line, 0, len(line))


def task_memory(context: Any) -> int:
    """In bytes. Where the cluster manager picks the cores, this counts one."""
    settings = context._jsc.sc().conf()
    if context._jsc.isLocal():
        return int(context._jvm.Runtime.getRuntime().maxMemory() // context.defaultParallelism)
    return int((settings.getSizeAsMb("spark.executor.memory", "1g") << 20) // settings.getInt("spark.executor.cores", 1))


def numbers_sql(rows: Collection[Sequence[int]], columns: Sequence[str]) -> str:
    """A table of integers. They are one string, which Spark parses far sooner than VALUES."""
    text = ",".join(" ".join(map(str, row)) for row in rows)
    cells = ", ".join(f"CAST(cells[{at}] AS BIGINT) AS {name}" for at, name in enumerate(columns))
    return f"SELECT {cells} FROM (SELECT split(line, ' ') AS cells FROM (SELECT explode(split('{text}', ',')) AS line))"


def json_value(value: object, schema: str) -> Column:
    """Carries text to the executors as a value, never as syntax."""
    return F.from_json(F.lit(json.dumps(value)), schema)


class Location:
    """A path on any file system that Spark reads. PySpark has no API for these, so it goes through Hadoop's."""

    def __init__(self, spark: SparkSession, url: str) -> None:
        context: Any = spark.sparkContext
        path = context._jvm.org.apache.hadoop.fs.Path(url)
        self.spark = spark
        self.system = path.getFileSystem(context._jsc.hadoopConfiguration())
        self.path = self.system.makeQualified(path)
        self.url: str = self.path.toString()

    def sibling(self, name: str) -> Location:
        return Location(self.spark, f"{self.url.rpartition('/')[0]}/{name}")

    def is_occupied(self) -> bool:
        """Whether it is anything but absent or an empty folder."""
        return bool(self.system.exists(self.path) and len(self.system.listStatus(self.path)) > 0)

    def replace_empty(self, target: Location) -> bool:
        if target.is_occupied():
            return False
        self.system.delete(target.path, False)
        return bool(self.system.rename(self.path, target.path))

    def delete(self) -> None:
        self.system.delete(self.path, True)


class Cluster:
    def __init__(self, spark: SparkSession, scratch: str) -> None:
        self.spark = spark
        self.scratch = scratch
        self.users_settings = {key for key, _ in spark.sparkContext.getConf().getAll()}
        self.scale = min(8, max(1, task_memory(spark.sparkContext) >> 29))
        self.prefer("spark.sql.files.maxPartitionBytes", self.scale * SPLIT_BYTES)
        self.prefer("spark.sql.adaptive.advisoryPartitionSizeInBytes", self.scale * PARTITION_ROWS * SHUFFLED_ROW_BYTES)
        # Spark guesses sizes from compressed bytes. The job knows the rows, and says what to broadcast.
        self.prefer("spark.sql.autoBroadcastJoinThreshold", -1)
        self.prefer("spark.sql.constraintPropagation.enabled", False)
        self.prefer("spark.sql.maxPlanStringLength", 20_000)
        # A broadcast may wait for a scan of all the data.
        self.prefer("spark.sql.broadcastTimeout", 86_400)

    def prefer(self, key: str, value: int) -> None:
        if key not in self.users_settings:
            self.spark.conf.set(key, str(value).lower())

    def expect(self, rows: int) -> None:
        """Fits the next queries to about so many rows."""
        cores = self.spark.sparkContext.defaultParallelism
        partitions = 1 if rows <= BROADCAST_ROWS else max(cores, rows // (self.scale * PARTITION_ROWS))
        self.prefer("spark.sql.shuffle.partitions", partitions)
        self.prefer("spark.sql.adaptive.enabled", rows > LARGE_ROWS)
        self.prefer("spark.sql.codegen.wholeStage", rows > LARGE_ROWS)

    def store(self, name: str, rows: DataFrame) -> DataFrame:
        """Cuts the lineage. Unlike a cached table, a file outlives its executor."""
        rows.write.option("parquet.block.size", SPLIT_BYTES).parquet(f"{self.scratch}/{name}")
        return self.load(name, rows.schema)

    def load(self, name: str, schema: StructType | str) -> DataFrame:
        unglobbed = re.sub(r"[\\*?\[\]{}]", r"\\\g<0>", self.scratch)
        return self.spark.read.schema(schema).parquet(f"{unglobbed}/{name}")

    def discard(self, name: str) -> None:
        Location(self.spark, f"{self.scratch}/{name}").delete()

    def texts(self, rows: Sequence[Sequence[str]], *columns: str) -> DataFrame:
        table = self.spark.range(1, numPartitions=1).select(F.explode(json_value(rows, "array<array<string>>")).alias("row"))
        return table.select([F.col("row")[at].alias(name) for at, name in enumerate(columns)])

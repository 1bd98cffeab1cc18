"""The facts on the cluster: one table of ids, with a folder for each round. No fact is in two rounds.

All relations share the table. A round has the columns that its relations need, and a triple's at least. Zeros fill a short row.
"""

from __future__ import annotations

from typing import Collection, Iterable, Sequence

from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from .cluster import BROADCAST_ROWS, LARGE_ROWS, Cluster
from .joins import Scan
from .plan import Fact, Premise


class Facts:
    def __init__(self, cluster: Cluster, arities: Sequence[int], patterns: Iterable[str]) -> None:
        self.cluster = cluster
        self.arities = arities
        self.columns = [f"c{column}" for column in range(1 + max(arities))]
        self.schema = ", ".join(f"{column} BIGINT" for column in self.columns)
        # Rows in each round: all of them, and those that match each pattern.
        self.sizes: list[int] = []
        self.counts: dict[str, list[int]] = {pattern: [] for pattern in patterns}

    @property
    def rounds(self) -> int:
        return len(self.sizes)

    def count(self, pattern: str) -> int:
        return sum(self.counts[pattern])

    def table(self) -> DataFrame:
        return self.cluster.spark.table("facts")

    def append(self, rows: DataFrame) -> None:
        """Takes distinct rows that no earlier round has."""
        name = f"facts/round={self.rounds}"
        self.cluster.store(name, rows)
        stored = self.cluster.load(name, self.schema)
        size, counts = stored.selectExpr("count(*)", f"array({', '.join(f'count_if({each})' for each in self.counts)})").collect()[0]
        self.sizes.append(size)
        for by_round, count in zip(self.counts.values(), counts):
            by_round.append(count)
        self.refresh()

    def truncate(self, rounds: int) -> None:
        for later in range(rounds, self.rounds):
            self.cluster.discard(f"facts/round={later}")
        for by_round in (self.sizes, *self.counts.values()):
            del by_round[rounds:]
        self.refresh()

    def refresh(self) -> None:
        self.cluster.load("facts", f"{self.schema}, round INT").createOrReplaceTempView("facts")
        self.cluster.expect(sum(self.sizes))

    def append_new(self, candidates: DataFrame, derivable: str) -> None:
        columns = candidates.columns
        known = self.table().where(derivable).select(columns).fillna(0)
        # After the first pass the candidates are often few. If so they are broadcast, and the known facts are not shuffled.
        staged = self.rounds > 1 and sum(self.sizes) > LARGE_ROWS
        if staged:
            candidates = self.cluster.store("candidates", candidates.distinct())
            if candidates.count() <= BROADCAST_ROWS:
                known = known.join(F.broadcast(candidates), columns, "left_semi")
                self.cluster.prefer("spark.sql.shuffle.partitions", 1)
        both = candidates.withColumn("known", F.lit(False)).union(known.withColumn("known", F.lit(True)))
        self.append(both.groupBy(columns).agg(F.max("known").alias("known")).where("NOT known").drop("known"))
        if staged:
            self.cluster.discard("candidates")

    def scan(self, premise: Premise, start: int, end: int) -> Scan:
        counts = self.counts[premise.pattern]
        return Scan(premise.atom, premise.pattern, tuple(at for at in range(start, end) if counts[at] > 0), sum(counts[start:end]))

    def collect_last(self, patterns: Collection[str]) -> list[Fact]:
        wanted = " OR ".join(pattern for pattern in patterns if self.counts[pattern][-1] > 0)
        rows = self.table().where(f"round = {self.rounds - 1} AND ({wanted})").select(self.columns).collect() if wanted else []
        return [tuple(row[: 1 + self.arities[row.c0]]) for row in rows]

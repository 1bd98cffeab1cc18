"""Ids for terms, with no two alike.

An id is a hash of the text, so encoding needs no join. The few terms whose hashes collide are found and numbered instead.
Hashes are negative and those numbers are not. The last two bits give the kind of term.
"""

from __future__ import annotations

from typing import Collection, Sequence

from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as F

from .cluster import Cluster, json_value

HASH_BITS = 61
IRI_KIND, BLANK_KIND, LITERAL_KIND = 0, 1, 2


def kind_of_text(text: Column) -> Column:
    return F.when(text.startswith("<"), IRI_KIND).when(text.startswith("_"), BLANK_KIND).otherwise(LITERAL_KIND)


def kind_of_id(column: str) -> Column:
    return F.col(column).bitwiseAND(3)


def hash_of(text: Column) -> Column:
    return F.xxhash64(text).bitwiseAND(((1 << HASH_BITS) - 1) << 2).bitwiseOR(-(1 << 63))


class Dictionary:
    def __init__(self, cluster: Cluster, triples: DataFrame, constants: Sequence[str]) -> None:
        text = F.col("text")
        occurrences = triples.select(F.explode(F.array("s", "p", "o")).alias("text"), F.lit(True).alias("in_input"))
        named = cluster.texts([[constant] for constant in constants], "text")
        occurrences = occurrences.union(named.select(text, F.lit(False)))
        terms = cluster.store("terms", occurrences.groupBy(text).agg(F.max("in_input").alias("in_input")))
        hashes = terms.groupBy(hash_of(text).alias("hash")).count()
        self.collisions: list[int] = [row.hash for row in hashes.where("count > 1").collect()]
        colliding = terms.where(hash_of(text).isin(self.collisions)).collect() if self.collisions else []
        self.numbers = {row.text: number << 2 for number, row in enumerate(colliding)}
        self.terms = terms.withColumn("id", self.id_of(text))
        found = self.terms.join(F.broadcast(named), "text", "left_semi").collect()
        self.constants: dict[str, int] = {row.text: row.id for row in found}
        self.constants_in_input: set[str] = {row.text for row in found if row.in_input}

    def id_of(self, text: Column) -> Column:
        unique = hash_of(text)
        if self.collisions:
            unique = F.when(unique.isin(self.collisions), json_value(self.numbers, "map<string,bigint>")[text]).otherwise(unique)
        return unique.bitwiseOR(kind_of_text(text))

    def texts_of(self, ids: Collection[int]) -> dict[int, str]:
        return {row.id: row.text for row in self.terms.where(F.col("id").isin(list(ids))).collect()}

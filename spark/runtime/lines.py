"""From ids back to N-Triples."""

from __future__ import annotations

from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from .cluster import BROADCAST_ROWS
from .joins import LONGEST_LIST, among

SAMPLE_ROWS = 100_000


def frequent_objects(triples: DataFrame, rows: int) -> list[int]:
    counts = triples.sample(min(1.0, SAMPLE_ROWS / rows), seed=0).groupBy("c3").count()
    return [row.c3 for row in counts.where("count > 1").orderBy(F.desc("count")).head(LONGEST_LIST)]


def lines_of(triples: DataFrame, rows: int, terms: DataFrame) -> DataFrame:
    """Spells the columns c1, c2 and c3. Properties and frequent objects, such as classes, would skew a shuffle, so they are broadcast."""

    def named(column: str, name: str) -> DataFrame:
        return terms.select(F.col("id").alias(column), F.col("text").alias(name))

    def finished(spelled: DataFrame) -> DataFrame:
        return spelled.select(F.concat_ws(" ", "s", "p", "o", F.lit(".")))

    subjects, properties, objects = named("c1", "s"), named("c2", "p"), named("c3", "o")
    if rows <= BROADCAST_ROWS:
        return finished(triples.join(objects, "c3").join(subjects, "c1").join(properties, "c2"))
    used = triples.select("c2").distinct()
    if len(ids := [row.c2 for row in used.limit(BROADCAST_ROWS).collect()]) < BROADCAST_ROWS:
        properties = F.broadcast(properties.where(among("c2", ids, longest=BROADCAST_ROWS)))
    is_frequent = among("c3", frequent_objects(triples, rows))
    # A row carries either the object's text or, for a frequent one, its id.
    rare = triples.where(f"NOT ({is_frequent})").join(objects, "c3").drop("c3")
    both = rare.unionByName(triples.where(is_frequent), allowMissingColumns=True).join(subjects, "c1")
    frequent = F.broadcast(named("c3", "frequent").where(is_frequent))
    return finished(both.join(frequent, "c3", "left").withColumn("o", F.coalesce("o", "frequent")).join(properties, "c2"))

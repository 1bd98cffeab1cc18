"""From the input to its closure and verdict."""

from __future__ import annotations

from typing import Sequence

from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from .cluster import Cluster, note
from .dictionary import IRI_KIND, LITERAL_KIND, Dictionary, kind_of_id
from .evaluation import Evaluation
from .facts import Facts
from .ntriples import printable, read_triples
from .plan import Alarm, Encoder, JobError, Plan, Stratum, constants_of
from .vocabulary import Vocabulary

TRIPLE = ["c1", "c2", "c3"]


class Model:
    """The input's facts, and what the strata run so far derive from them."""

    def __init__(self, cluster: Cluster, plan: Plan, paths: Sequence[str], small_rows: int) -> None:
        triples, lines = read_triples(cluster, paths)
        note(f"read {lines} triples")
        if plan["data"]:
            triples = triples.union(cluster.texts(plan["data"], *triples.columns))
        cluster.expect(lines + len(plan["data"]))
        self.plan = plan
        self.dictionary = Dictionary(cluster, triples, constants_of(plan))
        vocabulary = Vocabulary(cluster, plan, self.dictionary)
        self.encoder = Encoder(plan, vocabulary.constants())
        rules = [self.encoder.rule(rule) for stratum in plan["closure"] + plan["goal"] for rule in stratum["rules"]]
        premises = [premise for rule in rules for premise in rule.body + rule.absent]
        self.facts = Facts(cluster, self.encoder.width, [self.pattern("data"), *(premise.pattern for premise in premises)])

        encoded = triples.select([self.dictionary.id_of(F.col(name)).alias(column) for name, column in zip(triples.columns, TRIPLE)])
        # The input in its own spellings, where round 0 has others.
        self.spelled = None if vocabulary.aliases is None else cluster.store("spelled", encoded.distinct())
        given = self.as_facts("data", vocabulary.normalized(encoded).distinct())
        for relation, rows in vocabulary.facts():
            if relation in plan["relations"]:
                given = given.union(self.as_facts(relation, rows))
        self.facts.append(given)
        cluster.discard("triples")
        self.evaluation = Evaluation(self.facts, (premise.pattern for premise in premises if premise.selective), small_rows)

    def pattern(self, relation: str) -> str:
        return f"c0 = {self.encoder.relations[relation]}L"

    def as_facts(self, relation: str, rows: DataFrame) -> DataFrame:
        cells = [f"{self.encoder.relations[relation]}L", *rows.columns]
        return rows.selectExpr(*cells, *["0L"] * (self.encoder.width - len(cells))).toDF(*self.facts.columns)

    def run(self, strata: Sequence[Stratum]) -> None:
        for stratum in strata:
            self.evaluation.run(stratum["name"], map(self.encoder.fact, stratum["facts"]), list(map(self.encoder.rule, stratum["rules"])))

    def first_alarm(self, alarms: Sequence[Alarm]) -> str | None:
        by_number = {self.encoder.relations[alarm["relation"]]: alarm for alarm in alarms}
        fact = self.facts.table().where(F.col("c0").isin(list(by_number))).first() if alarms else None
        if fact is None:
            return None
        alarm = by_number[fact.c0]
        ids = fact[1 : 1 + len(alarm["variables"])]
        texts = self.dictionary.texts_of(ids)
        bindings = "".join(f"\n  {name} = {printable(texts[term])}" for name, term in zip(alarm["variables"], ids))
        return printable(alarm["message"]) + bindings

    def check(self) -> str | None:
        """Names a clash, if there is one. A negation that did not hold to the end is an error."""
        refusal = self.first_alarm(self.plan["refusals"])
        if refusal:
            raise JobError(refusal)
        return self.first_alarm(self.plan["clashes"])

    def entails_goal(self) -> bool:
        self.run(self.plan["goal"])
        return self.check() is not None or not self.facts.table().where(self.pattern("$entailed")).isEmpty()

    def write_closure(self, path: str, inferred: bool, generalized: bool) -> None:
        triples = self.facts.table().where(self.pattern("data"))
        triples = (triples.where("round > 0") if inferred or self.spelled is not None else triples).select(TRIPLE)
        if not inferred and self.spelled is not None:
            triples = triples.union(self.spelled)
        if not generalized:
            triples = triples.where((kind_of_id("c1") != LITERAL_KIND) & (kind_of_id("c2") == IRI_KIND))
        self.dictionary.lines_of(triples).write.text(path)

"""From the input to its closure and verdict."""

from __future__ import annotations

from typing import Sequence

from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from .cluster import Cluster, note
from .dictionary import IRI_KIND, LITERAL_KIND, Dictionary, kind_of_id
from .evaluation import Checkpoint, Evaluation
from .facts import Facts
from .joins import among
from .lines import lines_of
from .ntriples import printable, read_triples
from .plan import Alarm, Encoder, JobError, Plan, Stratum, constants_of, strata_of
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
        rules = [self.encoder.rule(rule) for stratum in strata_of(plan) for rule in stratum["rules"]]
        premises = [premise for rule in rules for premise in rule.body + rule.absent]
        reported = map(self.pattern, ["data", "$entailed", *(alarm["atom"][0] for alarm in plan["clashes"] + plan["refusals"])])
        self.facts = Facts(cluster, list(plan["relations"].values()), [*reported, *(premise.pattern for premise in premises)])

        encoded = triples.select([self.dictionary.id_of(F.col(name)).alias(column) for name, column in zip(triples.columns, TRIPLE)])
        # The input in its own spellings, where round 0 has others.
        self.spelled = None if vocabulary.aliases is None else cluster.store("spelled", encoded.distinct())
        # A subject's triples stay together, so that most of what they derive twice is dropped before it is shuffled.
        given = self.as_facts("data", vocabulary.normalized(encoded).repartition("c1").distinct())
        for relation, rows in vocabulary.facts():
            if relation in plan["relations"]:
                given = given.union(self.as_facts(relation, rows))
        self.facts.append(given)
        cluster.discard("triples")
        self.evaluation = Evaluation(self.facts, (premise.pattern for premise in premises if premise.selective), small_rows)
        self.goal_facts = [fact for fact in plan["goalFacts"] if fact[1] not in self.dictionary.constants_in_input]
        self.before_negation: Checkpoint | None = None

    def pattern(self, relation: str) -> str:
        return f"c0 = {self.encoder.relations[relation]}L"

    def as_facts(self, relation: str, rows: DataFrame) -> DataFrame:
        cells = [f"{self.encoder.relations[relation]}L", *rows.columns]
        return rows.selectExpr(*cells, *["0L"] * (1 + len(TRIPLE) - len(cells))).toDF("c0", *TRIPLE)

    def run(self, strata: Sequence[Stratum]) -> None:
        for stratum in strata:
            self.evaluation.run(stratum["name"], map(self.encoder.fact, stratum["facts"]), list(map(self.encoder.rule, stratum["rules"])))

    def close(self) -> None:
        self.run([self.plan["positive"]])
        if self.goal_facts and self.plan["levels"]:
            self.before_negation = self.evaluation.checkpoint()
        self.run(self.plan["levels"])

    def first_alarm(self, alarms: Sequence[Alarm]) -> str | None:
        alarm = next((alarm for alarm in alarms if self.facts.count(self.pattern(alarm["atom"][0])) > 0), None)
        if alarm is None:
            return None
        fact = self.facts.table().where(self.pattern(alarm["atom"][0])).head(1)[0]
        ids = fact[1 : len(alarm["atom"])]
        texts = self.dictionary.texts_of(ids)
        bindings = "".join(f"\n  {name} = {printable(texts[term])}" for name, term in zip(alarm["atom"][1:], ids))
        return printable(alarm["message"]) + bindings

    def check(self) -> str | None:
        """Names a clash, if there is one. A negation that did not hold to the end is an error."""
        refusal = self.first_alarm(self.plan["refusals"])
        if refusal:
            raise JobError(refusal)
        return self.first_alarm(self.plan["clashes"])

    def entails_goal(self) -> bool:
        """Adds the goal's names to the vocabulary. They may make a negated atom true, so the levels then run again."""
        if self.before_negation is not None:
            self.evaluation.rollback(self.before_negation)
        if self.goal_facts:
            self.run([Stratum(name="the goal's names", facts=self.goal_facts, rules=[]), *self.plan["levels"]])
        if self.check() is not None:
            return True
        self.run(self.plan["goal"])
        return self.facts.count(self.pattern("$entailed")) > 0

    def write_closure(self, path: str, inferred: bool, generalized: bool) -> None:
        triples = self.facts.table().where(self.pattern("data"))
        triples = (triples.where("round > 0") if inferred or self.spelled is not None else triples).select(TRIPLE)
        if not inferred and self.spelled is not None:
            triples = triples.union(self.spelled)
        if regions := [self.dictionary.constants[term] for term in self.plan["regions"].values()]:
            triples = triples.where(" AND ".join(f"NOT {among(column, regions)}" for column in TRIPLE))
        if not generalized:
            triples = triples.where((kind_of_id("c1") != LITERAL_KIND) & (kind_of_id("c2") == IRI_KIND))
        lines_of(triples, self.facts.count(self.pattern("data")), self.dictionary.terms).write.text(path)

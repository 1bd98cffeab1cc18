"""The semi-naive loop.

Invariant: the driver holds every known fact of a small pattern. So a rule may take any of those atoms from the driver, and a schema
fact that the data derives late is a new match there, which is joined with all the rounds.
"""

from __future__ import annotations

from collections import defaultdict
from typing import Dict, Iterable, Iterator, NamedTuple, Sequence, Tuple

from .chaining import Chaining, Link, link_of
from .cluster import BROADCAST_ROWS, note
from .facts import Facts
from .joins import Instance, Join, Scan, Template, derivable_sql, fact_of, join_sql
from .plan import Atom, Fact, Premise, Rule, Term, variables_of
from .schema import Binding, Schema, TooManyRows, connected_order, value_of

TRIPLE_WIDTH = 4

# For each instance of a rule, the number of rounds that it has been joined with.
Progress = Dict[Instance, int]
# A rule, and those of its atoms that the cluster joins.
Division = Tuple[Rule, Tuple[Premise, ...]]


class Checkpoint(NamedTuple):
    rounds: int
    small: set[str]
    known: set[Fact]
    rules: list[Rule]
    progress: dict[Division, Progress]


def template_of(head: Atom, binding: Binding, outputs: Sequence[str]) -> Template:
    return tuple((outputs.index(term) + 1, 0) if term in outputs else (0, value_of(term, binding)) for term in head)


def renamed(join: Join) -> Join:
    """Names the variables by their order, so that the same join of two rules is equal."""
    atoms = [join.keys, *(scan.atom for scan in join.scans + join.absent)]
    names: dict[Term, str] = {name: f"v{at}" for at, name in enumerate(variables_of(atoms))}

    def terms(atom: Atom) -> Atom:
        return tuple(names.get(term, term) for term in atom)

    def scans(old: tuple[Scan, ...]) -> tuple[Scan, ...]:
        return tuple(scan._replace(atom=terms(scan.atom)) for scan in old)

    keys, outputs = (tuple(names[name] for name in group) for group in (join.keys, join.outputs))
    return Join(keys, outputs, scans(join.scans), tuple(map(terms, join.distinct)), scans(join.absent))


class Evaluation:
    def __init__(self, facts: Facts, selective: Iterable[str], small_rows: int) -> None:
        self.facts = facts
        self.small = set(selective)
        self.small_rows = small_rows
        self.schema = Schema(limit=10 * small_rows)
        self.rules: list[Rule] = []
        self.progress: dict[Division, Progress] = {}
        # The instances that are links in the coming round.
        self.links: list[tuple[Link, Progress, Instance]] = []
        # Negations read the rounds before this one.
        self.stratum_start = 0
        self.fetch_small()

    def run(self, name: str, given: Iterable[Fact], rules: Sequence[Rule]) -> None:
        """Closes the facts under a stratum's rules, and under the earlier rules without negation."""
        self.rules = [*(rule for rule in self.rules if not rule.absent), *rules]
        self.progress = {key: done for key, done in self.progress.items() if not key[0].absent}
        self.stratum_start = self.facts.rounds
        unsent = self.schema.add(given)
        self.schema.reopen()
        while joins := self.next_joins(unsent | self.schema.close(self.rules)):
            joins = self.chained(joins)
            width = max(TRIPLE_WIDTH, *(len(template) for instances in joins.values() for _, template in instances))
            sql = " UNION ALL ".join(join_sql(join, instances, width) for join, instances in joins.items())
            self.facts.append_new(self.facts.cluster.spark.sql(sql), derivable_sql(joins))
            note(f"round {self.facts.rounds - 1} ({name}): {len(joins)} joins, {self.facts.sizes[-1]} new facts")
            self.fetch_small()
            unsent = set()

    def checkpoint(self) -> Checkpoint:
        return Checkpoint(self.facts.rounds, self.small, set(self.schema.known.facts), self.rules, dict(self.progress))

    def rollback(self, checkpoint: Checkpoint) -> None:
        rounds, self.small, known, self.rules, self.progress = checkpoint
        self.facts.truncate(rounds)
        self.schema = Schema(self.schema.limit)
        self.schema.add(known)

    def fetch_small(self) -> None:
        self.small = {pattern for pattern in self.small if self.facts.count(pattern) <= self.small_rows}
        self.schema.add(self.facts.collect_last(self.small))

    def next_joins(self, unsent: set[Fact]) -> dict[Join, set[Instance]]:
        joins: defaultdict[Join, set[Instance]] = defaultdict(set)
        for fact in unsent:
            joins[Join()].add(((), template_of(fact, {}, ())))
        self.links = []
        for rule in self.rules:
            for join, instances in self.joins_of(rule):
                if all(scan.rows > 0 for scan in join.scans):
                    joins[renamed(join)] |= instances
        return joins

    def chained(self, joins: dict[Join, set[Instance]]) -> dict[Join, set[Instance]]:
        """A link that the coming round covers need not read that round's facts."""
        chaining = Chaining((link for link, _, _ in self.links), self.schema.known.facts, BROADCAST_ROWS)
        try:
            extended = chaining.extend(joins)
        except TooManyRows:
            return joins
        for link, progress, instance in self.links:
            if chaining.covers(link):
                progress[instance] += 1
        return extended

    def match_small(self, rule: Rule) -> tuple[tuple[Premise, ...], list[Binding]]:
        """Matches one connected group of small atoms on the driver. Returns the other atoms, and the matches."""
        small = [premise for premise in rule.body if premise.selective and premise.pattern in self.small]
        group: list[Premise] = []
        for at in connected_order([premise.atom for premise in small], 0) if small else ():
            if group and set(variables_of(premise.atom for premise in group)).isdisjoint(small[at].atom):
                break
            group.append(small[at])
        try:
            bindings = self.schema.match([premise.atom for premise in group], rule.distinct)
        except TooManyRows:
            return rule.body, [{}]
        return tuple(premise for premise in rule.body if premise not in group), bindings

    def joins_of(self, rule: Rule) -> Iterator[tuple[Join, set[Instance]]]:
        """The rule's firings that no earlier round has tried."""
        rest, bindings = self.match_small(rule)
        if not bindings:
            return
        bound, now = bindings[0], self.facts.rounds
        absent = tuple(scan for scan in (self.facts.scan(premise, 0, self.stratum_start) for premise in rule.absent) if scan.rows > 0)
        distinct = tuple(pair for pair in rule.distinct if not all(name in bound for name in variables_of([pair])))
        names = variables_of(premise.atom for premise in rest)
        keys = tuple(name for name in variables_of([tuple(names), *distinct, *(scan.atom for scan in absent)]) if name in bound)
        # A lone scan offers all its variables, so that more rules share it.
        outputs = tuple(name for name in names if name not in bound and (len(rest) == 1 or name in rule.head))
        instances = {(tuple(each[key] for key in keys), template_of(rule.head, each, outputs)) for each in bindings}
        instances = {instance for instance in instances if fact_of(instance[1]) not in self.schema.known.facts}

        def over(windows: list[tuple[int, int]]) -> Join:
            return Join(keys, outputs, tuple(self.facts.scan(premise, *window) for premise, window in zip(rest, windows)), distinct, absent)

        done = self.progress.get((rule, rest), {})
        progress = self.progress[rule, rest] = dict.fromkeys(instances, now)
        whole = over([(0, now)] * len(rest))
        by_start: defaultdict[int, set[Instance]] = defaultdict(set)
        for instance in instances:
            by_start[done.get(instance, 0)].add(instance)
            if link := link_of(whole, instance):
                self.links.append((link, progress, instance))
        for start, group in by_start.items():
            if start == 0:
                yield whole, group
                continue
            for at in range(len(rest)):
                yield over([(0, start)] * at + [(start, now)] + [(0, now)] * (len(rest) - at - 1)), group

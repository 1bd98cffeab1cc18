"""The few facts that the driver holds, and their closure (Urbani et al., "WebPIE").

Closing them here saves a round on the cluster for each step through the schema. It may stop at any point:
the cluster's rounds alone make the result complete.
"""

from __future__ import annotations

from collections import defaultdict
from contextlib import suppress
from typing import Dict, Iterable, List, Sequence

from .plan import Atom, Fact, Rule, Term, variables_of

Binding = Dict[Term, int]
Index = Dict[Fact, List[Fact]]


class TooManyRows(Exception):
    """The work belongs on the cluster."""


def value_of(term: Term, binding: Binding) -> int:
    return binding[term] if isinstance(term, str) else term


def connected_order(atoms: Sequence[Atom], first: int) -> list[int]:
    """The given order from `first` on, but an atom waits until it shares a variable with an earlier one, if any does."""
    order, bound = [first], set(variables_of([atoms[first]]))
    while len(order) < len(atoms):
        waiting = [at for at in range(len(atoms)) if at not in order]
        order.append(next((at for at in waiting if not bound.isdisjoint(atoms[at])), waiting[0]))
        bound.update(variables_of([atoms[order[-1]]]))
    return order


def enter(fact: Fact, index: Index, columns: tuple[int, ...]) -> None:
    index.setdefault(tuple(fact[column] for column in columns), []).append(fact)


class FactSet:
    def __init__(self, facts: Iterable[Fact] = ()) -> None:
        self.facts: set[Fact] = set()
        # By relation, columns and their values. The index on column 0 lists the relation.
        self.indexes: defaultdict[int, dict[tuple[int, ...], Index]] = defaultdict(lambda: {(0,): {}})
        self.add(facts)

    def add(self, facts: Iterable[Fact]) -> set[Fact]:
        """Returns those that are new."""
        fresh = set(facts) - self.facts
        self.facts |= fresh
        for fact in fresh:
            for columns, index in self.indexes[fact[0]].items():
                enter(fact, index, columns)
        return fresh

    def index(self, relation: int, columns: tuple[int, ...]) -> Index:
        indexes = self.indexes[relation]
        if columns not in indexes:
            indexes[columns] = {}
            for fact in indexes[0,].get((relation,), ()):
                enter(fact, indexes[columns], columns)
        return indexes[columns]

    def extend(self, bindings: list[Binding], atom: Atom, limit: int) -> list[Binding]:
        """Joins bindings, at least one and all of the same variables, with the atom's facts."""
        columns = tuple(column for column, term in enumerate(atom) if isinstance(term, int) or term in bindings[0])
        free = [(column, term) for column, term in enumerate(atom) if column not in columns]
        index = self.index(int(atom[0]), columns)
        extended = []
        for binding in bindings:
            for fact in index.get(tuple(value_of(atom[column], binding) for column in columns), ()):
                longer = dict(binding)
                if all(longer.setdefault(name, fact[column]) == fact[column] for column, name in free):
                    extended.append(longer)
            if len(extended) > limit:
                raise TooManyRows
        return extended


class Schema:
    def __init__(self, limit: int) -> None:
        self.limit = limit
        self.known = FactSet()
        self.unclosed: set[Fact] = set()

    def add(self, facts: Iterable[Fact]) -> set[Fact]:
        fresh = self.known.add(facts)
        self.unclosed |= fresh
        return fresh

    def reopen(self) -> None:
        """To be called when there are more rules."""
        self.unclosed = set(self.known.facts)

    def match(self, atoms: Sequence[Atom], distinct: Sequence[tuple[Term, ...]], first: FactSet | None = None) -> list[Binding]:
        """The first atom's facts may come from another set. Of `distinct`, the pairs that the atoms bind are tested."""
        bindings: list[Binding] = [{}]
        for at, atom in enumerate(atoms):
            bindings = (first if first and at == 0 else self.known).extend(bindings, atom, self.limit)
            for left, right in distinct:
                if bindings and all(name in bindings[0] for name in variables_of([(left, right)])):
                    bindings = [binding for binding in bindings if value_of(left, binding) != value_of(right, binding)]
            if not bindings:
                break
        return bindings

    def close(self, rules: Sequence[Rule]) -> set[Fact]:
        """Applies the rules without negation, semi-naively, and returns what they add."""
        derived: set[Fact] = set()
        while self.unclosed and len(self.known.facts) < self.limit:
            delta, self.unclosed = FactSet(self.unclosed), set()
            for rule in (rule for rule in rules if not rule.absent):
                atoms = [premise.atom for premise in rule.body]
                for first in range(len(atoms)):
                    with suppress(TooManyRows):
                        bindings = self.match([atoms[at] for at in connected_order(atoms, first)], rule.distinct, delta)
                        derived |= self.add(tuple(value_of(term, binding) for term in rule.head) for binding in bindings)
                    if len(self.known.facts) >= self.limit:
                        return derived
        return derived

"""Orders the rules so that one pass does the work of several.

Once the driver has matched its small atoms, a rule often has one atom left: it is a link from one form of fact to another. Where a
round derives a form that a link always accepts, the link's conclusion is derived in the same pass, and so on. Under RDFS a triple thus
yields its superproperties, their domains and ranges, and their superclasses at once (compare Urbani et al., "WebPIE").
"""

from __future__ import annotations

from collections import defaultdict
from typing import Container, Iterable, Mapping, NamedTuple

from .joins import Instance, Join, Template, fact_of
from .plan import Fact, variables_of
from .schema import TooManyRows

STEPS_FOR_A_ROW = 20


class Link(NamedTuple):
    """From the facts with these values in these columns, to a head whose outputs are the fact's columns."""

    columns: tuple[int, ...]
    values: Fact
    head: Template


def link_of(join: Join, instance: Instance) -> Link | None:
    if len(join.scans) != 1 or join.distinct or join.absent:
        return None
    atom, (keys, template) = join.scans[0].atom, instance
    if len(variables_of([atom])) < sum(isinstance(term, str) for term in atom):
        return None
    bound = dict(zip(join.keys, keys))
    fixed = {column: bound[term] if isinstance(term, str) else term for column, term in enumerate(atom) if term not in join.outputs}
    head = tuple((atom.index(join.outputs[source - 1]) + 1, 0) if source else (0, constant) for source, constant in template)
    return Link(tuple(fixed), tuple(fixed.values()), head)


class Chaining:
    def __init__(self, links: Iterable[Link], known: Container[Fact], limit: int) -> None:
        self.known = known
        self.limit = limit
        self.steps = 0
        # By relation, columns and values.
        self.heads: defaultdict[int, dict[tuple[int, ...], dict[Fact, set[Template]]]] = defaultdict(dict)
        for link in links:
            self.heads[link.values[0]].setdefault(link.columns, {}).setdefault(link.values, set()).add(link.head)
        self.chains: dict[Template, set[Template]] = {}
        # By a link's columns: the forms that leave some of them open, as the columns that they fix and the values there.
        self.undecided: defaultdict[tuple[int, ...], dict[tuple[int, ...], set[Fact]]] = defaultdict(dict)

    def successors(self, form: Template) -> Iterable[Template]:
        for columns, heads in self.heads[form[0][1]].items():
            fixed = tuple(column for column in columns if form[column][0] == 0)
            values = tuple(form[column][1] for column in fixed)
            if fixed != columns:
                self.undecided[columns].setdefault(fixed, set()).add(values)
                continue
            for head in heads.get(values, ()):
                self.steps += 1
                yield tuple(form[source - 1] if source else (0, constant) for source, constant in head)

    def chain(self, start: Template) -> set[Template]:
        if start not in self.chains:
            reached, waiting = {start}, [start]
            while waiting:
                fresh = {form for form in self.successors(waiting.pop()) if fact_of(form) not in self.known} - reached
                reached |= fresh
                waiting += fresh
                if self.steps > STEPS_FOR_A_ROW * self.limit:
                    raise TooManyRows
            self.chains[start] = reached
        return self.chains[start]

    def extend(self, joins: Mapping[Join, set[Instance]]) -> dict[Join, set[Instance]]:
        """The same joins, with the heads that the links add."""
        extended: dict[Join, set[Instance]] = {}
        for join, instances in joins.items():
            extended[join] = set()
            for keys, start in instances:
                extended[join].update((keys, form) for form in self.chain(start))
                if len(extended[join]) > self.limit:
                    raise TooManyRows
        return extended

    def covers(self, link: Link) -> bool:
        """Whether the extended joins derive all that the link would make of their results."""
        value_at = dict(zip(link.columns, link.values))
        return not any(tuple(value_at[column] for column in fixed) in values for fixed, values in self.undecided[link.columns].items())

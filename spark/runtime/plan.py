"""The plan as src/export/targets/spark/plan.ts writes it, and its rules over ids."""

from __future__ import annotations

from typing import Iterable, Mapping, NamedTuple, Sequence, Tuple, TypedDict, Union

# A constant is its id, and a variable its name. Column 0 of an atom or a fact is the number of its relation.
Term = Union[int, str]
Atom = Tuple[Term, ...]
Fact = Tuple[int, ...]


class PlannedRule(TypedDict):
    """An atom is a relation's name and then terms: `?name`, or N-Triples text."""

    name: str
    head: list[str]
    join: list[list[str]]
    selective: list[int]
    distinct: list[list[str]]
    absent: list[list[str]]


class Stratum(TypedDict):
    name: str
    facts: list[list[str]]
    rules: list[PlannedRule]


class Alarm(TypedDict):
    """A relation that is empty unless something is wrong. The atom's terms are the variables that the message speaks of."""

    atom: list[str]
    message: str


class Plan(TypedDict):
    relations: dict[str, int]
    # What rdf:XMLLiteral is: "opaque", "checked" for being well-formed, or "values", where equal fragments are also one term.
    xml: str
    regions: dict[str, str]
    data: list[list[str]]
    positive: Stratum
    levels: list[Stratum]
    goalFacts: list[list[str]]
    goal: list[Stratum]
    clashes: list[Alarm]
    refusals: list[Alarm]


class JobError(Exception):
    """Bad input or usage."""


class Premise(NamedTuple):
    atom: Atom
    # The SQL condition for the facts that can match. Facts are counted by it.
    pattern: str
    selective: bool


class Rule(NamedTuple):
    head: Atom
    body: tuple[Premise, ...]
    distinct: tuple[tuple[Term, ...], ...]
    absent: tuple[Premise, ...]


def variables_of(atoms: Iterable[Atom]) -> list[str]:
    """In order of first occurrence."""
    return list(dict.fromkeys(term for atom in atoms for term in atom if isinstance(term, str)))


def strata_of(plan: Plan) -> list[Stratum]:
    return [plan["positive"], *plan["levels"], *plan["goal"]]


def constants_of(plan: Plan) -> list[str]:
    atoms = list(plan["goalFacts"])
    terms = list(plan["regions"].values())
    for stratum in strata_of(plan):
        atoms += stratum["facts"]
        for rule in stratum["rules"]:
            atoms += [rule["head"], *rule["join"], *rule["absent"]]
            terms += (term for pair in rule["distinct"] for term in pair)
    terms += (term for atom in atoms for term in atom[1:])
    return [term for term in dict.fromkeys(terms) if not term.startswith("?")]


def pattern_of(atom: Atom, distinct: Iterable[tuple[Term, ...]]) -> str:
    def operand(term: Term) -> str:
        return f"c{atom.index(term)}" if isinstance(term, str) else f"{term}L"

    tests = [f"c{column} = {operand(term)}" for column, term in enumerate(atom) if operand(term) != f"c{column}"]
    local = [pair for pair in distinct if variables_of([pair]) and set(variables_of([pair])) <= set(atom)]
    return " AND ".join(tests + sorted(" != ".join(sorted(map(operand, pair))) for pair in local))


class Encoder:
    """Replaces the plan's texts by numbers. No text gets past it, so none reaches SQL."""

    def __init__(self, plan: Plan, ids: Mapping[str, int]) -> None:
        self.ids = ids
        self.relations = {name: number for number, name in enumerate(plan["relations"])}

    def fact(self, atom: Sequence[str]) -> Fact:
        return (self.relations[atom[0]], *(self.ids[text] for text in atom[1:]))

    def rule(self, rule: PlannedRule) -> Rule:
        names: dict[str, str] = {}

        def terms(texts: Sequence[str]) -> tuple[Term, ...]:
            return tuple(names.setdefault(text, f"x{len(names)}") if text.startswith("?") else self.ids[text] for text in texts)

        def atoms(planned: list[list[str]]) -> list[Atom]:
            return [(self.relations[atom[0]], *terms(atom[1:])) for atom in planned]

        distinct = tuple(map(terms, rule["distinct"]))
        return Rule(
            head=atoms([rule["head"]])[0],
            body=tuple(Premise(atom, pattern_of(atom, distinct), at in rule["selective"]) for at, atom in enumerate(atoms(rule["join"]))),
            distinct=distinct,
            absent=tuple(Premise(atom, pattern_of(atom, ()), False) for atom in atoms(rule["absent"])),
        )

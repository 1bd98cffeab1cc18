"""SQL for one round.

The driver matches a rule's small atoms. Each match is a row of a broadcast table, which holds keys for the remaining atoms and a
template for the head. Rules with the same remainder share one join: rdfs2, rdfs3 and rdfs7 are one scan of the triples.
"""

from __future__ import annotations

from collections import defaultdict
from typing import Collection, Iterable, Mapping, NamedTuple, Sequence, Tuple

from .cluster import BROADCAST_ROWS, numbers_sql
from .plan import Atom, Fact, Term, variables_of
from .schema import connected_order

LONGEST_LIST = 1000

# For each column of a head: 0 and a constant, or the number of an output (from 1) and 0.
Template = Tuple[Tuple[int, int], ...]
Instance = Tuple[Fact, Template]


class Scan(NamedTuple):
    atom: Atom
    pattern: str
    rounds: tuple[int, ...]
    rows: int


class Join(NamedTuple):
    """`keys` are the variables that the driver binds, and `outputs` those that a head may use."""

    keys: tuple[str, ...] = ()
    outputs: tuple[str, ...] = ()
    scans: tuple[Scan, ...] = ()
    distinct: tuple[tuple[Term, ...], ...] = ()
    absent: tuple[Scan, ...] = ()


def fact_of(template: Template) -> Fact | None:
    """The one fact that a head stands for, if it uses no output."""
    return None if any(source for source, _ in template) else tuple(constant for _, constant in template)


def among(column: str, values: Iterable[int], longest: int = LONGEST_LIST) -> str:
    """A filter that only saves work, so it lets everything pass where the list would be long."""
    ids = sorted(set(values))
    if not ids:
        return "false"
    return f"{column} IN ({', '.join(f'{value}L' for value in ids)})" if len(ids) <= longest else "true"


def scan_sql(scan: Scan, names: Sequence[str], filters: Sequence[str] = (), unique: bool = False) -> str:
    columns = ", ".join(f"c{scan.atom.index(name)} AS {name}" for name in names) or "1"
    conditions = " AND ".join([f"round IN ({', '.join(map(str, scan.rounds))})", scan.pattern, *filters])
    return f"SELECT {'DISTINCT ' if unique else ''}{columns} FROM facts WHERE {conditions}"


def join_sql(join: Join, instances: Collection[Instance], width: int) -> str:
    template_columns = [f"{part}{column}" for column in range(width) for part in ("source", "constant")]
    rows = [keys + tuple(number for part in template for number in part) + (0, 0) * (width - len(template)) for keys, template in instances]
    atoms: list[Atom] = [join.keys]
    tables = [numbers_sql(rows, [*join.keys, *template_columns])]
    sizes = [0]
    shared = {*join.keys, *join.outputs, *variables_of(scan.atom for scan in join.absent)}
    for at, scan in enumerate(join.scans):
        others = [other.atom for other in join.scans[:at] + join.scans[at + 1 :]]
        joined = shared.union(variables_of(others)).intersection(scan.atom)
        tests_on = [pair for pair in join.distinct if not set(variables_of([pair])).isdisjoint(scan.atom)]
        names = [name for name in variables_of([scan.atom]) if name in joined or name in variables_of(tests_on)]
        # Before a join with another scan, drop the rows that no key matches and the repeats that dropped columns leave.
        keyed = [(place, key) for place, key in enumerate(join.keys) if others and key in names]
        filters = [among(f"c{scan.atom.index(key)}", (row[place] for row in rows)) for place, key in keyed]
        atoms.append(tuple(names))
        if joined or len(names) > 1:
            tables.append(scan_sql(scan, names, filters, unique=bool(others) and names != variables_of([scan.atom])))
            sizes.append(scan.rows)
        else:
            # Its value need only differ from k others, and one among any k + 1 does. This spares a product of two tables.
            tables.append(f"{scan_sql(scan, names, unique=True)} LIMIT {len(tests_on) + 1}")
            sizes.append(0)

    # A single large table streams past the others. Several are shuffled in the plan's order.
    large = [at for at, size in enumerate(sizes) if size > BROADCAST_ROWS]
    order = connected_order(atoms, large[0] if large else min(1, len(join.scans)))
    broadcast = [f"t{at}" for at in order[1:] if at not in large]
    column_of: dict[Term, str] = {}
    clauses: list[str] = []

    def link(kind: str, table: str, alias: str, names: Iterable[Term]) -> None:
        tests = " AND ".join(f"{alias}.{name} = {column_of[name]}" for name in names if name in column_of)
        clauses.append(f"{kind} JOIN ({table}) {alias} ON {tests or 'true'}" if clauses else f"({table}) {alias}")

    for at in order:
        link("INNER", tables[at], f"t{at}", atoms[at])
        column_of.update({name: f"t{at}.{name}" for name in atoms[at] if name not in column_of})
    for at, scan in enumerate(join.absent):
        names = [name for name in variables_of([scan.atom]) if name in column_of]
        link("LEFT ANTI", scan_sql(scan, names, unique=not names), f"n{at}", names)
        if scan.rows <= BROADCAST_ROWS:
            broadcast.append(f"n{at}")

    cases = "".join(f"WHEN {number} THEN {column_of[name]} " for number, name in enumerate(join.outputs, 1))
    head = ", ".join(f"CASE source{at} {cases}ELSE constant{at} END AS c{at}" if cases else f"constant{at} AS c{at}" for at in range(width))
    hint = f"/*+ BROADCAST({', '.join(broadcast)}) */ " if broadcast else ""
    tests = [" != ".join(column_of.get(term, f"{term}L") for term in pair) for pair in join.distinct]
    return f"SELECT {hint}{head} FROM {' '.join(clauses)} WHERE {' AND '.join(tests) or 'true'}"


def derivable_sql(joins: Mapping[Join, Collection[Instance]]) -> str:
    """A condition that every fact which these joins derive meets. Only such known facts can be duplicates."""
    templates: defaultdict[tuple[int, ...], list[Template]] = defaultdict(list)
    for instances in joins.values():
        for _, template in instances:
            templates[tuple(column for column, (source, _) in enumerate(template) if source == 0)].append(template)
    return " OR ".join(
        " AND ".join(among(f"c{column}", (template[column][1] for template in group)) for column in columns)
        for columns, group in templates.items()
    )

"""An agency's rules: the columns of the candidates that hold them, and [[limits]]."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from cndp_jax.formats.files.problem_file import Limit, Specification, toml_value
from cndp_jax.formats.tables.columns import Columns
from cndp_jax.formats.tables.headers import column_key
from cndp_jax.formats.tables.wording import listing, quote, suggestion
from cndp_jax.model import agency_rules as kinds
from cndp_jax.model.agency_rules import Rule
from cndp_jax.model.appraisal import is_year
from cndp_jax.model.candidates import Candidates
from cndp_jax.model.labels import normal_label

STATUSES = kinds.COMMITTED, kinds.EXCLUDED


def read_rules(
    columns: Columns, candidates: Candidates, link_ids: Sequence[str], specification: Specification
) -> tuple[Rule, ...]:
    """Faults go to the reading."""
    ids, is_staged = candidates.ids(link_ids), bool(specification.stages)
    is_dated = is_staged or specification.appraisal.opening_year is not None
    is_dated |= any(each.year is not None for each in specification.scenarios)
    project = candidates.project or ("",) * len(ids)
    names = [name or own for name, own in zip(project, ids, strict=True)]
    rules = [*_prerequisites(columns, project, ids), *_alternatives(columns, names)]
    rules += [*_years(columns, is_dated), *_limits(columns, specification.limits)]
    rules = [*_statuses(columns, candidates, bool(rules) or is_staged), *rules]
    distinct: dict[object, Rule] = {}  # the rows of a project may each repeat its rule
    for rule in rules:
        about = rule.rows if rule.label else tuple(names[row] for row in rule.rows)
        own = replace(rule, where=rule.where or columns.table.where(rule.rows[0]))
        distinct.setdefault((rule.kind, about, rule.value, rule.label), own)
    return tuple(distinct.values())


def _parted(cell: str) -> list[str]:
    return [name for part in cell.split(";") if (name := normal_label(" ".join(part.split())))]


def _statuses(columns: Columns, rows: Candidates, has_others: bool) -> Iterator[Rule]:
    """A column of that name that names no status is a remark, as format 1 has always allowed."""
    status = np.array([label.casefold() for label in columns.labels("status", required=False)])
    is_unknown = ~np.isin(status, ("", *STATUSES))
    if has_others or any(own in STATUSES or suggestion(own, STATUSES) for own in set(status)):
        columns.refuse(
            is_unknown,
            lambda row: (
                f'status is {quote(str(status[row]))}; it must be "committed", "excluded" or empty'
            ),
        )
    else:
        columns.warn(is_unknown, 'status is neither "committed" nor "excluded", so it sets no rule')
    lower, is_committed = columns.given_numbers("lower"), status == kinds.COMMITTED
    of_committed = {rows.project[row] for row in np.flatnonzero(is_committed) if rows.project}
    is_committed |= (lower > 0) & np.isin(rows.project or "", list(of_committed - {""}))
    columns.refuse(
        (lower > 0) & ~is_committed,
        (
            f"expansions always start at 0, so {quote(columns.title('lower'))} cannot be honoured "
            'unless the status is "committed"'
        ),
    )
    columns.refuse(
        is_committed & (lower > rows.upper),
        lambda row: f"lower is {lower[row]:g}, above upper {rows.upper[row]:g}",
    )
    for row in np.flatnonzero(is_committed).tolist():
        yield Rule(kinds.COMMITTED, (row,), None if np.isnan(lower[row]) else float(lower[row]))
    for row in np.flatnonzero(status == kinds.EXCLUDED).tolist():
        yield Rule(kinds.EXCLUDED, (row,))


def _prerequisites(columns: Columns, project: Sequence[str], ids: Sequence[str]) -> Iterator[Rule]:
    known = {own: row for row, own in enumerate(ids) if not project[row]}
    known |= {name: row for row, name in enumerate(project) if name}
    causes = {}
    for row, cell in enumerate(columns.cells("requires")):
        for name in _parted(cell):
            if name not in known:
                hint = '; part several by ";"' if "," in name else suggestion(name, known)
                causes[row] = f"requires names {quote(name)}, which is no project{hint}"
            elif name == (project[row] or ids[row]):
                causes[row] = f"project {quote(name)} requires itself"
            else:
                yield Rule(kinds.REQUIRES, (row, known[name]))
    columns.refuse_rows(causes)


def _alternatives(columns: Columns, names: Sequence[str]) -> Iterator[Rule]:
    members: dict[str, list[int]] = {}
    labels: dict[str, str] = {}
    for row, cell in enumerate(columns.cells("one_of")):
        for label in _parted(cell):
            members.setdefault(labels.setdefault(label.casefold(), label), []).append(row)
    alone = [own[0] for own in members.values() if len({names[row] for row in own}) == 1]
    columns.warn(
        np.isin(np.arange(len(names)), alone),
        "no other project has this name in one_of, so it rules nothing out",
    )
    for label, own in members.items():
        if len({names[row] for row in own}) > 1:
            yield Rule(kinds.ONE_OF, tuple(own), label=label)


def _years(columns: Columns, is_dated: bool) -> Iterator[Rule]:
    if not is_dated:
        for role in (kinds.EARLIEST, kinds.LATEST):
            columns.warn(
                np.array([bool(cell) for cell in columns.cells(role)]),
                f"{role} sets no rule, since there are no [[stages]] and no opening_year",
            )
        return
    earliest, latest = columns.given_numbers(kinds.EARLIEST), columns.given_numbers(kinds.LATEST)
    columns.refuse(
        earliest > latest,
        lambda row: f"earliest is {earliest[row]:g}, after latest {latest[row]:g}",
    )
    for role, years in (kinds.EARLIEST, earliest), (kinds.LATEST, latest):
        is_bad = np.array([year >= 0 and not is_year(year) for year in years.tolist()])
        columns.refuse(is_bad, f"{role} must be a year, such as 2030")
        for row in np.flatnonzero(years >= 0).tolist():
            yield Rule(role, (row,), float(years[row]))


def _limits(columns: Columns, limits: Sequence[Limit]) -> Iterator[Rule]:
    faults = columns.reading.faults
    for limit in limits:
        if limit.min_spending is None and limit.max_spending is None:
            faults.append(f"{limit.place}: a limit needs min_spending, max_spending or both")
        is_counted, before = np.ones(columns.table.row_count, bool), len(faults)
        for title, wanted in limit.where.items():
            is_counted &= _matches(columns, title, wanted, limit.place)
        if len(faults) > before:
            continue
        if not is_counted.any():
            faults.append(f"{limit.place}: no candidate has all the values in limits.where")
            continue
        terms = " and ".join(f"{title} = {toml_value(own)}" for title, own in limit.where.items())
        rows, label = np.flatnonzero(is_counted).tolist(), f"where {terms}" if terms else "in all"
        for kind in (kinds.MIN_SPENDING, kinds.MAX_SPENDING):
            if (value := getattr(limit, kind)) is not None:
                yield Rule(kind, tuple(rows), float(value), label, limit.place)


def _matches(columns: Columns, title: str, wanted: object, place: str) -> np.ndarray:
    """The rows that have a value, or any of a list of values, in that column."""
    table, faults = columns.table, columns.reading.faults
    if column_key(title) not in map(column_key, table.header):
        hint = suggestion(title, table.header) or f"; it has {listing(list(table.header))}"
        faults.append(f"{place}: {table.name} has no column {quote(title)}{hint}")
        return np.zeros(table.row_count, bool)
    position = list(map(column_key, table.header)).index(column_key(title))
    if position not in columns.used.values():
        columns.used[table.header[position]] = position
    cells = [_plain(cell) for cell in table.cells[position]]
    values = [_plain(own) for own in (wanted if isinstance(wanted, list | tuple) else [wanted])]
    for value in values:
        if value not in cells:
            hint = suggestion(value, set(cells))
            faults.append(f"{place}: no candidate has {quote(value)} as its {title}{hint}")
    return np.isin(cells, values)


def _plain(value: object) -> str:
    return normal_label(" ".join(str(value).split())).casefold()

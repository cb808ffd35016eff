"""The links that each scenario changes or closes."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from cndp_jax.formats.files.any_table import KIND_NAMES, TableSource, as_path, open_table
from cndp_jax.formats.files.problem_file import Scenario
from cndp_jax.formats.settings import Reading
from cndp_jax.formats.tables.columns import Columns
from cndp_jax.formats.tables.table import Table
from cndp_jax.formats.tables.wording import listing, quote, suggestion
from cndp_jax.formats.vocabulary import LINK_CHANGE_ROLES
from cndp_jax.model.arrays import Floats, Ints, describe_faults
from cndp_jax.model.demand import Demand
from cndp_jax.model.labels import normal_label, positions
from cndp_jax.model.link_changes import FIGURES, LinkChanges
from cndp_jax.model.network import Network


class Rows(NamedTuple):
    table: Table
    scenario: list[str]  # empty for a row that holds wherever the table is named
    link: Ints
    figures: Floats  # [2, rows]


@dataclass
class LinkChangeReader:
    entries: Sequence[Scenario]
    network: Network
    reading: Reading
    _read: dict[object, Rows | None] = field(default_factory=dict)  # None if it has faults

    def changed(self, demand: Demand) -> Demand:
        """The scenario with its own links."""
        entry = next(each for each in self.entries if each.name == demand.name)
        return replace(demand, closed=self._closed(entry), link_changes=self._changes(entry))

    def _closed(self, entry: Scenario) -> Ints:
        ids, known = [normal_label(link) for link in entry.closed], self.network.link_ids
        links = np.array([known.index(link) if link in known else -1 for link in ids], int)
        where = f"{entry.where}: " * bool(entry.where)
        self.reading.faults += describe_faults(
            links < 0, lambda at: f"{where}scenario {entry.name}, closed: {self._lacks(ids[at])}"
        )
        return np.unique(links[links >= 0])

    def _lacks(self, link: str) -> str:
        return f"the network has no link {quote(link)}{suggestion(link, self.network.link_ids)}"

    def _changes(self, entry: Scenario) -> LinkChanges | None:
        if entry.link_changes is None:
            return None
        if (key := _identity(entry.link_changes)) not in self._read:
            self._read[key] = None
            with self.reading.carrying_on():
                self._read[key] = self._rows(entry)
        if (rows := self._read[key]) is None:
            return None
        own = np.flatnonzero(np.isin(rows.scenario, ("", normal_label(entry.name))))
        changes = LinkChanges(rows.link[own], *rows.figures[:, own])
        self.reading.faults += changes.faults(self.network, lambda row: rows.table.where(own[row]))
        return changes if len(own) else None

    def _rows(self, entry: Scenario) -> Rows | None:
        reading, source, before = self.reading, entry.link_changes, len(self.reading.faults)
        table, kind = open_table(source, f"link_changes:{entry.name}", reading, LINK_CHANGE_ROLES)
        columns = Columns(table, reading, LINK_CHANGE_ROLES)
        has_times = columns.position("free_flow_time") is not None
        columns.require("link", *["capacity"] * (not has_times))
        ids, scenario = columns.labels("link"), columns.labels("scenario", required=False)
        link = positions("link", [each or "?" for each in ids], self.network.link_ids, "link", None)
        columns.refuse((link < 0) & (np.array(ids) != ""), lambda row: self._lacks(ids[row]))
        users = [
            normal_label(each.name)
            for each in self.entries
            if _identity(each.link_changes) == _identity(source)
        ]
        columns.refuse(
            ~np.isin(scenario, ["", *users]),
            lambda row: (
                f"the scenario {quote(scenario[row])} is not among those that name this table, "
                f"which are {listing(users)}"
            ),
        )
        figures = np.array([columns.given_numbers(name) for name in FIGURES])
        if unused := columns.passed_over():
            reading.warnings.append(
                f"{table.name}: a scenario can change a link's capacity and free_flow_time, so "
                f"the columns {listing(list(unused))} are not used"
            )
        columns.note_use(KIND_NAMES[kind])
        return Rows(table, scenario, link, figures) if len(reading.faults) == before else None


def _identity(source: TableSource) -> object:
    return as_path(source) or id(source)

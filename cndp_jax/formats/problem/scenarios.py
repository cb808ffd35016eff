"""The trips of every scenario and class."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from os import PathLike
from typing import Any

import numpy as np

from cndp_jax.errors import InputError
from cndp_jax.formats.files.problem_file import ClassEntry, Scenario, Specification, matrix_names
from cndp_jax.formats.files.trips import Trips
from cndp_jax.formats.problem.demand import read_trips
from cndp_jax.formats.problem.links import Links
from cndp_jax.formats.problem.nodes import Nodes
from cndp_jax.formats.problem.zones import NodeTrips, TripsLayout, node_trips
from cndp_jax.formats.settings import Reading
from cndp_jax.formats.tables.wording import listing, quote
from cndp_jax.model.demand import Demand

_EVERYONE = ClassEntry("")


@dataclass
class DemandReader:
    """Without `links`, it only checks."""

    specification: Specification
    links: Links | None
    nodes: Nodes
    network_factors: Mapping[str, float]
    reading: Reading
    read: dict[tuple[str, str | None], Trips] = field(default_factory=dict)  # by role and matrix
    trip_ends: set[int] = field(default_factory=set)
    layouts: dict[tuple[str, str], TripsLayout] = field(default_factory=dict)  # by scenario, class

    def scenarios(self) -> tuple[Demand, ...]:
        """Those that could be read."""
        found = []
        for scenario in self.specification.scenarios:
            with self.reading.carrying_on(), np.errstate(over="ignore"):
                self._check_keys(scenario)
                classes = self.specification.classes or (_EVERYONE,)
                parts = [self._trips(scenario, each) for each in classes]
                placed = [part for _, part in parts if part]
                if any(len(part.volume) for part in placed) or (placed and not self.reading.faults):
                    found.append(_demand(parts[0][0], scenario, placed))
        return tuple(found)

    def _check_keys(self, scenario: Scenario) -> None:
        classes, where = self.specification.classes, self.reading.files.get("problem")
        for key in ("demand", "omx_matrix"):
            value = getattr(scenario, key)
            if _is_by_class(value, key):
                if unknown := sorted(set(value) - {each.name for each in classes}):
                    raise InputError(
                        f"{where}: scenario {scenario.name} names no class by {listing(unknown)}"
                    )
            elif (
                value is not None and classes and all(getattr(c, key) is not None for c in classes)
            ):
                by_class = ", ".join(f'"{each.name}" = "..."' for each in classes)
                raise InputError(
                    f"{where}: every class has its own {key}, so that of scenario {scenario.name} "
                    f"would not be used; give it by class there, as {key} = {{ {by_class} }}"
                )

    def _chosen(
        self, key: str, scenario: Scenario, entry: ClassEntry, usual: Any
    ) -> tuple[Any, str]:
        """The most particular value, and whose it is."""
        own = getattr(scenario, key)
        by_class = _is_by_class(own, key)
        choices = (
            (own.get(entry.name) if by_class else None, f":{scenario.name}:{entry.name}"),
            (getattr(entry, key), f":{entry.name}"),
            (None if by_class else own, f":{scenario.name}"),
        )
        return next((choice for choice in choices if choice[0] is not None), (usual, ""))

    def _trips(self, scenario: Scenario, entry: ClassEntry) -> tuple[str, NodeTrips | None]:
        reading, settings = self.reading, self.reading.settings
        source, owner = self._chosen("demand", scenario, entry, self.specification.demand)
        matrix, _ = self._chosen("omx_matrix", scenario, entry, settings.omx_matrix)
        if source is None:
            where = reading.files.get("problem") or reading.files.get("links") or "links"
            whose = f"class {entry.name} has none, and " * (entry is not _EVERYONE)
            raise InputError(f"{where}: no demand goes with it ({whose}network.demand is missing)")
        faults_before, names = len(reading.faults), matrix_names(matrix)
        trips = Trips.summed(
            [self._read(source, f"demand{owner}", name, len(names) > 1) for name in names]
        )
        is_alone = len(self.specification.classes) < 2
        if is_alone and len(reading.faults) == faults_before and not trips.volume.any():
            raise InputError(f"{trips.name}: all the volumes are 0")
        trips = self._of_class(trips, entry, is_own=entry.demand is not None)
        if self.links is None:
            return trips.name, None
        found = node_trips(trips, self.links, self.nodes, reading)
        self.trip_ends.update(found.ends)
        scale = (entry.demand_scale or settings.demand_scale) * scenario.demand_scale
        multiplier = {**self.network_factors, **trips.factors}.get("DEMAND MULTIPLIER", 1.0)
        if multiplier != 1:
            reading.warnings.append(
                f"{trips.name}: <DEMAND MULTIPLIER> multiplies all trips by {multiplier:g}"
                + (f", on top of demand_scale {scale:g}" if scale != 1 else "")
            )
        # Another file would lack this one's own multiplier.
        lasting, layout = self.network_factors.get("DEMAND MULTIPLIER") or 1.0, found.layout
        within = {zone: own * multiplier / lasting for zone, own in layout.intrazonal.items()}
        self.layouts[scenario.name, entry.name] = TripsLayout(
            layout.zone_of, within, scale * lasting
        )
        scale *= multiplier
        return trips.name, found._replace(
            volume=scale * found.volume, unlinked=scale * found.unlinked
        )

    def _read(self, source: Any, role: str, matrix: str | None, is_summed: bool) -> Trips:
        if (role, matrix) not in self.read:
            owners: Any = *self.specification.classes, *self.specification.scenarios
            names = [each.name for each in owners]
            self.read[role, matrix] = read_trips(
                source, role, matrix, names, self.reading, is_summed
            )
        return self.read[role, matrix]

    def _of_class(self, trips: Trips, entry: ClassEntry, is_own: bool) -> Trips:
        """The class's rows, where the table says whose each row is."""
        kinds, classes = sorted(set(trips.kinds or ())), self.specification.classes
        if not trips.kinds or (len(kinds) == 1 and (is_own or len(classes) < 2)):
            return trips
        if not classes:
            self.reading.warnings.append(
                f"{trips.name}: the trips of {listing(kinds)} are all read as cars. List them as "
                "[[classes]], or name their column in ignore to confirm it"
            )
            return trips
        known = {name for each in classes for name in (each.name, each.use)}
        if unknown := [kind for kind in kinds if kind not in known]:
            where = trips.where(trips.kinds.index(unknown[0]))
            raise InputError(f"{where}: no class has the name or use {quote(unknown[0])}")
        name = entry.name if entry.name in kinds else entry.use
        return replace(
            trips, volume=trips.volume * np.array([kind == name for kind in trips.kinds])
        )


def _is_by_class(value: Any, key: str) -> bool:
    """A table of demand may be a mapping too, of columns."""
    return isinstance(value, Mapping) and all(
        key != "demand" or isinstance(own, str | PathLike | Mapping) or hasattr(own, "columns")
        for own in value.values()
    )


def _demand(name: str, scenario: Scenario, by_class: list[NodeTrips]) -> Demand:
    origin, destination, volume = by_class[0][:3]  # not copied, since a region's trips are many
    if others := by_class[1:]:
        origin, destination, volume = (np.concatenate([c[at] for c in by_class]) for at in range(3))
    try:
        return Demand(
            origin,
            destination,
            volume,
            scenario.name,
            float(scenario.weight),
            sum(own.unlinked for own in by_class),
            np.repeat(np.arange(len(by_class)), [len(own.volume) for own in by_class])
            if others
            else 0,
            scenario.capacity_scale,
            scenario.year,
        )
    except InputError as error:
        raise InputError(*(f"{name}: {fault}" for fault in error.faults)) from None

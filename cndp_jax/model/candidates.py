"""The links that a design may widen or toll."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from cndp_jax.errors import InputError
from cndp_jax.model.agency_rules import ONE_OF, Rule
from cndp_jax.model.arrays import Bools, Floats, Ints, freeze

KINDS = "capacity", "toll"  # of a candidate
TOLL_SUFFIX = ":toll"  # of a toll's id, after its link's


@dataclass(frozen=True, eq=False)
class Candidates:
    """The links that may be widened or tolled. One whose upper bound is 0 is fixed."""

    link: Ints  # [candidates], positions in Network.link_ids
    cost: Floats
    upper: Floats
    step: Any = 0.0  # capacity comes in whole multiples of this; 0 for any amount
    fixed_cost: Any = 0.0  # paid once if the row adds anything
    project: tuple[str, ...] | None = None  # rows with one name are built together; "" for none
    kind: tuple[str, ...] | None = None  # of KINDS; None stands for capacity on every row

    def __post_init__(self) -> None:
        count = np.size(self.link)
        freeze(self, "link", np.int64, count)
        for name in ("cost", "upper", "step", "fixed_cost"):
            if name in ("step", "fixed_cost") and not np.any(getattr(self, name)):
                object.__setattr__(self, name, 0.0)  # so that `replace` may change the count
            freeze(self, name, np.float64, count)
        if self.project is not None:
            object.__setattr__(self, "project", tuple(map(str, self.project)))
            if len(self.project) != count:
                raise InputError(f"project has {len(self.project)} names, but {count} are needed")
        if self.kind is not None:
            if len(self.kind) != count or not set(self.kind) <= set(KINDS):
                raise InputError(
                    'kind must be "capacity" or "toll", or have one for each candidate'
                )
            object.__setattr__(self, "kind", tuple(self.kind) if "toll" in self.kind else None)

    @cached_property
    def is_toll(self) -> Bools:
        return np.zeros(len(self.link), bool) | (np.array(self.kind or "capacity") == "toll")

    @cached_property
    def earlier(self) -> list[list[int]]:
        """By row, those before it that set the same link's capacity, or its toll."""
        found, seen = [], dict[tuple[int, bool], list[int]]()
        for row, slot in enumerate(zip(self.link.tolist(), self.is_toll.tolist(), strict=True)):
            found.append(seen.get(slot, []))
            seen[slot] = [*found[-1], row]
        return found

    @cached_property
    def repeat(self) -> Ints:
        """By row, how many those are."""
        return np.array(list(map(len, self.earlier)), np.int64)

    def clashes(self, rules: Sequence[Rule]) -> Ints:
        """By row, one of those whose project is no alternative to its own, or -1."""
        project = [name or row for row, name in enumerate(self.project or [""] * len(self.link))]
        groups = [{project[row] for row in rule.rows} for rule in rules if rule.kind == ONE_OF]

        def clash(*rows: int) -> bool:
            both = {project[row] for row in rows}
            return len(both) == 1 or not any(both <= group for group in groups)

        listed = enumerate(self.earlier)
        return np.array(
            [next((at for at in own if clash(row, at)), -1) for row, own in listed], int
        )

    def ids(self, link_ids: Sequence[str]) -> tuple[str, ...]:
        rows = zip(self.link.tolist(), self.is_toll.tolist(), self.repeat.tolist(), strict=True)
        return tuple(candidate_id(link_ids[link], *rest) for link, *rest in rows)


def candidate_id(link_id: str, is_toll: bool, repeat: int) -> str:
    return link_id + TOLL_SUFFIX * is_toll + f"#{repeat + 1}" * (repeat > 0)


def no_candidates() -> Candidates:
    return Candidates(np.zeros(0, np.int64), np.zeros(0), np.zeros(0))

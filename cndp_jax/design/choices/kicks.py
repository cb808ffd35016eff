"""The stop rule that the iterated local searches share."""

from collections.abc import Iterator
from typing import Protocol

LEAST_GAIN = 1e-5  # of the saving, for a change to count as better


class Record(Protocol):
    @property
    def best_value(self) -> float: ...
    @property
    def stake(self) -> float: ...
    @property
    def assignments(self) -> int: ...


def while_fruitful(
    record: Record, most_kicks: float, most_assignments: float, tolerance: float
) -> Iterator[None]:
    """Yields for each kick, until either limit passes with no gain of that part of the saving."""
    best, kicks, since = record.best_value, 0, record.assignments
    while kicks < most_kicks and record.assignments - since < most_assignments:
        yield
        kicks += 1
        if record.best_value < best - tolerance * record.stake:
            best, kicks, since = record.best_value, 0, record.assignments

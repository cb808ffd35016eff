"""The range of every number that a user can give. docs/formats.md shows these tables."""

import math
from collections.abc import Mapping
from numbers import Integral, Real
from typing import Any, NamedTuple

from cndp_jax.errors import InputError


class Range(NamedTuple):
    least: float
    most: float
    ends: str = "[]"  # a round bracket leaves that end out
    is_whole: bool = False
    kind: Any = Real  # Integral refuses 2.0 as well
    may_be_infinite: bool = False
    hint: str = ""

    def __str__(self) -> str:
        least, most = _figure(self.least), _figure(self.most)
        span = {
            "[]": f"from {least} to {most}",
            "(]": f"above {least} and at most {most}",
            "[)": f"at least {least} and below {most}",
            "()": f"above {least} and below {most}",
        }[self.ends]
        return "a whole number " * self.is_whole + span + ", or inf" * self.may_be_infinite

    def holds(self, value: Any) -> bool:
        if getattr(value, "shape", None) == ():
            value = value.item()
        if not isinstance(value, self.kind) or isinstance(value, bool):
            return False
        if value == math.inf:
            return self.may_be_infinite
        is_above = value > self.least if self.ends[0] == "(" else value >= self.least
        is_below = value < self.most if self.ends[1] == ")" else value <= self.most
        return bool(is_above and is_below and not (self.is_whole and value % 1))

    def fault(self, value: Any) -> str | None:
        """What is wrong with a value, to follow its name."""
        if self.holds(value):
            return None
        if isinstance(value, int) and abs(value) > 1e40:
            shown = "a number of over 40 digits"
        else:
            shown = f"the text {value[:40]!r}" if isinstance(value, str) else f"{value!s:.41}"
        noun = "a finite number " * (not self.is_whole and not Range(-1e308, 1e308).holds(value))
        noun = noun.replace("finite ", "") if self.may_be_infinite else noun
        return f"is {shown}; it must be {noun}{self}{self.hint}"


def _figure(value: float) -> str:
    if value % 1 == 0 and (abs(value) < 1e6 or len(f"{value:.15g}".strip("-0")) in range(7, 16)):
        return f"{value:,.0f}" if abs(value) >= 1e4 else f"{value:.0f}"
    mantissa, _, exponent = f"{value:.5g}".partition("e")
    return mantissa + (exponent and f"e{int(exponent)}")


def _count(least: float, most: float) -> Range:
    return Range(least, most, is_whole=True, kind=Integral)


def _by_name(rows: Mapping[str, Range]) -> dict[str, Range]:
    return {name: own for names, own in rows.items() for name in names.split()}


_STEPS = 2**29  # counters have 32 bits on a device

# A name with a dot holds for that section, method or command alone.
ROWS: dict[str, Range] = {
    "demand_scale capacity_scale": Range(1e-9, 1e9),
    "toll_weight distance_weight cost_per_distance classes.weight": Range(0, 1e9),
    "scenarios.weight": Range(1e-30, 1e12),
    "pce": Range(1e-6, 1e6),
    "elasticity": Range(-20, 0, hint=", such as -0.3: trips fall as costs rise"),
    "first_thru_node turn_set format_version": _count(-1e18, 1e18),
    "ban_from_penalty": Range(0, 1e300, "(]", may_be_infinite=True),
    "cost_exponent": Range(0.01, 10),
    "cost_weight": Range(0, 1e15),
    "budget min_spending max_spending": Range(0, 1e100),
    "worst_share": Range(1e-12, 1, hint=", such as 0.25 for the costliest quarter"),
    "year opening_year": Range(0, 9999, is_whole=True, hint=", such as 2030"),
    "years": Range(1, 1000, is_whole=True),
    "value_of_time periods_per_year": Range(1e-9, 1e9),
    "discount_rate": Range(0, 1, "[)", hint=", such as 0.035 for 3.5%"),
    "maintenance": Range(0, 1, "[)", hint=", such as 0.01 for 1% a year"),
    "value_of_time_growth": Range(-1, 1, "()", hint=", such as 0.015 for 1.5%"),
    "residual_value": Range(0, 1, hint=", such as 0.2 for 20%"),
    "draws": _count(1, 5000),
    "demand_spread capacity_spread": Range(0, 2, hint=", such as 0.1 for a spread of 10%"),
    "seed": _count(0, 1e40),
    "gap": Range(0, 1, "()"),
    "optimality_gap": Range(0, 1, "[)", hint=", such as 0.01 for 1%"),
    "time_limit": Range(0, 1e9, "(]", may_be_infinite=True, hint=", in seconds"),
    "memory": Range(0, 1e9, "(]", hint=", in gigabytes"),
    "cores runs": _count(1, 100_000),
    "alternatives": _count(1, 1000),
    "assignments": _count(1, _STEPS),
    "front.points": _count(2, 200),
    "sweep.points": _count(2, 1000),
    "init.count init.tolls": _count(0, 1e9),
    "target": Range(-1e100, 1e100),
    "holdout": Range(0, 1, "[)", hint=", such as 0.2"),
    "max_change": Range(1, 1e100, may_be_infinite=True, hint=", such as 2"),
    "population": Range(1, 1e6, is_whole=True),
    "generations": Range(0, _STEPS, is_whole=True),
    "patience": Range(1, _STEPS, is_whole=True),
    "crossover mscr shrink": Range(0, 1),
    "mutation": Range(0, 2),
    "ga.mutation tolerance jump_low jump_high": Range(0, 1e30),
    "first_temperature last_temperature": Range(1e-30, 1e30),
}
RANGES = _by_name(ROWS)

# The largest size of a table's cell, by its role. Some files write a vast number for "no limit".
CELL_ROWS: dict[str, float] = {
    "power": 100,
    "upper": 1e30,
    "capacity total_capacity penalty": 1e100,
}
ANY_CELL = 1e20
TRIPS = Range(1e-12, 1e20)  # of a scenario, in all
LARGEST_RESULT = 1e200  # of a link's time or a candidate's cost, which leaves room for products


def largest_cell(role: str) -> float:
    return next((most for roles, most in CELL_ROWS.items() if role in roles.split()), ANY_CELL)


def at_most(role: str) -> str:
    return f"at most {_figure(largest_cell(role))}"


def range_of(key: str, section: str = "") -> Range:
    return RANGES.get(f"{section}.{key}") or RANGES[key]


def range_faults(values: Mapping[str, Any], section: str = "") -> list[str]:
    """Of those that are not None."""
    given = ((key, value) for key, value in values.items() if value is not None)
    causes = ((key, range_of(key, section).fault(value)) for key, value in given)
    return [f"{key} {cause}" for key, cause in causes if cause]


def require_ranges(section: str = "", /, **values: Any) -> None:
    if faults := range_faults(values, section):
        raise InputError(*faults)


def fields_of(owner: object, *keys: str) -> dict[str, Any]:
    return {key: getattr(owner, key) for key in keys}

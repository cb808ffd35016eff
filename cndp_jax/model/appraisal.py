"""What travel time is worth in money, and the units in which figures are shown."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any

from cndp_jax.errors import InputError

HOURS = {"second": 1 / 3600, "minute": 1 / 60, "hour": 1.0}
FIGURES = "value_of_time", "periods_per_year", "years", "discount_rate"
KEYS = "currency", "time_unit", *FIGURES


@dataclass(frozen=True)
class Appraisal:
    """The two labels may be given without the rest."""

    currency: str = ""
    time_unit: str = ""  # of the links' times: a key of HOURS
    value_of_time: float | None = None  # money a vehicle-hour
    periods_per_year: float | None = None
    years: int | None = None
    discount_rate: float | None = None

    def __post_init__(self) -> None:
        if faults := [f"appraisal.{key} {cause}" for key, cause in self.faults(vars(self)).items()]:
            raise InputError(*faults)

    @staticmethod
    def faults(given: Mapping[str, Any]) -> dict[str, str]:
        """What is wrong with these keys, by key."""
        found = {}
        if given.get("time_unit", "") not in ("", *HOURS):
            found["time_unit"] = 'must be "second", "minute" or "hour"'
        if not isinstance(given.get("currency", ""), str):
            found["currency"] = "must be text in quotes"
        if all(given.get(key) is None for key in FIGURES):
            return found
        for key in ("time_unit", *FIGURES):
            value = given.get(key)
            is_number = isinstance(value, Real) and not isinstance(value, bool)
            if value in (None, ""):
                found[key] = f"is missing; money needs time_unit, {', '.join(FIGURES)}"
            elif key == "discount_rate" and not (is_number and 0 <= value < 1):
                found[key] = f"is {value!r}; it must be at least 0 and below 1, as 0.035 for 3.5%"
            elif key == "years" and not (is_number and 1 <= value <= 1000 and value % 1 == 0):
                found[key] = f"is {value!r}; it must be a whole number from 1 to 1000"
            elif key in FIGURES[:2] and not (is_number and 0 < value < math.inf):
                found[key] = f"is {value!r}; it must be a finite number above 0"
        return found

    @property
    def worth(self) -> float | None:
        """The present value of one unit of travel time a period, if the figures are given."""
        if not (self.value_of_time and self.periods_per_year and self.years):
            return None
        annuity = sum(
            (1 + (self.discount_rate or 0)) ** -year for year in range(1, int(self.years) + 1)
        )
        return self.value_of_time * HOURS[self.time_unit] * self.periods_per_year * annuity

    def cost_weight(self, given: float | None) -> float:
        """That of a problem, whose own may be unset."""
        if self.worth is None:
            return 1.0 if given is None else float(given)
        if given is not None:
            raise InputError("cost_weight follows from [appraisal], so it may not be given as well")
        return 1 / self.worth


def appraisal_from(keys: Mapping[str, Any], base: Appraisal | None = None) -> Appraisal:
    """The keys replace those of `base`."""
    if not isinstance(keys, Mapping):
        raise InputError(f"appraisal must be a table of the keys {', '.join(KEYS)}")
    if unknown := [key for key in keys if key not in KEYS]:
        raise InputError(f"appraisal has no key {unknown[0]!r}; it has {', '.join(KEYS)}")
    return replace(base or Appraisal(), **keys)

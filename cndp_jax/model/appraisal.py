"""What travel time is worth in money, and the units in which figures are shown."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from cndp_jax.errors import InputError
from cndp_jax.model.arrays import Floats, Ints
from cndp_jax.ranges import RANGES

HOURS = {"second": 1 / 3600, "minute": 1 / 60, "hour": 1.0}
FIGURES = "value_of_time", "periods_per_year", "years", "discount_rate"
# The keys that money can do without.
WHOLE_LIFE = (
    "opening_year",
    "value_of_time_growth",
    "maintenance",
    "residual_value",
    "cost_per_distance",
)
MOST_GROWTH = 1e15  # of the value of time, over all the years
KEYS = "currency", "time_unit", *FIGURES, *WHOLE_LIFE, "ratio_over"


def is_year(value: Any) -> bool:
    return RANGES["year"].holds(value)


class Value(NamedTuple):
    """Present values, in money. A figure that is not known is None."""

    benefit: float | None
    present_cost: float | None
    capital_cost: float | None = None  # if the ratio is over that alone

    @property
    def net_present_value(self) -> float | None:
        return None if self.benefit is None else self.benefit - (self.present_cost or 0)

    @property
    def benefit_cost_ratio(self) -> float | None:
        if self.benefit is None or not self.present_cost:
            return None
        if self.capital_cost:
            return 1 + (self.benefit - self.present_cost) / self.capital_cost
        return self.benefit / self.present_cost


@dataclass(frozen=True)
class Appraisal:
    """The two labels may be given without the rest."""

    currency: str = ""
    time_unit: str = ""  # of the links' times: a key of HOURS
    value_of_time: float | None = None  # money a vehicle-hour
    periods_per_year: float | None = None
    years: int | None = None
    discount_rate: float | None = None
    opening_year: int | None = None  # the first with benefits
    value_of_time_growth: float | None = None  # a year
    maintenance: float | None = None  # a year, as a part of the spending
    residual_value: float | None = None  # the part of the spending that is left after `years`
    cost_per_distance: float | None = None  # money a vehicle and unit of length
    ratio_over: str | None = None  # "capital" takes upkeep from the benefit, and not as a cost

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
        if given.get("ratio_over") not in (None, "present_cost", "capital"):
            found["ratio_over"] = 'must be "present_cost" or "capital"'
        if all(given.get(key) is None for key in (*FIGURES, *WHOLE_LIFE)):
            return found
        for key in ("time_unit", *FIGURES, *WHOLE_LIFE):
            value = given.get(key)
            if value in (None, "") and key not in WHOLE_LIFE:
                found[key] = f"is missing; money needs time_unit, {', '.join(FIGURES)}"
            elif value is not None and key in RANGES and (cause := RANGES[key].fault(value)):
                found[key] = cause
        growth = given.get("value_of_time_growth")
        if growth and not found and (1 + growth) ** given["years"] > MOST_GROWTH:
            found["value_of_time_growth"] = (
                f"is {growth}; over {given['years']} years that multiplies the value of time by "
                f"more than {MOST_GROWTH:g}"
            )
        return found

    @property
    def worth(self) -> float | None:
        """The present value of one unit of travel time a period, if the figures are given."""
        if not (self.value_of_time and self.periods_per_year and self.years):
            return None
        annuity = sum((self.discounts * self.growth).tolist())
        return self.value_of_time * HOURS[self.time_unit] * self.periods_per_year * annuity

    @property
    def discounts(self) -> Floats:
        """By year, from the opening one."""
        years = range(1, int(self.years or 0) + 1)
        return np.array([(1.0 + (self.discount_rate or 0)) ** -year for year in years])

    @property
    def growth(self) -> Floats:
        """By year: the value of time over that of the opening year."""
        return (1.0 + (self.value_of_time_growth or 0)) ** np.arange(int(self.years or 0))

    @property
    def whole_life_cost(self) -> float:
        """The present cost of a unit of spending, with its maintenance and less what is left."""
        return self.whole_life_cost_after(0)

    def whole_life_cost_after(self, delay: int) -> float:
        """The same for works that open so many years after the first."""
        if self.worth is None:
            return 1.0
        discounts = self.discounts
        paid = (discounts[delay - 1] if delay else 1) + (self.maintenance or 0) * discounts[
            delay:
        ].sum()
        return float(paid - self.left_after(delay) * discounts[-1])

    def left_after(self, delay: int) -> float:
        """The part of their cost that such works are worth at the end: they wear evenly."""
        residual = self.residual_value or 0
        return residual + (1 - residual) * delay / int(self.years or 1)

    def value(
        self, cost_saved: float | None, spending: Floats | float, delays: Sequence[int] = (0,)
    ) -> Value:
        """Of works that save so much user cost a period. The `spending` is after so many years."""
        if (worth := self.worth) is None:
            return Value(None, None)
        benefit = None if cost_saved is None else worth * cost_saved
        spent = np.atleast_1d(spending)
        present_cost = spent @ [self.whole_life_cost_after(delay) for delay in delays]
        capital = spent @ np.append(1, self.discounts)[list(delays)]
        return Value(
            benefit, float(present_cost), float(capital) if self.ratio_over == "capital" else None
        )

    def calendar(self, forecast_years: Sequence[int]) -> Ints:
        """The years with benefits. They count from 1 if nothing dates them."""
        return self.first_year(forecast_years) + np.arange(int(self.years or 0))

    def first_year(self, forecast_years: Sequence[int]) -> int:
        return int(
            min(forecast_years, default=1) if self.opening_year is None else self.opening_year
        )

    def interpolation(self, forecast_years: Sequence[int]) -> Floats:
        """[forecasts, years]: linear between the forecast years, and flat outside them."""
        known, calendar = np.unique(forecast_years), self.calendar(forecast_years)
        return np.array([np.interp(calendar, known, known == year) for year in forecast_years])

    def cost_weight(self, given: float | None) -> float:
        """That of a problem, whose own may be unset."""
        if self.worth is None:
            return 1.0 if given is None else float(given)
        if given is not None:
            raise InputError("cost_weight follows from [appraisal], so it may not be given as well")
        weight = self.whole_life_cost / self.worth
        if cause := RANGES["cost_weight"].fault(weight):
            raise InputError(f"[appraisal] makes time worth so little that cost_weight {cause}")
        return weight


def appraisal_from(keys: Mapping[str, Any], base: Appraisal | None = None) -> Appraisal:
    """The keys replace those of `base`."""
    if not isinstance(keys, Mapping):
        raise InputError(f"appraisal must be a table of the keys {', '.join(KEYS)}")
    if unknown := [key for key in keys if key not in KEYS]:
        raise InputError(f"appraisal has no key {unknown[0]!r}; it has {', '.join(KEYS)}")
    return replace(base or Appraisal(), **keys)

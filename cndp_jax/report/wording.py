"""Numbers and users' text, as people should read them."""

import math
import re

# Control characters, the marks that reorder text, and what XML or UTF-8 cannot hold.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """One line, with every control character spelled out so that nothing can act on it."""
    return _UNPRINTABLE.sub(lambda match: ascii(match[0])[1:-1], re.sub(r"[\t\r\n]+", " ", text))


def number(value: float, digits: int = 4) -> str:
    """At least `digits` significant digits, with thousands separated; a dash if not finite."""
    if not math.isfinite(value):
        return "\N{EN DASH}"
    if value == 0:
        return "0"
    if not 1e-4 <= abs(value) < 1e15:
        return f"{value:.1e}"
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(value))))
    text = f"{value:,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def known(value: float, error: float | None = None, digits: int = 4) -> str:
    """Rounded to `digits` significant digits, or to fewer if the `error` leaves those unknown."""
    if not (math.isfinite(value) and value):
        return number(value)
    place = math.floor(math.log10(abs(value))) + 1 - digits
    if error and math.isfinite(error):
        place = max(place, math.ceil(math.log10(error)))
    return number(round(float(value), -place), digits)


def price(value: float) -> str:
    """A toll, in whole cents unless it is very small."""
    return f"{value:,.2f}".removesuffix(".00") if value >= 0.1 else known(value, digits=2)


def total(value: float, error: float | None = None) -> str:
    """An objective or a part of one: the known digits, up to enough to tell good designs apart."""
    whole = math.floor(math.log10(abs(value))) + 1 if 1 < abs(value) < math.inf else 0
    return known(value, error, max(7, whole))


def shows(error: float | None, value: float | None) -> bool:
    """Whether an error is large enough to matter beside the four digits of a value."""
    return bool(error and error > 1e-4 * abs(value or 0))


def margin(error: float | None) -> str:
    """An error, rounded up to one digit."""
    if not (error and math.isfinite(error)):
        return number(math.nan if error is None else error)
    unit = 10.0 ** math.floor(math.log10(error))
    rounded = math.ceil(error / unit) * unit
    return number(rounded) if rounded >= 1e-4 else f"{rounded:.0e}"


def gap(value: float) -> str:
    return f"{value:.1e}" if 0 < abs(value) < math.inf else number(value)


def percent(fraction: float, error: float | None = None) -> str:
    return f"{known(100 * fraction, error and 100 * error, 3)}%"


def ratio(value: float | None, error: float | None, cost: float | None) -> str:
    """A benefit-cost ratio, with the digits that the benefit's `error` leaves known."""
    return (
        number(math.nan) if value is None or not cost else known(value, error and error / cost, 3)
    )

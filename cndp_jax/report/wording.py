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


def total(value: float) -> str:
    """An objective or a part of one: enough digits to tell good designs apart."""
    return number(value, 7)


def gap(value: float) -> str:
    return f"{value:.1e}" if 0 < abs(value) < math.inf else number(value)


def percent(fraction: float) -> str:
    return f"{number(100 * fraction, 3)}%"

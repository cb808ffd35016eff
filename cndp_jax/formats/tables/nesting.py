"""Refuse the TOML that would cost its parser vast time or memory."""

import re

from cndp_jax.formats.tables import limits

# An unclosed string ends with its line or the text, so that the scan stays linear.
_TOKENS = re.compile(
    r'"""(?:[^"\\]|\\.|"(?!""))*+(?:"{3,5})?'
    r"|'''(?:[^']|'(?!''))*+(?:'{3,5})?"
    r'|"(?:[^"\\\n]|\\.)*+"?'
    r"|'[^'\n]*+'?"
    r"|#[^\n]*|\w+|[][{}.,=\n]",
    re.DOTALL,
)


def nesting_fault(text: str) -> tuple[int, str] | None:
    """The line, and what is wrong there."""
    depth = dots = 0
    for found in _TOKENS.finditer(text):
        first, cause = text[found.start()], ""
        depth = max(depth + (first in "[{") - (first in "]}"), 0)
        dots = 0 if first in "[]{},=\n" else dots + (first == ".")
        if depth > limits.NESTING:
            cause = f"brackets are nested more than {limits.NESTING} deep"
        elif dots >= limits.NESTING:
            cause = f"a key has more than {limits.NESTING} dotted parts"
        elif first.isdigit() and found.end() - found.start() > limits.DIGITS:
            cause = f"a number has more than {limits.DIGITS} digits"
        if cause:
            return text.count("\n", 0, found.start()) + 1, cause
    return None

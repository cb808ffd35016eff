"""Warn of link columns that are known to change a model, and were not read."""

import re

from cndp_jax.formats.tables.headers import column_key
from cndp_jax.formats.tables.table import Columns
from cndp_jax.formats.tables.wording import quote

# A pattern of column keys, what such a column may hold, and the role that would read it.
_SUSPECTS = (
    (r"traveltime?|freeflow\w+|fftime\w+", "the free-flow time", "free_flow_time"),
    (r"vdf(alpha|beta|fftt|cap|plf)([2-9]|1\d)", "another period's figures", ""),
    (
        r"(am|pm|md|nt|peak|period)cap(acity)?|cap(acity)?(am|pm|md|nt|peak|period)",
        "a period's capacity",
        "capacity",
    ),
    (
        r"(time|demand)?period|(period)?hours|phf|peak(hour|load)?factor",
        "the period",
        "load_factor",
    ),
    (r"(background|base|fixed|preload)(flow|volume|load)|preload\w+", "a preload", "preload"),
    (
        r"(volumedelay|cost|link)?function|vdf(id|code|no)|vdfdistancefactor",
        "the delay function",
        "",
    ),
    (
        r"(vdf|turn)?penalty\d*|nonuturnflag|(banned|prohibited)turns?",
        "turn rules or a penalty",
        "",
    ),
    (
        r"access|motorvehicle|(dis|not)?allowed\w*|tsysset|(vehicle|user)classes|modes?",
        "who may use a link",
        "allowed_uses",
    ),
    (r"oneway|twoway|is(one|two)way|bidirectional", "the direction", ""),
    (r"toll(sov|hov\d?|trk|truck|auto|car)", "a class's toll", "toll"),
)
_NOTHING = {"", "0", "0.0", "-"}


def doubt_unread_columns(columns: Columns) -> None:
    settings, has_time = columns.reading.settings, "free_flow_time" in columns.used
    for title, cells in columns.passed_over().items():
        key, values = column_key(title), set(cells)
        found = [rest for pattern, *rest in _SUSPECTS if re.fullmatch(pattern, key)]
        if key in ("direction", "dir") and any(value.lstrip("-").isdigit() for value in values):
            found, values = [["the direction, in codes other than 0, 1 and -1", ""]], {key}
        if not found or values <= _NOTHING:
            continue
        what, role = found[0]
        is_settled = role in columns.chosen or (role == "free_flow_time" and has_time)
        if is_settled or (what == "the direction" and "directed" in columns.used):
            continue
        use = (
            f"{columns.choice(**{role: title})} reads it, and " if role and columns.setting else ""
        )
        columns.reading.warnings.append(
            f"{columns.table.name}: the column {quote(title)} may hold {what}, and is not read; "
            f"{use}{settings.ignoring(title)} confirms that it plays no part"
        )

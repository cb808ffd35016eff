"""Warn of columns that are known to change a model, and were not read."""

import re
from collections.abc import Container, Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

from cndp_jax.formats.tables.columns import Columns
from cndp_jax.formats.tables.headers import column_key
from cndp_jax.formats.tables.wording import quote
from cndp_jax.model.arrays import Ints


class Suspect(NamedTuple):
    pattern: str  # of column keys
    what: str  # such a column may hold
    role: str = ""  # that would read it
    harmless: str = ""  # values that change nothing, besides 0
    remedy: str = ""  # what else it takes
    settled_by: str = ""  # a role whose own column leaves no doubt


_NO = "false f no n"
LINKS = (
    Suspect(
        r"traveltime?|freeflow\w+|fftime\w+",
        "the free-flow time",
        "free_flow_time",
        settled_by="free_flow_time",
    ),
    Suspect(r"vdf(alpha|beta|fftt|cap|plf|preload)([2-9]|1\d)", "another period's figures"),
    Suspect(
        r"(am|pm|md|nt|peak|period)cap(acity)?|cap(acity)?(am|pm|md|nt|peak|period)",
        "a period's capacity",
        "capacity",
    ),
    Suspect(
        r"(time|demand)?period|(period)?hours|phf|peak(hour|load)?factor",
        "the period",
        "load_factor",
    ),
    # Some models hold the factor on capacity there, and others its inverse.
    Suspect(r"vdf(phf1?|plf1)", "a peak factor", "load_factor", harmless="1 1.0 -1"),
    Suspect(
        r"(background|base|fixed|preload)(flow|volume|load)|preload\w+", "a preload", "preload"
    ),
    Suspect(
        r"(volumedelay|cost|link)?function|vdf(id|code|no)|vdfdistancefactor", "the delay function"
    ),
    Suspect(
        r"(vdf|turn)?penalty\d*|nonuturnflag|(banned|prohibited)turns?", "turn rules or a penalty"
    ),
    Suspect(
        r"access|motorvehicle|(dis|not)?allowed\w*|tsysset|(vehicle|user)classes|modes?",
        "who may use a link",
        "allowed_uses",
    ),
    Suspect(
        r"(truck|hgv|freight|hov\d?|sov)(access|allowed|only|ban|prohibited)|(bus|rail|transit)only"
        r"|no(trucks?|cars?)|prohibit(ed|ion)?|(access)?restrict(ed|ions?)",
        "who may use a link",
        harmless=_NO,
        remedy="a column allowed_uses says that",
        settled_by="drive_access",
    ),
    Suspect(
        r"fixedcost|(sov|hov\d?|truck)?price|charge|fare",
        "a toll",
        "toll",
        remedy="drivers mind a toll only with a toll_weight",
    ),
    Suspect(r"oneway|twoway|is(one|two)way|bidirectional", "the direction", settled_by="directed"),
    Suspect(
        r"toll(sov|hov\d?|trk|truck|auto|car)",
        "a class's toll",
        "toll",
        remedy="drivers mind a toll only with a toll_weight",
    ),
    Suspect(
        r"(is)?(closed|disabled|blocked)",
        "closures",
        harmless=_NO,
        remedy="a free-flow time of inf closes a link",
    ),
)
CANDIDATES = (
    Suspect(
        r"(fixed|setup|startup|oneoff)costs?\w*",
        "a set-up cost",
        "fixed_cost",
        "",
        "",
        "fixed_cost",
    ),
    Suspect(r"step\w+|increment|lanecapacity", "a step", "step", settled_by="step"),
    Suspect(
        r"projects?(name|no|number)?|corridor|scheme", "projects", "project", "", "", "project"
    ),
    Suspect(r"isnew|new(link|road)", "new links", "new", _NO, settled_by="new"),
    Suspect(
        r"mustbuild|mandatory|(is)?(committed|excluded|required|forced|funded)|donotbuild",
        "what must or must not be built",
        harmless=_NO,
        remedy='a column status says "committed" or "excluded"',
    ),
    Suspect(r"prerequisites?|dependson|dependenc(y|ies)|needs|after", "prerequisites", "requires"),
    Suspect(
        r"(mutually)?exclusive\w*|excludes|alternatives?|conflicts\w*", "alternatives", "one_of"
    ),
    Suspect(r"(earliest|min|first)(year|date|opening)|notbefore", "the earliest year", "earliest"),
    Suspect(r"(latest|max|last)(year|date|opening)|deadline", "the latest year", "latest"),
)
TURNS = (
    Suspect(r"mode|uses?|vehicles?(types?)?", "who makes a turn", "class", harmless="all"),
    Suspect(
        r"capacity|capprt",
        "a turn's capacity",
        harmless="-1 9999 99999 999999",
        remedy="a turn is never congested",
    ),
    Suspect(r"(time|demand)?period|timeofday|tod", "the period of a turn", harmless="all"),
    Suspect(
        r"(is)?(ban|banned|prohibited|forbidden|closed)",
        "bans",
        harmless=_NO,
        remedy="a penalty of inf bans a turn",
    ),
)
# Those that change a model, and whose absence is no fault.
_OPTIONAL_ROLES = {
    *("power", "vdf", "vdf_alpha", "vdf_beta", "b", "preload", "load_factor", "toll", "lanes"),
    *("directed", "direction", "oneway", "allowed_uses", "cost", "step", "fixed_cost", "project"),
    *("zone", "centroid", "through", "penalty", "requires", "one_of", "earliest"),
}
TWIN_LIKENESS = 0.6
_BY_SIDE = {"capacity", "free_flow_time", "speed", "lanes", "toll", "preload", "count"}
_NOTHING = {"", "0", "0.0", "-"}
_ZERO_COUNTS = "directed", "direction", "oneway", "through", "b", "vdf_alpha"
_DIRECTION_CODES = Suspect("", "the direction, in codes other than 0, 1 and -1")


def doubt_unread_columns(columns: Columns, suspects: Sequence[Suspect] = ()) -> None:
    for title, cells in columns.passed_over().items():
        key = column_key(title)
        found = next((each for each in suspects if re.fullmatch(each.pattern, key)), None)
        found = found or _misspelt(key, columns)
        is_direction = suspects is LINKS and key in ("direction", "dir")
        if is_direction and any(cell.lstrip("-").isdigit() for cell in cells):
            found, cells = _DIRECTION_CODES, [key]
        if not found or title in columns.doubted:
            continue
        values = {cell.casefold() for cell in set(cells)}
        harmless = {""} if found.role in _ZERO_COUNTS else _NOTHING
        if values <= harmless | set(found.harmless.split()):
            continue
        if found.role in columns.chosen or found.settled_by in columns.used:
            continue
        can_read = found.role and columns.setting
        use = f"{columns.choice(**{found.role: title})} reads it, and " if can_read else ""
        columns.reading.warnings.append(
            f"{columns.table.name}: the column {quote(title)} may hold {found.what}, and is not "
            f"read{f' ({found.remedy})' if found.remedy else ''}; "
            f"{use}{columns.reading.settings.ignoring(title)} confirms that it plays no part"
        )


def doubt_unread_twins(columns: Columns, back_rows: Ints, sided: Container[str]) -> None:
    """Where a road's reverse side took the row's value, a like-named column may hold its own."""
    if not len(back_rows):
        return
    unread = {t: columns.parse(cells)[0][back_rows] for t, cells in columns.passed_over().items()}
    for role in sorted(_BY_SIDE & columns.used.keys()):
        if (title := columns.title(role)) in sided:
            continue
        own = columns.parse(columns.cells(role))[0][back_rows]
        for other, values in unread.items():
            if other not in sided and _are_twins(title, other) and (abs(values - own) > 0).any():
                columns.reading.warnings.append(
                    f"{columns.table.name}: both sides of a road take their {role} from "
                    f"{quote(title)}, and {quote(other)} is not read. If that is the reverse "
                    f"side's, set {columns.choice(**{role: [title, other]})}; "
                    f"{columns.reading.settings.ignoring(other)} confirms that it plays no part"
                )


def _are_twins(title: str, other: str) -> bool:
    one, two = column_key(title), column_key(other)
    return SequenceMatcher(None, one, two).ratio() >= TWIN_LIKENESS or (len(one) > 2 and one in two)


def _misspelt(key: str, columns: Columns) -> Suspect | None:
    """An absent column whose name is one slip of the fingers from `key`."""
    for role, names in columns.roles.items():
        is_missed = role in _OPTIONAL_ROLES and role not in columns
        if is_missed and any(_is_one_slip(key, column_key(name)) for name in names):
            return Suspect("", f"a misspelt {quote(role)}", role)
    return None


def _is_one_slip(typed: str, meant: str) -> bool:
    if len(meant) < 4 or typed == meant:
        return False
    edits = [
        each for each in SequenceMatcher(None, typed, meant).get_opcodes() if each[0] != "equal"
    ]
    letters = sum(max(end - start, last - first) for _, start, end, first, last in edits)
    return letters == 1 or (letters == 2 and sorted(typed) == sorted(meant))


def doubt_unread_trips(columns: Columns, owners: Sequence[str]) -> None:
    """Columns that may say which of the `owners`, the classes and scenarios, trips belong to."""
    name, ignoring = columns.table.name, columns.reading.settings.ignoring
    others, keys = columns.passed_over(), {column_key(owner) for owner in owners} - {""}
    own = [title for title in others if column_key(title) in keys]
    if own and "volume" not in columns.chosen:
        columns.reading.warnings.append(
            f"{name}: the trips are taken from {quote(columns.title('volume'))}, and none from "
            f'{quote(own[0])}; omx_matrix = "{own[0]}" in that class or scenario reads its own '
            f"column, and {ignoring(*own)} confirms that they play no part"
        )
    for title, cells in others.items():
        is_period = re.fullmatch(r"(time|demand)?period|scenario|timeofday|tod", column_key(title))
        if is_period and len(set(cells) - {""}) > 1:
            columns.reading.warnings.append(
                f"{name}: the trips of every {quote(title)} are added up; give each of "
                f"[[scenarios]] its own demand file, or {ignoring(title)} confirms the sum"
            )

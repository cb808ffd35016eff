"""TNTP network, trips and node files to tables, and a network table back to TNTP."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from cndp_jax.errors import InputError
from cndp_jax.formats.settings import Reading
from cndp_jax.formats.tables import limits
from cndp_jax.formats.tables.atomic import write_atomically
from cndp_jax.formats.tables.numerals import parse_number
from cndp_jax.formats.tables.packed import Rows, lines_of
from cndp_jax.formats.tables.table import Table
from cndp_jax.formats.tables.wording import quote
from cndp_jax.model.arrays import FAULTS_SHOWN
from cndp_jax.model.labels import label_order

LINK_COLUMNS = ("init_node", "term_node", "capacity", "length", "free_flow_time", "b", "power")
_STANDARD_COLUMNS = (*LINK_COLUMNS, "speed", "toll", "link_type")
_FIRST_TITLES = {"init_node", "init", "tail", "tail_node", "from", "from_node", "a", "link", "id"}
NEW_LINKS = "NUMBER OF NEW LINKS"
_MOST_COLUMNS = 100
_TAG = re.compile(r"<([^<>]{1,100})>(.*)")
_SIGNS = re.compile(
    r"^[ \t]*(<[ \t]*(NUMBER OF|END OF METADATA|FIRST THRU|TOTAL OD)|Origin[ \t]*\d+[ \t]*$)",
    re.IGNORECASE | re.MULTILINE,
)
_ORIGIN = re.compile(r"origin\s*([^\s:;]+)[:;]?(.*)", re.IGNORECASE)
_NODE_ID = re.compile(r"\+?0*(\d{1,30})(\.0*)?", re.ASCII)

Line = tuple[int, str]


def is_tntp(path: Path, text: str) -> bool:
    return path.suffix.lower() == ".tntp" or _SIGNS.search(text, 0, 10_000) is not None


class _Faults:
    """The first few faults of a file; a file of another kind would give one a line."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.found: list[str] = []

    def add(self, line: int, cause: str) -> None:
        if len(self.found) == FAULTS_SHOWN:
            raise InputError(*self.found, f"{self.name}: ... and more from line {line} on")
        self.found.append(f"{self.name}:{line}: {cause}")

    def node_id(self, line: int, cell: str) -> str:
        if cell.isascii() and cell.isdigit() and cell[0] != "0":
            return cell
        if match := _NODE_ID.fullmatch(cell):
            return match[1]
        self.add(line, f"node {quote(cell)} must be a whole number")
        return cell


def _sections(text: str) -> tuple[dict[str, str], list[str], list[Line]]:
    """The tags, the comments above the first row, and the rows."""
    tags: dict[str, str] = {}
    comments: list[str] = []
    rows: list[Line] = []
    for number, line in enumerate(lines_of(text), start=1):
        line = line.strip()
        if line.startswith("<") and (tag := _TAG.match(line)):
            key = " ".join(tag[1].upper().split())
            if key == "END OF METADATA":
                # Text above this tag is a title, unless it looks like data.
                rows = [row for row in rows if row[1][0].isdigit() or _ORIGIN.match(row[1])]
                comments.append(tag[2].strip())
            else:
                tags[key] = tag[2].strip()
        elif line.startswith(("~", "#")):
            if not rows:
                comments.append(line)
        elif row := line.partition("~")[0].rstrip("; \t"):
            rows.append((number, row))
    return tags, comments, rows


def tag_number(table: Table, tag: str, reading: Reading, *, matters: bool = True) -> float | None:
    """A tag's value. One that cannot be read is a fault if it `matters`, else a warning."""
    if tag not in table.metadata:
        return None
    try:
        value = parse_number(table.metadata[tag].partition("~")[0].strip("; \t"), ".")
    except ValueError:
        value = -1.0
    if 0 <= value < float("inf"):
        return value
    (reading.faults if matters else reading.warnings).append(
        f"{table.name}: <{tag}> is {quote(table.metadata[tag])}; it must be a number, at least 0"
    )
    return None


def factors(table: Table, reading: Reading) -> dict[str, float]:
    """The tags that change the problem. Tools put them in the network file or the trips file."""
    tags = ("TOLL FACTOR", "DISTANCE FACTOR", "DEMAND MULTIPLIER")
    return {tag: value for tag in tags if (value := tag_number(table, tag, reading)) is not None}


def parse_network(text: str, name: str, reading: Reading) -> Table:
    limits.check_limit(name, text.count("\n"), limits.ROWS, "lines")
    tags, comments, lines = _sections(text)
    if any(_ORIGIN.match(row) for _, row in lines[:5]):
        raise InputError(f"{name}: this is a TNTP trips file; are links and demand swapped?")
    if lines and lines[0][1][0].isalpha() and "cap" in lines[0][1].lower():
        comments.append(lines.pop(0)[1])
    if not lines:
        raise InputError(f"{name}: there are no links in this file")
    header = next((comment for comment in reversed(comments) if "cap" in comment.lower()), "")
    titles = _titles(header)
    _check_order(titles, name)
    width = Counter(len(row.split()) for _, row in lines).most_common(1)[0][0]
    if not len(LINK_COLUMNS) <= width <= _MOST_COLUMNS:
        raise InputError(
            f"{name}:{lines[0][0]}: a TNTP link needs {', '.join(LINK_COLUMNS)}, "
            f"but the rows have {width} values"
        )
    faults = _Faults(name)
    rows = [_link_fields(row, width) for _, row in lines]
    width = Counter(map(len, rows)).most_common(1)[0][0]
    widths = {10, 11} if width in (10, 11) and len(titles) == 11 else {width}
    for (line, _), row in zip(lines, rows, strict=True):
        if len(row) not in widths:
            faults.add(line, f"{len(row)} values, where the other links have {width}")
        else:
            row[:2] = faults.node_id(line, row[0]), faults.node_id(line, row[1])
            row += [""] * (max(widths) - len(row))
    if faults.found:
        raise InputError(*faults.found)
    cells = list(zip(*rows, strict=True))
    numbers = [line for line, _ in lines]
    table = Table(name, _column_names(titles, len(cells)), cells, numbers, metadata=tags)
    _check_declared(table, "NUMBER OF LINKS", len(rows) - _new_link_count(table), reading)
    nodes = {*cells[0], *cells[1]}
    # A count that equals the highest id includes nodes with no link, and is right too.
    if tags.get("NUMBER OF NODES") != max(nodes, key=label_order):
        _check_declared(table, "NUMBER OF NODES", len(nodes), reading)
    return table


def _new_link_count(table: Table) -> int:
    """The rows after the existing links, if the tags agree with the table."""
    old, new = (tag_number(table, tag, Reading()) for tag in ("NUMBER OF LINKS", NEW_LINKS))
    return int(new) if old and new and table.row_count == old + new else 0


def with_new_links_unbuilt(table: Table, offered: set[tuple[str, ...]], reading: Reading) -> Table:
    """Those that are `offered`, by id or ends, have no capacity yet; the others are closed."""
    if not (count := _new_link_count(table)):
        return table
    cells = list(map(list, table.cells))
    for row in range(table.row_count - count, table.row_count):
        is_offered = not offered.isdisjoint([(str(row + 1),), (cells[0][row], cells[1][row])])
        column, value = ("capacity", "0") if is_offered else ("free_flow_time", "inf")
        cells[LINK_COLUMNS.index(column)][row] = value
    reading.notes.append(f"{table.name}: by <{NEW_LINKS}>, the last {count:,} are not built yet")
    tags = {tag: value for tag, value in table.metadata.items() if tag != NEW_LINKS}
    return replace(table, cells=cells, metadata=tags | {"NUMBER OF LINKS": str(table.row_count)})


def _link_fields(row: str, usual_width: int) -> list[str]:
    """Only tabs can show that a field in mid-row is empty."""
    fields = row.split()
    if len(fields) < max(usual_width, 10):
        by_tab = [field.strip() for field in row.split("\t")]
        if len(fields) < len(by_tab) and len(by_tab) in (usual_width, 10, 11):
            return by_tab
    return fields


def _titles(header: str) -> list[str]:
    header = re.sub(r"\(.*?\)", "", header[:1000].partition(";")[0]).strip("~# \t").lower()
    if header.count("\t") >= len(LINK_COLUMNS) - 1:
        titles = header.split("\t")
    else:
        titles = re.sub(r"(?<=\w) (?=(node|flow|limit)\b)|(?<=flow) (?=time)", "_", header).split()
    titles = ["_".join(title.split()) for title in titles if title.strip()]
    return titles if len(titles) >= len(LINK_COLUMNS) and titles[0] in _FIRST_TITLES else []


def _check_order(titles: Sequence[str], name: str) -> None:
    """TNTP columns are positional, so a header that says otherwise would be misread."""
    for position, title in enumerate(titles):
        if title in LINK_COLUMNS and LINK_COLUMNS.index(title) != position and titles[0] != "a":
            raise InputError(
                f"{name}: the header has {title} in column {position + 1}, but TNTP's order is "
                f"{', '.join(LINK_COLUMNS)}; reorder the columns, or save the table as CSV"
            )


def _column_names(titles: Sequence[str], width: int) -> list[str]:
    names = [*_STANDARD_COLUMNS, "cost", *(f"column_{i + 1}" for i in range(11, width))][:width]
    for position in range(len(LINK_COLUMNS), min(width, len(titles))):
        title = titles[position]
        names[position] = next((word for word in ("toll", "cost") if word in title), title)
    return names


def _check_declared(table: Table, tag: str, found: int, reading: Reading) -> None:
    declared = tag_number(table, tag, reading, matters=False)
    if declared is not None and declared != found:
        reading.warnings.append(
            f"{table.name}: <{tag}> is {declared:.12g}, but the rows hold {found}"
        )


def parse_trips(text: str, name: str) -> Table:
    limits.check_limit(name, text.count(":"), limits.DEMAND_ENTRIES, "entries")
    limits.check_limit(name, text.count("\n"), limits.DEMAND_ENTRIES, "lines")
    tags, _, rows = _sections(text)
    if rows and ":" not in rows[0][1] and len(rows[0][1].split()) >= len(LINK_COLUMNS):
        raise InputError(f"{name}: this is a TNTP network file; are links and demand swapped?")
    faults = _Faults(name)
    origin = None
    entries = Rows()
    for line, row in rows:
        if heading := _ORIGIN.match(row):
            origin, row = faults.node_id(line, heading[1]), heading[2]
        words = row.replace(":", " : ").replace(";", " ").split()
        count = len(words) // 3
        if len(words) % 3 or words[1::3] != [":"] * count:
            faults.add(line, f"expected 'destination : volume;' entries, but found {quote(row)}")
        elif origin is None:
            faults.add(line, "these trips come before the first 'Origin' line")
        else:
            for destination, volume in zip(words[::3], words[2::3], strict=True):
                entries.add((origin, faults.node_id(line, destination), volume), line)
    if faults.found or not entries.lines:
        raise InputError(*faults.found or [f"{name}: there are no trips in this file"])
    header = ["origin", "destination", "volume"]
    return Table(name, header, entries.columns(3), entries.lines, metadata=tags)


def parse_nodes(text: str, name: str) -> Table:
    limits.check_limit(name, text.count("\n"), limits.ROWS, "lines")
    _, _, lines = _sections(text)
    header = ["node", "x", "y"]
    if lines and not lines[0][1][0].isdigit():
        titles = lines.pop(0)[1].lower().split()
        if len(titles) >= 3 and titles[1].startswith(("y", "lat")):
            header = ["node", "y", "x"]
    faults = _Faults(name)
    rows = []
    for line, row in lines:
        fields = row.split()
        if len(fields) < 3:
            faults.add(line, f"expected a node, x and y, but found {quote(row)}")
        else:
            rows.append([faults.node_id(line, fields[0]), *fields[1:3]])
    if faults.found or not rows:
        raise InputError(*faults.found or [f"{name}: there are no nodes in this file"])
    return Table(name, header, list(zip(*rows, strict=True)), [line for line, _ in lines])


def write_network(path: Path, table: Table) -> None:
    lines = [f"<{tag}> {value}" for tag, value in table.metadata.items()]
    lines += ["<END OF METADATA>", "", "\t".join(["~", *table.header, ";"])]
    lines += ["\t".join(["", *row, ";"]) for row in zip(*table.cells, strict=True)]
    write_atomically(path, ("\n".join(lines) + "\n").encode())

"""Sentences and tables in the terminal, with no word broken and no figure cut."""

import textwrap
from collections.abc import Iterable, Sequence

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table
from rich.text import Text

from cndp_jax.report.link_tables import LinkTable, column_parts
from cndp_jax.report.wording import printable

GUTTER = 2
LONGEST_WORD = 30  # a longer one is no word, and may be folded


def print_sentences(console: Console, *sentences: str, style: str = "") -> None:
    """In a log each stays on one line. No markup, emoji code or control character is acted on."""
    for sentence in filter(None, sentences):
        console.print(Text(printable(sentence), style=style), soft_wrap=not console.is_terminal)


def print_alerts(console: Console, *alerts: str) -> None:
    print_sentences(console, *(f"Warning: {alert}" for alert in alerts), style="bold red")


def print_rows(console: Console, links: LinkTable) -> None:
    headings = [heading.replace("v/c ", "v/c\n").replace(" (", "\n(") for heading in links.headings]
    print_table(console, headings, links.rows, links.label_count, links.left_out)


def print_table(
    console: Console,
    headings: Sequence[str],
    rows: Iterable[Sequence[str]],
    label_count: int = 1,
    left_out: int = 0,
) -> None:
    columns = list(zip(headings, *([printable(cell) for cell in row] for row in rows), strict=True))
    least = [_least_width(own, at < label_count) for at, own in enumerate(columns)]
    parts = column_parts([own + GUTTER for own in least], console.width)
    for part in parts:
        table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 0, 0, 1))
        spare, wrapped = max(console.width - _span(least, part), 0), []
        for at in part:
            whole = max(cell_len(line) for cell in columns[at] for line in cell.split("\n"))
            more = min(spare, whole - least[at])
            spare -= more
            heading, *cells = (_wrapped(cell, least[at] + more) for cell in columns[at])
            table.add_column(
                heading, justify="left" if at < label_count else "right", overflow="fold"
            )
            wrapped.append(cells)
        for row in zip(*wrapped, strict=True):
            table.add_row(*row)
        console.print(table)
        if part is parts[-1] and left_out:
            print_sentences(
                console, f"... and {left_out:,} more; --json lists them all.", style="dim"
            )
        console.print()


def _least_width(column: Sequence[str], is_label: bool) -> int:
    heading, *cells = column
    words = [word for cell in cells for word in cell.split()] if is_label else cells
    return min(max(map(cell_len, [*heading.split(), *words]), default=0), LONGEST_WORD)


def _span(widths: Sequence[int], chosen: Sequence[int]) -> int:
    return sum(widths[at] + GUTTER for at in chosen)


def _wrapped(cell: str, width: int) -> Text:
    lines = (textwrap.fill(own, max(width, 1), break_on_hyphens=False) for own in cell.split("\n"))
    return Text("\n".join(lines))

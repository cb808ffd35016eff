"""Arguments and options that several commands share."""

import re
import tomllib
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Context, Option

from cndp_jax.errors import InputError

SEARCH, ENGINE, FILES = "Search", "Accuracy and hardware", "Your own files"
METHOD_SIZES = "population", "generations"  # saved as settings of the method
# Of a problem file, whose keys `--set` can change:
SECTIONS = "appraisal", "uncertainty", "stages", "limits"
_PROBLEM = "A name from `cndp list`, or a problem file."

ProblemName = Annotated[str, Argument(metavar="PROBLEM", help=_PROBLEM)]
OptionalProblem = Annotated[
    str | None,
    Argument(metavar="PROBLEM", help=f"{_PROBLEM} A GMNS or AequilibraE folder will do too."),
]
Json = Annotated[bool, Option("--json", help="Print one JSON object instead of text.")]
Out = Annotated[Path | None, Option(metavar="DIR", help="Write the results to this folder.")]
Overwrite = Annotated[bool, Option("--overwrite", help="Replace earlier files.")]
Resume = Annotated[bool, Option("--resume", help="Continue the run saved in --out.")]

Start = Annotated[
    Path | None, Option(metavar="FILE", help="Begin from these designs.", rich_help_panel=SEARCH)
]
MethodName = Annotated[str, Option(help="memetic, mode, de, sa or ga.", rich_help_panel=SEARCH)]
Seed = Annotated[int, Option(help="The same seed repeats a run exactly.", rich_help_panel=SEARCH)]
Runs = Annotated[int, Option(help="Independent runs, solved together.", rich_help_panel=SEARCH)]
Population = Annotated[
    int | None, Option(help="By default the method's own.", rich_help_panel=SEARCH)
]
Generations = Annotated[
    int | None, Option(help="At most this many; by default the method's.", rich_help_panel=SEARCH)
]
Assignments = Annotated[
    int | None,
    Option(help="Each run uses this many, in place of its stop rule.", rich_help_panel=SEARCH),
]
TimeLimit = Annotated[
    float | None,
    Option(metavar="SECONDS", help="End by then, with the best there is.", rich_help_panel=ENGINE),
]
MethodSettings = Annotated[
    list[str] | None,
    Option(
        "--set",
        metavar="KEY=VALUE",
        help="A setting of the method, such as mutation=0.7; or a key of the "
        "problem file, such as budget=500.",
        rich_help_panel=SEARCH,
    ),
]

Gap = Annotated[float, Option(help="The true relative gap to reach.", rich_help_panel=ENGINE)]
Kernel = Annotated[str, Option(help="newton or frank-wolfe.", rich_help_panel=ENGINE)]
Device = Annotated[str, Option(help="auto, cpu, gpu or tpu.", rich_help_panel=ENGINE)]
Precision = Annotated[
    str, Option(help="float64, or float32 with a float64 finish.", rich_help_panel=ENGINE)
]
Incidence = Annotated[
    str,
    Option(help="auto; or dense or compact, to compile that form.", rich_help_panel=ENGINE),
]
Memory = Annotated[
    float | None,
    Option(metavar="GB", help="By default half of the machine's.", rich_help_panel=ENGINE),
]
Cores = Annotated[
    int | None,
    Option(help="At most this many; by default OMP_NUM_THREADS, or all.", rich_help_panel=ENGINE),
]

Links = Annotated[
    Path | None,
    Option(
        metavar="FILE", help="TNTP, CSV, a GIS file or a model's folder.", rich_help_panel=FILES
    ),
]
Demand = Annotated[
    Path | None, Option(metavar="FILE", help="TNTP, CSV or OMX.", rich_help_panel=FILES)
]
Nodes = Annotated[
    Path | None, Option(metavar="FILE", help="Coordinates and zones.", rich_help_panel=FILES)
]
ReadingSettings = Annotated[
    list[str] | None,
    Option(
        "--set",
        metavar="KEY=VALUE",
        help="A key of the problem file, such as toll_weight=0.02 or link_columns.capacity=CAP.",
        rich_help_panel=FILES,
    ),
]


def forwarded(context: Context) -> dict[str, Any]:
    """The command's options that the library takes as they are."""
    from cndp_jax.design.settings import SearchSettings

    return SearchSettings.among(context.params)


def parse_settings(assignments: list[str] | None) -> dict[str, Any]:
    """Values are TOML; one that is not is taken as text. A dot in a key makes a table.

    Repeats of `ignore` and of a table add up, so that several warnings can be followed at once.
    """
    from cndp_jax.formats.tables.nesting import nesting_fault
    from cndp_jax.model import appraisal, uncertainty

    # A bare `seed` would be taken for the search's.
    section = {key: "uncertainty" for key in uncertainty.KEYS if key != "seed"}
    section |= dict.fromkeys(appraisal.KEYS, "appraisal")
    settings: dict[str, Any] = {}
    for assignment in assignments or []:
        key, equals, text = assignment.partition("=")
        if not equals:
            raise InputError(f"--set {assignment:.80}: write it as KEY=VALUE")
        if fault := nesting_fault(key) or nesting_fault(text):
            raise InputError(f"--set {key:.40}: {fault[1]}")
        try:
            value = tomllib.loads(f"value = {text}")["value"]
        except tomllib.TOMLDecodeError:
            value = text.strip()
        key = re.sub(r"^(network|design)\.", "", key.strip().replace("-", "_"))
        table, dot, inner = (f"{section[key]}.{key}" if key in section else key).partition(".")
        if dot and isinstance(settings.setdefault(table, {}), dict):
            is_typed = isinstance(value, str | list) or not table.endswith("_columns")
            settings[table][inner] = value if is_typed else text
        elif table == "ignore" and table in settings:
            both = settings[table], value
            settings[table] = [n for own in both for n in (own if isinstance(own, list) else [own])]
        elif isinstance(value, dict) and isinstance(settings.get(table), dict):
            settings[table] |= value
        else:
            settings[table] = value
    return settings


def split_settings(assignments: list[str] | None) -> tuple[dict[str, Any], dict[str, Any]]:
    """The keys of a problem file, and the others, which are the method's."""
    from cndp_jax.formats.files.problem_file import FILE_KEYS
    from cndp_jax.formats.settings import DESIGN_SETTINGS, NETWORK_SETTINGS

    settings = parse_settings(assignments)
    keys = (*FILE_KEYS, *NETWORK_SETTINGS, *DESIGN_SETTINGS, *SECTIONS)
    return {key: settings.pop(key) for key in keys if key in settings}, settings


def check_reading_keys(changes: dict[str, Any]) -> None:
    from cndp_jax.formats.files.problem_file import FILE_KEYS
    from cndp_jax.formats.settings import checked_settings

    others = *FILE_KEYS, *SECTIONS
    checked_settings({key: value for key, value in changes.items() if key not in others})


def as_saved(context: Context, chosen: dict[str, Any], saved: dict[str, Any]) -> dict[str, Any]:
    """What is not typed again is taken from a checkpoint's settings."""
    kept = (key for key in chosen if key in saved and key not in METHOD_SIZES)
    return chosen | {key: saved[key] for key in kept if not was_typed(context, key)}


def was_typed(context: Context, name: str) -> bool:
    source = context.get_parameter_source(name)
    return source is not None and source.name == "COMMANDLINE"

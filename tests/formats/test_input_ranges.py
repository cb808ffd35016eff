"""Every number has a range, which the manual states; beyond it the refusal names the cause."""

import dataclasses
import inspect
import math
import re
import warnings
from contextvars import copy_context
from pathlib import Path
from typing import get_type_hints

import pytest

import cndp_jax
from cndp_jax import ranges
from cndp_jax.cli.app import app
from cndp_jax.cli.options import parse_settings
from cndp_jax.design.searching.methods import build_method
from cndp_jax.errors import InputError
from cndp_jax.formats.files import problem_file
from cndp_jax.formats.problem.load import load
from cndp_jax.formats.tables import limits
from cndp_jax.model.appraisal import FIGURES, WHOLE_LIFE
from cndp_jax.search import METHODS
from cndp_jax.search.tradeoff import TradeOff

FILES = {
    "links.csv": "link,from,to,capacity,time,power,toll\nhigh,X,Y,700,4,4,2\nlow,X,Y,900,6,4,0\n",
    "trips.csv": "origin,destination,volume\nX,Y,2500\n",
    "works.csv": "link,upper,cost\nhigh,800,3\n",
    "p.toml": '[network]\nlinks = "links.csv"\ndemand = "trips.csv"\ntoll_weight = 1\n'
    '[design]\ncandidates = "works.csv"\n',
}
MONEY = {"time_unit": "hour", "value_of_time": 9, "periods_per_year": 9, "discount_rate": 0}
NUMBERS = int, float, int | None, float | None
VAST = 10**305
NAMES = "connectors", "where"  # their numbers are ids
KEYS = [
    (section, key)
    for section, checks in problem_file._KEYS.items()
    for key, check in checks.items()
    if key in (*FIGURES, *WHOLE_LIFE)
    or (section != "appraisal" and key not in NAMES and None in map(check, (0, 0.5, 1, 2030)))
]


@pytest.fixture
def town(tmp_path):
    def town(name="p.toml", old="", new="", **changes):
        for own, text in FILES.items():
            changed = text.replace(old, new) if old else text + new
            (tmp_path / own).write_text(changed if own == name else text)
        return load(tmp_path / "p.toml", **changes)

    return town


def is_stated(key, section):
    return f"{section}.{key}" in ranges.RANGES or key in ranges.RANGES


def test_the_manual_states_every_range():
    text = (Path(__file__).parents[2] / "docs/formats.md").read_text(encoding="utf-8")
    text = text.partition("\n## Limits\n")[2]
    rows = re.findall(r"^\| (`.*`) \| (.*) \|$", text, re.MULTILINE)
    stated = [(" ".join(re.findall("`(.*?)`", names)), own) for names, own in rows]
    assert stated == [
        *((names, str(own)) for names, own in ranges.ROWS.items()),
        *((roles, ranges.at_most(roles.split()[0])) for roles in ranges.CELL_ROWS),
    ]
    others = ranges.at_most(""), str(ranges.TRIPS), f"{ranges.LARGEST_RESULT:g}".replace("+", "")
    for words in (*others, f"{limits.NESTING} deep", f"{limits.DIGITS} digits"):
        assert words in text


@pytest.mark.parametrize(("section", "key"), [each for each in KEYS if each[0]])
def test_a_key_beyond_its_range_is_refused_with_its_line(town, tmp_path, section, key):
    is_listed = section in ("scenarios", "classes", "stages", "limits")
    heading = f"[[{section}]]" if is_listed else f"[{section}]"
    for value in (VAST, -VAST, "nan"):
        (tmp_path / "q.toml").write_text(f"{heading}\n{key} = {value}\n")
        wanted = re.escape(str(ranges.range_of(key, section)))
        with pytest.raises(InputError, match=rf"q.toml:2: {section}.{key} is .*{wanted}"):
            load(tmp_path / "q.toml")


def test_every_numeric_flag_has_a_range_that_its_command_keeps(town, tmp_path, monkeypatch):
    town()
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("cndp_jax.api.caching.use_cache", lambda: None)
    monkeypatch.setattr("cndp_jax.runtime.memory.keep_freed_memory", lambda: None)
    monkeypatch.setattr("warnings.showwarning", warnings.showwarning)
    Path("d.csv").write_text("high\n5\n")
    checked = 0
    for command in app.registered_commands:
        name = command.callback.__name__
        for key, kind in get_type_hints(command.callback).items():
            if kind in NUMBERS:
                assert is_stated(key, name), f"{name} {key}"
                words = [name, "p.toml", *["d.csv"] * (name == "evaluate")]
                words += [f"--{key.replace('_', '-')}", str(VAST)]
                with pytest.raises(InputError, match=f"^{key} is .*; it must be"):
                    copy_context().run(app, words)
                checked += 1
    assert checked > 50


def test_every_numeric_keyword_has_a_range():
    for name in "solve", "front", "calibrate", "assign", "evaluate", "read_problem":
        for key, own in inspect.signature(getattr(cndp_jax, name)).parameters.items():
            if own.annotation in NUMBERS:
                assert is_stated(key, name), f"{name} {key}"


@pytest.mark.parametrize("method", [*METHODS, TradeOff()])
def test_every_setting_of_a_method_has_a_range(method):
    for field in dataclasses.fields(build_method(method)):
        if not isinstance(field.default, bool):
            with pytest.raises(InputError, match=f"{field.name} is .*; it must be .*from"):
                build_method(method, **{field.name: 10**400})


@pytest.mark.parametrize(
    "change",
    [
        {"cost_exponent": 60},
        {"cost_weight": 1e200},
        {"demand_scale": 1e-200},
        {"elasticity": -5000},
        {"worst_share": math.nan},
    ],
)
def test_python_keeps_the_same_ranges(town, change):
    (key,) = change
    for make in town, town().replace:
        with pytest.raises(InputError, match=f"{key} is .*{ranges.RANGES[key]}"):
            make(**change)


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("links.csv", "4,4,2", "4,4,1e250", "links.csv:2: toll is '1e250'; .* at most 1e20"),
        ("links.csv", "4,4,2", "4,4000,2", "links.csv:2: power is '4000'; .* at most 100"),
        ("links.csv", "700", "1e-90", "link high: with all 2,500 trips on it"),
        ("trips.csv", "2500", "1e200", "trips.csv:2: volume is '1e200'"),
        ("trips.csv", "2500", "1e-200", "trips.csv: .* the sum of the trips is 1e-200"),
        ("works.csv", "800", "1e200", "works.csv:2: upper is '1e200'"),
        ("p.toml", "", "a" + ".a" * 30_000 + " = 1", "p.toml:7: a key has more than 50 dotted"),
        ("p.toml", "", "[a" + ' . "a"' * 999 + "]", "p.toml:7: a key has more than 50 dotted"),
        ("p.toml", "", "budget = " + "[{a=" * 900, "p.toml:7: brackets are nested"),
        ("p.toml", "", "budget = 0x" + "f" * 9000, "p.toml:7: a number has more than 400"),
    ],
    ids=lambda value: value[:20],
)
def test_what_would_overflow_or_never_end_is_refused(town, name, old, new, message):
    with pytest.raises(InputError, match=message):
        town(name, old, new)


def test_numbers_that_overflow_together_are_refused(town):
    with pytest.raises(InputError, match="candidate link high: at its upper bound"):
        town("works.csv", "800", "1e30", cost_exponent=9)
    with pytest.raises(InputError, match="multiplies the value of time"):
        town(appraisal=MONEY | {"years": 900, "value_of_time_growth": 0.9})


def test_what_is_large_but_meant_is_read(town):
    assert town("links.csv", "900", "1e99").network.capacity[1] == 1e99
    words = "[" * 99 + "." * 99
    text = f"description = '''{words}\n{words}'''  # {words}\nname = \"\\\"{words}\"\n[network]"
    assert town("p.toml", "[network]", text).name == '"' + words


@pytest.mark.parametrize("text", ["x=" + "[" * 2000, "a." * 2000 + "a=1", "budget=" + "9" * 5000])
def test_set_has_the_same_limits(text):
    with pytest.raises(InputError, match=r"^--set .{1,40}: .* more than"):
        parse_settings([text])

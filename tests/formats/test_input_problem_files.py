import hashlib
import re
import subprocess
import sys
from dataclasses import fields
from inspect import signature
from pathlib import Path

import numpy as np
import pytest

from cndp_jax.errors import InputError
from cndp_jax.formats.problem.designs import read_designs
from cndp_jax.formats.problem.load import load, named_problems, read_problem
from cndp_jax.formats.settings import DESIGN_SETTINGS, NETWORK_SETTINGS, Settings

MANUAL = (Path(__file__).parents[2] / "docs/formats.md").read_text(encoding="utf-8")


@pytest.fixture
def town(tmp_path, monkeypatch):
    """The files that the manual shows."""
    for name, text in re.findall(r"`([\w.]+)`:\n\n```\w+\n(.*?)```", MANUAL, re.DOTALL):
        (tmp_path / name).write_text(text)
    monkeypatch.chdir(tmp_path)
    return tmp_path / "town.toml"


def test_the_manuals_examples(town):
    examples = re.findall(r"```python\n(.*?)```", MANUAL, re.DOTALL)
    assert len(examples) == 2
    for example in examples:
        exec(example, {})
    assert read_designs("designs.csv", load(town)).tolist() == [[900, 0], [450, 600]]
    peaks = load("peaks.toml")
    assert peaks.budget == 2000
    assert [(s.name, s.weight, round(s.volume.sum())) for s in peaks.scenarios] == [
        ("morning", 0.6, 4700),
        ("evening", 0.4, 4840),
    ]


def test_scenarios_may_be_given_to_load_and_need_no_name(town):
    listed = [{"weight": 0.6}, {"weight": 0.4, "demand_scale": 2}]
    trips = load(town).trips
    for problem in (
        load(town, scenarios=listed),
        read_problem("links.csv", "demand.csv", scenarios=listed),
    ):
        assert [each.volume.sum() for each in problem.scenarios] == [trips, 2 * trips]
        assert len({each.name for each in problem.scenarios}) == 2


def test_a_problem_shows_its_trips_by_the_scenarios_weights(town):
    problem = load(town, scenarios=[{"weight": 0.01}] * 100)
    assert f"trips={load(town).trips:.8g}," in repr(problem)


def test_every_setting_is_a_key_a_keyword_and_in_the_manual():
    names = {field.name for field in fields(Settings)}
    assert names == {*NETWORK_SETTINGS, *DESIGN_SETTINGS}
    assert names <= set(signature(read_problem).parameters)
    assert names <= set(re.findall(r"`(?:network|design)\.(\w+)`", MANUAL))


def test_every_file_is_hashed(town):
    source = load(town).source
    assert set(source.files) == {"problem", "links", "demand", "candidates"}
    for role, path in source.files.items():
        assert source.hashes[role] == hashlib.sha256(path.read_bytes()).hexdigest()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("\n\n", "\ndemand_scal = 2\n", r"toml:4: unknown key .*did you mean 'demand_scale'"),
        ("\n\n", "\nbudget = 2\n", r"did you mean 'design.budget'"),
        ("[design]", "[desing]", r"toml:5: unknown key 'desing'; did you mean 'design'"),
        ("\n\n", '\ndemand_scale = "2"\n', r"toml:4: network.demand_scale is the text '2'"),
        ("\n\n", "\ndemand_scale = nan\n", r"must be a finite number from 1e-9 to 1e9"),
        ("\n\n", "\ndemand_scale = 1,5\n", r"toml:4: .*need a decimal point"),
        ("\n\n", '\nlink_columns = { form = "A" }\n', r"did you mean 'from'"),
        ("[network]", "format_version = 2\nnew = 1\n[network]", r"^[^\n]*needs a newer[^\n]*$"),
        ('"links.csv"', '"C:\\data\\links.csv"', r"toml:2: .*write paths with /"),
        ('"links.csv"', '"gone.csv"', r"gone.csv: no such file"),
        ('links = "links.csv"', "", r"network.links is missing"),
        ('demand = "demand.csv"', "", r"network.demand is missing"),
        ("[design]", "[scenarios]\n[design]", r"\[\[scenarios\]\]"),
        ("[design]", "[[scenarios]]\nweight = 0\n[design]", r"toml:6: scenarios.weight is 0"),
    ],
)
def test_faults_in_a_problem_file(town, old, new, message):
    town.write_text(town.read_text().replace(old, new))
    with pytest.raises(InputError, match=message):
        load(town)


def test_candidates_are_optional_on_request(town):
    town.write_text(town.read_text().partition("[design]")[0])
    assert load(town, need_candidates=False).candidate_ids == ()
    with pytest.raises(InputError, match=r"design.candidates is missing"):
        load(town)


@pytest.mark.parametrize(("typed", "meant"), [("baskan1", "baskan-1"), ("twon.toml", "town.toml")])
def test_an_unknown_name_suggests_the_nearest(town, typed, meant):
    with pytest.raises(InputError, match=f"did you mean '{meant}'"):
        load(typed)


@pytest.mark.parametrize(
    ("name", "links", "volume", "upper"),
    [
        ("harker-friesz-1", 16, [5, 10], 10),
        ("harker-friesz-2", 16, [10, 20], 20),
        ("baskan-1", 18, [5, 10], 20),
        ("baskan-2", 18, [15, 25], 20),
    ],
)
def test_built_in_problems(name, links, volume, upper):
    problem = load(name)
    assert problem.name == name
    assert problem.candidate_ids == tuple(str(link + 1) for link in range(links))
    assert problem.scenarios[0].volume.tolist() == volume
    assert set(problem.candidates.upper) == {upper}
    assert problem.network.time(np.full(links, 9.0))[15] == 6 + (9 / 4.5) ** 4
    assert problem.description == named_problems()[name]
    assert ("reconstructed" in problem.description) == (links == 18)
    assert problem.source.warnings == ()


def test_shared_problems_have_the_candidates_that_their_names_say(shared):
    for path in (shared / "problems").glob("*[0-9].toml"):
        assert len(load(path).candidate_ids) == int(path.stem.rpartition("-")[2])


def test_the_readers_import_nothing_heavy():
    code = "import sys, cndp_jax.formats.problem.load; print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"jax", "scipy", "pandas", "pooch", "h5py"} & set(modules)


@pytest.mark.parametrize(
    ("text", "designs"),
    [
        ("bridge;bypass\n1,5;2\n", [[1.5, 2]]),
        (",bypass,bridge,avenue\n0,1,2,0\n", [[2, 1]]),
        ("Plan B\nBYPASS,Remarks,Bridge\n1,cheap,2\n", [[2, 1]]),
        ("link,name,expansion,upper\nbypass,B,7,1200\nbridge,A,1800,1800\n", [[1800, 7]]),
    ],
)
def test_designs(town, text, designs):
    Path("d.csv").write_text(text)
    assert read_designs("d.csv", load(town)).tolist() == designs


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("bridge,bypass,tunnel\n1,2,3\n", r"d.csv:1: the network has no link 'tunnel'"),
        ("bridge,bypass,avenue\n1,2,3\n", r"d.csv:1: link 'avenue' is not a candidate"),
        ("bridge,bypass,bridge\n1,2,3\n", r"d.csv:1: link 'bridge' appears twice"),
        ("bridge\n1\n", r"d.csv:1: the candidate links 'bypass' are missing"),
        ("bridge,bypass\n1,2\n1,1201\n", r"d.csv:3: .*'bypass' is 1201, outside .* 0 to 1200"),
        ("bridge,bypass\n-1,2\n", r"d.csv:2: .*'bridge' is -1, outside"),
        ("bridge,bypass\n1,nan\n", r"d.csv:2: expansion is 'nan'"),
        ("bridge,bypass\n1\n", r"d.csv:2: expansion is empty"),
        ("bridge,bypass\n", r"no rows"),
    ],
)
def test_bad_designs(town, text, message):
    Path("d.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        read_designs("d.csv", load(town))


def test_a_design_may_equal_its_header_and_omit_fixed_links(town):
    links = {"from": [1, 2, 1], "to": [2, 1, 2], "capacity": [5] * 3, "t0": [1] * 3}
    demand = {"o": [1], "d": [2], "trips": [1]}

    def designs(text, upper):
        Path("d.csv").write_text(text)
        candidates = {"link": [1, 2, 3], "cost": [1] * 3, "upper": upper}
        return read_designs("d.csv", read_problem(links, demand, candidates=candidates)).tolist()

    assert designs("3,1\n3,1\n0,0\n", [9, 0, 9]) == [[1, 0, 3], [0, 0, 0]]
    assert designs("2\n2\n0.5\n", [0, 9, 0]) == [[0, 2, 0], [0, 0.5, 0]]
    # The header is never looked for among the designs, however much like ids they are.
    with pytest.raises(InputError, match=r"d.csv:1: the network has no link '7'"):
        designs("1,2,7\n1,2,3\n0,0,0\n", [9, 9, 9])

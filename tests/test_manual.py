"""The examples in the README and docs/ run as they are written."""

import json
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from small_problems import cndp

import cndp_jax

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"(?:^`(\S+)`:\n\n)?^```(\w+)\n(.*?)^```", re.M | re.S)


def blocks(page):
    return BLOCK.findall((ROOT / page).read_text(encoding="utf-8"))


@pytest.mark.parametrize("page", ["README.md", "docs/api.md", "docs/results.md", "docs/studies.md"])
@pytest.mark.slow
def test_python_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    code = "\n".join(text for _, language, text in blocks(page) if language == "python")
    exec(compile(code, page, "exec"), {})
    assert list(tmp_path.iterdir()), "each page's examples save a figure"


@pytest.mark.slow
def test_the_notebook(tmp_path):
    cells = json.loads((ROOT / "docs/population.ipynb").read_text(encoding="utf-8"))["cells"]
    code = "\n".join("".join(each["source"]) for each in cells if each["cell_type"] == "code")
    code += "\nassert jnp.isfinite(slopes).all() and solution.objective < values.min()"
    printed = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True)
    assert "by the compiled engine" in printed
    assert "cpu: " in printed


def lasting(output):
    """Its words and rounded figures, without the gaps, counts and times of one machine."""
    text = re.sub(
        r"(Relative gap|Error in Z).*|within \S+|─", "", output.partition("Method memetic")[0]
    )
    return re.sub(
        r"\d[\d,]*(\.\d+)?", lambda m: f"{float(m[0].replace(',', '')):.4g}", text
    ).split()


@pytest.mark.slow
def test_the_tutorial(tmp_path):
    for name, language, text in blocks("docs/tutorial.md"):
        if name:
            assert (tmp_path / name).exists() == name.startswith("town")
            (tmp_path / name).write_text(text)
        elif language == "sh":
            for line in text.splitlines():
                done = cndp(*shlex.split(line)[1:], cwd=tmp_path)
                assert done.returncode == 0, done.stderr
        else:
            assert lasting(text) == lasting(done.stdout)
    assert cndp_jax.read_solution(tmp_path / "run").saving > 0.01
    assert "Mill Lane" in (tmp_path / "run/report.html").read_text(encoding="utf-8")


def test_links_between_pages_lead_somewhere():
    for page in PAGES:
        for target in re.findall(r"\]\((?!http)([^)]+)\)", page.read_text(encoding="utf-8")):
            name, _, anchor = target.partition("#")
            path = page.parent / name if name else page
            assert path.exists(), f"{page.name}: {target}"
            if anchor:
                headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.M)
                assert anchor in [
                    re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings
                ]


def test_every_public_name_loads_and_is_documented():
    manual = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    for name in cndp_jax.__all__:
        assert getattr(cndp_jax, name).__name__ == name
        assert name in manual

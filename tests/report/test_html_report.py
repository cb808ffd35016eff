import json
import os
import re
import shutil
import subprocess
from html import unescape

import made_up_results as made_up
import matplotlib
import pytest

import cndp_jax
from cndp_jax.api.reports import write_report
from cndp_jax.formats.results.folder import write_results
from cndp_jax.formats.results.stored import read_solution

# The report allows no other script, so a page around it does the measuring.
PROBE = """<!DOCTYPE html><pre id="seen"></pre>
<iframe src="report.html" width="420"></iframe>
<script>onload = () => {
  const page = frames[0].document;
  seen.textContent = JSON.stringify({
    title: page.title,
    text: page.body.innerText,
    scripts: page.scripts.length,
    drawn: [...page.images].map(image => image.naturalWidth > 0),
    overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
  });
};</script>"""


@pytest.fixture
def chromium(tmp_path):
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if program is None:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)("no chromium on PATH")
    flags = [
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--allow-file-access-from-files",
        f"--user-data-dir={tmp_path / 'profile'}",
    ]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        flags.append("--no-sandbox")

    def run(*arguments):
        command = [program, *flags, *arguments]
        return subprocess.run(command, capture_output=True, check=True, timeout=120).stdout.decode()

    return run


def report(solution, folder):
    write_report(solution, folder / "report.html")
    return (folder / "report.html").read_text(encoding="utf-8")


def test_report_leads_with_the_decision_and_is_rebuilt_identically(tmp_path):
    settings_before = dict(matplotlib.rcParams.copy())
    solution = made_up.solution(runs=2)
    page = report(solution, tmp_path)
    order = [
        "Links e and f are invented.",
        "Widen 2 of 3 candidate links",
        "of the best possible saving",
        "<h2>Map of the expansions",
        "<h2>Congestion",
        "<h2>Convergence",
        "<h2>Link table",
        "3 intrazonal trips",
        "ab" * 32,
    ]
    assert sorted(order, key=page.index) == order
    assert 'role="alert"' not in page
    assert set(re.findall(r'(?:src|href)="(data:|#|[^"]*)', page)) == {"data:", "#"}
    write_results(solution, tmp_path)
    assert report(read_solution(tmp_path), tmp_path) == page
    assert all(
        matplotlib.rcParams[key] == settings_before[key] for key in ("svg.fonttype", "svg.hashsalt")
    )


def test_warnings_come_before_the_decision(tmp_path):
    solution = made_up.solution(
        design=[0, 0, 0],
        stop_reason="interrupted",
        gap=1e-4,
        lower_bound=None,
        lower_bound_note="the cost is concave",
    )
    page = report(solution, tmp_path)
    order = ["was not reached", "was interrupted", "Widen nothing", "the cost is concave"]
    assert sorted(order, key=page.index) == order


def test_budget_and_scenarios(tmp_path):
    problem = made_up.town_problem(cost_weight=0, budget=15, scenarios=made_up.two_scenarios())
    page = report(made_up.solution(problem), tmp_path)
    assert "at a cost of 14.67 out of a budget of 15" in page
    assert "morning" in page
    assert "nan" not in re.sub(r'src="[^"]*"|Provenance', "", page)


def test_in_a_browser_names_stay_text_and_every_figure_draws(chromium, tmp_path):
    report(made_up.awkward_solution(), tmp_path)
    (tmp_path / "probe.html").write_text(PROBE)
    dom = chromium("--dump-dom", (tmp_path / "probe.html").as_uri())
    seen = json.loads(unescape(re.search(r'<pre id="seen">(.*?)</pre>', dom, re.S)[1]))
    assert seen["scripts"] == 2  # our own, and its data
    assert seen["title"].startswith("<script>")
    assert seen["drawn"] == [True] * 4
    assert seen["overflow"] == 0
    for text in made_up.AWKWARD_TEXT:
        assert (text in seen["text"]) == text.isprintable()


EXPLORE = """<!DOCTYPE html><pre id="seen"></pre>
<iframe src="report.html" width="900" height="700"></iframe>
<script>onload = () => {
  const page = frames[0].document, canvas = page.querySelector("canvas"), found = {legends: []};
  frames[0].requestAnimationFrame = (draw) => queue.push(draw);
  const queue = [];
  const picture = () => { while (queue.length) queue.pop()(); return canvas.toDataURL(); };
  const box = canvas.getBoundingClientRect(), pictures = new Set();
  const tip = page.querySelector(".tip");
  const fire = (kind, x, y, more) => canvas.dispatchEvent(new frames[0].WheelEvent(
    kind, {clientX: box.left + x, clientY: box.top + y, bubbles: true, ...more}));
  for (let x = 0; x < box.width && tip.hidden; x += 5) fire("pointermove", x, box.height * 0.4);
  found.tip = tip.innerText;
  for (const button of page.querySelectorAll(".views button")) {
    button.click();
    pictures.add(picture());
    found.legends.push(page.querySelector(".legend").innerText);
  }
  fire("wheel", 300, 200, {deltaY: -1});
  pictures.add(picture());
  fire("pointerdown", 300, 200); fire("pointermove", 350, 220); fire("pointerup", 350, 220);
  found.pictures = pictures.add(picture()).size;
  const table = page.querySelector("table.sortable");
  const column = [...table.querySelectorAll("th")].findIndex(th => th.innerText.startsWith("Add"));
  found.sorted = [0, 1].map(() => {
    table.querySelectorAll("th button")[column].click();
    return [...table.tBodies[0].rows].map(row => +row.cells[column].innerText.replace(",", ""));
  });
  seen.textContent = JSON.stringify(found);
};</script>"""


def test_in_a_browser_the_map_can_be_explored_and_the_tables_sort(chromium, tmp_path):
    report(cndp_jax.solve(cndp_jax.load("baskan-2"), generations=15), tmp_path)
    (tmp_path / "probe.html").write_text(EXPLORE)
    dom = chromium("--dump-dom", (tmp_path / "probe.html").as_uri())
    seen = json.loads(unescape(re.search(r'<pre id="seen">(.*?)</pre>', dom, re.S)[1]))
    assert seen["pictures"] == 6
    assert "Flow after" in seen["tip"]
    assert "Widened" in seen["legends"][0]
    assert "New link" not in seen["legends"][0]
    falling, rising = seen["sorted"]
    assert falling[::-1] == rising == sorted(rising) != falling

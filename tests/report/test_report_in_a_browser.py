"""The tutorial's reports, and that of a grid too large to list, as their readers use them."""

import base64
import re
from pathlib import Path

import made_up_results as made_up
import numpy as np
import pytest
from browser import A4, DESKTOP, PHONE, chromium

import cndp_jax

TUTORIAL = Path(__file__).parents[2] / "docs/tutorial.md"
JARGON = r"\bZ\b|\bgap\b|\de-\d|NPV|BCR|v/c|[Ee]lasticity|equilibrium|vehicle-minutes|bound\b"
ROWS = (
    "all({!r}).map((row) => [...row.cells].map((cell) => cell.innerText.replace(/^Map\\s*/, '')))"
)
ZOOM, TIP = "+one('#explorer').dataset.zoom", "(one('.tip').hidden ? '' : one('.tip').innerText)"
OVERFLOW = "document.documentElement.scrollWidth - document.documentElement.clientWidth"


@pytest.fixture(scope="module")
def page(tmp_path_factory):
    with chromium(tmp_path_factory.mktemp("profile")) as browser:
        yield browser


@pytest.fixture(scope="module")
def grid():
    nodes = np.arange(64).reshape(8, 8) + 1
    one = np.r_[nodes[:-1].ravel(), nodes[:, :-1].ravel()]
    other = np.r_[nodes[1:].ravel(), nodes[:, 1:].ravel()]
    links = {"from": np.r_[one, other], "to": np.r_[other, one], "capacity": np.full(224, 900.0)}
    links["t0"] = np.random.default_rng(0).uniform(1, 2, 224)
    trips = {"origin": [1, 8, 25], "destination": [64, 57, 32], "volume": [3000, 2500, 2000]}
    works = {"link": list(range(1, 60)), "cost": [0.1] * 59, "upper": [900] * 59}
    problem = cndp_jax.read_problem(links, trips, candidates=works)
    return cndp_jax.solve(problem, generations=1)


@pytest.fixture(scope="module")
def reports(tmp_path_factory, grid):
    folder = tmp_path_factory.mktemp("reports")
    files = re.findall(r"`([\w.-]+)`:\n\n```\w+\n(.*?)```", TUTORIAL.read_text("utf-8"), re.S)
    for name, text in files:
        (folder / name).write_text(text, encoding="utf-8")
    tolled = cndp_jax.load(folder / "future.toml", candidates=folder / "toll.csv", toll_weight=4)
    solutions = {
        "town": cndp_jax.solve(cndp_jax.load(folder / "town.toml")),
        "toll": cndp_jax.solve(tolled),
        "programme": cndp_jax.solve(cndp_jax.load(folder / "programme.toml"), alternatives=2),
        "grid": grid,
        "awkward": made_up.awkward_solution(),
    }
    for name, solution in solutions.items():
        cndp_jax.write_report(solution, folder / f"{name}.html")
    return {name: folder / f"{name}.html" for name in solutions}


def section(page, title):
    """Its text, up to the next heading."""
    return page(
        f"let at = all('h2, h3').find((own) => own.innerText.startsWith({title!r})), text = '';"
        "while ((at = at.nextElementSibling) && !at.matches('h2,h3')) text += at.innerText + '\\n';"
        "text"
    )


def search(page, text):
    page("one('#finder input').focus(); one('#finder input').select()")
    page.send("Input.insertText", text=text)
    return page(ROWS.format("#finder tbody tr"))


def number(text):
    return float(text.replace(",", ""))


def test_names_stay_text_and_every_figure_draws(page, reports):
    page.open(reports["awkward"])
    assert page("document.scripts.length") == 2  # our own, and its data
    assert page("document.title").startswith("<script>")
    assert page("all('img').map((image) => image.naturalWidth > 0)") == [True] * 4
    for text in made_up.AWKWARD_TEXT:
        assert (text in page("one('#finder').innerText")) == text.isprintable()
    assert search(page, "strasse 東京") == [] != search(page, "straße 東京")


def test_all_links_are_ranked_by_their_change(page, reports, grid):
    page.open(reports["grid"])
    change = np.sort(grid.flow - grid.baseline.flow)
    for expected in change[:10], change[::-1][:10]:
        rows = page(ROWS.format("#finder tbody tr"))
        assert [number(row[1]) for row in rows] == pytest.approx(expected, rel=0.006)
        page.click("#finder th:nth-child(2)")
    page.click("#finder [name=more]")
    assert page("one('[role=status]').innerText") == "Showing 60 of 224."
    page.click("[data-group=others]")
    left = 224 - np.count_nonzero(grid.expansion)
    assert page("one('[role=status]').innerText") == f"Showing 10 of {left}."


def test_any_link_is_found_and_its_row_leads_to_the_map_and_back(page, reports):
    page.open(reports["grid"])
    assert search(page, "22")[0][0].startswith("Link 22\n")
    assert len(search(page, "link 224")) == 1
    page.click("#finder .to-map")
    assert page(TIP).startswith("Link (224): 64 → 63") and page(ZOOM) > 1
    box = page("one('canvas').getBoundingClientRect().toJSON()")
    assert 0 <= box["top"] < box["bottom"] <= DESKTOP[1]
    page.click("[name=back]")
    assert page("document.activeElement.ariaLabel") == "Show Link 224 64 → 63 on the map"
    page.click("[data-links] .to-map")
    first = page("one('[data-links]').dataset.links")
    assert page(TIP).startswith(f"Link ({int(first) + 1})")


def test_a_whole_table_sorts_and_one_that_is_cut_off_does_not(page, reports):
    page.open(reports["grid"])
    assert page("one('table').querySelectorAll('th button').length") == 0
    page("all('table.sortable').at(-1).id = 'last'")
    flows = []
    for _ in range(2):
        page.click("#last th:nth-child(5)")
        flows.append([number(row[4]) for row in page(ROWS.format("#last tbody tr"))])
    assert flows[0][::-1] == flows[1] == sorted(flows[1]) != flows[0]


def test_the_map_has_views_and_place_names_and_leaves_the_wheel_to_the_page(page, reports):
    page.open(reports["town"])
    page("window.written = []; one('canvas').getContext('2d').fillText = (x) => written.push(x)")
    pictures = set()
    for view in range(4):
        page.click(f".views button:nth-child({view + 1})")
        pictures.add(page("one('canvas').toDataURL()"))
    assert {"West", "Centre", "East", "North", "Harbour", "Mill Lane"} <= set(page("written"))
    (x, y), top = page.middle("canvas"), page("scrollY")
    page.mouse("Wheel", x, y, deltaX=0, deltaY=-100, modifiers=2)
    assert page.sees(f"{ZOOM} > 1") and page("scrollY") == top
    pictures.add(page("one('canvas').toDataURL()"))
    for kind, aside in ("Pressed", 0), ("Moved", 50), ("Released", 50):
        page.mouse(kind, x + aside, y, button="left")
    assert len(pictures | {page("one('canvas').toDataURL()")}) == 6
    zoom = page(ZOOM)
    page.mouse("Wheel", x, y, deltaX=0, deltaY=100)
    assert page.sees(f"scrollY > {top}") and page(ZOOM) == zoom


def test_a_tap_shows_a_link_a_pinch_zooms_and_one_finger_scrolls(page, reports):
    page.open(reports["town"], PHONE)
    x, y = page.middle("canvas")
    page.touch([(x - 70, y + 8)])
    assert page.sees(f"{TIP}.startsWith('Mill Lane')")
    x, y = page.middle("canvas")
    page.touch(*([(x, y - apart), (x, y + apart)] for apart in range(30, 91, 15)))
    assert page(ZOOM) == pytest.approx(3, rel=0.05)
    top = page("scrollY")
    page.touch(*([(x, y - moved)] for moved in range(0, 101, 20)))
    assert page.sees(f"scrollY > {top}")


@pytest.mark.parametrize("name", ["town", "toll", "programme", "grid", "awkward"])
def test_nothing_is_out_of_view_unmarked_on_a_desktop_a_phone_or_paper(page, reports, name):
    wider = "all('.scroll').filter((box) => box.scrollWidth > box.clientWidth + 1)"
    page.open(reports[name])
    assert page(f"{wider}.length") == 0
    page.open(reports[name], PHONE)
    assert page(OVERFLOW) == 0 and page("innerWidth") == PHONE[0]
    assert page(f"{wider}.every((box) => box.previousSibling.checkVisibility())")
    assert not page(f"{wider}.some((box) => box.querySelector('.cards'))")
    shown = "all('img').filter((own) => own.checkVisibility())"
    charts = page(f"{shown}.map((own) => [own.currentSrc, own.clientWidth])")
    assert charts
    for address, width in charts:
        svg = base64.b64decode(address.partition(",")[2]).decode()
        sizes = map(float, re.findall(r"font(?:-size)?:[^;\"]*?([\d.]+)px", svg))
        assert min(sizes) * width / float(re.search(r'width="([\d.]+)pt', svg)[1]) >= 10
    page.open(reports[name], A4)
    assert page(OVERFLOW) == 0  # or else all the print shrinks
    # Only the text that is outside a button is printed again on a table's later pages.
    assert page("all('th button').every((own) => !own.textContent && !own.checkVisibility())")
    assert page("all('.still img').every((own) => own.checkVisibility())")


@pytest.mark.parametrize("name", ["town", "toll", "programme", "grid"])
def test_the_technical_words_wait_for_their_own_section(page, reports, name):
    page.open(reports[name])
    text = page("document.body.innerText")
    first = re.split("Who uses|Where the traffic changes", text)[0]
    assert not re.findall(JARGON, first)
    assert first.index("one period: the time that") < (first + "a period").index("a period")
    technical = section(page, "Technical figures")
    assert "Error in Z" in technical and "Relative gap" in technical
    assert re.search(r"to within \S+ in Z|lower bound on Z", technical)


def test_who_uses_names_every_relieved_road(page, reports):
    page.open(reports["town"])
    rows = page(ROWS.format("h3 + p + .cue + .scroll tbody tr"))
    lost = {row[0].split("\n")[0].strip(): number(row[1]) for row in reversed(rows)}
    assert lost["Ferry Road"] == lost["Quay Road"] == 768
    assert lost.keys() > {"Ring Road West", "Ring Road East", "Market Street"}
    assert all(number(left) <= number(had) for _, left, had in rows)


def test_a_toll_is_told_in_money_apart_from_time(page, reports):
    page.open(reports["toll"])
    assert page("one('.decision').innerText").startswith("Charge a toll of 1 EUR on Old Bridge")
    figures = dict(page("all('.headlines div').map((own) => own.innerText.split('\\n'))"))
    assert figures["Toll"] == "1 EUR"
    assert figures["Toll revenue in an average year"] == "1.549 million EUR"  # 500 times 3,099
    # Today's trips lose 0.51 minutes once they have paid 0.30 EUR, which they weigh as 1.18.
    assert figures["Minutes saved a trip"] == "0.67"
    assert "0.30 EUR on the average trip" in page("document.body.innerText")
    left = section(page, "Links left as they are")
    assert "Mill Lane" in left and "Old Bridge" not in left
    assert "No other pair loses" in section(page, "Who gains and who pays")

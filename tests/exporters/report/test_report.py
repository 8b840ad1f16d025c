import base64
import hashlib
import html
import io
import json
import math
import os
import shutil
import subprocess
from dataclasses import replace
from urllib.parse import unquote

import lxml.html
import numpy as np
import pytest
from matplotlib.image import imread
from scipy.spatial.transform import Rotation

from compactgen import SAMPLES, Options, convert, write
from compactgen.batch.summary import Item, Summary
from compactgen.compact import BoardMap, Check, Validity
from compactgen.geometry import WORLD, Box, vector
from compactgen.model import Skipped
from compactgen_report import charts, write_summary
from compactgen_report.camera import Camera, back_to_front, hidden_by
from compactgen_report.sinks import describe_sink
from conftest import skip_outside_ci

MARKUP = "</title></svg><img src=x><script>document.title='ran'</script>\"'{{7*7}}" + "W" * 200

PROBE = """
onload = () => {
  document.body.textContent = JSON.stringify([...document.querySelectorAll("iframe")].map(frame => {
    const page = frame.contentDocument, all = selector => [...page.querySelectorAll(selector)];
    const top = selector => page.querySelector(selector).getBoundingClientRect().top;
    const scene = page.querySelector(".scene"), drawn = scene.getBBox(), canvas = scene.viewBox.baseVal;
    const [block, fin] = [scene.querySelector(".block"), scene.querySelector(".sink:has(.block) use")];
    const [outer, inner] = [block, fin].map(element => element.getBoundingClientRect());
    return {
      sideways: page.documentElement.scrollWidth - page.documentElement.clientWidth,
      height: page.documentElement.scrollHeight,
      fetched: frame.contentWindow.performance.getEntriesByType("resource").map(entry => entry.name),
      foreign: all("script, img").length,
      warnings_first: top("#warnings") < top(".tiles") && top(".tiles") < top(".scene"),
      picture_fits: drawn.x >= 0 && drawn.y >= 0 && drawn.x + drawn.width <= canvas.width
        && drawn.y + drawn.height <= canvas.height,
      fin_under_block: inner.width > 1 && inner.left >= outer.left - 1 && inner.right <= outer.right + 1
        && inner.top >= outer.top - 1 && inner.bottom <= outer.bottom + 1,
      text: page.body.innerText,
    };
  }));
};
"""


@pytest.fixture(scope="module")
def board():
    return convert(SAMPLES / "board.xml")


def page_of(model, folder):
    write(model, folder)
    return lxml.html.parse(folder / "report.html").getroot()


def facts(card):
    return {row[0].text_content(): row[1].text_content().strip() for row in card.xpath(".//*[@class='facts']/tr")}


def with_800_parts(model):
    chip = next(part for part in model.parts if not part.fins)
    places = [(0.003 * (index % 40), 0.004 * (index // 40), -0.001) for index in range(800)]
    added = [replace(chip, name=f"C{n}", box=Box(place, (0.002, 0.002, 0.001))) for n, place in enumerate(places)]
    return replace(model, parts=(*model.parts, *added), warnings=tuple(f"{part.name}: hot" for part in added))


def in_chromium(pages, folder):
    """What `PROBE` measures on each page, laid out 1100 pixels wide."""
    browser = shutil.which("chromium") or shutil.which("chromium-browser")
    if not browser:
        skip_outside_ci("Chromium is not installed")
    frames = "".join(f'<iframe width="1100" height="800" srcdoc="{html.escape(page)}"></iframe>' for page in pages)
    (folder / "probe.html").write_text(f'<meta charset="utf-8"><script>{PROBE}</script>{frames}', encoding="utf-8")
    off = ("gpu", "quic", "background-networking", "component-update", "sync")
    flags = ["--headless", "--no-first-run", *(f"--disable-{name}" for name in off)]
    flags += [f"--user-data-dir={folder / 'profile'}", *(["--no-sandbox"] if os.geteuid() == 0 else [])]
    command = [browser, *flags, "--dump-dom", (folder / "probe.html").as_uri()]
    dom = subprocess.run(command, capture_output=True, check=True, encoding="utf-8", timeout=180).stdout
    return json.loads(lxml.html.fromstring(dom).body.text)


def test_chromium_lays_out_small_large_and_hostile_reports_offline(board, tmp_path):
    parts = tuple(replace(part, name=MARKUP + part.name, warnings=(MARKUP,)) for part in board.parts)
    hostile = replace(board, name=MARKUP, parts=parts, warnings=(MARKUP,), skipped=(Skipped(*[MARKUP] * 3),))
    pages = []
    for model in (convert(SAMPLES / "pin-fin.xml"), board, with_800_parts(board), hostile):
        write(model, tmp_path / "out")
        pages.append((tmp_path / "out" / "report.html").read_text(encoding="utf-8"))
    _, small, large, marked = seen = in_chromium(pages, tmp_path)

    for page in seen:
        assert (page["sideways"], page["fetched"], page["foreign"]) == (0, [], 0)
        assert page["warnings_first"] and page["picture_fits"] and page["fin_under_block"]
    assert "C799: hot" in large["text"]
    assert large["height"] < small["height"] + 1600
    assert len(pages[2]) < 1e6
    assert MARKUP + "HS1" in marked["text"]


def test_the_page_refers_to_nothing_outside_itself(board, tmp_path):
    page = page_of(board, tmp_path)
    links = page.xpath("//@href | //@src")
    assert {link[1:] for link in links if not link.startswith("data:")} <= set(page.xpath("//@id"))
    assert any(link.startswith("data:image/png") for link in links)


def test_each_sink_shows_its_own_numbers(board, tmp_path):
    cards = {card.find("h3").text.strip(): card for card in page_of(board, tmp_path).find_class("card")}
    assert set(cards) == {"HS1", "HS2"}
    for part in (part for part in board.parts if part.fins):
        shown = facts(cards[part.name])
        expected = {"Resistance R": part.resistance, "U": part.u, "ke": part.block.k_e, "Gap": 4.0}
        expected |= {"Pressure drop": part.pressure_drop, "Base": part.temperature - 273.15}
        assert {name: float(shown[name].split()[0]) for name in expected} == pytest.approx(expected, rel=5e-3)
        assert part.correlation in cards[part.name].text_content()
        assert len(cards[part.name].find_class("chart")) == 2
        assert len(cards[part.name].find_class("bar")) == len(part.validity) > 0


def test_the_sign_off_names_the_stored_model(board, tmp_path):
    text = page_of(board, tmp_path).find_class("sign")[0].text_content()
    assert hashlib.sha256((tmp_path / "compact.json").read_bytes()).hexdigest() in text


def test_a_failed_check_is_announced_first(board, tmp_path):
    check = {"quantity": "R", "unit": "K/W", "reference": 2.0, "reference_source": "given", "tolerance": 0.02}
    checks = (Check(subject="HS1", measured=2.02, **check), Check(subject="HS2", measured=2.2, **check))
    page = page_of(replace(board, checks=checks), tmp_path)
    assert page.find_class("notice")[0].text_content() == "1 OpenFOAM check failed"
    rows = page.xpath("//*[@id='checks']/following-sibling::table[1]/tbody/tr")
    assert [(row[5].text, row[7].text) for row in rows] == [("+1.0 %", "passed"), ("+10.0 %", "failed")]


def read_off(position, ticks):
    return np.interp(position, *zip(*sorted((place, float(text)) for place, text in ticks), strict=True))


def test_a_curve_reads_as_a_conversion_at_that_speed_does():
    model = convert(SAMPLES / "ducted.xml")
    resistance, drop = describe_sink(model.parts[0], model).charts
    for chart, quantity in ((resistance, "resistance"), (drop, "pressure_drop")):
        assert read_off(chart.point[1], chart.y_ticks) == pytest.approx(getattr(model.parts[0], quantity), rel=5e-3)
        x, y = map(float, chart.line.split()[-2:])
        faster = convert(SAMPLES / "ducted.xml", Options(velocity=float(read_off(x, chart.x_ticks)))).parts[0]
        assert read_off(y, chart.y_ticks) == pytest.approx(getattr(faster, quantity), rel=0.03)


@pytest.mark.parametrize("limits", [(1e3, 1e9), (0, 2300), (0.1, math.inf), (-5, 5)])
@pytest.mark.parametrize("value", [-7, 0, 0.01, 2, 2000, 1e12])
def test_the_mark_is_on_the_bar_only_within_the_range(limits, value):
    validity = Validity(model="", quantity="", value=value, low=limits[0], high=limits[1])
    bar = charts.range_bar(validity)
    assert (bar.low <= bar.value <= bar.high) == validity.holds


def test_the_map_has_its_hot_spot_under_the_part(board):
    field = np.full((12, 8), 300.0)
    field[8, 6] = 350  # under U4
    drawn = charts.heat_map(BoardMap(board="PCB", temperature=field), board.boards[0], board.parts)
    brightness = imread(io.BytesIO(base64.b64decode(drawn.image.split(",")[1]))).sum(axis=2)
    row, column = np.unravel_index(brightness.argmax(), brightness.shape)
    x, y = 10 * column + 5, 10 * row + 5
    over = [part for part in drawn.footprints if 0 < x - part.x < part.width and 0 < y - part.y < part.height]
    assert [part.name for part in over] == ["U4"]


@pytest.mark.parametrize("seed", range(4))
def test_the_box_painted_last_is_the_one_that_a_ray_meets_first(seed):
    random = np.random.default_rng(seed)
    low = np.array([(x, y, 0.0) for x in range(6) for y in range(6)] + [(0, 0, -0.1)] + [(2.0, 0, 3)])
    size = np.vstack([random.uniform(0.2, (1, 1, 3), (36, 3)), (6, 6, 0.1), (0.5, 6, 0.2)])
    turn = Rotation.random(rng=random)
    axes = tuple(map(vector, turn.apply(WORLD)))
    boxes = [Box(vector(turn.apply(corner)), vector(sides), axes) for corner, sides in zip(low, size, strict=True)]
    camera = Camera.showing(boxes, axes, 2000)
    painted = np.argsort(back_to_front(hidden_by(boxes, camera)))

    starts, eye = random.uniform(0, (6, 6, 2), (3000, 1, 3)), turn.inv().apply(camera.eye)
    enters, leaves = ((low - starts) / eye).max(axis=2), ((low + size - starts) / eye).min(axis=2)
    hit = enters < leaves
    assert (np.where(hit, leaves, -np.inf).argmax(axis=1) == np.where(hit, painted, -1).argmax(axis=1)).all()


def test_a_batch_summary_links_each_report_and_names_each_failure(tmp_path):
    good = Item(file=MARKUP, status="converted", folder="Kühler+1", parts=1, sinks=1, power=2.0, warnings=0)
    bad = Item(file="b.xml", status="failed", error=MARKUP)
    write_summary(Summary(target="org-12", items=(good, bad)), tmp_path)
    page = lxml.html.parse(tmp_path / "summary.html").getroot()
    assert [unquote(link) for link in page.xpath("//@href")] == ["./Kühler+1/report.html"]
    assert page.get_element_by_id("failures").findtext(".//li") == MARKUP
    assert not page.xpath("//script | //img")


def test_the_headline_is_the_hottest_part_even_if_a_cooler_one_has_a_junction(board, tmp_path):
    first, second, *others = (part for part in board.parts if part.power)
    parts = (
        replace(first, temperature=400.0, junction_temperature=None, max_temperature=398.15),
        replace(second, temperature=380.0, junction_temperature=390.0, max_temperature=423.15),
    )
    page = page_of(replace(board, parts=(*parts, *others)), tmp_path)
    assert page.find_class("tiles")[0][0].text_content().startswith(f"126.9 °Chottest part: {first.name}")
    assert page.find_class("fail")[0].text_content() == f"Over the limit: {first.name}"
    rows = page.xpath("//*[@id='powered']/following-sibling::div[1]//tbody/tr")
    assert len(rows) == 2 + len(others)
    assert [(row[3].text, float(row[5].text)) for row in rows[:2]] == [("surface", -1.9), ("junction", 33.1)]


def test_a_warning_that_names_several_parts_is_listed_against_each(board, tmp_path):
    page = page_of(replace(board, warnings=("HS1, HS2: in a wake",)), tmp_path)
    assert all("in a wake" in card.text_content() for card in page.find_class("card"))

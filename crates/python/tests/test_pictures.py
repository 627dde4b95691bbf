"""The SVG, as a parser of XML sees it."""

import io
import random
import re
import subprocess
import sys
from collections import Counter
from datetime import date, datetime, time
from decimal import Decimal
from pathlib import Path
from xml.etree import ElementTree

import pyarrow as pa
import pytest
import resvg_py
import uptrail
from PIL import Image

ROOT = Path(__file__).parents[3]
SVG = "{http://www.w3.org/2000/svg}"


def compiled(rows, **options):
    names = ["source", "target", "value", *options.values()]
    columns = dict(zip(names, zip(*rows, strict=True), strict=True))
    return uptrail.compile(pa.table(columns), "source", "target", "value", **options)


def parsed(picture):
    root = ElementTree.fromstring(picture.svg)
    tags = {element.tag.removeprefix(SVG) for element in root.iter()}
    assert tags <= {"svg", "style", "rect", "g", "title", "path", "circle", "text"}
    attributes = " ".join(value for element in root.iter() for value in element.attrib.values())
    assert not re.search(r"NaN|inf|url\(|http", attributes)
    return root


def of_class(root, name):
    return [element for element in root.iter() if name in element.get("class", "").split()]


def texts(root, name, tag="text"):
    return [element.find(SVG + tag).text for element in of_class(root, name)]


def outline(edge):
    """The tail, the tip and the width."""
    [shaft], [head, _] = of_class(edge, "shaft"), of_class(edge, "solid")
    tail, tip = (re.match(r"M(\S+) ([\d.]+)", it.get("d")).groups() for it in (shaft, head))
    return [*map(float, tail)], [*map(float, tip)], float(shaft.get("stroke-width"))


def test_ids_stay_text():
    names = ["</text><script>alert(1)</script>", "a&amp;\"'", "]]>\x01\u202e\uffff", "007"]
    root = parsed(compiled([(names[nth], names[nth + 1], nth) for nth in range(3)]).draw(names[0]))
    shown = [f"{names[0]} (source)", names[1], "]]>\\u{1}\\u{202e}\ufffd", "007"]
    assert texts(root, "node", "title") == shown
    assert texts(root, "node")[0] == "</text><scrip…/script>"


def test_arrows_run_from_row_to_row_along_the_values():
    rows = [
        ("a", "b", 0, 10, 100),
        ("b", "c", 30, 30, 1),
        ("c", "c", 40, 40, 1),
        ("x", "y", 5, 5, 1),
    ]
    root = parsed(compiled(rows, end_value="end", amount="amount").draw("a", "c"))
    assert texts(root, "node") == ["a", "b", "c"]
    assert [texts(root, role) for role in ("source", "target")] == [["a"], ["c"]]
    assert texts(root, "edge", "title")[0] == "a → b\n0 to 10\namount 100\nrow 1"
    (start, landing, wide), (leaving, arrival, narrow), loop = map(outline, of_class(root, "edge"))
    assert start[1] < landing[1] == leaving[1] < arrival[1] == loop[0][1] == loop[1][1]
    assert leaving[0] == arrival[0]
    assert leaving[0] - start[0] == pytest.approx(3 * (landing[0] - start[0]), abs=0.5)
    assert wide > 2 * narrow
    assert [label.text for label in of_class(root, "amount")] == ["100", "1", "1"]


@pytest.mark.parametrize(
    ("low", "high", "ticks"),
    [
        (3, 47, "5 10 15 20 25 30 35 40 45"),
        (10**18 + 1, 10**18 + 3, " ".join(str(10**18 + it) for it in (1, 2, 3))),
        (Decimal("-0.25"), Decimal("0.25"), "-0.2 -0.1 0 0.1 0.2"),
        (0.1, 0.55, "0.1 0.2 0.3 0.4 0.5"),
        (-1e308, 1e308, "-1.0e308 -5.0e307 0.0e0 5.0e307 1.0e308"),
        (1.0, float("inf"), "1.0"),
        (date(2024, 2, 28), date(2024, 3, 1), "2024-02-28 2024-02-29 2024-03-01"),
        (date(2023, 10, 9), date(2024, 4, 3), "2023-11 2023-12 2024-01 2024-02 2024-03 2024-04"),
        (date(1990, 1, 1), date(2024, 1, 1), "1990 1995 2000 2005 2010 2015 2020"),
        (
            datetime(2024, 3, 1, 21, 10),
            datetime(2024, 3, 2, 2, 20),
            "22:00 23:00 00:00 01:00 02:00",
        ),
        (time(8, 1), time(8, 24), "08:05 08:10 08:15 08:20"),
    ],
)
def test_ticks_are_at_round_values(low, high, ticks):
    root = parsed(compiled([("a", "b", low), ("b", "c", high)]).draw("a"))
    assert " ".join(texts(root, "tick")) == ticks


def test_a_large_trace_keeps_a_whole_path_and_says_what_it_left_out():
    pick = random.Random(1).randrange
    graph = compiled(
        [(pick(200), pick(200), pick(10**6), pick(1000)) for _ in range(20_000)], amount="amount"
    )
    trace, root = graph.trace(0, 1), parsed(graph.draw(0, 1))
    edges = texts(root, "edge", "title")
    nodes = len({*trace["source"].to_pylist(), *trace["target"].to_pylist()})
    assert (len(edges), len(of_class(root, "node"))) == (300, 50)
    assert of_class(root, "caption")[0].text == (
        f"{len(trace)} edges among {nodes} nodes. "
        f"Left out: {len(trace) - 300} edges and {nodes - 50} nodes."
    )
    assert {int(title.split()[-1]) for title in edges} <= set(trace["row"].to_pylist())
    lead = [title.split()[:3:2] for title in texts(root, "lead", "title")]
    assert (lead[0][0], lead[-1][1]) == ("0", "1")
    assert len(lead) == graph.paths(0, 1)["hops"][0].as_py()


def test_lists_paths_and_nothing_are_drawn_too(tmp_path):
    graph = compiled([("a", "b", 1), ("b", "a", 2), ("b", "c", 3), ("a", "c", 4)])
    for of, edges in [("trace", 4), ("list_paths", 3), ("paths", 1)]:
        assert len(of_class(parsed(graph.draw("a", "c", of=of)), "edge")) == edges
    picture = graph.draw("c", "a")
    assert of_class(parsed(picture), "caption")[0].text == "No path was found."
    picture.save(tmp_path / "x.svg")
    assert (tmp_path / "x.svg").read_text() == picture._repr_svg_() == picture._repr_html_()


def test_the_readmes_picture_is_what_its_command_draws():
    flags = "--value time --amount amount --from harbor-imports --to marina-yachts --format svg"
    command = [
        sys.executable,
        "-m",
        "uptrail",
        "trace",
        ROOT / "data/transfers.csv",
        *flags.split(),
    ]
    assert subprocess.check_output(command) == (ROOT / "docs/images/trace.svg").read_bytes()


def image_of(svg):
    """As resvg draws it, in a wide font if the machine has that."""
    png = resvg_py.svg_to_bytes(
        svg_string=svg, dpi=96, background="#f0f", sans_serif_family="DejaVu Sans"
    )
    return Image.open(io.BytesIO(bytes(png))).convert("RGB")


def rendered(svg):
    """How many pixels have each colour."""
    return Counter(image_of(svg).tobytes().hex(" ", 3).split())


def is_blank(image, *box):
    return image.crop(box).getextrema() == ((255, 255),) * 3


@pytest.mark.parametrize(
    "text", ["W" * 26, "M" * 26, "mw" * 13, "0x" + "80" * 20, "ЖШЮМ" * 6, "#&" * 13, "trip" * 6]
)
def test_ids_and_the_legend_have_room_in_a_wide_font(text):
    rows = [(text, "b", 1, text[:12]), ("b", "c", 2, text[:11])]
    picture = compiled(rows, label="label").draw(text)
    image = image_of(picture.svg)
    if is_blank(image, 0, 0, image.width, 30):
        pytest.skip("DejaVu Sans is not installed")
    assert is_blank(image, 0, 0, 14, image.height)
    second_mark = of_class(parsed(picture), "legend")[1].findall(f"{SVG}path")[1]
    x, y = map(float, re.match(r"M([\d.]+) ([\d.]+)", second_mark.get("d")).groups())
    assert is_blank(image, x - 10, y, x - 1, y + 10)


@pytest.mark.parametrize("seed", range(5))
def test_no_arrow_is_drawn_through_an_amount(seed):
    pick = random.Random(seed).randrange
    rows = [(pick(6), pick(6), pick(60), 10_000 + pick(90_000)) for _ in range(25)]
    graph = compiled(rows, amount="amount")
    picture = graph.draw(list(graph.nodes))
    arrows_alone = image_of(re.sub(r'<text class="amount.*|<g class="tick.*', "", picture.svg))
    notes = of_class(parsed(picture), "amount")
    assert len(notes) > 5
    for x, y in ((float(note.get("x")), float(note.get("y"))) for note in notes):
        assert is_blank(arrows_alone, x, y - 7, x + 35, y - 2)


def test_a_renderer_without_css_variables_draws_the_colours():
    rows = [("a", "b", 0, 100, "USDC"), ("b", "c", 30, 90, "WETH")]
    pixels = rendered(compiled(rows, amount="amount", label="label").draw("a").svg)
    assert pixels["ffffff"] > 0.8 * pixels.total()
    source_mark, first_label, second_label = "0a7a4b", "3f82d1", "d1691f"
    assert all(pixels[colour] > 10 for colour in (source_mark, first_label, second_label))


@pytest.mark.parametrize("image", sorted(it.name for it in (ROOT / "docs/images").glob("*.svg")))
def test_the_manuals_images_need_no_css_variables(image):
    svg = (ROOT / "docs/images" / image).read_text()
    pixels = rendered(svg)
    assert "var(" not in svg and len(pixels) > 10 and pixels["000000"] < 0.2 * pixels.total()

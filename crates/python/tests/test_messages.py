"""Messages name keywords, and only ones that exist."""

import inspect
import re

import pyarrow as pa
import pytest
import uptrail
from uptrail._native import in_keywords


@pytest.mark.parametrize(
    ("message", "expected"),
    [
        ("pass --unknown false; see --unknown", 'pass unknown="false"; see unknown='),
        ("pass --skip-bad-rows to go on", "pass skip_bad_rows=True to go on"),
        ("--decimal-point or --decimal-comma", "decimal_comma=False or decimal_comma=True"),
        ('--min-gap "2" is above --max-gap "1"', 'min_gap="2" is above max_gap="1"'),
        ("pass --value 1 --source 2 --target 3 if", "pass value=1, source=2, target=3 if"),
        ("give --memory 12MiB or more", 'give memory="12MiB" or more'),
        ("--path=earliest under --order up-down,", 'path="earliest" under order="up-down",'),
        ("with -o, as in -o graph.upt, or", 'with output=, as in output="graph.upt", or'),
        ("give --value a position (see --temp-dir)", "give value= a position (see temp_dir=)"),
        ("--binary u32,u32,i64, or --date-format %s", 'binary="u32,u32,i64", or date_format="%s"'),
        ("give --from or --to", "give from_ or to="),
        (r'a--b.csv --x.csv: "\" --value 1" is', r'a--b.csv --x.csv: "\" --value 1" is'),
    ],
)
def test_flags_become_keywords_but_not_in_the_users_text(message, expected):
    assert in_keywords(message) == expected


def test_every_flag_that_the_engine_names_is_a_keyword(root):
    options = (uptrail.CompileOptions, uptrail.QueryOptions, uptrail.ListOptions)
    options += (uptrail.ClosenessOptions, uptrail.BetweennessOptions)
    calls = [uptrail.compile, *filter(inspect.isfunction, vars(uptrail.Graph).values())]
    keywords = {key for it in options for key in it.__optional_keys__}
    keywords |= {key for call in calls for key in inspect.signature(call).parameters}
    flags = set()
    for crate in ("io", "compile", "reach", "api"):
        for file in (root / "crates" / crate / "src").rglob("*.rs"):
            code = re.sub(r"//.*", "", file.read_text()) if file.name != "generate.rs" else ""
            flags |= set(re.findall(r"(?<![\w-])--[a-z]+(?:-[a-z]+)*(?![\w-])", code))
    assert len(flags) > 30
    assert {in_keywords(flag).split("=")[0] for flag in flags} - keywords == set()


def test_a_warning_points_at_the_callers_line():
    graph = uptrail.compile(pa.table({"src": [1], "dst": [2], "t": [0]}))
    with pytest.warns(UserWarning, match=r"\(see unknown=\)") as caught:
        graph.reachable(1, 9)
    assert caught[0].filename == __file__

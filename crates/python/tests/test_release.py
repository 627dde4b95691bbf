"""A program written against release 26213be.

It is a record of the release, so it is added to and never edited. `tools/release check` runs it on
the release itself.
"""

import datetime as dt
import logging
from decimal import Decimal
from pathlib import Path

import numpy as np
import pyarrow as pa
import pytest
import uptrail

FILES = Path(__file__).parents[2] / "cli/tests/release/files"
PAPER = pa.table({"src": [1, 3, 1, 2], "dst": [3, 2, 2, 3], "amount": [100, 300, 600, 400]})


def test_the_names_are_there():
    names = "CompileOptions Graph PathCount QueryOptions QuestionOptions __version__ compile open"
    assert set(names.split()) <= set(uptrail.__all__)
    assert repr(uptrail.compile(PAPER)) == "<uptrail.Graph: 3 nodes, 4 edges>"


def test_tables_have_their_columns_and_types():
    graph = uptrail.compile(PAPER, "src", 2, "amount")
    paths = graph.paths([3, 2], np.array([3, 2]), max_value=[None, 600])
    text, integer = pa.large_string(), pa.int64()
    assert paths.schema == pa.schema(
        {
            "source": text,
            "target": text,
            "reachable": pa.bool_(),
            "hops": integer,
            "nodes": pa.large_list(text),
            "values": pa.large_list(integer),
            "rows": pa.large_list(integer),
        }
    )
    assert [list(row.values()) for row in paths.to_pylist()] == [
        ["3", "3", True, 2, ["3", "2", "3"], [300, 400], [2, 4]],
        ["2", "2", False, None, None, None, None],
    ]
    assert graph.paths([], []).schema == paths.schema
    assert graph.reach(1).to_pydict() == {"node": ["2", "3"], "value": [300, 100]}
    assert graph.reach(to=["3"]).schema == pa.schema({"node": text, "value": integer})
    assert graph.count_pairs(by="source").to_pydict() == {
        "node": ["1", "2", "3"],
        "pairs": [2, 1, 1],
    }
    assert graph.count_pairs() == 4
    assert graph.count_paths() == uptrail.PathCount(paths=7, exact=True)
    loops = uptrail.compile(pa.table({"src": [1] * 129, "dst": [1] * 129, "t": range(129)}))
    assert loops.count_paths() == (Decimal("6.805647e38"), False)


@pytest.mark.parametrize(
    ("name", "kind", "first"),
    [
        ("decimal", pa.decimal128(38, 2), Decimal("0.10")),
        ("float", pa.float64(), -1e300),
        ("date", pa.date32(), dt.date(1969, 12, 31)),
        ("zoned", pa.timestamp("ns", "UTC"), dt.datetime(2024, 3, 1, 8, tzinfo=dt.timezone.utc)),
    ],
)
def test_its_indexes_open_with_their_types(name, kind, first):
    graph = uptrail.open(FILES / f"{name}.upt", verify=True, threads=1)
    values = graph.paths("a", "b")["values"]
    assert (values.type, values.to_pylist()) == (pa.large_list(kind), [[first]])
    info = graph.info()
    assert (info["nodes"], info["edges"], info["format_version"]) == (4, 5, 1)


@pytest.mark.parametrize(
    ("options", "hops"),
    [
        ({}, 2),
        ({"order": "decreasing"}, 1),
        ({"min_value": 101}, 1),
        ({"min_value": -5, "max_value": "299"}, None),
        ({"max_hops": 1}, 1),
        ({"max_gap": Decimal("199.5")}, 1),
        ({"max_gap": "1.000", "decimal_comma": True}, 2),
        ({"max_gap": "1.000", "decimal_comma": False}, 1),
        ({"avoid": [3]}, 1),
        ({"avoid": "3"}, 1),
        ({"avoid": None, "max_hops": None, "date_format": "day-first"}, 2),
        ({"unknown": "error", "method": "sweep", "threads": 1, "memory": "64MiB"}, 2),
        ({"memory": 1 << 26}, 2),
    ],
)
def test_every_question_option(options, hops):
    paths = uptrail.compile(PAPER).paths(1, 2, path="earliest", **options)
    assert paths["hops"].to_pylist() == [hops]


def test_every_compile_option(tmp_path, caplog):
    edges = tmp_path / "edges.txt"
    edges.write_text("!note\n-a;1;b;2;01.02.2024;k\nb;2;c;3;02.02.2024;other\nbad\n")
    with caplog.at_level(logging.INFO, "uptrail"), pytest.warns(UserWarning, match="1 bad row"):
        graph = uptrail.compile(
            [edges],
            source=[1, 2],
            target=(3, 4),
            value=5,
            output=tmp_path / "a.upt",
            delimiter=";",
            header=False,
            encoding="utf-8",
            comment="!",
            date_format="%d.%m.%Y",
            where={"6": ["k", "m"]},
            undirected=True,
            skip_bad_rows=True,
            temp_dir=tmp_path,
            memory="64MiB",
            threads=2,
        )
    assert "3 rows" in caplog.text
    assert graph.reach("b:2").to_pylist() == [{"node": "-a:1", "value": dt.date(2024, 2, 1)}]
    graph.save(tmp_path / "b.upt")
    assert uptrail.open(str(tmp_path / "a.upt"), verify=False).info() == graph.info()

    edges.write_bytes(np.array([1, 2, 3], "<u4").tobytes())
    packed = uptrail.compile(str(edges), binary="u32,u32,u32", undirected=False, comment="")
    assert packed.reachable([1, 2], [2, 1]).tolist() == [True, False]


def test_an_export_and_a_file_to_avoid(tmp_path):
    graph = uptrail.open(FILES / "transfers.upt")
    avoid = FILES / "exchanges.txt"
    assert len(graph.reach("harbor-imports", avoid=avoid, max_gap=dt.timedelta(hours=36))) == 4
    graph.export(tmp_path, form="full", format="csv", order="decreasing", max_edges=99, threads=1)
    assert (tmp_path / "edges.csv").read_text().startswith("from,to,value,row\n")


def test_failures_have_their_exceptions(tmp_path):
    graph = uptrail.compile(PAPER)
    for kind, call in [
        (ValueError, lambda: graph.reachable(1, 2, order="sideways")),
        (ValueError, lambda: graph.reachable(1, 2, max_hops=-1)),
        (ValueError, lambda: graph.reachable(1, 2, threads=0)),
        (ValueError, lambda: graph.paths(1, 2, path="longest")),
        (ValueError, lambda: graph.count_pairs(by="middle")),
        (ValueError, lambda: graph.reach(9)),
        (ValueError, lambda: uptrail.compile(PAPER, header="perhaps")),
        (TypeError, lambda: graph.reach(1, unknown="error")),
        (TypeError, lambda: graph.reach()),
        (OSError, lambda: graph.save(tmp_path / "absent/a.upt")),
        (MemoryError, lambda: graph.count_pairs(memory=10)),
    ]:
        with pytest.raises(kind):
            call()

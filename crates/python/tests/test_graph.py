import datetime as dt
import json
import os
import re
import signal
import threading
from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import uptrail

PUBLIC = [
    ("collegemsg.txt", " ", "src", "dst", "time"),
    ("bitcoin-otc.csv", ",", "v1", "v2", "time"),
    ("bitcoin-otc.csv", ",", "v1", "v2", "weight"),
    ("amlsim.csv", ",", "sourceNodeId", "targetNodeId", "time"),
    ("amlsim.csv", ",", "sourceNodeId", "targetNodeId", "value"),
    ("finbench-transfers.csv", "|", "fromId", "toId", "createTime"),
]


@pytest.fixture
def transfers(root):
    return root / "data/transfers.csv"


@pytest.fixture
def graph(transfers):
    return uptrail.compile(transfers, value="time")


@pytest.mark.parametrize(("name", "separator", "source", "target", "value"), PUBLIC)
def test_public_graphs_from_every_library(public, command, name, separator, source, target, value):
    file = public / name
    answers = file.with_name(f"{file.stem}.by-{value}.answers.csv")
    pairs = pd.read_csv(answers)
    rows = command("query", file, answers, "--source", source, "--target", target, "--value", value)
    expected = [row["reachable"] == "true" for row in rows]
    assert expected == pairs.reachable.tolist()

    plain = pd.read_csv(file, sep=separator)
    fancy = plain.astype({source: "category", target: "category"})
    polars = pl.from_pandas(plain).with_columns(
        pl.col(source, target).cast(pl.String).cast(pl.Categorical)
    )
    if "time" in value.lower():
        fancy[value] = pd.to_datetime(plain[value], unit="ms", utc=True).dt.tz_convert("Etc/GMT-9")
        polars = polars.with_columns(pl.col(value).cast(pl.Datetime("ms", "Europe/Berlin")))
    else:
        fancy[value] = plain[value].map(lambda number: Decimal(str(number)))
        polars = polars.with_columns(pl.col(value).cast(pl.String).cast(pl.Decimal(20, 2)))
    asked = [pairs, pl.from_pandas(pairs), pa.table(pairs), pairs, pairs]
    for edges, ends in zip([fancy, polars, pa.table(fancy), plain, file], asked, strict=True):
        graph = uptrail.compile(edges, source, target, value)
        assert graph.reachable(ends["source"], ends["target"]).tolist() == expected


@pytest.mark.parametrize("convert", [pa.Table.to_pandas, pl.from_arrow, lambda table: table])
def test_types_are_kept_and_nulls_are_named(convert):
    ends = {"source": pa.array(["007", "7", "x"]).dictionary_encode(), "target": ["7", "x", "y"]}
    # Clocks went back in Berlin that night: 02:10 came after 02:50.
    instants = [dt.datetime(2024, 10, 27, *it, tzinfo=dt.timezone.utc) for it in [(0, 50), (1, 10)]]
    decimals = [Decimal("10000000000000000.01"), Decimal("10000000000000000.02")]
    for values, kind in [(instants, pa.timestamp("us", "Europe/Berlin")), (decimals, None)]:
        table = pa.table({**ends, "value": pa.array([*values, values[1]], kind)})
        reached = uptrail.compile(convert(table)).reach("007")
        assert reached.to_pydict() == {"node": ["7", "x"], "value": values}

    with pytest.raises(ValueError, match='row 2, column "value": the cell is empty'):
        uptrail.compile(convert(pa.table({**ends, "value": [1, None, 3]})))
    with pytest.raises(ValueError, match='row 3, column "target"'):
        uptrail.compile(convert(pa.table({**ends, "target": ["a", "b", None], "value": [1, 2, 3]})))


@pytest.mark.parametrize(
    ("options", "flags"),
    [
        ({}, []),
        ({"order": "non-increasing", "max_hops": 2}, ["--order=non-increasing", "--max-hops=2"]),
        ({"max_gap": dt.timedelta(hours=36)}, ["--max-gap=36h"]),
        ({"max_value": dt.date(2024, 3, 4)}, ["--max-value=2024-03-04"]),
    ],
)
def test_every_question_matches_the_command(graph, transfers, root, command, options, flags):
    avoid = root / "data/exchanges.txt"
    options, flags = {**options, "avoid": avoid}, [*flags, "--value=time", f"--avoid={avoid}"]
    rows = command("query", transfers, root / "data/pairs.csv", "--path=earliest", *flags)
    ends = [[row[end] for row in rows] for end in ("source", "target")]
    paths = graph.paths(*ends, path="earliest", **options).to_pylist()
    assert graph.reachable(*ends, **options).tolist() == [row["hops"] != "" for row in rows]
    for path, row in zip(paths, rows, strict=True):
        path["values"] = path["values"] and [value.isoformat() for value in path["values"]]
        for column in ("reachable", "hops", "nodes", "values", "rows"):
            assert path[column] == json.loads(row[column] or "null")

    reached = graph.reach(to=["cedar-trust"], **options).to_pylist()
    spelled = [{**row, "value": row["value"].isoformat()} for row in reached]
    assert spelled == command("reach", transfers, "--to=cedar-trust", *flags)
    counts = [
        int(row["pairs"]) for row in command("count", "pairs", transfers, "--by=target", *flags)
    ]
    assert graph.count_pairs("target", **options)["pairs"].to_pylist() == counts
    assert graph.count_pairs(**options) == sum(counts)
    [row] = command("count", "paths", transfers, *flags)
    assert graph.count_paths(**options) == (int(row["paths"]), True)


def test_pairs_come_in_many_forms():
    graph = uptrail.compile(pa.table({"src": [1, 2], "dst": [2, 3], "t": [10, 20]}))
    for targets in ([3, 1], ["3", 1], np.array([3, 1], "u1"), np.array(["3", "1"]), iter([3, 1])):
        answers = graph.reachable(1, targets)
        assert answers.dtype == bool and answers.tolist() == [True, False]
    assert graph.reachable([], []).tolist() == []
    assert graph.paths([], []).num_rows == 0
    assert graph.reachable(1, 3, max_value=[19, 20, None]).tolist() == [False, True, True]
    with pytest.warns(UserWarning, match='1 pair with a node not in the graph.*"9"'):
        assert graph.reachable([1, 9], 3).tolist() == [True, False]


def test_errors_are_fitting_exceptions(graph, transfers, tmp_path):
    for kind, message, call in [
        (FileNotFoundError, "absent", lambda: uptrail.open(tmp_path / "absent")),
        (ValueError, "not an uptrail index", lambda: uptrail.open(transfers)),
        (ValueError, "choose with value=", lambda: uptrail.compile(transfers)),
        (ValueError, "also an input", lambda: uptrail.compile(transfers, output=transfers)),
        (
            MemoryError,
            'give memory="',
            lambda: uptrail.compile(transfers, value="time", memory=100),
        ),
        (ValueError, "not one of increasing", lambda: graph.reachable("a", "b", order="up")),
        (ValueError, "not a node", lambda: graph.reachable("a", "b", unknown="error")),
        (ValueError, "row 2.*empty", lambda: graph.reachable(["a", None], "b")),
        (ValueError, "differ in length", lambda: graph.reachable(["a"], ["b", "c"])),
        (ValueError, "add max_hops", lambda: graph.count_paths(order="alternating")),
        (TypeError, "max_hop'", lambda: graph.count_pairs(max_hop=1)),
        (TypeError, "not int", lambda: uptrail.compile(7)),
    ]:
        with pytest.raises(kind, match=message):
            call()


def test_an_index_is_the_commands(transfers, command, tmp_path):
    uptrail.compile(transfers, value="amount", where={"channel": ["ach"]}).save(tmp_path / "a.upt")
    command("compile", transfers, "--value=amount", "--where=channel=ach", "-o", tmp_path / "b.upt")
    assert (tmp_path / "a.upt").read_bytes() == (tmp_path / "b.upt").read_bytes()
    assert uptrail.open(tmp_path / "b.upt").info()["max_value"] == Decimal("3150.40")


def test_other_threads_run_and_ctrl_c_stops_the_work():
    loop = uptrail.compile(pa.table({"src": [1] * 10_000, "dst": [1] * 10_000, "t": [0] * 10_000}))
    # This count would take a minute, and the timer can fire only while the GIL is released.
    threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        loop.count_paths(order="non-decreasing", max_hops=490_000)


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_examples_print_what_they_say(root, page, monkeypatch, capsys):
    monkeypatch.chdir(root)
    code = re.findall(r"```python\n(.*?)```", (root / page).read_text(), re.DOTALL)[0]
    exec(code, {})
    assert capsys.readouterr().out.splitlines() == re.findall(r"  # (.*)", code)


def test_missing_ids_letter_case_and_the_guard_are_the_commands(tmp_path):
    rows = {"src": ["A", "NA", "b"], "dst": ["B", "-", "c"], "wait": [dt.timedelta(hours=1)] * 3}
    with pytest.warns(UserWarning, match="missing='NA'"):
        uptrail.compile(pa.table(rows))
    options = {"missing": ["NA", "-"], "ignore_case": True, "skip_bad_rows": True}
    with pytest.warns(UserWarning, match="1 bad row"):
        graph = uptrail.compile(pa.table(rows), **options)
    reached = graph.reach("a", order="non-decreasing", max_value=dt.timedelta(hours=1))
    assert reached.to_pydict() == {"node": ["b", "c"], "value": rows["wait"][:2]}

    data = tmp_path / "data.csv"
    data.write_text("a,b,1")
    with pytest.raises(ValueError, match="would be lost"):
        graph.save(data)
    graph.save(data, force=True)
    assert uptrail.open(data).info()["ignore_case"]

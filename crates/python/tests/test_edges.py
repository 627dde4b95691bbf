"""Edges in every form that ``compile`` takes."""

import collections
import datetime as dt
from decimal import Decimal

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import uptrail

ROWS = [(1, 3, 100), (3, 2, 300), (1, 2, 600), (2, 3, 400), (1, 2, 700)]
COLUMNS = dict(zip(["src", "dst", "time"], map(list, zip(*ROWS, strict=True)), strict=True))
Row = collections.namedtuple("Row", ["time", "dst", "src"])


def edges_of(graph):
    trace = graph.trace(graph.nodes).select(["source", "target", "value"])
    return sorted(zip(*trace.to_pydict().values(), strict=True))


def as_networkx(kind):
    graph = kind()
    graph.add_edges_from((s, t, {"time": time, "note": object()}) for s, t, time in ROWS)
    return graph


FORMS = {
    "array": lambda: np.array(ROWS),
    "floats": lambda: np.array(ROWS, float),
    "texts": lambda: np.array(ROWS).astype(str),
    "objects": lambda: np.array(ROWS, object),
    "records": lambda: pd.DataFrame(COLUMNS).iloc[:, ::-1].to_records(index=False),
    "tuples": lambda: ROWS,
    "lists": lambda: [list(row) for row in ROWS],
    "iterator": lambda: iter(ROWS),
    "named tuples": lambda: [Row(*row[::-1]) for row in ROWS],
    "dicts": lambda: pd.DataFrame(COLUMNS).to_dict("records"),
    "columns": lambda: COLUMNS,
    "any columns": lambda: {
        "time": pl.Series(COLUMNS["time"]),
        "dst": pd.Series(COLUMNS["dst"], index=[5.0, 4, 3, 2, 1]),
        "src": iter(COLUMNS["src"]),
    },
    "networkx": lambda: as_networkx(nx.MultiDiGraph),
    "edge view": lambda: as_networkx(nx.MultiDiGraph).edges(data="time"),
    "lazy": lambda: pl.LazyFrame(COLUMNS),
    "stream": lambda: pa.table(COLUMNS).to_reader(max_chunksize=2),
    "parts": lambda: [ROWS[:2], np.array(ROWS[2:4]), {"src": [1], "dst": [2], "value": [700]}],
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_edges(form):
    expected = sorted((str(source), str(target), value) for source, target, value in ROWS)
    assert edges_of(uptrail.compile(FORMS[form]())) == expected


def test_rows_without_names_go_by_position():
    rows = [(time, 5, source, target) for source, target, time in ROWS]
    graph = uptrail.compile(rows, 3, 4, 1, amount=2)
    assert edges_of(graph) == edges_of(uptrail.compile(ROWS))
    assert graph.paths(1, 3)["amounts"].to_pylist() == [[5]]


def test_a_networkx_graph_says_whether_it_is_directed():
    both_ways = as_networkx(nx.MultiGraph)
    assert uptrail.compile(both_ways).info()["edges"] == 2 * len(ROWS)
    assert uptrail.compile(both_ways, undirected=False).info()["edges"] == len(ROWS)
    with pytest.raises(ValueError, match="pass undirected="):
        uptrail.compile([both_ways, as_networkx(nx.DiGraph)])


class Untouchable:
    def __str__(self):
        raise AssertionError("an unused cell was read")


ODD = [1, "a", None, Untouchable(), {"b": 2.5}]
ODD_FRAMES = {
    "pandas": lambda: pd.DataFrame(
        {"mixed": ODD, "nulls": None, "a.b": 1j, 7: pd.arrays.SparseArray(range(5)), **COLUMNS}
    ).pipe(lambda frame: pd.concat([frame, frame[["mixed"]]], axis=1)),
    "polars": lambda: pl.DataFrame(COLUMNS).with_columns(
        pl.Series("mixed", ODD, pl.Object),
        pl.Series("a.b", [[None]] * 5),
        pl.Series("wide", [2**100] * 5, pl.Int128),
        nulls=None,
    ),
    "lazy": lambda: pl.LazyFrame(COLUMNS).with_columns(
        pl.col("src").map_batches(lambda _: 1 / 0, pl.String).alias("^a.b$"), nulls=None
    ),
    "arrow": lambda: pa.table(
        {"a.b": pa.array([[1]] * 5, pa.list_view(pa.int8())), "nulls": pa.nulls(5), **COLUMNS}
    ),
    "dict": lambda: {"mixed": ODD, "a.b": [None] * 5, **COLUMNS},
}


@pytest.mark.parametrize("roles", [(), ("src", "dst", "time")])
@pytest.mark.parametrize("library", ODD_FRAMES)
def test_unused_columns_are_left_alone(library, roles):
    graph = uptrail.compile(ODD_FRAMES[library](), *roles)
    assert edges_of(graph) == edges_of(uptrail.compile(ROWS))
    assert graph.reachable(ODD_FRAMES[library]()).all()


@pytest.mark.parametrize("frame", [dict, pd.DataFrame])
def test_mixed_columns_that_are_used_are_read_as_text(frame):
    columns = {"src": [1, "a", 2**70], "dst": ["a", 2**70, 2.0], "t": [1, "2", Decimal("2.5")]}
    graph = uptrail.compile(frame({**columns, "kind": ["x", 1, "x"]}), where={"kind": ["x", 1]})
    assert graph.paths(1, 2)["nodes"].to_pylist() == [["1", "a", str(2**70), "2"]]


@pytest.mark.parametrize(
    "values",
    [
        [dt.date(2024, 3, 1), dt.datetime(2024, 3, 1, 9)],
        [pd.Timestamp(1), pd.Timestamp(2)],
        [pd.Timedelta(1), pd.Timedelta(2)],
        [np.int64(1), 1.5],
        [2**53, 2**53 + 1],
        [float(2**53), 2**53 + 1],
        [2**70, 2**70 + 1],
    ],
)
def test_objects_that_differ_a_little_still_rise(values):
    graph = uptrail.compile([("a", "b", values[0]), ("b", "c", values[1])])
    assert graph.reachable("a", "c").tolist() == [True]


@pytest.mark.parametrize(
    ("edges", "kind", "message"),
    [
        ([(1, 2, 3), (1, 2)], ValueError, "row 2 has 2 cells, and row 1 has 3"),
        ([(1, 2, 3), 4], TypeError, "row 2 is int"),
        ([(1, 2), (2, 3)], ValueError, "needs a source, target and value"),
        ([(1, 2, 3), (2, None, 4)], ValueError, "row 2.*skip_bad_rows=True"),
        (np.arange(3), ValueError, r"shape \(3,\)"),
        ((np.arange(3),) * 3, ValueError, r"shape \(3,\)"),
        ({"src": [1], "dst": [2], "t": [3, 4]}, ValueError, "differ in length"),
        ({"src": [1], "dst": [2], "t": 3}, TypeError, "column 't' must be a list"),
        (nx.DiGraph([(1, 2)]), ValueError, "needs a source, target and value"),
    ],
)
def test_what_is_no_table_of_edges_is_refused(edges, kind, message):
    with pytest.raises(kind, match=message):
        uptrail.compile(edges)

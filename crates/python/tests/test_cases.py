"""Rings, traces, lists and each seed's reach."""

import os
import signal
import threading

import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import uptrail

EDGES = {"source": list("abbac"), "target": list("bacca"), "value": [1, 2, 3, 4, 5]}


@pytest.fixture(scope="module")
def graph():
    return uptrail.compile(pa.table(EDGES))


def test_rings(graph):
    assert graph.rings().to_pydict() == {"node": ["a"]}
    assert graph.rings(path=True)["rows"].to_pylist() in ([[1, 2]], [[4, 5]])
    assert graph.rings(path="latest-start")["rows"].to_pylist() == [[4, 5]]


def test_trace(graph):
    assert graph.trace("b", "c").to_pydict() == {
        "source": ["b", "b", "a"],
        "target": ["a", "c", "c"],
        "value": [2, 3, 4],
        "row": [2, 3, 4],
    }
    assert graph.trace(to=["b"])["row"].to_pylist() == [1]
    assert len(graph.trace([], "c")) == 0
    with pytest.raises(TypeError, match="from_, to or both"):
        graph.trace()


def test_list_paths(graph):
    assert graph.list_paths("a", "c")["nodes"].to_pylist() == [["a", "c"], ["a", "b", "c"]]
    assert graph.list_paths(rings=True, min_hops=3)["rows"].to_pylist() == [[1, 3, 5]]
    with pytest.warns(UserWarning, match="stopped after 2 paths"):
        assert len(graph.list_paths(limit=2)) == 2


def test_each_seed_in_its_own_window(graph, tmp_path):
    expected = {"seed": ["a", "a", "a"], "node": ["a", "c", "b"], "value": [5, 4, 1]}
    windows = {"min_value": [2, None], "max_value": [None, 1]}
    assert graph.reach(["a", "a"], each=True, **windows).to_pydict() == expected
    columns = {"node": ["a", "a"], **windows}
    pd.DataFrame(columns).to_csv(tmp_path / "seeds.csv", index=False)
    for seeds in [
        pa.table(columns),
        pd.DataFrame(columns),
        pl.DataFrame(columns),
        tmp_path / "seeds.csv",
    ]:
        assert graph.reach(seeds, each=True).to_pydict() == expected
    with pytest.raises(TypeError, match="one value"):
        graph.reach(["a", "a"], **windows)


def test_a_list_that_finds_nothing_for_long_can_be_interrupted():
    # All nodes are joined to all, and no path has more edges than there are nodes.
    pairs = [(a, b) for a in range(30) for b in range(30)]
    sources, targets = zip(*pairs, strict=True)
    graph = uptrail.compile(pa.table({"source": sources, "target": targets, "value": [1] * 900}))
    threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        graph.list_paths(order="non-decreasing", min_hops=31)

"""Tables of pairs, and pairs with null ids."""

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import uptrail


@pytest.fixture(scope="module")
def graph():
    return uptrail.compile(pa.table({"src": [1, 2], "dst": [2, 3], "t": [10, 20]}))


@pytest.mark.parametrize("frame", [dict, pd.DataFrame, pl.DataFrame, pl.LazyFrame, pa.table])
def test_a_tables_columns_are_found_as_the_command_finds_them(graph, frame):
    pairs = frame(
        {"case": [3, 3, 3], "dst": [3, 1, 3], "src": [1, 3, 1], "max_value": [20, 20, 19]}
    )
    assert graph.reachable(pairs).tolist() == [True, False, False]
    assert graph.reachable(pairs, source="dst", target="case").tolist() == [False, True, False]
    expected = graph.paths([1, 3, 1], [3, 1, 3], max_value=[20, 20, 19])
    assert graph.paths(pairs) == expected
    assert "<svg" in graph.draw(pairs, of="paths").svg


@pytest.mark.parametrize("form", [list, np.array, iter])
def test_rows_without_names_are_source_and_target(graph, form):
    assert graph.reachable(form([(1, 3), (3, 1)])).tolist() == [True, False]
    assert graph.reachable([]).tolist() == []


def test_what_is_in_doubt_is_refused(graph):
    pairs = {"a": [1], "b": [3], "sender": [2], "min_value": [0]}
    for kind, message, call in [
        (ValueError, "name it with target", lambda: graph.reachable(pairs)),
        (TypeError, "give the targets too", lambda: graph.reachable(1)),
        (TypeError, "give the targets too", lambda: graph.reachable(pd.Series([1, 3]))),
        (TypeError, "row 1 is int", lambda: graph.reachable([1, 3])),
        (TypeError, "given alone", lambda: graph.reachable(1, 3, source="a")),
        (TypeError, "not both", lambda: graph.reachable(pairs, target="b", max_value=[1])),
    ]:
        with pytest.raises(kind, match=message):
            call()


@pytest.mark.parametrize(
    "sources",
    [
        [1, None, 3, 1],
        ["1", "", "3", "1"],
        [1, pd.NA, "3", 1],
        np.array([1, np.nan, 3, 1]),
        pd.Series([1, None, 3, 1], dtype="Int64"),
        pd.Series([1, np.nan, "3", 1], dtype=object),
        pl.Series(["1", None, "3", "1"]),
    ],
)
def test_a_null_id_is_refused_with_a_cure_that_keeps_each_answer_in_its_place(graph, sources):
    with pytest.raises(ValueError, match="row 2.*skip_bad_rows=True"):
        graph.reachable(sources, 3)
    with pytest.warns(UserWarning, match="1 bad row"):
        assert graph.reachable(sources, 3, skip_bad_rows=True).tolist() == [1, 0, 0, 1]
    with pytest.warns(UserWarning, match="1 bad row"):
        paths = graph.paths(sources, 3, skip_bad_rows=True, max_value=[20, 20, 20, 20])
    assert paths["hops"].to_pylist() == [2, None, None, 2]
    assert paths.schema == graph.paths(1, 3).schema


@pytest.mark.parametrize("null", [None, float("nan"), pd.NA, pd.NaT, pa.scalar(None, pa.int8())])
def test_one_null_is_no_node_that_is_spelled_like_it(null):
    names = ["None", "nan", "<NA>", "NaT"]
    with pytest.warns(UserWarning, match="marks a missing id"):
        graph = uptrail.compile(pa.table({"src": names, "dst": ["b"] * 4, "t": [0] * 4}))
    assert null not in graph
    with pytest.raises(ValueError, match="empty"):
        graph.reachable(null, "b")
    with pytest.warns(UserWarning, match="1 bad row"):
        assert graph.reachable(null, "b", skip_bad_rows=True).tolist() == [False]


@pytest.mark.parametrize(
    "seeds",
    [
        pd.DataFrame({"note": [1, "a"], "node": [2.0, "2"]}),
        pd.DataFrame({"suspect": [2, 2]}, index=[9, 4]),
        pl.DataFrame({"note": [None], "node": [2]}),
        pl.LazyFrame({"node": [2]}),
    ],
)
def test_a_table_of_seeds_may_have_odd_columns_too(graph, seeds):
    assert graph.reach(seeds)["node"].to_pylist() == ["3"]

"""Tables in memory are read by the settled reading too, and may be lists and statements."""

import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import uptrail


def test_a_frame_is_added_by_the_columns_of_the_index(tmp_path):
    old = pd.DataFrame({"p": ["a"], "q": ["b"], "seq": [1], "time": [9], "paid": [5]})
    new = pd.DataFrame({"time": [1], "paid": [4], "seq": [2], "q": ["c"], "p": ["b"]})
    graph = uptrail.compile(old, "p", "q", "seq", amount="paid", output=tmp_path / "g.upt")
    for index in (graph, tmp_path / "g.upt"):
        assert uptrail.compile([index, new]).trace(["a"])["amount"].to_pylist() == [5, 4]


def test_later_frames_are_read_by_the_columns_of_the_first():
    first = {"src_ip": ["a"], "dst_ip": ["b"], "time": [1]}
    second = {"from": ["x"], "to": ["y"], "src_ip": ["b"], "dst_ip": ["c"], "time": [2]}
    assert list(uptrail.compile([first, second]).nodes) == ["a", "b", "c"]


def test_a_rival_is_named_in_keywords():
    trades = {"from": ["a"], "to": ["m"], "time": [1], "seller": ["b"], "buyer": ["a"]}
    with pytest.warns(UserWarning, match='source="seller", target="buyer"'):
        uptrail.compile(trades)


def test_a_number_as_a_bound_has_no_decimal_comma():
    graph = uptrail.compile([("a", "b", "1,5")])
    assert graph.count_pairs(min_value=1.125) == 1


@pytest.mark.parametrize(
    "kind",
    [
        pa.list_(pa.int8()),
        pa.large_list(pa.float64()),
        pa.list_view(pa.int64()),
        pa.list_(pa.int32(), 2),
    ],
)
def test_lists_of_any_type_are_ends(kind):
    sources = pa.array([[8, 9], [1, 2], None, [3, 4]], kind)
    table = pa.table({"from": sources, "to": [0, 3, 7, 5], "time": [0, 1, 2, 3]}).slice(1)
    with pytest.warns(UserWarning, match="1 bad row"):
        graph = uptrail.compile(table, skip_bad_rows=True, ids="input")
    assert graph.reach([2])["node"].to_pylist() == [3, 5]


def test_a_statement_with_typed_columns():
    rows = {"from": ["m", "m"], "to": ["a", "b"], "time": [1, 2]}
    frame = pl.DataFrame(rows | {"out": [None, -1.125], "in": [2.5, None]})
    graph = uptrail.compile(frame, debit="out", credit="in")
    assert graph.trace(["a"])["amount"].to_pylist() == [2.5, 1.125]

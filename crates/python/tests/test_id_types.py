"""Ids that come back as they were given, and a graph as a Python object."""

import multiprocessing
import pickle
from decimal import Decimal

import pandas as pd
import pyarrow as pa
import pytest
import uptrail


def ring(ids):
    return pa.table({"src": ids, "dst": ids.take([1, 2, 0]), "t": [1, 2, 3]})


@pytest.mark.parametrize(
    "ids",
    [
        pa.array([-5, 0, 7], pa.int32()),
        pa.array([1, 2, 2**64 - 1], pa.uint64()),
        pa.array([1.0, 2.0, 1e15]),
        pa.array([Decimal(1), Decimal("2.5"), Decimal(30)], pa.decimal128(38, 10)),
        pa.array([Decimal(1), Decimal("2.5"), Decimal(30)], pa.decimal128(9, 2)),
        pa.array([1, 2, 3], pa.int16()).dictionary_encode(),
        pa.array(["1", "2", "3"], pa.large_string()),
    ],
)
def test_every_answer_has_the_type_of_the_input(ids):
    graph = uptrail.compile(ring(ids), ids="input")
    kind, (first, _, last) = getattr(ids.type, "value_type", ids.type), ids.to_pylist()
    for table, names in [
        (graph.paths(ids, ids), ["source", "target"]),
        (graph.reach(ids, each=True), ["seed", "node"]),
        (graph.rings(path=True), ["node"]),
        (graph.trace(ids), ["source", "target"]),
        (graph.list_paths(), ["source", "target"]),
        (graph.count_pairs(by="source"), ["node"]),
    ]:
        assert [table[name].type for name in names] == [kind] * len(names)
    assert graph.paths(first, last)["nodes"].to_pylist() == [ids.to_pylist()]
    assert sorted(graph.nodes) == ids.to_pylist()
    assert all(node in graph for node in graph.nodes)


def test_isin_finds_what_is_reached():
    frame = ring(pa.array([10, 20, 30])).to_pandas()
    reached = uptrail.compile(frame, ids="input").reach(20).to_pandas()
    assert frame.src.isin(reached.node).tolist() == [True, False, True]
    assert uptrail.compile(frame).nodes.tolist() == ["10", "20", "30"]


@pytest.mark.parametrize(("id", "nodes"), [("7", [1, 7]), ("007", ["1", "007"]), ("x", ["1", "x"])])
def test_a_file_has_integers_only_if_all_ids_are_spelled_as_such(tmp_path, id, nodes):
    (tmp_path / "e.csv").write_text(f"src,dst,t\n1,{id},5\n")
    compiled = uptrail.compile(tmp_path / "e.csv", output=tmp_path / "e.upt", ids="input")
    for graph in (compiled, uptrail.open(tmp_path / "e.upt", ids="input")):
        assert set(graph.nodes) == set(nodes)


def test_parts_of_several_types_get_one_that_holds_all():
    small = uptrail.compile(ring(pa.array([1, 2, 3], pa.int8())), ids="input")
    assert uptrail.compile([small], ids="input").nodes.dtype == "int8"
    assert uptrail.compile([small, [(3, 1000, 9)]], ids="input").nodes.tolist() == [1, 2, 3, 1000]
    assert "x" in set(uptrail.compile([small, [(3, "x", 9)]], ids="input").nodes)
    with pytest.raises(ValueError, match="'text' or 'input'"):
        uptrail.compile([small], ids=int)


def test_an_unknown_id_is_not_turned_into_a_known_one():
    graph = uptrail.compile(ring(pa.array([1, 2, 7])), ids="input")
    with pytest.warns(UserWarning, match="3 pairs"):
        paths = graph.paths(1, ["7", "007", "x", 99])
    assert paths["target"].to_pylist() == [7, None, None, 99]


def test_in_finds_what_a_question_finds():
    graph = uptrail.compile([("Ann", "7", 1)], ignore_case=True)
    assert [it in graph for it in ("ANN", " ann ", 7, 7.0, "07", "bob", "")] == [
        1,
        1,
        1,
        1,
        0,
        0,
        0,
    ]
    assert pd.Series(["ann", "bob"]).isin(graph.nodes).tolist() == [True, False]


def test_a_pickle_needs_neither_the_file_nor_the_process(tmp_path):
    graph = uptrail.compile(ring(pa.array([1, 2, 3])), output=tmp_path / "a.upt", ids="input")
    pickled = pickle.dumps(graph)
    (tmp_path / "a.upt").unlink()
    assert pickle.loads(pickled).trace(1) == graph.trace(1)
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        assert pool.apply(graph.reach, (2,))["node"].to_pylist() == [1, 3]

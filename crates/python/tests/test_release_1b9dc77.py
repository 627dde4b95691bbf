"""A program written against release 1b9dc77.

It is a record of the release, so it is added to and never edited. `tools/release check` runs it on
the release itself.
"""

import pickle
from datetime import timedelta
from pathlib import Path

import uptrail

FILES = Path(__file__).parents[2] / "cli/tests/release/1b9dc77/files"
TRIPS = [(1, 2, 1, 2, 10), (2, 3, 3, 5, 9), (3, 1, 6, 6, 8)]


def trips():
    return uptrail.compile(TRIPS, 1, 2, 3, end_value=4, amount=5, ids="input")


def test_the_names_are_there():
    assert {"ListOptions", "Picture"} <= set(uptrail.__all__)


def test_rings_traces_and_lists_have_their_columns():
    graph, rules = trips(), {"min_gap": 1, "min_amount": 1, "min_ratio": "80%", "max_ratio": 1}
    assert graph.rings(path=True, **rules).to_pylist()[0]["nodes"] == [1, 2, 3, 1]
    last = {"source": 2, "target": 3, "value": 3, "row": 2, "end": 5, "amount": 9}
    assert graph.trace(1, 3, **rules).to_pylist()[1] == last
    listed = graph.list_paths(rings=True, min_hops=2, limit=5, progress=False)
    columns = ["source", "target", "hops", "nodes", "values", "rows", "ends", "amounts"]
    assert listed.column_names == columns
    assert graph.reach([3], each=True).to_pylist() == [{"seed": 3, "node": 1, "value": 6}]
    assert list(graph.reachable({"source": [1, 3], "target": [3, 2]})) == [True, False]


def test_a_graph_is_drawn_pickled_and_added_to(tmp_path):
    graph = pickle.loads(pickle.dumps(trips()))
    assert list(graph.nodes) == [1, 2, 3] and 1 in graph
    for kind in ("trace", "list_paths", "paths"):
        assert "<svg" in graph.draw(1, 3, of=kind).svg
    graph.draw(1).save(tmp_path / "trace.svg")
    assert (tmp_path / "trace.svg").stat().st_size > 0
    parts, index = [graph, [(1, 4, 7, 8, 1)]], tmp_path / "added.upt"
    added = uptrail.compile(parts, 1, 2, 3, end_value=4, amount=5, min_value=3, output=index)
    assert added.info()["edges"] == uptrail.open(index, ids="input").info()["edges"] == 3


def test_its_indexes_open():
    flights = uptrail.open(FILES / "ends.upt")
    reached = flights.reach("Alderport", min_gap=timedelta(minutes=30))
    assert reached["node"].to_pylist() == ["Brinmouth", "Calverne"]
    assert uptrail.open(FILES / "parts.upt").reach("whale")["value"].to_pylist() == ["501:2"]
    assert uptrail.open(FILES / "amounts.upt").info()["amount_type"] == "decimal"

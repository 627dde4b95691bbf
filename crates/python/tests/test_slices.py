import pickle

import pandas as pd
import pytest
import uptrail


def days(first, last):
    nodes = list(range(first, last))
    return pd.DataFrame({"payer": nodes, "payee": [it + 1 for it in nodes], "day": nodes})


def test_a_folder_is_written_added_to_and_opened(tmp_path):
    folder = tmp_path / "graph"
    old = uptrail.compile(days(0, 6), "payer", "payee", "day", output=folder, slice_edges=2)
    new = uptrail.compile([folder, days(6, 8)], output=folder, min_value=2)
    assert repr(new) == "<uptrail.Graph: 6 edges in 3 slices>"
    assert old.reachable(0, [6]).tolist() == [True]
    graph = uptrail.open(folder, ids="input")
    assert graph.nodes.tolist() == list(range(2, 9)) and 8 in graph and 0 not in graph
    assert graph.paths(2, [5])["rows"].to_pylist() == [[3, 4, 5]]
    assert (graph.info()["slices"], graph.count_pairs()) == (3, 21)
    assert pickle.loads(pickle.dumps(graph)).count_pairs() == 21


def test_slices_need_a_folder():
    with pytest.raises(ValueError, match="slice_edges= needs a folder; name it with output="):
        uptrail.compile(days(0, 2), "payer", "payee", "day", slice_edges=2)

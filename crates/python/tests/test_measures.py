from datetime import datetime, timedelta

import pandas as pd
import pytest
import uptrail

START = datetime(2024, 3, 1)
HOUR = timedelta(hours=1)


@pytest.fixture(scope="module")
def graph():
    rows = [(1, 2, START), (2, 3, START + 3 * HOUR), (3, 4, START + 4 * HOUR)]
    return uptrail.compile(pd.DataFrame(rows, columns=["source", "target", "time"]), ids="input")


def test_distances_of_pairs_have_their_own_types(graph):
    joined, apart = graph.distances([1, 3], [3, 1]).to_pylist()
    times = {"earliest": START + 3 * HOUR, "latest_start": START, "span": 3 * HOUR}
    assert joined == {"source": 1, "target": 3, "hops": 2, **times}
    assert set(apart.values()) == {3, 1, None}


def test_pairs_keep_their_places_beside_bounds_and_nulls(graph):
    bounds = [None, None, START + HOUR]
    with pytest.warns(UserWarning):
        table = graph.distances(
            [1, None, 1], 4, max_value=bounds, measure="hops", skip_bad_rows=True
        )
    assert table.column_names == ["source", "target", "hops"]
    assert table["hops"].to_pylist() == [3, None, None]


def test_without_pairs_it_is_all_that_have_a_path(graph):
    assert len(graph.distances()) == 6
    table = graph.distances(to=4, measure=["span", "hops"], max_span=2 * HOUR)
    assert table.to_pydict() == {
        "source": [2, 3],
        "target": [4, 4],
        "hops": [2, 1],
        "span": [HOUR, 0 * HOUR],
    }
    with pytest.raises(TypeError, match="not both"):
        graph.distances(1, 2, to=3)


def test_closeness_and_betweenness_take_their_keywords(graph):
    top = graph.closeness(measure="span", unit=HOUR, by="target", top=1).to_pylist()
    assert top == [{"node": 4, "closeness": pytest.approx(1 + 1 / 2 + 1 / 5)}]
    assert graph.betweenness()["betweenness"].to_pylist() == [0, 2, 2, 0]
    assert graph.betweenness(1, [3])["betweenness"].to_pylist() == [0, 1, 0, 0]
    assert graph.betweenness(sample=2, seed=1, standard_errors=True).num_columns == 3
    with pytest.raises(ValueError, match='add measure="span" or measure="arrival"'):
        graph.closeness(unit=HOUR)

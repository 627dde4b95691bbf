import datetime as dt
from decimal import Decimal

import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import uptrail

NOON = dt.datetime(2024, 3, 1, 12)
HOUR = dt.timedelta(hours=1)
FLIGHTS = {
    "source": ["A", "B", "B"],
    "target": ["B", "C", "D"],
    "departs": [NOON, NOON + HOUR, NOON + 3 * HOUR],
    "arrives": [NOON + 2 * HOUR, NOON + 2 * HOUR, NOON + 4 * HOUR],
    "takes": [2 * HOUR, HOUR, HOUR],
    "fare": [Decimal("1000.05"), Decimal("900.00"), Decimal("800.04")],
}


@pytest.mark.parametrize("table", [pd.DataFrame, pl.DataFrame, pa.table])
@pytest.mark.parametrize("end", [{"end_value": "arrives"}, {"duration": "takes"}])
def test_ends_and_amounts_come_from_every_library(table, end):
    graph = uptrail.compile(table(FLIGHTS), value="departs", amount="fare", **end)
    assert graph.reachable("A", ["C", "D"]).tolist() == [False, True]
    [path] = graph.paths("A", "D", min_ratio=0.8, max_ratio=1, min_gap=HOUR).to_pylist()
    assert path["ends"] == [NOON + 2 * HOUR, NOON + 4 * HOUR]
    assert path["amounts"] == [Decimal("1000.05"), Decimal("800.04")]
    for stricter in [{"min_ratio": 0.80001}, {"min_gap": "61m"}, {"min_amount": 801}]:
        assert not graph.reachable("A", "D", **stricter)[0]
    assert graph.count_pairs(max_amount=Decimal(900)) == 2
    assert graph.info()["ends"] and graph.info()["amounts"]


def test_ties_are_ordered_by_the_next_value():
    edges = pa.table({"source": [1, 2, 2], "target": [2, 3, 4], "block": [7] * 3, "log": [5, 6, 4]})
    graph = uptrail.compile(edges, value=["block", "log"])
    assert graph.reach(1).to_pydict() == {"node": ["2", "3"], "value": ["7:5", "7:6"]}
    with pytest.raises(ValueError, match="needs amounts"):
        graph.count_pairs(max_ratio=1)


def test_a_graph_or_an_index_is_added_to(tmp_path):
    days = [pa.table({"source": [day], "target": [day + 1], "value": [day]}) for day in (1, 2, 3)]
    index = tmp_path / "graph.upt"
    uptrail.compile([uptrail.compile(days[0]), days[1]], output=index)
    graph = uptrail.compile([index, days[2]], output=index, min_value=2)
    assert graph.paths(2, 4)["rows"].to_pylist() == [[2, 3]]
    assert uptrail.open(index).info()["edges"] == 2


@pytest.mark.parametrize("table", [pd.DataFrame, pl.DataFrame, pa.table])
@pytest.mark.parametrize("tokens", [[7, 8, None, 7], [7.0, 8.0, None, 7.0], ["7", "8", "", "7"]])
def test_labels_of_any_type_are_text(table, tokens):
    edges = {"source": [1, 2, 2, 2], "target": [2, 3, 4, 5], "value": [1, 2, 3, 4], "nft": tokens}
    graph = uptrail.compile(table(edges), label="nft", ids="input")
    assert graph.trace(1)["label"].to_pylist() == ["7", "8", "", "7"]
    assert graph.paths(1, [4, 5])["labels"].to_pylist() == [["7", ""], ["7", "7"]]
    assert graph.reach(1, same_label=True)["node"].to_pylist() == [2, 5]
    assert graph.reach(1, only_label=[7, ""])["node"].to_pylist() == [2, 4, 5]
    assert graph.count_pairs(only_label=8) == 1
    with pytest.raises(ValueError, match="only_label is empty"):
        graph.count_pairs(only_label=[])

"""Ids and frames that could be misread in silence."""

from decimal import Decimal

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
import uptrail

CHAIN = {"source": [1.0, 2.0], "target": [2.0, 3.0], "value": [1, 2]}


@pytest.mark.parametrize(
    "kind",
    [
        float,
        np.float32,
        np.float64,
        lambda it: Decimal(f"{it}.0000000000"),
        lambda it: pa.scalar(float(it)),
    ],
)
def test_a_whole_number_is_one_id_wherever_it_is_given(kind):
    graph, (one, two, three) = uptrail.compile(pd.DataFrame(CHAIN)), map(kind, (1, 2, 3))
    assert graph.reachable(one, three).tolist() == [True]
    assert graph.reachable([one, "2"], three).tolist() == [True, True]
    assert graph.reachable(one, three, avoid=[two]).tolist() == [False]
    assert graph.reach(one)["node"].to_pylist() == ["2", "3"]
    assert graph.trace(to=[two])["row"].to_pylist() == [1]


@pytest.mark.parametrize("rounded", [2.0**53, np.float32(2**24)])
def test_a_float_that_may_be_rounded_is_no_id(rounded):
    with pytest.raises(ValueError, match="names no exact integer"):
        uptrail.compile(pd.DataFrame(CHAIN)).reach(1, avoid=[rounded])


def test_the_row_labels_of_a_frame_are_no_values():
    frame = pd.DataFrame({"source": [1, 2, 3], "target": [2, 3, 4]}, index=[7, 9, 8])
    with pytest.raises(ValueError, match="source, target and value"):
        uptrail.compile(frame)
    days = pd.to_datetime(frame.index, unit="D")
    for graph in [
        uptrail.compile(frame, value=3),
        uptrail.compile(frame.rename_axis("time")),
        uptrail.compile(frame.set_axis(days)),
    ]:
        assert graph.reachable(1, [3, 4]).tolist() == [True, False]


@pytest.mark.parametrize("mark", [b"id", b"\0", b"\xff"])
def test_bytes_are_one_id_wherever_they_are_given(mark):
    one, two, three = (mark + digit for digit in (b"1", b"2", b"3"))
    graph = uptrail.compile([(one, two, 1), (two, three, 2)])
    assert graph.reachable(one, three).tolist() == [True]
    assert graph.reachable([one], [three], avoid=[two]).tolist() == [False]
    assert len(graph.reach(two)) == 1


@pytest.mark.parametrize("entries", [["a", "b"], [1, 2]])
def test_a_category_past_the_last_is_not_taken_for_it(entries):
    broken = pa.DictionaryArray.from_arrays([0, 5], entries, safe=False)
    with pytest.raises(ValueError, match='column "src"'):
        uptrail.compile(pa.table({"src": broken, "dst": entries, "t": [1, 2]}))

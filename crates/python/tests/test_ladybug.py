"""Exports, loaded into a real Cypher engine with the scripts that they come with."""

import contextlib
import csv
import itertools
import random

import ladybug
import pyarrow as pa
import pytest
import uptrail

NAMES = ['say "hi"', "a,b", "two\nlines", "back\\slash\\", "o'clock", "007", "7", "NULL", "#é"]


@contextlib.contextmanager
def loaded(folder, monkeypatch, cap="65534"):
    """Gives a function that runs the shipped query."""
    monkeypatch.chdir(folder)
    query = (folder / "query.ladybug.cypher").read_text().replace("65534", cap)
    database = ladybug.Database(":memory:", buffer_pool_size=1 << 29, max_db_size=1 << 33)
    with database, ladybug.Connection(database) as connection:
        connection.execute((folder / "load.ladybug.cypher").read_text())
        with (
            ladybug.Connection(database) as other,
            pytest.raises(RuntimeError, match="Upper bound"),
        ):
            other.execute(query, {"source": "a", "target": "b"})
        [setup] = [line.lstrip("/ ") for line in query.splitlines() if "CALL" in line]
        connection.execute(setup)
        yield lambda s, t: connection.execute(query, {"source": s, "target": t}).get_next()[0]


@pytest.mark.parametrize(
    ("form", "format", "order", "spelling"),
    [
        ("full", "csv", "increasing", "{}"),
        ("compact", "csv", "increasing", "{}.25"),
        ("full", "parquet", "non-increasing", "{0}e{0}0"),
        ("compact", "parquet", "decreasing", "2024-03-0{}"),
        ("compact", "csv", "non-decreasing", "2024-03-0{}T10:00:00.5Z"),
        ("full", "parquet", "increasing", "2024-03-0{}T10:00:00.000000001Z"),
        ("compact", "parquet", "increasing", "2024-03-0{}T10:00Z"),
    ],
)
def test_the_shipped_query_answers_as_uptrail(
    command, tmp_path, monkeypatch, form, format, order, spelling
):
    pick = random.Random(f"{form} {format} {order}")
    rows = [[*pick.choices(NAMES, k=2), spelling.format(pick.randint(1, 5))] for _ in range(22)]
    edges, pairs = tmp_path / "edges.csv", tmp_path / "pairs.csv"
    for file, table in [
        (edges, [["source", "target", "value"], *rows]),
        (pairs, [["source", "target"], *itertools.product(NAMES, NAMES)]),
    ]:
        with file.open("w", newline="") as out:
            csv.writer(out, quoting=csv.QUOTE_ALL).writerows(table)
    folder = tmp_path / "leveled"
    command("export", edges, "-o", folder, "--form", form, "--format", format, "--order", order)
    answers = command("query", edges, pairs, "--order", order)
    assert {row["reachable"] for row in answers if row["source"] == row["target"]} == {
        "true",
        "false",
    }
    with loaded(folder, monkeypatch) as ask:
        for row in answers:
            assert ask(row["source"], row["target"]) == (row["reachable"] == "true"), row


def test_a_path_past_the_engines_cap_is_never_a_no(tmp_path, monkeypatch):
    # The compact form chains a hub's departures, so its last edge is far from its start.
    # At the real cap the engine takes minutes to get that far, so the test lowers it.
    count = 300
    edges = pa.table({"source": ["hub"] * count, "target": range(count), "value": range(count)})
    uptrail.compile(edges).export(tmp_path / "leveled")
    with loaded(tmp_path / "leveled", monkeypatch, cap="200") as ask:
        assert ask("hub", "198") is True
        assert ask("hub", str(count - 1)) is None
        assert ask("5", "hub") is False

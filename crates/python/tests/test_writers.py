"""One random graph, however it is written and compiled, gives the same edges or names a cause.

Set UPTRAIL_SEEDS to try more graphs.
"""

import os
import random
import re
import uuid
import warnings
from datetime import date, datetime, time, timedelta, timezone
from decimal import Decimal

import pyarrow as pa
import pytest
import uptrail
from writers import PARTITIONED, WHOLE

EDGES, NODES = 9, 5
DAY = datetime(2024, 3, 30)
NAMES = ["a", "Zoë", "b c", 'q"t', "x,y;z", "k=v/w", "#tag", "50%", "日本", "it's"]

#: The type of each kind of cell, and the cell that stands for a number from 0 to 999.
IDS = {
    "text": (pa.string(), lambda n: NAMES[n % 10] + "_" * (n // 10 % 2) + str(n)),
    "category": (pa.dictionary(pa.int32(), pa.string()), lambda n: f"n{n}"),
    "int32": (pa.int32(), lambda n: n - 300),
    "int64": (pa.int64(), lambda n: 2**62 + n),
    "uint64": (pa.uint64(), lambda n: 2**63 - 500 + n),
    "float": (pa.float64(), float),
    "decimal": (pa.decimal128(12, 2), Decimal),
    # PyArrow cuts the name of a partition at a zero byte.
    "bytes": (pa.binary(), lambda n: b"\xff\x01/%d" % n),
    "legible": (pa.binary(), lambda n: b"id%d" % n),
    "uuid": (pa.uuid(), lambda n: uuid.UUID(int=(2**127 // 1000) * (n + 1)).bytes),
    "date": (pa.date32(), lambda n: DAY.date() + timedelta(n)),
}
NUMBERS = {
    "int16": (pa.int16(), lambda n: n - 300),
    "int64": (pa.int64(), lambda n: 10**12 + n),
    "float32": (pa.float32(), lambda n: n / 8),
    "float64": (pa.float64(), lambda n: (n - 100) / 8),
    "cents": (pa.decimal128(9, 2), lambda n: Decimal(n * 137) / 100),
    "mills": (pa.decimal128(9, 3), lambda n: Decimal(n * 137 + 1000) / 1000),
}
TIMES = {
    "date": (pa.date32(), lambda n: DAY.date() + timedelta(n)),
    "seconds": (pa.timestamp("s"), lambda n: DAY + timedelta(hours=6 * n)),
    "nanos": (pa.timestamp("ns"), lambda n: DAY + timedelta(milliseconds=1250 * n)),
    "zoned": (
        pa.timestamp("us", "Europe/Paris"),
        lambda n: DAY.replace(tzinfo=timezone.utc) + timedelta(minutes=10 * n),
    ),
    "clock": (pa.time64("us"), lambda n: time(n // 60, n % 60)),
    "duration": (pa.duration("us"), lambda n: timedelta(minutes=7 * n)),
}
VALUES = NUMBERS | TIMES
COLUMNS = {
    "source": "payer",
    "target": "payee",
    "value": "at",
    "end_value": "then",
    "amount": "sum",
}

#: What a user may be told instead of getting the edges.
CAUSES = re.compile("no row settles which|which a workbook rounds|which cannot be compared with")
#: These write a duration as a bare number, so that no reader can tell what it was.
LOSE_DURATIONS = re.compile("xlsx|pyarrow.csv")


def random_table(seed):
    """The kinds take turns, so that a few seeds cover them all. No two edges have one value."""
    chance = random.Random(seed)
    ids, values, amounts = (list(it.values())[seed % len(it)] for it in (IDS, VALUES, NUMBERS))
    if seed >= len(VALUES):
        values, amounts = (chance.choice(list(it.values())) for it in (VALUES, NUMBERS))
    nodes, starts = chance.sample(range(1000), NODES), chance.sample(range(900), EDGES)
    numbers = {
        "payer": (ids, chance.choices(nodes, k=EDGES)),
        "payee": (ids, chance.choices(nodes, k=EDGES)),
        "at": (values, starts),
        "then": (values, [start + chance.randrange(99) for start in starts]),
        "sum": (amounts, chance.choices(range(1000), k=EDGES)),
    }
    return pa.table(
        {name: pa.array(map(cell, ns), kind) for name, ((kind, cell), ns) in numbers.items()}
    )


def plain(cell):
    """In a form that does not depend on the type that holds it."""
    if isinstance(cell, time):
        return datetime.combine(DAY, cell) - DAY
    if isinstance(cell, date) and not isinstance(cell, datetime):
        return datetime.combine(cell, time())
    return Decimal(str(cell)) if isinstance(cell, int | float) else cell


def edges_of(table, columns):
    """By value, with each node numbered where it first appears: formats spell ids differently."""
    rows = zip(*(table[name].to_pylist() for name in columns), strict=True)
    rows, numbers = sorted((*map(plain, row[2:]), *row[:2]) for row in rows), {}
    return [(*row[:3], *(numbers.setdefault(id, len(numbers)) for id in row[3:])) for row in rows]


def compiled(paths, one_by_one):
    """Added files get no options: the index knows its columns."""
    if not one_by_one:
        return uptrail.compile(paths, **COLUMNS)
    graph = uptrail.compile(paths[0], **COLUMNS)
    for path in paths[1:]:
        graph = uptrail.compile([graph, path])
    return graph


def outcome(paths, one_by_one):
    """The edges, or a message."""
    with warnings.catch_warnings(record=True) as heard:
        warnings.simplefilter("always")
        try:
            graph = compiled(paths, one_by_one)
        except ValueError as error:
            return None, str(error)
    traced = graph.trace(list(graph.nodes))
    edges = edges_of(traced, ["source", "target", "value", "end", "amount"])
    return edges, "; ".join(str(it.message) for it in heard)


def written(write, tables, folder, chance):
    """The paths of `tables`, each with its columns shuffled; `None` if the library cannot."""
    paths = [folder / str(chance.getrandbits(60)) for _ in tables]
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            for table, path in zip(tables, paths, strict=True):
                write(table.select(chance.sample(table.column_names, 5)), str(path))
    except KeyboardInterrupt:
        raise
    except BaseException:  # Polars and deltalake panic on some types.
        return None
    return paths


def all_writers():
    yield from WHOLE.items()
    for name, write in PARTITIONED.items():
        for by in COLUMNS.values():
            yield f"{name} by {by}", lambda table, path, write=write, by=by: write(table, path, by)


@pytest.mark.parametrize("seed", range(int(os.environ.get("UPTRAIL_SEEDS", len(VALUES)))))
def test_every_writer_gives_the_same_edges(seed, tmp_path):
    chance, table = random.Random(seed), random_table(seed)
    expected, cut = edges_of(table, COLUMNS.values()), chance.randrange(1, EDGES)
    right, wrong = 0, []
    for name, write in all_writers():
        if pa.types.is_duration(table["at"].type) and LOSE_DURATIONS.search(name):
            continue
        whole = written(write, [table], tmp_path, chance)
        parts = written(write, [table[:cut], table[cut:]], tmp_path, chance)
        for how, paths in [("whole", whole), ("together", parts), ("added", parts)]:
            if paths is None:
                continue
            edges, message = outcome(paths, how == "added")
            right += edges == expected
            if edges != expected and not CAUSES.search(message):
                wrong.append((name, how, message or (edges, expected)))
    assert not wrong
    assert right > len(WHOLE)

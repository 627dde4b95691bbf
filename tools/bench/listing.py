"""All paths whose values rise and whose amounts are 80% to 100% of the one before, beside DuckDB
and Ladybug. Loading is not timed. uptrail and DuckDB write the same columns to a CSV file, and
Ladybug only the rows of each path."""

import csv
import itertools
import json
import statistics
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import duckdb
import ladybug

from . import common
from .common import duration, uptrail
from .peering import FOLDER, RATIOS, ours

#: Each path, as the rows of its edges.
Paths = list[list[int]]

RECURSIVE = """
    WITH RECURSIVE p(nodes, "values", rows, amounts, t, v, a) AS (
        SELECT [source, target], [value], [r], [amount], t, v, a FROM e
        UNION ALL
        SELECT list_append(nodes, target), list_append("values", value), list_append(rows, r),
            list_append(amounts, amount), e.t, e.v, e.a
        FROM p JOIN e ON s = p.t AND e.v > p.v AND e.a <= p.a AND 5 * e.a >= 4 * p.a
        WHERE nodes[1] <> nodes[-1] AND NOT list_contains(nodes[2:], target)
    )
    SELECT nodes[1] AS source, nodes[-1] AS target, len(rows) AS hops,
        nodes, "values", rows, amounts
    FROM p
"""


def write_edges(index: Path) -> Path:
    """The columns of a trace, and beside them integers to compare."""
    nodes, edges, file = (FOLDER / name for name in ("nodes.parquet", "all.parquet", "e.parquet"))
    uptrail("count", "pairs", index, "--by=source", "--max-hops=1", "-o", nodes)
    uptrail("trace", index, "--from-file", nodes, "-o", edges)
    duckdb.execute(f"""
        COPY (
            WITH n AS (SELECT node, row_number() OVER () AS id FROM '{nodes}')
            SELECT x.id AS s, y.id AS t, row AS r, dense_rank() OVER (ORDER BY value) AS v,
                replace(amount::VARCHAR, '.', '')::BIGINT AS a, source, target, value, amount
            FROM '{edges}' JOIN n x ON x.node = source JOIN n y ON y.node = target
        ) TO '{file}'
    """)
    return file


def timed(query: Callable[[], Any]) -> tuple[float, Any]:
    """The median time of three runs, and what the last gave."""
    times = []
    for _ in range(3):
        start = time.perf_counter()
        result = query()
        times.append(time.perf_counter() - start)
    return statistics.median(times), result


def in_duckdb(file: Path) -> tuple[float, Paths]:
    output = FOLDER / "theirs.csv"
    with duckdb.connect() as connection:
        connection.execute(f"CREATE TABLE e AS FROM '{file}' ORDER BY s, v")
        # DuckDB is spared the zones of times.
        if connection.sql("SELECT value FROM e").types == ["TIMESTAMP WITH TIME ZONE"]:
            connection.execute("ALTER TABLE e ALTER value TYPE TIMESTAMP")
        seconds, _ = timed(lambda: connection.execute(f"COPY ({RECURSIVE}) TO '{output}'"))
    with output.open() as lines:
        return seconds, [json.loads(row["rows"]) for row in csv.DictReader(lines)]


def pattern(hops: int) -> str:
    """A pattern of variable length is filtered only after all paths are listed, so each length is
    spelled out."""
    chain = "".join(f"-[e{hop}:E]->(n{hop + 1}:N)" for hop in range(hops))
    tests = ["true"]
    for a, b in itertools.pairwise(f"e{hop}" for hop in range(hops)):
        tests += [f"{b}.v > {a}.v", f"{b}.a <= {a}.a", f"5 * {b}.a >= 4 * {a}.a"]
    twos = itertools.combinations(range(hops + 1), 2)
    tests += [f"n{a}.id <> n{b}.id" for a, b in twos if (a, b) != (0, hops)]
    rows = ", ".join(f"e{hop}.r" for hop in range(hops))
    return f"MATCH (n0:N){chain} WHERE {' AND '.join(tests)} RETURN [{rows}]"


def in_ladybug(file: Path, longest: int) -> tuple[float, Paths]:
    [(nodes,)] = duckdb.execute(f"SELECT max(greatest(s, t)) FROM '{file}'").fetchall()
    integers = FOLDER / "integers.parquet"
    duckdb.execute(f"COPY (SELECT s, t, r, v, a FROM '{file}') TO '{integers}'")
    with ladybug.Database(":memory:") as database, ladybug.Connection(database) as connection:
        connection.execute(f"""
            CREATE NODE TABLE N(id INT64 PRIMARY KEY);
            CREATE REL TABLE E(FROM N TO N, r INT64, v INT64, a INT64);
            UNWIND range(1, {nodes}) AS id CREATE (:N {{id: id}});
            COPY E FROM '{integers}';
        """)
        lengths = range(1, longest + 1)
        seconds, tables = timed(
            lambda: [connection.execute(pattern(it)).get_as_arrow() for it in lengths]
        )
        return seconds, [rows for table in tables for rows in table.column(0).to_pylist()]


def benchmark(file: Path, flags: list[str]) -> None:
    """Stops the benchmark unless all give the same paths."""
    index = FOLDER / "graph.upt"
    uptrail("compile", file, *flags, "-o", index)
    paths = sorted(json.loads(row["rows"]) for row in ours("list", index, *RATIOS))
    rings = len(ours("list", index, *RATIOS, "--rings"))
    seconds = common.median("list", index, *RATIOS, "-o", FOLDER / "ours.csv")
    common.header("Graph", "Engine", "All paths", "uptrail's lead", "Answers", text=2)
    common.row(file.name, "uptrail", duration(seconds), "", f"{len(paths):,}, with {rings} rings")
    edges, longest = write_edges(index), max(map(len, paths), default=1)
    for peer, run in [("duckdb", in_duckdb), ("ladybug", lambda it: in_ladybug(it, longest))]:
        their_seconds, theirs = run(edges)
        if sorted(theirs) != paths:
            raise SystemExit(f"{peer} lists {len(theirs)} paths, which are not uptrail's")
        common.row("", peer, duration(their_seconds), f"{their_seconds / seconds:.1f}×", "the same")

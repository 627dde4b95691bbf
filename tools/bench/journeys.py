"""The best journeys through a timetable, whose edges have ends, beside TGLib."""

import json
import shutil
from collections.abc import Callable
from pathlib import Path
from typing import Any

import duckdb
import numpy as np

from . import common
from .common import duration, uptrail
from .peering import FOLDER, Skipped, ours, run

Row = dict[str, str]


def _first_value(row: Row) -> int:
    return int(json.loads(row["values"])[0])


def _last_end(row: Row) -> int:
    return int(json.loads(row["ends"])[-1])


#: For each kind of `--path`, TGLib's function and the figure that it gives.
KINDS: dict[str, tuple[str, Callable[[Row], int]]] = {
    "earliest": ("earliest_arrival_times", _last_end),
    "latest-start": ("latest_departure_times", _first_value),
    "shortest-span": ("minimum_durations", lambda row: _last_end(row) - _first_value(row)),
    "fewest-hops": ("minimum_hops", lambda row: int(row["hops"])),
}


def as_integers(file: Path, flags: list[str]) -> Any:
    """Rows of source, target, value and duration, in the largest unit that keeps them whole."""
    folder = FOLDER / "export"
    shutil.rmtree(folder, ignore_errors=True)
    uptrail("export", file, *flags, "--format=parquet", "-o", folder)
    nodes, edges = f"'{folder}/nodes.parquet'", f"'{folder}/edges.parquet'"
    [(kind,)] = duckdb.execute(f"SELECT typeof(min(value)) FROM {edges}").fetchall()
    whole = "epoch_us" if kind.startswith(("DATE", "TIME", "INTERVAL")) else ""
    columns = duckdb.execute(f"""
        WITH n AS (SELECT id, dense_rank() OVER (ORDER BY node) AS node, level FROM {nodes})
        SELECT a.node AS s, b.node AS t, {whole}(value) AS v, {whole}(b.level) - v AS d
        FROM {edges} JOIN n a ON a.id = "from" JOIN n b ON b.id = "to"
        WHERE value IS NOT NULL ORDER BY v, d
    """).fetchnumpy()
    rows = np.column_stack([np.asarray(column) for column in columns.values()])
    if rows.dtype.kind != "i":
        raise SystemExit("TGLib takes whole numbers and times only")
    rows[:, 2] -= rows[:, 2].min()
    rows[:, 2:] //= max(1, np.gcd.reduce(rows[:, 2:], axis=None))
    rows[:, 2] += 1
    return rows


def benchmark(file: Path, flags: list[str], limit: float) -> None:
    """Stops the benchmark unless every journey is as good as TGLib's."""
    edges, index = as_integers(file, flags), FOLDER / "graph.upt"
    np.save(FOLDER / "edges.npy", edges)
    uptrail("compile", FOLDER / "edges.npy", "--value=3", "--duration=4", "-o", index)
    nodes = np.random.default_rng(1).permutation(np.unique(edges[:, :2])).tolist()
    origins, others = nodes[:40], nodes[:2000]
    common.header("Graph", "Journeys", "uptrail", "TGLib", "Answers", text=2)
    for kind, (function, figure) in KINDS.items():
        try:
            results = run(f"tglib-journeys-{function}", origins, others, limit)
        except Skipped as why:
            common.row(file.name, f"`--path={kind}`", "", why, "")
            continue
        expected = {
            (other, origin) if kind == "latest-start" else (origin, other): best
            for origin, row in results.answers
            for other, best in zip(others, row, strict=True)
            if other != origin
        }
        asked = FOLDER / "asked.csv"
        asked.write_text("source,target\n" + "".join(f"{s},{t}\n" for s, t in expected))
        query = ["query", index, asked, "--order=non-decreasing", f"--path={kind}"]
        for (pair, best), row in zip(expected.items(), ours(*query), strict=True):
            got = figure(row) if row["reachable"] == "true" else None
            if got != best:
                raise SystemExit(f"{kind}: TGLib gives {best} for {pair}, and uptrail {got}")
        seconds = common.median(*query, "-o", FOLDER / "ours.csv", runs=3)
        times = duration(seconds), duration(results.seconds * len(results.answers))
        common.row(file.name, f"`--path={kind}`", *times, f"{len(expected):,} agree")

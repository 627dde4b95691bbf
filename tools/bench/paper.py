"""Table 1 of Rotschield and Peterfreund on Ladybug: counting all increasing paths."""

import argparse
import contextlib
import csv
import shutil
import statistics
import time
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import ladybug

from . import common
from .common import WORK, uptrail

EDGES, EXPORT = WORK / "paper-edges.csv", WORK / "paper-export"
#: The paper's own speedups, on Neo4j. From 180 edges its baseline times out.
PUBLISHED = dict(
    zip(range(20, 180, 20), [0.13, 0.26, 0.39, 0.10, 0.50, 0.37, 16.5, 54.14], strict=True)
)

# No increasing path has more edges than the graph, so that bound cuts nothing off.
BASELINE = """
    MATCH (:Account)-[hops:TRANSFER* TRAIL 1..{edges}]->(:Account)
    WITH properties(rels(hops), 'amount') AS amounts
    WHERE amounts = list_sort(amounts) AND list_unique(amounts) = size(amounts)
    RETURN count(*)
"""
LEVELED = "MATCH (:Leveled {{kind: 'start'}})-[:STEP*1..{edges}]->(:Leveled) RETURN count(*)"


@dataclass
class Timing:
    """The mean milliseconds and the count, or why there are none."""

    millis: float | None = None
    paths: int | None = None
    failure: str = ""

    def __str__(self) -> str:
        return self.failure or f"{self.millis:,.1f}"


@contextlib.contextmanager
def engine(edges: int, limit: float) -> Iterator[Any]:
    database = ladybug.Database(":memory:", buffer_pool_size=8 << 30)
    with database, ladybug.Connection(database) as connection:
        connection.execute(f"CALL var_length_extend_max_depth = {max(edges, 30)}")
        connection.set_query_timeout(int(1000 * limit))
        yield connection


def repeat(connection: Any, query: str, runs: int) -> Timing:
    """Gives up at the first run that fails."""
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        try:
            [paths] = connection.execute(query).get_next()
        except RuntimeError as error:
            if "Interrupted" not in str(error) and "memory" not in str(error):
                raise
            return Timing(failure="timeout" if "Interrupted" in str(error) else "out of memory")
        times.append(1000 * (time.perf_counter() - start))
    return Timing(statistics.mean(times), paths)


def baseline(edges: int, runs: int, limit: float) -> Timing:
    with engine(edges, limit) as connection:
        connection.execute(f"""
            CREATE NODE TABLE Account(id INT64 PRIMARY KEY);
            CREATE REL TABLE TRANSFER(FROM Account TO Account, amount INT64);
            UNWIND range(0, 99) AS id CREATE (:Account {{id: id}});
            COPY TRANSFER FROM '{EDGES}' (HEADER = true);
        """)
        return repeat(connection, BASELINE.format(edges=edges), runs)


def leveled(edges: int, runs: int, limit: float) -> tuple[Timing, Timing]:
    """The build (the full export, and loading it) and the query."""
    shutil.rmtree(EXPORT, ignore_errors=True)
    with engine(edges, limit) as connection:
        start = time.perf_counter()
        uptrail("export", EDGES, "--form=full", "-o", EXPORT)
        script = (EXPORT / "load.ladybug.cypher").read_text()
        connection.execute(script.replace("FROM '", f"FROM '{EXPORT}/"))
        build = Timing(1000 * (time.perf_counter() - start))
        return build, repeat(connection, LEVELED.format(edges=edges), runs)


def ours(runs: int) -> Timing:
    """The whole process, from the CSV file."""
    command = ["count", "paths", EDGES, "-o", WORK / "answers.csv"]
    millis = 1000 * statistics.mean(uptrail(*command).seconds for _ in range(runs))
    with (WORK / "answers.csv").open() as file:
        return Timing(millis, int(next(csv.DictReader(file))["paths"]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=10)
    parser.add_argument("--limit", type=float, default=10, help="seconds for a query")
    args = parser.parse_args()
    names = ["Baseline query", "Leveled build", "Leveled query", "uptrail"]
    common.header("Edges", "Paths", *names[:3], "Speedup", "Paper's speedup", names[3], text=0)
    series: dict[str, list[tuple[float, float]]] = {name: [] for name in names}
    for edges in [*range(20, 301, 20), *range(600, 6001, 300)]:
        uptrail("generate", "paper", "--nodes=100", "--edges", edges, "--seed", edges, "-o", EDGES)
        base = baseline(edges, args.runs, args.limit) if edges <= 300 else Timing(failure="not run")
        (build, query), own = leveled(edges, args.runs, args.limit), ours(args.runs)
        if {base.paths, query.paths} - {None, own.paths}:
            raise SystemExit(f"{edges} edges: counts of {base.paths}, {query.paths}, {own.paths}")
        speedup = ""
        if base.millis and build.millis and query.millis:
            speedup = f"{base.millis / (build.millis + query.millis):.2f}×"
        published = f"{PUBLISHED[edges]}×" if edges in PUBLISHED else "timeout" * (edges <= 300)
        common.row(edges, f"{own.paths:,}", base, build, query, speedup, published, own)
        for name, timing in zip(names, [base, build, query, own], strict=True):
            series[name] += [(edges, timing.millis)] if timing.millis else []
        if query.failure:
            break

    drawing, axes = common.figure(1, 1, (7, 3.4))
    common.lines(axes, "edges among 100 nodes", "milliseconds", series.items())
    axes.axhline(1000 * args.limit, color="grey", linestyle=":", label="Time limit")
    axes.legend()
    common.save(drawing, "paper")


if __name__ == "__main__":
    main()

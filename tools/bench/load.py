"""Compiling CSV, beside DuckDB loading it into a table ordered by (source, value); and a hub."""

import argparse
import os
import statistics
import time

import duckdb
import numpy as np

from . import common
from .common import WORK, duration, uptrail


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edges", type=common.count, default="10M")
    parser.add_argument("--release", action="store_true", help="also time the last release")
    args = parser.parse_args()
    integers, texts, index = WORK / "integers.csv", WORK / "texts.csv", WORK / "load.upt"
    uptrail("generate", "skewed", "--edges", args.edges, "-o", integers)
    ids = ", ".join(f"'0x' || sha1({end}::VARCHAR) AS {end}" for end in ("source", "target"))
    duckdb.execute(f"COPY (SELECT {ids}, value FROM '{integers}') TO '{texts}'")

    # A million edges into one node and a million out of it, with alternating values.
    hub, even = WORK / "hub.npy", WORK / "even.npy"
    at = np.arange(1, 10**6 + 1, dtype=np.uint32)
    rows = np.vstack([np.c_[at, 0 * at, 2 * at], np.c_[0 * at, at + 10**6, 2 * at + 1]])
    np.save(hub, np.random.default_rng(1).permutation(rows))
    uptrail("generate", "uniform", "--edges", "2M", "--nodes", "2M", "-o", even)

    times: dict[object, list[float]] = {}
    for _ in range(5):
        for file in (integers, texts, hub, even):
            os.sync()
            times.setdefault(file, []).append(uptrail("compile", file, "-o", index).seconds)
        with duckdb.connect() as connection:
            start = time.perf_counter()
            connection.execute(f"CREATE TABLE e AS FROM '{integers}' ORDER BY source, value")
            times.setdefault("duckdb", []).append(time.perf_counter() - start)
    took = {name: statistics.median(runs) for name, runs in times.items()}

    size = common.short(args.edges)
    common.header("Compile", "Against", "Time", "Its time", "Ratio", text=2)
    for name, ours, other_name, other in [
        (f"{size} `skewed` rows of CSV", integers, f"DuckDB {duckdb.__version__}", "duckdb"),
        ("The same with 42-character ids", texts, "integer ids", integers),
        ("A hub with 1M edges in and 1M out", hub, "`uniform`, as many nodes and edges", even),
    ]:
        ratio = f"{took[ours] / took[other]:.2f}"
        common.row(name, other_name, duration(took[ours]), duration(took[other]), ratio)
    if args.release:
        files = (integers, texts, hub, even)
        common.beside_release({file.name: ["compile", file] for file in files}, index)
    for file in (integers, texts, index, hub, even):
        file.unlink()


if __name__ == "__main__":
    main()

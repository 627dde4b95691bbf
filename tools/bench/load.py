"""Compiling CSV, beside DuckDB loading it into a table ordered by (source, value); a hub; and
adding to an index."""

import argparse
import os
import statistics
import time
from pathlib import Path

import duckdb
import numpy as np

from . import common
from .common import WORK, duration, uptrail


def adding(edges: int) -> None:
    """One more edge for every hundred of an index, against compiling all from binary files."""
    old, new = WORK / "old.npy", WORK / "new.npy"
    index, added, whole = WORK / "old.upt", WORK / "added.upt", WORK / "whole.upt"
    uptrail("generate", "skewed", "--edges", edges, "-o", old)
    uptrail("generate", "skewed", "--edges", edges // 100, "--nodes", edges // 10, "-o", new)
    uptrail("compile", old, "-o", index)
    times: dict[Path, list[float]] = {added: [], whole: []}
    for _ in range(3):
        for first, output in [(index, added), (old, whole)]:
            output.unlink(missing_ok=True)
            os.sync()
            times[output].append(uptrail("compile", first, new, "-o", output).seconds)
    common.require_same(added, whole)
    ours, theirs = map(statistics.median, times.values())
    name = f"1% added to an index of {common.short(edges)} `skewed` edges"
    common.row(name, "all from `.npy`", duration(ours), duration(theirs), f"{ours / theirs:.2f}")
    for file in (old, new, index, added, whole):
        file.unlink()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edges", type=common.count, default="10M")
    parser.add_argument("--release", action="store_true", help="also time the last release")
    parser.add_argument("--index-edges", type=common.count, default="100M", help="to add to")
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
    adding(args.index_edges)
    if args.release:
        files = (integers, texts, hub, even)
        common.beside_release({file.name: ["compile", file] for file in files}, index)
    for file in (integers, texts, index, hub, even):
        file.unlink()


if __name__ == "__main__":
    main()

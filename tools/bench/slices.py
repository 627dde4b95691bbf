"""A graph in slices beside one index of the same edges: compiling it, adding a day to it, and a
batch of pairs in a third of its size."""

import argparse
import os
import shutil
import statistics
from pathlib import Path

import numpy as np

from . import common
from .common import WORK, Run, duration, megabytes, short, uptrail

FOLDER, COPY = WORK / "sliced", WORK / "sliced-copy"
ANSWERS = [WORK / "single.csv", WORK / "sliced.csv"]
#: The generator's values are at most this.
HIGHEST = 10**9
#: A run that takes longer is not repeated.
LONG_SECONDS = 13


def size_of(folder: Path) -> int:
    return sum(file.stat().st_size for file in folder.iterdir())


def generate_part(edges: int, nodes: int, seed: int, values: range) -> Path:
    """Edges of `skewed` whose values are moved into a range."""
    file = WORK / "part.npy"
    uptrail("generate", "skewed", "--edges", edges, "--nodes", nodes, "-o", file)
    table = np.load(file, mmap_mode="r+")
    column = table[table.dtype.names[2]] if table.dtype.names else table[:, 2]
    # Another seed would make other nodes the busy ones, so only the values are drawn anew.
    random = np.random.default_rng(seed)
    for start in range(0, edges, 10**7):
        piece = column[start : start + 10**7]
        piece[:] = random.integers(values.start, values.stop, len(piece))
    table.flush()
    return file


def adding(edges: int, whole: float) -> None:
    """`FOLDER` has so many edges of `skewed`, and one index of them took `whole` seconds."""
    day = HIGHEST // 100
    days = {
        "The next 1%": range(HIGHEST + 1, HIGHEST + day),
        "1% that falls in the last slice": range(HIGHEST - day, HIGHEST),
    }
    for name, values in days.items():
        part, times = generate_part(edges // 100, edges // 10, 1, values), []
        for _ in range(3):
            shutil.copytree(FOLDER, COPY, copy_function=os.link)
            os.sync()
            times.append(uptrail("compile", COPY, part, "-o", COPY).seconds)
            shutil.rmtree(COPY)
        seconds = statistics.median(times)
        common.row(f"{name}, added", duration(seconds), duration(whole), f"{seconds / whole:.3f}")
        part.unlink()


def compiled(graph: common.Graph, slice_edges: int) -> list[float]:
    """The seconds for one index, and for slices."""
    shutil.rmtree(FOLDER, ignore_errors=True)
    times = []
    outputs: list[list[object]] = [[graph.index], [FOLDER, "--slice-edges", slice_edges]]
    for output in outputs:
        os.sync()
        times.append(uptrail("compile", graph.edges, "-o", *output).seconds)
    return times


def asked(graph: common.Graph, pairs: Path, flags: list[str], limit: float) -> list[Run]:
    """One index with all memory, and the slices with a third of its size."""
    cap = graph.index.stat().st_size // 3
    budget = ["--memory", f"{cap * 2 // 3}B"]
    runs = [
        timed([graph.index, pairs, *flags, "-o", ANSWERS[0]], None, limit),
        timed([FOLDER, pairs, *flags, *budget, "-o", ANSWERS[1]], cap, limit),
    ]
    if all(run.seconds < limit for run in runs):
        common.require_same(*ANSWERS)
    return runs


def timed(query: list[object], cap: int | None, limit: float) -> Run:
    """The median of three runs after one that fills the page cache, or that one if it is long."""
    runs = [uptrail("query", *query, limit=limit, watch=True, heap_cap=cap)]
    if runs[0].seconds < min(LONG_SECONDS, limit):
        runs = [uptrail("query", *query, watch=True, heap_cap=cap) for _ in range(3)]
    return sorted(runs, key=lambda it: it.seconds)[len(runs) // 2]


def compare(shapes: list[str], edges: int, pairs: int, limit: float) -> None:
    rows = []
    for shape in shapes:
        graph = common.generate(shape, edges, pairs, compiled=False)
        whole, sliced = compiled(graph, edges // 10)
        if shape == "skewed":
            common.header(
                f"{short(edges)} edges in ten slices", "Time", "One index of all", "Ratio"
            )
            common.row("All compiled", duration(sliced), duration(whole), f"{sliced / whole:.2f}")
            adding(edges, whole)
        # Where lists grow long, all pairs go to the sweep, whose time grows with their number.
        count = pairs // 1000 if shape in ("dense", "grid") else pairs
        questions = [(count, list[str]())]
        if shape == "skewed":
            questions += [(pairs, ["--max-span=10000000"]), (pairs // 1000, ["--max-gap=10000000"])]
        for count, flags in questions:
            single, ours = asked(graph, common.head(graph.pairs, count), flags, limit)
            times = [
                duration(it.seconds) if it.seconds < limit else "stopped" for it in (ours, single)
            ]
            memory = [megabytes(it) for it in (ours.resident, graph.index.stat().st_size)]
            name = ", ".join(f"`{it}`" for it in [shape, *flags])
            rows.append(
                [name, short(count), *times, f"{ours.seconds / single.seconds:.1f}", *memory]
            )
        graph.remove()
    common.header("Graph", "Pairs", "Slices", "One index", "Ratio", "Resident", "Index")
    for cells in rows:
        common.row(*cells)


def huge(edges: int, pairs: int) -> None:
    """Grows a graph by ten parts in turn, since the disk need not hold its input then."""
    shutil.rmtree(FOLDER, ignore_errors=True)
    part_edges, nodes, runs = edges // 10, edges // 10, []
    for nth in range(10):
        values = range(nth * HIGHEST // 10, (nth + 1) * HIGHEST // 10)
        part = generate_part(part_edges, nodes, nth, values)
        inputs = [FOLDER, part] if nth else [part, "--slice-edges", edges // 20]
        runs.append(uptrail("compile", *inputs, "-o", FOLDER, watch=True))
        part.unlink()
    common.header(f"{short(edges)} edges, {megabytes(size_of(FOLDER))}", "Time", "Heap", "Resident")

    def report(name: str, runs: list[Run]) -> None:
        peaks = [max(it.heap for it in runs), max(it.resident for it in runs)]
        common.row(name, duration(sum(it.seconds for it in runs)), *map(megabytes, peaks))

    report("Compiled in ten additions", runs)
    file, drawn = WORK / "huge.csv", np.random.default_rng(0).integers(0, nodes, (pairs, 2))
    np.savetxt(file, drawn, "%d", ",", header="source,target", comments="")
    query = ["query", FOLDER, file, "--memory", "4GiB", "-o", ANSWERS[1]]
    report(f"{short(pairs)} pairs", [uptrail(*query, watch=True)])
    file.unlink()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--shapes", nargs="*", default=common.SHAPES)
    parser.add_argument("--edges", type=common.count, default="100M")
    parser.add_argument("--pairs", type=common.count, default="1M")
    parser.add_argument("--limit", type=float, default=600, help="seconds for one run")
    parser.add_argument("--huge", type=common.count, metavar="EDGES", help="one run, of that size")
    args = parser.parse_args()
    if args.huge:
        huge(args.huge, args.pairs)
    else:
        compare(args.shapes, args.edges, args.pairs, args.limit)
    shutil.rmtree(FOLDER)


if __name__ == "__main__":
    main()

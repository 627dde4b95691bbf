"""Other orders, windows, paths and hop limits against the default question; and Python."""

import argparse
import statistics
import subprocess
import sys

import numpy as np

from . import common
from .common import ROOT, WORK, duration

FROM_PYTHON = """
import statistics, sys, time
import numpy, pyarrow, uptrail
pairs = numpy.loadtxt(sys.argv[2], dtype="int64", delimiter=",", skiprows=1)
times = []
for _ in range(6):
    start = time.perf_counter()
    answers = uptrail.open(sys.argv[1]).reachable(pairs[:, 0], pairs[:, 1])
    times.append(time.perf_counter() - start)
print(statistics.median(times[1:]), answers.sum())
"""


def variants(shapes: list[str], edges: int) -> None:
    orders = ["non-decreasing", "decreasing", "non-increasing"]
    common.header("Shape", "Default", *(f"`{order}`" for order in orders), "Middle 80% of values")
    for shape in shapes:
        graph = common.generate(shape, edges)
        query = ["query", graph.index, graph.pairs, "-o", WORK / "answers.csv"]
        top = 1000 if shape == "tied" else 10**9
        window = [f"--min-value={top // 10}", f"--max-value={top // 10 * 9}"]
        others = [*([f"--order={order}"] for order in orders), window]
        default = common.median(*query, runs=3)
        ratios = [common.median(*query, *flags, runs=3) / default for flags in others]
        common.row(shape, duration(default), *(f"{ratio:.2f}" for ratio in ratios))


def carried(shapes: list[str], edges: int) -> None:
    """The same edges with ends, and ordered by a second column, in turns with the plain ones."""
    readings = [[], ["--duration=4"], ["--value=5"]]
    common.header("Shape", "A value alone", "With ends", "Two columns")
    for shape in shapes:
        file, pairs = WORK / "carried.npy", common.generate(shape, edges, compiled=False).pairs
        common.uptrail("generate", shape, "--edges", edges, "--durations", "--amounts", "-o", file)
        indexes = [WORK / f"carried-{nth}.upt" for nth in range(len(readings))]
        for index, flags in zip(indexes, readings, strict=True):
            common.uptrail("compile", file, "--value=3", *flags, "-o", index)
        queries = [["query", index, pairs, "-o", WORK / "answers.csv"] for index in indexes]
        runs = [[common.uptrail(*query).seconds for query in queries] for _ in range(5)]
        alone, *others = map(statistics.median, zip(*runs, strict=True))
        common.row(shape, duration(alone), *(f"{other / alone:.2f}" for other in others))
        for path in [file, *indexes]:
            path.unlink()


def details(edges: int) -> None:
    graph, answers = common.generate("skewed", edges), WORK / "answers.csv"
    command = common.median("query", graph.index, graph.pairs, "-o", answers)
    plain, yes = common.plain_pass(graph, answers), answers.read_text().count("true")
    common.header("On `skewed`", "Time", "Plain passes")
    for pairs, flag in [(10**4, "--path"), (10**4, "--path=earliest"), (10**5, "--max-hops=3")]:
        query = ["query", graph.index, common.head(graph.pairs, pairs), flag, "-o", answers]
        seconds = common.median(*query, runs=3)
        common.row(
            f"{common.short(pairs)} pairs, `{flag}`",
            duration(seconds),
            f"{seconds / plain.seconds:.0f}",
        )

    script = [sys.executable, "-c", FROM_PYTHON, str(graph.index), str(graph.pairs)]
    environment = common.python_with(ROOT, "current")
    seconds_text, yes_text = subprocess.check_output(script, text=True, env=environment).split()
    if int(yes_text) != yes:
        raise SystemExit("Python's answers differ from the command's")
    for name, seconds in [("the command", command), ("Python", float(seconds_text))]:
        common.row(f"1M pairs from {name}", duration(seconds), f"{seconds / plain.seconds:.1f}")


def tied_chain() -> None:
    common.header(
        "A chain of equal values, listed last edge first", "`reach --order non-decreasing`"
    )
    for length in (10**5, 10**6):
        at = np.arange(length, dtype=np.uint32)
        np.save(WORK / "chain.npy", np.c_[at + 1, at, 0 * at])
        common.uptrail("compile", WORK / "chain.npy", "-o", WORK / "chain.upt")
        reach = ["reach", WORK / "chain.upt", "--from", length, "-o", WORK / "answers.csv"]
        seconds = common.median(*reach, "--order=non-decreasing")
        if (WORK / "answers.csv").read_text().count("\n") != length + 1:
            raise SystemExit("the chain was not closed")
        common.row(f"{common.short(length)} edges", duration(seconds))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edges", type=common.count, default="10M")
    parser.add_argument("--shapes", nargs="*", default=common.SHAPES)
    args = parser.parse_args()
    variants(args.shapes, args.edges)
    carried(args.shapes, args.edges)
    details(args.edges)
    tied_chain()


if __name__ == "__main__":
    main()

"""The time of `--method auto` over that of the best forced method, on batches of every kind.

Then the time of growing batches under a gap. A few pairs are very hard to search there, and a batch
that takes much longer than a larger one shows that the planner has missed them.
"""

import argparse
import math
from pathlib import Path

import numpy as np

from . import common
from .common import WORK, uptrail

BATCHES = ["1 pair", "1k pairs", "1M pairs", "One to all", "All to one", "All no"]


def batches(graph: common.Graph) -> list[Path]:
    uptrail("query", graph.index, graph.pairs, "-o", WORK / "answers.csv")
    rows = (WORK / "answers.csv").read_text().splitlines()[1:]
    source, target, _ = next(row for row in rows if row.endswith("true")).split(",")
    nodes = np.unique(np.load(graph.edges)[:, :2]).tolist()
    made = {
        "one-to-all": [f"{source},{node}" for node in nodes],
        "all-to-one": [f"{node},{target}" for node in nodes],
        "all-no": [row.removesuffix(",false") for row in rows if row.endswith("false")],
    }
    for name, pairs in made.items():
        (WORK / f"{name}.csv").write_text("\n".join(["source,target", *pairs, ""]))
    sizes = [common.head(graph.pairs, 1), common.head(graph.pairs, 1000), graph.pairs]
    return [*sizes, *(WORK / f"{name}.csv" for name in made)]


def ratio(graph: common.Graph, pairs: Path) -> str:
    """Methods take turns, and each has its best time. One that is clearly slower is stopped."""
    best = dict.fromkeys(["auto", "sweep", "search"], math.inf)
    for turn in range(9):
        for method in [it for it in best if turn == 0 or best[it] < math.inf]:
            limit = None if method == "auto" else 1.5 * best["auto"] + 0.1
            flags = ["--method", method, "-o", WORK / f"{method}.csv", "--no-verify"]
            seconds = uptrail("query", graph.index, pairs, *flags, limit=limit).seconds
            best[method] = min(best[method], seconds)
            if seconds < math.inf:
                common.require_same(WORK / f"{method}.csv", WORK / "auto.csv")
        if turn * best["auto"] > 1.5:
            break
    forced = min(best["sweep"], best["search"])
    shown = "< 0.67" if forced == math.inf else f"{best['auto'] / forced:.2f}"
    return f"{shown} ({common.duration(best['auto'])})"


def growing_batches(edges: int) -> None:
    sizes, graph = [10, 100, 1000, 10**4, 10**6], common.generate("skewed", edges)
    common.header("Greatest gap", *(f"{common.short(size)} pairs" for size in sizes))
    for percent in [0.1, 0.2, 1]:
        flags = [f"--max-gap={percent * 10**7:.0f}", "-o", WORK / "auto.csv", "--no-verify"]
        times = (
            common.median("query", graph.index, common.head(graph.pairs, size), *flags, runs=3)
            for size in sizes
        )
        common.row(f"{percent}% of the range", *map(common.duration, times))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edges", type=common.count, default="10M")
    args = parser.parse_args()
    common.header("Shape", *BATCHES)
    for shape in common.SHAPES:
        graph = common.generate(shape, args.edges)
        common.row(shape, *(ratio(graph, pairs) for pairs in batches(graph)))
    growing_batches(args.edges)


if __name__ == "__main__":
    main()

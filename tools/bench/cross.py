"""All options in twos, on every shape and public graph, against a plain pass for each source.

A cell's load is its time, less that of the same command on one pair, over the time of one plain
pass for each distinct source, and for each hop where there is a limit. All cells go to cross.csv.
"""

import argparse
import csv
import itertools
import math
import re
from collections.abc import Iterator
from dataclasses import astuple, dataclass, fields
from pathlib import Path

import numpy as np

from . import common, subjects
from .common import WORK, duration, uptrail
from .subjects import Subject

HOPS = 4
#: Options of one kind exclude each other.
KINDS = {
    "order": ["non-decreasing", "decreasing", "up-down"],
    "path": ["path", "earliest", "shortest-span"],
}
OTHERS = ["window", "own-windows", "hops", "min-gap", "max-gap"]
OTHERS += ["amounts", "ratios", "avoid", "ends"]
REFUSED = [
    {"ends", "decreasing"},
    {"ends", "up-down"},
    {"up-down", "earliest"},
    {"up-down", "shortest-span"},
]


@dataclass
class Cell:
    graph: str
    options: str
    pairs: int
    seconds: float
    load: float
    #: If so, the time and the load are lower bounds.
    was_stopped: bool


def combinations() -> Iterator[tuple[str, str]]:
    for two in itertools.combinations([*itertools.chain(*KINDS.values()), *OTHERS], 2):
        if set(two) not in REFUSED and not any(set(two) <= set(it) for it in KINDS.values()):
            yield two


def flags_of(subject: Subject) -> dict[str, list[object]]:
    busiest = np.argsort(-np.bincount(subject.rows[:, 0]), kind="stable")[:10]
    np.savetxt(subject.file("avoid.txt"), busiest, fmt="%d")
    low, high = subject.range
    margin = subject.share(0.1)
    return {
        **{order: [f"--order={order}"] for order in KINDS["order"]},
        "path": ["--path"],
        "earliest": ["--path=earliest"],
        "shortest-span": ["--path=shortest-span"],
        "window": [f"--min-value={low + margin}", f"--max-value={high - margin}"],
        "hops": [f"--max-hops={HOPS}"],
        "min-gap": [f"--min-gap={max(1, subject.gap // 10)}"],
        "max-gap": [f"--max-gap={subject.gap}"],
        "amounts": ["--min-amount=10"],
        "ratios": ["--min-ratio=0.8", "--max-ratio=1"],
        "avoid": ["--avoid", subject.file("avoid.txt")],
    }


def cells_of(subject: Subject, count: int, limit: float, only: str) -> Iterator[Cell]:
    flags = flags_of(subject)
    files = [subject.write_pairs(subject.pairs(count, own), f"{own}") for own in (False, True)]
    one_pair = subject.write_pairs(subject.pairs(1), "one")
    passes = subject.plain_pass * len(np.unique(subject.pairs(count)[:, 0]))
    starting: dict[Path, float] = {}
    for two in combinations():
        name = " ".join(two)
        if not re.search(only, name):
            continue
        index = subject.index("ends" in two, bool({"amounts", "ratios"} & set(two)))
        output = ["-o", "/dev/null"]
        if index not in starting:
            starting[index] = common.median("query", index, one_pair, *output, runs=3)
        own_flags = [flag for option in two for flag in flags.get(option, [])]
        run = uptrail("query", index, files["own-windows" in two], *own_flags, *output, limit=limit)
        seconds = min(run.seconds, limit)
        load = (seconds - starting[index]) / (passes * (HOPS if "hops" in two else 1))
        yield Cell(subject.name, name, count, seconds, load, math.isinf(run.seconds))


def summarise(cells: list[Cell]) -> None:
    common.header("Graph", "Cells", "Median load", "Above 1", "Stopped", "Highest")
    for graph, group in itertools.groupby(cells, lambda cell: cell.graph):
        own = list(group)
        loads = [cell.load for cell in own]
        above, stopped = sum(it > 1 for it in loads), sum(cell.was_stopped for cell in own)
        common.row(graph, len(own), f"{np.median(loads):.2g}", above, stopped, f"{max(loads):.2g}")
    common.header("Graph", "The ten worst cells", "Pairs", "Time", "Load", text=2)
    for cell in sorted(cells, key=lambda cell: -cell.load)[:10]:
        mark = "> " * cell.was_stopped
        figures = [f"{cell.pairs:,}", mark + duration(cell.seconds), f"{mark}{cell.load:.2g}"]
        common.row(cell.graph, cell.options, *figures)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edges", type=common.count, default="1M", help="of each shape")
    parser.add_argument("--graphs", nargs="*", choices=[*common.SHAPES, *subjects.PUBLIC])
    parser.add_argument("--pairs", nargs="*", type=common.count, default=[10**3, 10**5])
    parser.add_argument("--only", default="", help="a pattern for the names of the two options")
    parser.add_argument("--limit", type=float, default=60, help="seconds for a cell")
    args = parser.parse_args()
    cells: list[Cell] = []
    with (WORK / "cross.csv").open("w", buffering=1) as file:
        table = csv.writer(file)
        table.writerow(field.name for field in fields(Cell))
        for name in args.graphs or [*common.SHAPES, *subjects.public_names()]:
            subject = subjects.load(name, args.edges)
            for count in args.pairs:
                for cell in cells_of(subject, count, args.limit, args.only):
                    table.writerow(astuple(cell))
                    cells.append(cell)
            subject.remove()
    summarise(cells)


if __name__ == "__main__":
    main()

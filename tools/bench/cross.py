"""All options in twos, on every shape and public graph, against a plain pass for each source.

A cell's load is its time, less that of the same command on one pair, over the time of one plain
pass for each distinct source, and for each hop where there is a limit. A cell that is above 1 and
asks for more than a plain pass gives is also set against the textbook method for its question, run
once for each source, and a sample of its answers is checked. A cell that passes the time limit is
measured on the pairs of a share of its sources. All cells go to cross.csv.
"""

import argparse
import csv
import itertools
import math
import re
import statistics
from collections.abc import Iterator
from dataclasses import astuple, dataclass, fields
from functools import cache
from pathlib import Path

import numpy as np

from . import common, subjects, textbook
from .common import WORK, duration, uptrail
from .subjects import Subject

HOPS = 4
LABELS = 3
#: Options of one kind exclude each other.
KINDS = {
    "order": ["non-decreasing", "decreasing", "up-down"],
    "path": ["path", "earliest", "shortest-span"],
}
OTHERS = ["window", "own-windows", "hops", "min-gap", "max-gap"]
OTHERS += ["amounts", "ratios", "avoid", "ends", "max-span", "only-label", "same-label"]
REFUSED = [
    {"ends", "decreasing"},
    {"ends", "up-down"},
    {"up-down", "max-span"},
    {"up-down", "earliest"},
    {"up-down", "shortest-span"},
]


#: What a plain pass, with a test or two more in its loop, does not give.
BEYOND_A_PASS = {*KINDS["path"], "up-down", "max-gap", "max-span", "ratios", "same-label"}
#: A batch that passes the limit keeps one of so many sources, again and again.
THINNING = 4
#: The textbook runs from so many sources. If each row has a window, it takes no more than so many.
SAMPLED_SOURCES, SAMPLED_ROWS = 12, 24
#: If it takes longer for them, it is counted as if it had ended then.
TEXTBOOK_SECONDS = 6
#: A cell that is quicker than this, and above 1, is the median of three runs.
NOISY_SECONDS = 0.2


@dataclass
class Cell:
    graph: str
    options: str
    pairs: int
    #: The share of the sources that was measured. The seconds are for all.
    share: float
    seconds: float
    load: float
    #: The same against the textbook method, if the cell was set against that.
    textbook_load: float | None = None

    @property
    def fair_load(self) -> float:
        return self.load if self.textbook_load is None else self.textbook_load


def combinations() -> Iterator[tuple[str, str]]:
    for two in itertools.combinations([*itertools.chain(*KINDS.values()), *OTHERS], 2):
        if set(two) not in REFUSED and not any(set(two) <= set(it) for it in KINDS.values()):
            yield two


def labels_of(two: tuple[str, str]) -> int:
    return LABELS * any(option.endswith("-label") for option in two)


def flags_of(subject: Subject) -> dict[str, list[str]]:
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
        "max-span": [f"--max-span={subject.share(0.1)}"],
        "only-label": ["--only-label=0", "--only-label=1"],
        "same-label": ["--same-label"],
        "amounts": ["--min-amount=10"],
        "ratios": ["--min-ratio=0.8", "--max-ratio=1"],
        "avoid": [f"--avoid={subject.file('avoid.txt')}"],
    }


class Batch:
    """Some pairs of a graph, and the measuring of cells on them."""

    def __init__(self, subject: Subject, count: int, limit: float) -> None:
        self.subject, self.count, self.limit = subject, count, limit
        self.flags = flags_of(subject)
        self.sources = np.unique(subject.pairs(count)[:, 0])
        np.random.default_rng(2).shuffle(self.sources)

    @cache  # noqa: B019
    def file(self, own_windows: bool, sources: int) -> Path:
        """The pairs of the first so many sources."""
        pairs = self.subject.pairs(self.count, own_windows)
        kept = pairs[np.isin(pairs[:, 0], self.sources[:sources])]
        return self.subject.write_pairs(kept, f"{own_windows}-{sources}")

    @cache  # noqa: B019
    def starting(self, index: Path) -> float:
        one_pair = self.subject.write_pairs(self.subject.pairs(1), "one")
        return common.median("query", index, one_pair, "-o", "/dev/null", runs=3)

    def measure(self, two: tuple[str, str]) -> Cell:
        subject, sources = self.subject, len(self.sources)
        index = subject.index("ends" in two, bool({"amounts", "ratios"} & set(two)), labels_of(two))
        flags = [flag for option in two for flag in self.flags.get(option, [])]

        def run(output: object = "/dev/null", limit: float | None = None) -> float:
            pairs = self.file("own-windows" in two, sources)
            whole = uptrail("query", index, pairs, *flags, "-o", output, limit=limit).seconds
            return whole - self.starting(index)

        while math.isinf(seconds := run(limit=self.limit if sources > SAMPLED_SOURCES else None)):
            sources = max(SAMPLED_SOURCES, sources // THINNING)
        passes = sources * subject.plain_pass * (HOPS if "hops" in two else 1)
        if passes < seconds < NOISY_SECONDS:
            seconds = statistics.median([seconds, run(), run()])
        share = sources / len(self.sources)
        cell = Cell(
            subject.name, " ".join(two), self.count, share, seconds / share, seconds / passes
        )
        if cell.load > 1 and BEYOND_A_PASS & set(two):
            run(output=subject.file("answers.csv"))
            cell.textbook_load = seconds / (sources * self.textbook_seconds(two, flags))
        return cell

    def textbook_seconds(self, two: tuple[str, str], flags: list[str]) -> float:
        sample = ", ".join(f"'{source}'" for source in self.sources[:SAMPLED_SOURCES])
        rows = f"WHERE source IN ({sample})" + f" LIMIT {SAMPLED_ROWS}" * ("own-windows" in two)
        claims = textbook.claims_in(self.subject.file("answers.csv"), flags, rows)
        return textbook.check(
            self.subject, flags, claims, "ends" in two, labels_of(two), TEXTBOOK_SECONDS
        )


def summarise(cells: list[Cell]) -> None:
    common.header("Graph", "Median load", "Above 1", "And above the textbook", "Highest", "Thinned")
    groups = [(graph, list(own)) for graph, own in itertools.groupby(cells, lambda it: it.graph)]
    for graph, own in [*groups, (f"All {len(cells):,} cells", cells)]:
        loads, fair_loads = [cell.load for cell in own], [cell.fair_load for cell in own]
        above = [sum(load > 1 for load in some) for some in (loads, fair_loads)]
        thinned = sum(cell.share < 1 for cell in own)
        common.row(graph, f"{np.median(loads):.2g}", *above, f"{max(fair_loads):.2g}", thinned)
    common.header("Graph", "The ten worst cells", "Pairs", "Time", "Load", "Fair load", text=2)
    for cell in sorted(cells, key=lambda cell: -cell.fair_load)[:10]:
        loads = [cell.load, cell.fair_load]
        figures = [f"{cell.pairs:,}", duration(cell.seconds), *(f"{it:.3g}" for it in loads)]
        common.row(cell.graph, cell.options, *figures)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edges", type=common.count, default="1M", help="of each shape")
    parser.add_argument("--graphs", nargs="*", choices=[*common.SHAPES, *subjects.PUBLIC])
    parser.add_argument("--pairs", nargs="*", type=common.count, default=[10**3, 10**5])
    parser.add_argument("--only", default="", help="a pattern for the names of the two options")
    parser.add_argument("--limit", type=float, default=60, help="seconds for one run")
    args = parser.parse_args()
    cells: list[Cell] = []
    with (WORK / "cross.csv").open("w", buffering=1) as file:
        table = csv.writer(file)
        table.writerow(field.name for field in fields(Cell))
        for name in args.graphs or [*common.SHAPES, *subjects.public_names()]:
            subject = subjects.load(name, args.edges)
            for count in args.pairs:
                batch = Batch(subject, count, args.limit)
                for two in combinations():
                    if re.search(args.only, " ".join(two)):
                        cells.append(batch.measure(two))
                        table.writerow(astuple(cells[-1]))
            subject.remove()
    summarise(cells)


if __name__ == "__main__":
    main()

"""Closeness and betweenness beside TGLib, on one thread each, and distances beside paths.

TGLib's time is that of a sample of the sources, times all of them. Its loading is not timed.
Its closeness of each sampled source must be ours.
"""

import argparse
import math
import statistics
from collections.abc import Sequence

import numpy as np

from . import common, subjects
from .common import duration, uptrail
from .peering import FOLDER, ours, run
from .subjects import Subject

#: Each measure of closeness, with TGLib's name for it.
CLOSENESS = {"hops": "Minimum_Hops", "span": "Fastest", "arrival": "Earliest_Arrival"}
#: Each measure of distance, with the kind of path that is best at it.
PATHS = {
    "hops": "fewest-hops",
    "earliest": "earliest",
    "latest-start": "latest-start",
    "span": "shortest-span",
}


def in_turns(*commands: Sequence[object]) -> list[float]:
    """The median of three runs of each, or one run where they take long."""
    turns: list[list[float]] = []
    while len(turns) < 3 and sum(map(sum, turns)) < 10:
        turns.append([uptrail(*it, "-o", FOLDER / "ours.csv").seconds for it in commands])
    return list(map(statistics.median, zip(*turns, strict=True)))


def tglib_seconds(subject: Subject, measure: str, command: list[object], limit: float) -> float:
    """For all sources. It stops the benchmark unless `command` gives the same closeness."""
    sources = np.random.default_rng(1).permutation(subject.ends[0]).tolist()
    results = run(f"tglib-closeness-{CLOSENESS[measure]}", sources, [], limit)
    closeness = {int(row["node"]): float(row["closeness"]) for row in ours(*command)}
    for source, [theirs] in results.answers:
        if not math.isclose(closeness[source], theirs, rel_tol=1e-9):
            raise SystemExit(
                f"{measure}: {source} has {theirs}, and in uptrail {closeness[source]}"
            )
    return results.seconds * len(sources)


def centralities(subject: Subject, limit: float) -> None:
    def row(name: str, command: list[object], rival: float) -> None:
        one, two = in_turns([*command, "--threads=1"], [*command, "--threads=2"])
        leads = f"{float(f'{rival / one:.2g}'):,.0f}×", f"{one / two:.2f}"
        common.row(name, duration(one), f"~{duration(rival)}", *leads)

    common.header(f"On {subject.name}", "One thread", "TGLib", "Lead", "Gain of a second thread")
    np.save(FOLDER / "edges.npy", subject.rows[:, :3])
    rivals = {}
    for measure in CLOSENESS:
        # TGLib counts arrivals from zero.
        command: list[object] = [
            "closeness",
            subject.index(),
            f"--measure={measure}",
            "--min-value=0",
        ]
        rivals[measure] = tglib_seconds(subject, measure, command, limit)
        row(f"`closeness --measure {measure}`", command, rivals[measure])
    row("`betweenness`, beside closeness by hops", ["betweenness", subject.index()], rivals["hops"])


def distances(subject: Subject) -> None:
    common.header("A million pairs", "`distances`", "`query --path`", "Ratio")
    asked = [subject.index(), subject.write_pairs(subject.pairs(10**6), "asked")]
    for measure, path in PATHS.items():
        seconds, by_paths = in_turns(
            ["distances", *asked, f"--measure={measure}"], ["query", *asked, f"--path={path}"]
        )
        common.row(
            f"`--measure {measure}`",
            duration(seconds),
            duration(by_paths),
            f"{seconds / by_paths:.2f}",
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--graph", choices=[*common.SHAPES, *subjects.PUBLIC])
    parser.add_argument("--edges", type=common.count, default="300k", help="of a shape")
    parser.add_argument("--limit", type=float, default=20, help="seconds for TGLib on a measure")
    args = parser.parse_args()
    FOLDER.mkdir(exist_ok=True)
    subject = subjects.load(args.graph or [*subjects.public_names(), "skewed"][0], args.edges)
    centralities(subject, args.limit)
    distances(subject)
    subject.remove()


if __name__ == "__main__":
    main()

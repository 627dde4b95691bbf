"""Rings, traces, lists and each seed's reach, each against the command that it is closest to."""

import argparse
import os
import statistics
from pathlib import Path

import numpy as np

from . import common, subjects
from .common import WORK, duration, uptrail
from .subjects import Subject

OUTPUT = WORK / "answers.csv"


def in_turns(*commands: list[object]) -> list[float]:
    """The median time of each."""
    runs = [[uptrail(*it, "-o", OUTPUT).seconds for it in commands] for _ in range(3)]
    return [statistics.median(times) for times in zip(*runs, strict=True)]


def rows_written() -> int:
    with OUTPUT.open("rb") as lines:
        return sum(1 for _ in lines) - 1


def rings(subject: Subject, pairs: Path) -> None:
    for flags in [[], [f"--max-gap={subject.gap}"]]:
        index = subject.index()
        theirs, ours = in_turns(["query", index, pairs, *flags], ["rings", index, *flags])
        name = " ".join(["rings", *flags])
        common.row(f"`{name}`", rows_written(), duration(ours), f"{ours / theirs:.2f} of 1M pairs")


def traces(subject: Subject, ends: dict[str, list[int]]) -> None:
    for name, (source, target) in ends.items():
        for flags in [[], [f"--max-gap={subject.gap}"]]:
            command = ["trace", subject.index(), "--from", source, "--to", target, *flags]
            seconds = statistics.median(besides_writing(command) for _ in range(3))
            title = f"`{' '.join(['trace', *flags])}`, {name}, besides writing"
            passes = f"{seconds / subject.plain_pass:.1f} plain passes"
            common.row(title, rows_written(), duration(seconds), passes)


def besides_writing(command: list[object]) -> float:
    run = uptrail(*command, "--stats", "-o", OUTPUT)
    [line] = [line for line in run.stderr.splitlines() if line.split()[:2] == ["time", "write"]]
    return run.seconds - float(line.split()[2])


def lists(subject: Subject, pairs: Path, ends: dict[str, list[int]]) -> None:
    choices = {name: ["--from", source, "--to", target] for name, (source, target) in ends.items()}
    choices["all paths"] = []
    for name, flags in choices.items():
        theirs, ours = in_turns(
            ["query", subject.index(), pairs], ["list", subject.index(), *flags]
        )
        rate = rows_written() / ours / (10**6 / theirs)
        common.row(
            f"`list`, {name}", rows_written(), duration(ours), f"{rate:.2f} of `query`'s rate"
        )


def farms(folder: Path) -> None:
    index = WORK / "cattle.upt"
    uptrail("compile", folder / "cattle.csv.gz", "--value=t", "-o", index)
    flags = ["--order=non-decreasing", "--min-value=2005-08-02", "--max-value=2005-10-31"]
    each = ["reach", index, "--each", "--from-file", folder / "cattle.chains.csv", *flags]
    theirs, ours = in_turns(["count", "pairs", index, "--by=source", *flags], each)
    against = f"{ours / theirs:.1f} of `count pairs --by source`"
    common.row("`reach --each`, all farms of Cattle", rows_written(), duration(ours), against)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edges", type=common.count, default="10M")
    subject = subjects.load("skewed", parser.parse_args().edges)
    pairs = subject.write_pairs(subject.pairs(10**6), "pairs")
    uptrail("query", subject.index(), pairs, f"--max-gap={subject.gap}", "-o", OUTPUT)
    joined = next(line for line in OUTPUT.read_text().splitlines() if line.endswith("true"))
    ends = {
        "a random pair": [int(end) for end in joined.split(",")[:2]],
        "the two largest hubs": np.argsort(-np.bincount(subject.rows[:, 0]))[:2].tolist(),
    }
    common.header("Command", "Rows", "Time", "That is")
    rings(subject, pairs)
    traces(subject, ends)
    lists(subject, pairs, ends)
    subject.remove()
    if subjects.public_names():
        farms(Path(os.environ["UPTRAIL_PUBLIC_DATA"]))


if __name__ == "__main__":
    main()

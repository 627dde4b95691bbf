"""What `--max-span` and `--same-label` cost, against the same command without them, in turns."""

import argparse
import statistics
from collections.abc import Iterator
from dataclasses import replace

from . import common, rules, subjects
from .common import duration, uptrail
from .rules import DAY, Question
from .subjects import Subject

RUNS = 7


def on_a_shape(subject: Subject) -> Iterator[Question]:
    for share in (0.01, 0.1, 0.5):
        name = f"`query --max-span`, {share:.0%} of the range"
        yield Question(name, [f"--max-span={subject.share(share)}"])
    for labels in (3, 1000, 10**6):
        yield Question(f"`query --same-label`, {labels:,} labels", ["--same-label"], labels=labels)


def on_seconds() -> Iterator[Question]:
    for command, pairs in (("query", "random"), ("rings",) * 2, ("count pairs",) * 2):
        for words, days in (("day", 1), ("week", 7), ("month", 30)):
            name = f"`{command} --max-span`, a {words}"
            yield Question(name, [f"--max-span={days * DAY}"], pairs=pairs)


def measure(subject: Subject, question: Question, threads: int) -> None:
    both = [
        rules.command_of(subject, it, threads) for it in (question, replace(question, flags=[]))
    ]
    files = rules.files_of(subject, question)
    turns = [[uptrail(*command, *files).seconds for command in both] for _ in range(RUNS)]
    seconds, without = map(statistics.median, zip(*turns, strict=True))
    if question.has_pairs:
        rules.check(subject, question, both[0])
    times = [duration(seconds), duration(without), f"{seconds / without:.1f}"]
    common.row(subject.name, question.name, *times)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edges", type=common.count, default="10M", help="of the shape")
    parser.add_argument("--threads", type=int, default=2)
    args = parser.parse_args()
    common.header("Graph", "Command", "Time", "Without the option", "Ratio", text=2)
    for name in ["skewed", *subjects.public_names()[:1]]:
        subject = subjects.load(name, args.edges)
        for question in on_seconds() if name in subjects.PUBLIC else on_a_shape(subject):
            measure(subject, question, args.threads)
        subject.remove()


if __name__ == "__main__":
    main()

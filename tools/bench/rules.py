"""Each question on each graph, whole process, in plain passes. The textbook checks samples."""

import argparse
import math
import statistics
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from . import common, subjects, textbook
from .common import UPTRAIL, duration, uptrail
from .subjects import Subject

DAY = 86400
#: The check adds so many sources to a batch, each with so many targets. It also takes the first
#: rows of the batch itself.
PROBED_SOURCES, PROBED_TARGETS, FIRST_ROWS = 4, 500, 12


@dataclass
class Question:
    name: str
    flags: list[str] = field(default_factory=list)
    count: int = 10**6
    #: Whether the pairs are `random`, have `windows` too, or are `selves`. Or else the words of a
    #: command that takes none.
    pairs: str = "random"
    ends: bool = False
    labels: int = 0

    @property
    def has_pairs(self) -> bool:
        return self.pairs in ("random", "windows", "selves")


def gap(gap: int, name: str = "") -> Question:
    return Question(name or f"`--max-gap {gap:,}`", [f"--max-gap={gap}"])


def zigzag(order: str) -> Question:
    return Question(f"`--order {order}`", [f"--order={order}"])


def table_questions(subject: Subject) -> list[Question]:
    """Those that every graph is asked."""
    ratios = ["--min-ratio=0.8", "--max-ratio=1"]
    return [
        Question("Plain"),
        gap(subject.gap, "Gap"),
        Question("Zigzag", ["--order=up-down"]),
        Question("6 hops", ["--max-hops=6"]),
        Question("Own windows", pairs="windows"),
        Question("Ratios, 100k", ratios, 10**5),
        Question("Shortest span, 10k", ["--path=shortest-span"], 10**4),
    ]


def of_all_nodes(command: str, *flags: str) -> Question:
    return Question(f"`{' '.join([command, *flags])}`", list(flags), pairs=command)


def counted(*flags: str) -> Question:
    return of_all_nodes("count pairs", *flags)


def counted_gaps(*gaps: int) -> list[Question]:
    return [counted(), *(counted(f"--max-gap={gap}") for gap in gaps)]


WITH_ENDS = Question("With ends", ends=True)
FURTHER_QUESTIONS = {
    "skewed": [WITH_ENDS, gap(10**6), gap(10**8), zigzag("down-up"), zigzag("alternating")],
    "uniform": [WITH_ENDS],
    "dense": [Question("Every node with itself", pairs="selves")],
    "grid": [WITH_ENDS],
    "MathOverflow": [
        Question("Earliest paths", ["--path=earliest"]),
        *map(gap, [DAY, 7 * DAY, 30 * DAY]),
        *counted_gaps(DAY, 7 * DAY, 30 * DAY),
        counted("--max-hops=4"),
        counted("--order=up-down"),
    ],
    "SFHH": counted_gaps(20, 300, 3600),
}


def pairs_of(subject: Subject, question: Question) -> Any:
    if question.pairs == "selves":
        return np.repeat(np.union1d(*subject.ends)[:, None], 2, axis=1)
    return subject.pairs(question.count, question.pairs == "windows")


def timed(programs: list[Path], command: list[object], limit: float) -> list[float]:
    """For each program the median of some runs in turns, which are fewer the longer they take."""
    first = uptrail(*command, limit=limit, program=programs[0]).seconds
    if math.isinf(first):
        return [first]
    runs = [[first], *([uptrail(*command, limit=limit, program=it).seconds] for it in programs[1:])]
    counts = [1 if own[0] > 8 else 3 if own[0] > 1 else 11 for own in runs]
    for turn in range(1, max(counts)):
        for program, own, count in zip(programs, runs, counts, strict=True):
            if turn < count:
                own.append(uptrail(*command, program=program).seconds)
    return [statistics.median(own) for own in runs]


def check(subject: Subject, question: Question, command: list[object]) -> None:
    """Asks the batch again with probes at its end, so that they get the same plan."""
    pairs = pairs_of(subject, question)
    probes = np.repeat(pairs[-PROBED_SOURCES:], PROBED_TARGETS, axis=0)
    probes[:, 1] = np.random.default_rng(2).choice(subject.ends[1], len(probes))
    answers = subject.file("answers.csv")
    uptrail(*command, subject.write_pairs(np.vstack([pairs, probes]), "probed"), "-o", answers)
    parts = [f"LIMIT {FIRST_ROWS}", f"OFFSET {len(pairs)}"]
    claims = [textbook.claims_in(answers, question.flags, rows) for rows in parts]
    textbook.check(subject, question.flags, np.vstack(claims), question.ends, question.labels)


def command_of(subject: Subject, question: Question, threads: int) -> list[object]:
    """Without its file of pairs, if it takes one."""
    index = subject.index(question.ends, "--min-ratio=0.8" in question.flags, question.labels)
    words = ["query"] if question.has_pairs else question.pairs.split()
    return [*words, index, "--threads", threads, *question.flags]


def files_of(subject: Subject, question: Question) -> list[object]:
    asked = (
        [subject.write_pairs(pairs_of(subject, question), "asked")] if question.has_pairs else []
    )
    return [*asked, "-o", subject.file("answers.csv")]


def measure(subject: Subject, question: Question, args: argparse.Namespace) -> float:
    """Prints a row, and returns the seconds."""
    command = command_of(subject, question, args.threads)
    programs = [UPTRAIL, *([common.release(args.release)] if args.release else [])]
    seconds, *theirs = timed(programs, [*command, *files_of(subject, question)], args.limit)
    if math.isinf(seconds):
        common.row(subject.name, question.name, f"> {duration(args.limit)}")
        return seconds
    if question.has_pairs and not args.no_check:
        check(subject, question, command)
    gains = [f"{'> ' * math.isinf(it)}{min(it, args.limit) / seconds:.2f}" for it in theirs]
    passes = f"{seconds / subject.plain_pass:,.0f}"
    common.row(subject.name, question.name, duration(seconds), passes, *gains)
    return seconds


def chart(times: dict[str, dict[str, float]]) -> None:
    """A row of dots for each question, a colour for each graph."""
    drawing, axes = common.figure(1, 1, (7, 3.6))
    for (graph, seconds), marker in zip(times.items(), "os^Dv<>PX*hp8d", strict=False):
        axes.semilogx(list(seconds.values()), list(seconds), marker, label=graph, alpha=0.85)
    axes.invert_yaxis()
    axes.grid(alpha=0.3)
    axes.xaxis.set_major_formatter(lambda seconds, _: duration(seconds))
    axes.set_xlabel("the whole process, for 1M pairs unless said")
    drawing.legend(loc="outside right center", frameon=False)
    common.save(drawing, "questions")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edges", type=common.count, default="10M", help="of each shape")
    parser.add_argument("--graphs", nargs="*", choices=[*common.SHAPES, *subjects.PUBLIC])
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--limit", type=float, default=120, help="seconds for a question")
    parser.add_argument("--no-check", action="store_true")
    parser.add_argument("--release", metavar="COMMIT", help="also time that release, in turns")
    args = parser.parse_args()
    names = args.graphs or ["skewed", "uniform", "dense", "grid", *subjects.public_names()[:3]]
    times: dict[str, dict[str, float]] = {}
    common.header(
        "Graph", "Question", "Time", "Plain passes", *["Gain"] * bool(args.release), text=2
    )
    for name in names:
        subject = subjects.load(name, args.edges)
        common.row(name, "One plain pass", duration(subject.plain_pass), 1)
        times[name] = {it.name: measure(subject, it, args) for it in table_questions(subject)}
        for question in FURTHER_QUESTIONS.get(name, []):
            measure(subject, question, args)
        subject.remove()
    chart(times)


if __name__ == "__main__":
    main()

"""Each question on each graph, whole process, in plain passes. The textbook checks samples."""

import argparse
import math
import statistics
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from . import common, subjects, textbook
from .common import duration, uptrail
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
    #: Whether the pairs are `random`, have `windows` too, or are all `selves`.
    pairs: str = "random"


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


FURTHER_QUESTIONS = {
    "skewed": [gap(10**6), gap(10**8), zigzag("down-up"), zigzag("alternating")],
    "dense": [Question("Every node with itself", pairs="selves")],
    "MathOverflow": [gap(DAY), gap(7 * DAY), gap(30 * DAY)],
}
#: The gaps under which pairs are counted.
COUNTED_GAPS = {"MathOverflow": [DAY, 7 * DAY, 30 * DAY], "SFHH": [20, 300, 3600]}


def pairs_of(subject: Subject, question: Question) -> Any:
    if question.pairs == "selves":
        return np.repeat(np.union1d(*subject.ends)[:, None], 2, axis=1)
    return subject.pairs(question.count, question.pairs == "windows")


def timed(command: list[object], limit: float) -> float:
    """The median of three runs, or of one if it is slow."""
    first = uptrail(*command, limit=limit).seconds
    others = [uptrail(*command).seconds for _ in range(2 if first < 3 else 0)]
    return statistics.median([first, *others])


def check(subject: Subject, question: Question, pairs: Any, command: list[object]) -> None:
    """Asks the batch again with probes at its end, so that they get the same plan."""
    probes = np.repeat(pairs[-PROBED_SOURCES:], PROBED_TARGETS, axis=0)
    probes[:, 1] = np.random.default_rng(2).choice(subject.ends[1], len(probes))
    answers = subject.file("answers.csv")
    uptrail(*command, subject.write_pairs(np.vstack([pairs, probes]), "probed"), "-o", answers)
    parts = [f"LIMIT {FIRST_ROWS}", f"OFFSET {len(pairs)}"]
    claims = [textbook.claims_in(answers, question.flags, rows) for rows in parts]
    textbook.check(subject, question.flags, np.vstack(claims))


def measure(subject: Subject, question: Question, args: argparse.Namespace) -> float:
    """Prints a row, and returns the seconds."""
    pairs, answers = pairs_of(subject, question), subject.file("answers.csv")
    index = subject.index(amounts="--min-ratio=0.8" in question.flags)
    command = ["query", index, "--threads", args.threads, *question.flags]
    seconds = timed([*command, subject.write_pairs(pairs, "asked"), "-o", answers], args.limit)
    if math.isinf(seconds):
        common.row(subject.name, question.name, f"> {duration(args.limit)}", "", "")
        return seconds
    yes = answers.read_text().count("true") / len(pairs)
    if not args.no_check:
        check(subject, question, pairs, command)
    passes = seconds / subject.plain_pass
    common.row(subject.name, question.name, duration(seconds), f"{passes:,.0f}", f"{yes:.1%}")
    return seconds


def counts(subject: Subject, limit: float) -> None:
    command: list[object] = ["count", "pairs", subject.index()]
    plain = common.median(*command)
    for gap in COUNTED_GAPS[subject.name]:
        seconds = timed([*command, f"--max-gap={gap}"], limit)
        name = f"`count pairs --max-gap {gap:,}`: {seconds / plain:.1f} times as long as without"
        common.row(
            subject.name, name, duration(seconds), f"{seconds / subject.plain_pass:,.0f}", ""
        )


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
    args = parser.parse_args()
    names = args.graphs or ["skewed", "uniform", "dense", "grid", *subjects.public_names()[:3]]
    times: dict[str, dict[str, float]] = {}
    common.header("Graph", "Question", "Time", "Plain passes", "Yes", text=2)
    for name in names:
        subject = subjects.load(name, args.edges)
        common.row(name, "One plain pass", duration(subject.plain_pass), 1, "")
        times[name] = {it.name: measure(subject, it, args) for it in table_questions(subject)}
        for question in FURTHER_QUESTIONS.get(name, []):
            measure(subject, question, args)
        if name in COUNTED_GAPS:
            counts(subject, args.limit)
        subject.remove()
    chart(times)


if __name__ == "__main__":
    main()

"""A million random pairs on each shape, whole process, against the plain pass."""

import argparse

from . import common
from .common import WORK, duration, uptrail


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edges", type=common.count, default="10M")
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--release", action="store_true", help="also time the last release")
    args = parser.parse_args()
    answers, other = WORK / "answers.csv", WORK / "other.csv"
    common.header(
        "Shape",
        "Settled mostly by",
        "Yes",
        "uptrail",
        "One plain pass",
        "Sources",
        "Speedup",
        text=2,
    )
    times, single, commands = [], [], {}
    for shape in common.SHAPES:
        graph = common.generate(shape, args.edges)
        query = ["query", graph.index, "--threads", args.threads]
        commands[shape] = [*query, graph.pairs]
        seconds = common.median(*query, graph.pairs, "-o", answers)
        stats = uptrail(*query, graph.pairs, "-o", answers, "--stats").stderr
        settled = [line.split()[1:-1] for line in stats.splitlines() if line.startswith("settled")]
        method = " ".join(max(settled, key=lambda words: int(words[-1]))[:-1])
        plain = common.plain_pass(graph, answers, sources=100)
        for forced in ("sweep", "search"):
            uptrail(*query, common.head(graph.pairs, 5000), "--method", forced, "-o", other)
            common.require_same(other, common.head(answers, 5000))
        total = plain.seconds * plain.sources
        yes = answers.read_text().count("true") / 10**6
        figures = [duration(seconds), duration(plain.seconds), f"{plain.sources:,}"]
        common.row(
            shape, method, f"{yes:.0%}", *figures, f"{float(f'{total / seconds:.2g}'):,.0f}×"
        )
        times.append((seconds, total))
        one = common.median(*query, common.head(graph.pairs, 1), "--no-verify", runs=21)
        single.append((shape, duration(one), f"{one / plain.seconds:.2f}"))
    common.header("Shape", "One pair, `--no-verify`", "Plain passes")
    for cells in single:
        common.row(*cells)
    if args.release:
        common.beside_release(commands, answers)

    drawing, axes = common.figure(1, 1, (7, 2.8))
    for side, name in enumerate(["uptrail", "plain pass (extrapolated)"]):
        seconds_each = [pair[side] for pair in times]
        places = [place + 0.4 * side - 0.2 for place in range(len(times))]
        bars = axes.barh(places, seconds_each, 0.38, label=name, log=True)
        axes.bar_label(bars, [duration(it) for it in seconds_each], padding=3)
    axes.set_yticks(range(len(times)), common.SHAPES)
    axes.invert_yaxis()
    axes.margins(x=0.12)
    axes.set_xlabel(f"seconds for 1M pairs on {common.short(args.edges)} edges")
    drawing.legend(loc="outside upper center", ncols=2, frameon=False)
    common.save(drawing, "pairs")


if __name__ == "__main__":
    main()

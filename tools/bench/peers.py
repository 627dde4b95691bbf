"""uptrail beside TGLib, DuckDB, Reticula and Raphtory, with every answer compared.

Without a file it runs on each shape. With one, flags that it does not know go to `uptrail compile`,
and it also compares fewest hops with TGLib. If its edges have ends, it compares the best journeys
with TGLib instead; and if they have amounts, the list of all paths with DuckDB and Ladybug.
Otherwise the amounts for ratios are invented.
"""

import argparse
import json
import statistics
from pathlib import Path
from typing import Any

import numpy as np

from . import common, journeys, listing
from .common import duration, uptrail
from .integers import as_integers
from .peering import FOLDER, PEERS, RATIOS, Results, Skipped, ours, run


def compare(task: str, index: Path, results: Results, targets: list[int], gap: int = 0) -> str:
    """Stops the benchmark unless uptrail gives what the peer gave. s = t is left out: peers take
    the empty path for a path."""
    theirs = [
        (s, t, it)
        for s, row in results.answers
        for t, it in zip(targets, row, strict=True)
        if s != t
    ]
    (FOLDER / "asked.csv").write_text(
        "source,target\n" + "".join(f"{s},{t}\n" for s, t, _ in theirs)
    )
    flags = {
        "tglib-hops": ["--path=fewest-hops"],
        "reticula": [],
        "reticula-gap": [f"--max-gap={gap}"],
        "duckdb-ratios": RATIOS,
        # Raphtory lets equal times follow each other.
        "raphtory": ["--order=non-decreasing"],
    }.get(task, ["--path=earliest"])
    for (s, t, expected), row in zip(
        theirs, ours("query", index, FOLDER / "asked.csv", *flags), strict=True
    ):
        got: object = row["reachable"] == "true" or None
        if got and "hops" in row:
            got = int(row["hops"]) if task == "tglib-hops" else json.loads(row["values"])[-1]
        if got != expected:
            raise SystemExit(f"{task}: {s} to {t} gives {expected}, and uptrail {got}")
    return f"{len({pair[:2] for pair in theirs}):,} agree"


def count_pairs(index: Path, sources: list[int], limit: float) -> tuple[str, str]:
    results = run("tglib-count", sources, [], limit)
    counts = {
        int(row["node"]): int(row["pairs"]) for row in ours("count", "pairs", index, "--by=source")
    }
    if any([counts[source]] != count for source, count in results.answers):
        raise SystemExit("TGLib counts other pairs than uptrail")
    command = ["count", "pairs", index, "--by=source", "-o", FOLDER / "ours.csv"]
    seconds, total = common.median(*command), results.seconds * len(sources)
    stats = [uptrail(*command, "--stats").stderr.split("sweep")[1].split()[0] for _ in range(3)]
    sweeps = statistics.median(map(float, stats))
    mark = "~" if len(results.answers) < len(sources) else ""
    times = f"{duration(seconds)} against {mark}{duration(total)}: {total / seconds:,.0f}×"
    return f"{times} (sweeps alone: {total / sweeps:,.0f}×)", f"{len(results.answers):,} agree"


def benchmark(name: str, edges: Any, limit: float, in_detail: bool) -> list[tuple[str, ...]]:
    """Prints a row for each peer, and returns rows about the other questions."""
    np.save(FOLDER / "edges.npy", edges)
    index, random = FOLDER / "graph.upt", np.random.default_rng(1)
    uptrail("compile", FOLDER / "edges.npy", "-o", index)
    senders, receivers = (random.permutation(np.unique(edges[:, end])) for end in (0, 1))
    pairs = np.c_[random.choice(senders, 10**6), random.choice(receivers, 10**6)]
    np.savetxt(
        FOLDER / "pairs.csv", pairs, fmt="%d", delimiter=",", header="source,target", comments=""
    )
    sources, targets = senders[:85].tolist(), receivers[: 2000 if in_detail else 100].tolist()

    def race(question: str, tasks: list[str], flags: list[str], gap: int = 0) -> None:
        query = ["query", index, FOLDER / "pairs.csv", *flags, "-o", FOLDER / "ours.csv"]
        seconds = common.median(*query, runs=3)
        common.row(f"{name}{question}", "uptrail", "", duration(seconds), "", "")
        for task in tasks:
            peer = task.split("-")[0]
            try:
                results = run(task, sources, targets, limit, gap)
                total = results.seconds * len(np.unique(pairs[:, 0]))
                figures = [f"~{duration(total)}", f"{float(f'{total / seconds:.2g}'):,.0f}×"]
                agreed = compare(task, index, results, targets, gap)
                common.row("", peer, results.way, *figures, agreed)
            except Skipped as why:
                common.row("", peer, why, "", "", "")

    race("", list(PEERS), [])
    gap = int(np.ptp(edges[:, 2])) // 200
    race(f", `--max-gap {gap}`", ["reticula-gap"], [f"--max-gap={gap}"], gap)

    others: list[tuple[str, ...]] = []
    try:
        if in_detail or name == "skewed":
            cells = count_pairs(index, senders.tolist(), limit)
            others.append((name, "`count pairs --by source`, and TGLib", *cells))
        if in_detail:
            agreed = compare(
                "tglib-hops", index, run("tglib-hops", sources, targets, limit), targets
            )
            others.append((name, "Fewest hops, and TGLib", "", agreed))
    except Skipped as why:
        others.append((name, "TGLib", str(why), ""))

    amounts = (10 ** (6 * random.random(len(edges)))).astype(edges.dtype)
    np.save(FOLDER / "edges.npy", np.c_[edges, amounts])
    uptrail("compile", FOLDER / "edges.npy", "--value=3", "--amount=4", "-o", index)
    race(", ratios", ["duckdb-ratios"], RATIOS)
    return others


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("file", nargs="?", type=Path)
    parser.add_argument("--edges", type=common.count, default="1M", help="of each shape")
    parser.add_argument("--shapes", nargs="*", default=common.SHAPES)
    parser.add_argument("--limit", type=float, default=20, help="seconds for a peer on a graph")
    args, flags = parser.parse_known_args()
    if flags and not args.file:
        parser.error(f"unrecognized arguments: {' '.join(flags)}")
    FOLDER.mkdir(exist_ok=True)
    if any(flag.startswith(("--end-value", "--duration")) for flag in flags):
        journeys.benchmark(args.file, flags, args.limit)
        return
    if any(flag.startswith("--amount") for flag in flags):
        listing.benchmark(args.file, flags)
        return
    common.header("Graph", "Engine", "Fastest way", "1M pairs", "uptrail's lead", "Answers", text=3)
    others = (
        benchmark(args.file.name, as_integers(args.file, flags), args.limit, True)
        if args.file
        else []
    )
    for shape in [] if args.file else args.shapes:
        edges = np.load(common.generate(shape, args.edges, 1, compiled=False).edges)
        others += benchmark(shape, edges, args.limit, False)
    print("\n~ is extrapolated: the mean of a sample of sources, times the distinct sources.")
    common.header("Graph", "Question", "Time", "Answers", text=3)
    for cells in others:
        common.row(*cells)


if __name__ == "__main__":
    main()

"""What one pair costs from a Python loop, here and in the last release, in turns."""

import argparse
import json
import statistics
import subprocess
import sys
from pathlib import Path
from typing import Any

from . import common
from .common import ROOT, WORK, duration

ROUNDS = 5
CALLS = 1000
LOOP = """
import csv, itertools, json, sys, time, uptrail
index, pairs, calls, options = json.loads(sys.argv[1])
graph, seconds, answers = uptrail.open(index), [], []
_, *rows = csv.reader(open(pairs))
for source, target, *_ in itertools.islice(itertools.cycle(rows), calls):
    start = time.perf_counter()
    answer = graph.reachable(source, target, **options)
    seconds.append(time.perf_counter() - start)
    answers.append(bool(answer[0]))
# The first call imports NumPy.
print(json.dumps([seconds[1:], answers]))
"""


def compare(
    name: str, index: Path, pairs: Path, options: dict[str, Any], packages: list[dict[str, str]]
) -> None:
    job = json.dumps([str(index), str(pairs), CALLS, options])
    times: list[list[float]] = [[] for _ in packages]
    outcomes = set()
    for _ in range(ROUNDS):
        for package, all_seconds in zip(packages, times, strict=True):
            printed = subprocess.check_output([sys.executable, "-c", LOOP, job], env=package)
            seconds, answers = json.loads(printed)
            all_seconds += seconds
            outcomes.add(tuple(answers))
    if len(outcomes) > 1:
        raise SystemExit(f"{name}: the answers differ from the release's")
    ours, theirs = map(statistics.median, times)
    our_mean, their_mean = map(statistics.mean, times)
    gains = (f"{theirs / ours:.1f}×", f"{their_mean / our_mean:.1f}×")
    common.row(name, duration(ours), duration(theirs), *gains)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edges", type=common.count, default="10M")
    args = parser.parse_args()
    release = Path(subprocess.check_output([ROOT / "tools/release", "source"], text=True).strip())
    packages = [common.python_with(ROOT, "current"), common.python_with(release, "released")]

    example = WORK / "transfers.upt"
    common.uptrail("compile", ROOT / "data/transfers.csv", "--value=time", "-o", example)
    skewed = common.generate("skewed", args.edges)
    graphs = {
        "18 edges": (example, ROOT / "data/pairs.csv"),
        f"{common.short(args.edges)} `skewed`": (skewed.index, common.head(skewed.pairs, CALLS)),
    }
    common.header("One pair", "Median", "The release's", "Gain", "Gain in the mean")
    for name, (index, pairs) in graphs.items():
        compare(name, index, pairs, {}, packages)
        compare(f"{name}, `max_hops=3`", index, pairs, {"max_hops": 3}, packages)


if __name__ == "__main__":
    main()

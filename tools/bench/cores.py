"""How the headline questions scale with threads: measured up to this machine's cores, and projected
beyond them. For each phase it gives its share of the work, and how evenly the threads bear it."""

import os
import re
import statistics
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from . import common, projection, subjects
from .common import BUILD, UPTRAIL, WORK, duration, short, uptrail

CORES = len(os.sched_getaffinity(0))
OUTPUT = WORK / "cores.out"
#: A phase with a smaller share of the projected time is not shown.
LEAST_SHARE = 0.05
#: A run is repeated until all its repeats have taken so many seconds. One that is timed is also
#: repeated so many times, since a single run can be slowed severalfold by fresh memory or the disk.
LEAST_SECONDS = 10
LEAST_TURNS = 3
#: A run of fewer moments is mostly the start of the process, and says nothing about its threads.
LEAST_MOMENTS = 3


@dataclass
class Job:
    name: str
    command: list[object]
    #: Whether all numbers of threads must write the same bytes. Paths of equal merit may differ.
    is_unique: bool = True


def jobs(edges: int, pairs: int, shapes: list[str]) -> Iterator[Job]:
    """Compiling takes five times the `edges`, and paths a thirtieth of the `pairs`."""
    large = common.generate("skewed", 5 * edges, 1, compiled=False)
    yield Job(f"`compile`, {short(5 * edges)} edges", ["compile", large.edges])
    large.remove()
    for shape in shapes:
        graph = common.generate(shape, edges, pairs)
        query: list[object] = ["query", graph.index, graph.pairs]
        yield Job(f"`{shape}`", query)
        if shape == "skewed":
            for flag in [
                "--max-gap=10000000",
                "--order=up-down",
                "--max-hops=6",
                "--max-span=100000000",
            ]:
                yield Job(f"`{shape}`, `{flag}`", [*query, flag])
            few = common.head(graph.pairs, pairs // 30)
            yield Job(f"`{shape}`, `--path`", ["query", graph.index, few, "--path"], False)
        graph.remove()
    for name in subjects.public_names()[:1]:
        subject = subjects.load(name, 0)
        for words in ["count pairs", "closeness", "betweenness"]:
            yield Job(f"{name}, `{words}`", [*words.split(), subject.index()])
        subject.remove()


def measured(job: Job, counts: list[int]) -> list[float]:
    """The seconds on each number of threads, in turns."""
    turns: list[list[float]] = []
    while len(turns) < LEAST_TURNS or (sum(map(sum, turns)) < LEAST_SECONDS and len(turns) < 15):
        turns.append([run(job, threads) for threads in counts])
    return list(map(statistics.median, zip(*turns, strict=True)))


def output_of(threads: int) -> Path:
    return OUTPUT.with_suffix(f".{threads}")


def clear(threads: int) -> None:
    """So that a run does not wait for the disk to take what those before it wrote."""
    output_of(threads).unlink(missing_ok=True)
    os.sync()


def run(job: Job, threads: int) -> float:
    clear(threads)
    return uptrail(*job.command, "--threads", threads, "-o", output_of(threads)).seconds


def projected(job: Job, threads: int) -> dict[str, projection.Work]:
    command = [UPTRAIL, *job.command, "--threads", threads, "-o", output_of(threads)]
    runs: list[dict[str, projection.Work]] = []
    while sum(projection.whole(it).total for it in runs) < LEAST_SECONDS and len(runs) < 15:
        clear(threads)
        runs.append(projection.project(command))
    return sorted(runs, key=lambda it: projection.whole(it).speedup)[len(runs) // 2]


def describe(phases: dict[str, projection.Work], threads: int) -> str:
    whole = projection.whole(phases)
    shown = [it for it in phases.items() if it[1].critical >= LEAST_SHARE * whole.critical > 0]
    return ", ".join(
        f"{name} {work.total / whole.total:.0%} at {work.speedup / threads:.2f}"
        for name, work in shown
    )


def report(edges: int, pairs: int, shapes: list[str], names: str, threads: int) -> None:
    """Prints both tables, for the jobs whose `names` match. It projects for so many `threads`."""
    if CORES < 2 or not Path("/proc/self/schedstat").exists():
        print("\nThe projection is skipped: it needs two cores, and Linux.")
        return
    counts = sorted({CORES, *(1 << power for power in range(CORES.bit_length()))})
    control = projection.whole(projection.project([BUILD / "examples/control", threads]))
    print(f"\nThe column for {threads} threads is a projection, which ignores memory bandwidth.")
    speedups = [f"{count} threads, measured" for count in counts[1:]]
    projections = [f"{threads} threads, projected", "Work", "Files, GB/s"]
    common.header(f"Of {short(pairs)} pairs", "One thread", *speedups, *projections)
    common.row(
        "Perfectly parallel control", "", *[""] * len(speedups), f"{control.speedup:.1f}×", "", ""
    )
    details = []
    for job in (it for it in jobs(edges, pairs, shapes) if re.search(names, it.name)):
        (one, *others), phases = measured(job, counts), projected(job, threads)
        whole = projection.whole(phases)
        files = [it for it in [*job.command, output_of(1)] if isinstance(it, Path)]
        rate = sum(file.stat().st_size for file in files) / max(whole.critical, 1e-3) / 1e9
        gains = [f"{one / seconds:.2f}×" for seconds in others]
        projected_cells = ["too short", "", ""]
        if one >= LEAST_MOMENTS * projection.MOMENT:
            projected_cells = [f"{whole.speedup:.1f}×", f"{whole.total / one:.1f}", f"{rate:.1f}"]
            details.append((job.name, describe(phases, threads)))
        common.row(job.name, duration(one), *gains, *projected_cells)
        for count in {*counts[1:], threads} if job.is_unique else ():
            common.require_same(output_of(1), output_of(count))
    common.header("Job", "Each phase's share of the work, and its evenness from 0 to 1", text=2)
    for cells in details:
        common.row(*cells)
    for file in WORK.glob(OUTPUT.with_suffix(".*").name):
        file.unlink()

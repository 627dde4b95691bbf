"""Compiles slices on two Spark executors, asks pairs of them, and watches the memory of each
process. All of it runs on this machine's loopback. Linux only."""

import argparse
import os
import shutil
import sys
import threading
import time
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from . import common
from .common import ROOT, WORK, duration, megabytes, memory_of, short, uptrail
from .slices import size_of

if TYPE_CHECKING:
    from pyspark.sql import SparkSession

FOLDER, SCRATCH = WORK / "spark-sliced", WORK / "spark-scratch"
#: What tells each kind of process by its command line.
KINDS = {
    "Driver, Python": "bench.spark",
    "Driver, JVM": "SparkSubmit",
    "Executor, JVM": "CoarseGrainedExecutorBackend",
    "Task, Python": "pyspark.daemon",
}


def family(pid: int) -> list[int]:
    try:
        tasks = Path(f"/proc/{pid}/task").iterdir()
        children = [int(it) for task in tasks for it in (task / "children").read_text().split()]
    except OSError:
        return []
    return [pid, *(it for child in children for it in family(child))]


def watched(work: Callable[[], object]) -> tuple[float, dict[str, int]]:
    """The seconds that it takes, and the most that a process of each kind has resident."""
    peaks, done = defaultdict[str, int](int), threading.Event()

    def watch() -> None:
        while not done.wait(0.1):
            for pid in family(os.getpid()):
                try:
                    line = Path(f"/proc/{pid}/cmdline").read_text()
                except OSError:
                    continue
                kind = next((kind for kind, word in KINDS.items() if word in line), "")
                peaks[kind] = max(peaks[kind], memory_of(pid, "VmRSS"))

    watcher, start = threading.Thread(target=watch), time.perf_counter()
    watcher.start()
    try:
        work()
    finally:
        done.set()
        watcher.join()
    return time.perf_counter() - start, peaks


def start() -> "SparkSession":
    from pyspark.sql import SparkSession

    os.environ.update(
        SPARK_LOCAL_IP="127.0.0.1",
        SPARK_LOCAL_HOSTNAME="localhost",
        SPARK_WORKER_DIR=str(SCRATCH),
        PYSPARK_PYTHON=sys.executable,
    )
    settings = {"spark.ui.enabled": "false", "spark.ui.showConsoleProgress": "false"}
    builder = SparkSession.builder.master("local-cluster[2,1,1024]")
    return builder.config(map={**settings, "spark.local.dir": str(SCRATCH)}).getOrCreate()


def measure(session: "SparkSession", edges: Path, pairs: Path, slice_edges: int) -> None:
    from uptrail import spark

    answers, expected = SCRATCH / "answers", SCRATCH / "expected.parquet"
    frame = session.read.parquet(str(edges))
    asked = session.read.csv(str(pairs), "source string, target string", header=True)
    steps: dict[str, Callable[[], object]] = {
        "compile": lambda: spark.compile(frame, FOLDER, slice_edges=slice_edges),
        "query": lambda: spark.query(FOLDER, asked).write.parquet(str(answers)),
    }
    common.header("Step", "Time", *KINDS)
    for name, step in steps.items():
        seconds, peaks = watched(step)
        common.row(f"`{name}`", duration(seconds), *(megabytes(peaks[it]) for it in KINDS))
        if name == "compile":
            shuffled = sum(it.stat().st_size for it in SCRATCH.rglob("shuffle_*.data"))

    uptrail("query", edges, pairs, "-o", expected)
    ours, theirs = (session.read.parquet(str(it)) for it in (answers, expected))
    if ours.exceptAll(theirs).count() or ours.count() != theirs.count():
        raise SystemExit("Spark's answers differ from those of one index")
    print(f"\nThe slices take {megabytes(size_of(FOLDER))}; {megabytes(shuffled)} were shuffled.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edges", type=common.count, default="100M")
    parser.add_argument("--pairs", type=common.count, default="1M")
    parser.add_argument("--slices", type=int, default=20)
    args = parser.parse_args()
    os.environ.update(common.python_with(ROOT, "checkout"))
    sys.path.insert(0, os.environ["PYTHONPATH"].split(os.pathsep)[0])

    for folder in (FOLDER, SCRATCH):
        shutil.rmtree(folder, ignore_errors=True)
    SCRATCH.mkdir()
    edges, pairs = SCRATCH / "edges.parquet", SCRATCH / "pairs.csv"
    files = ["-o", edges, "--pairs", args.pairs, "--pairs-out", pairs]
    uptrail("generate", "skewed", "--edges", args.edges, *files)
    print(f"{short(args.edges)} edges in {args.slices} slices, and {short(args.pairs)} pairs")
    session = start()
    try:
        measure(session, edges, pairs, args.edges // args.slices)
    finally:
        session.stop()
        shutil.rmtree(FOLDER, ignore_errors=True)
        shutil.rmtree(SCRATCH, ignore_errors=True)


if __name__ == "__main__":
    main()

"""What the benchmarks share: timed runs, generated graphs, the baseline, tables and charts."""

import json
import os
import resource
import statistics
import subprocess
import sys
import threading
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parents[2]
BUILD = ROOT / "target" / os.environ.get("UPTRAIL_PROFILE", "release").replace("dev", "debug")
UPTRAIL = BUILD / "uptrail"
WORK = ROOT / "target" / "bench"
SHAPES = ["skewed", "tied", "uniform", "dense", "grid"]
WORK.mkdir(parents=True, exist_ok=True)


@dataclass
class Run:
    seconds: float
    #: Peak anonymous memory in bytes, if it was watched. Mapped files are not counted.
    heap: int
    stderr: str
    #: The same with the pages of mapped files.
    resident: int = 0


def count(text: str) -> int:
    """Reads 5000, 10k, 10M or 1e7."""
    return int(float(text.replace("k", "e3").replace("M", "e6")))


def short(number: int) -> str:
    for size, suffix in [(10**6, "M"), (10**3, "k")]:
        if number >= size:
            return f"{number / size:g}{suffix}"
    return str(number)


def megabytes(size: float) -> str:
    return f"{size / 1e6:,.0f} MB"


def duration(seconds: float) -> str:
    for size, unit in [(86400, "days"), (3600, "h"), (60, "min"), (1, "s"), (1e-3, "ms")]:
        if seconds >= (size if size <= 1 else 2 * size):
            return f"{seconds / size:.3g} {unit}"
    return f"{seconds * 1e6:.3g} µs"


def uptrail(
    *args: object,
    limit: float | None = None,
    watch: bool = False,
    heap_cap: int | None = None,
    program: Path = UPTRAIL,
) -> Run:
    """Times the whole process. If it is stopped at `limit` seconds, the time is infinite."""

    def cap() -> None:
        assert heap_cap
        resource.setrlimit(resource.RLIMIT_DATA, (heap_cap, heap_cap))

    heap, resident, start = 0, 0, time.perf_counter()
    command = [str(arg) for arg in (program, *args)]
    process = subprocess.Popen(
        command,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=cap if heap_cap else None,
    )
    timer = threading.Timer(limit or 0, process.kill)
    if limit:
        timer.start()
    while watch and process.poll() is None:
        heap = max(heap, memory_of(process.pid, "RssAnon"))
        resident = max(resident, memory_of(process.pid, "VmHWM"))
        time.sleep(min(0.01, (time.perf_counter() - start) / 50))
    stderr = process.communicate()[1]
    seconds = time.perf_counter() - start
    timer.cancel()
    if limit and process.returncode == -9:
        return Run(float("inf"), heap, stderr, resident)
    if process.returncode:
        raise SystemExit(f"{' '.join(command)} failed ({process.returncode}):\n{stderr}")
    return Run(seconds, heap, stderr, resident)


def memory_of(pid: int, field: str) -> int:
    """The bytes that Linux gives under that name, or 0."""
    try:
        status = Path(f"/proc/{pid}/status").read_text()
        return 1024 * int(status.split(f"{field}:")[1].split()[0])
    except (OSError, IndexError):
        return 0


def median(*args: object, runs: int = 5) -> float:
    """The median time of several runs, after one that fills the page cache."""
    uptrail(*args)
    return statistics.median(uptrail(*args).seconds for _ in range(runs))


@cache
def release(*commit: str) -> Path:
    """The command of a release, which is built if need be."""
    return Path(
        subprocess.check_output([ROOT / "tools/release", "build", *commit], text=True).strip()
    )


def beside_release(commands: dict[str, list[object]], output: Path, runs: int = 9) -> None:
    """Times each command here and in the last release, in turns, and requires the same output."""
    outputs = {UPTRAIL: output, release(): output.with_stem("released")}
    header("Beside the release", "Time", "The release's", "Ratio")
    for name, args in commands.items():
        times: dict[Path, list[float]] = {UPTRAIL: [], release(): []}
        for _ in range(runs):
            for program, file in outputs.items():
                os.sync()
                times[program].append(uptrail(*args, "-o", file, program=program).seconds)
        require_same(*outputs.values())
        ours, theirs = map(statistics.median, times.values())
        row(name, duration(ours), duration(theirs), f"{ours / theirs:.2f}")
    outputs[release()].unlink()


def python_with(source: Path, name: str) -> dict[str, str]:
    """Builds the Python package in `source`, and gives an environment in which it is imported."""
    folder = WORK / "packages" / name
    install = [ROOT / ".venv/bin/uv", "pip", "install", "--quiet", "--native-tls", "--no-deps"]
    into = ["--python", sys.executable, "--reinstall", "--target", folder]
    subprocess.run([str(arg) for arg in (*install, *into, source)], check=True)
    return {**os.environ, "PYTHONPATH": str(folder)}


@dataclass
class Graph:
    edges: Path
    pairs: Path
    index: Path

    def remove(self) -> None:
        for path in (self.edges, self.pairs, self.index):
            path.unlink(missing_ok=True)


def generate(shape: str, edges: int, pairs: int = 10**6, compiled: bool = True) -> Graph:
    """A graph of that shape, with random pairs. Files newer than the program are reused."""
    name = f"{shape}-{short(edges)}"
    graph = Graph(WORK / f"{name}.npy", WORK / f"{name}.{short(pairs)}.csv", WORK / f"{name}.upt")

    def stale(path: Path) -> bool:
        return not path.exists() or path.stat().st_mtime < UPTRAIL.stat().st_mtime

    if stale(graph.edges) or stale(graph.pairs):
        files = ["-o", graph.edges, "--pairs-out", graph.pairs]
        uptrail("generate", shape, "--edges", edges, "--pairs", pairs, *files)
    if compiled and stale(graph.index):
        uptrail("compile", graph.edges, "-o", graph.index)
    os.sync()
    return graph


def head(source: Path, rows: int) -> Path:
    """A CSV file's header and first rows."""
    target = WORK / f"head-{rows}.csv"
    with source.open() as lines:
        target.write_text("".join(line for _, line in zip(range(rows + 1), lines, strict=False)))
    return target


@dataclass
class Baseline:
    #: One plain pass.
    seconds: float
    #: Distinct sources in the first file of answers.
    sources: int
    checked: int
    wrong: int


def plain_pass(graph: Graph, *answers: Path, sources: int = 40) -> Baseline:
    """Times the plain pass, and stops the benchmark if it disagrees with `answers`."""
    command = [BUILD / "examples/plain-pass", graph.edges, str(sources), *answers]
    result = Baseline(**json.loads(subprocess.check_output([str(arg) for arg in command])))
    if result.wrong or not result.checked:
        raise SystemExit(
            f"{graph.edges.name}: {result.wrong} of {result.checked} answers are wrong"
        )
    return result


def require_same(a: Path, b: Path) -> None:
    if subprocess.run(["cmp", "-s", a, b], check=False).returncode:
        raise SystemExit(f"{a} and {b} differ")


def header(*columns: str, text: int = 1) -> None:
    """Starts a Markdown table whose first `text` columns are aligned left."""
    print()
    row(*columns)
    print("|" + "---|" * text + "--:|" * (len(columns) - text))


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def figure(rows: int, columns: int, size: tuple[float, float]) -> tuple[Any, Any]:
    import matplotlib.pyplot as plt

    plt.switch_backend("svg")
    plt.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "uptrail", "font.size": 9})
    return plt.subplots(rows, columns, figsize=size, layout="constrained")


def lines(
    axes: Any, x: str, y: str, series: Iterable[tuple[str, Sequence[Sequence[float]]]]
) -> None:
    """Draws named lists of (x, y) on log-log axes."""
    for name, points in series:
        axes.loglog([it[0] for it in points], [it[1] for it in points], marker=".", label=name)
    axes.set(xlabel=x, ylabel=y)
    axes.grid(alpha=0.3)


def save(drawing: Any, name: str) -> None:
    drawing.savefig(WORK / f"{name}.svg", metadata={"Date": None, "Creator": None})
    print(f"\nChart: {(WORK / name).relative_to(ROOT)}.svg")

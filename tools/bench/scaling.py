"""Time, peak memory and index size as edges, pairs and threads grow, on each shape.

Every graph's answers are checked against the plain pass, and an index built under a small memory
budget against one built without. Then comes the speed-up by threads, measured and projected.
"""

import argparse
import csv
import os
import time
from dataclasses import astuple, dataclass, fields

from . import common, cores
from .common import WORK, Graph, duration, short, uptrail

ANSWERS = WORK / "answers.csv"
CORES = os.cpu_count() or 1


@dataclass
class Point:
    step: str
    shape: str
    edges: int
    pairs: int
    threads: int
    seconds: float
    heap_bytes: int
    index_bytes: int


class Series:
    """Measures points, and writes each to the CSV file at once."""

    def __init__(self, name: str) -> None:
        self.points: list[Point] = []
        self.file = (WORK / f"{name}.csv").open("w", buffering=1)
        csv.writer(self.file).writerow(field.name for field in fields(Point))
        common.header("Step", "Shape", "Edges", "Pairs", "Threads", "Time", "Heap", "Index", text=2)

    def measure(
        self,
        step: str,
        shape: str,
        graph: Graph,
        size: tuple[int, int, int],
        *args: object,
        heap_cap: int | None = None,
    ) -> None:
        edges, pairs, threads = size
        os.sync()
        runs = [uptrail(*args, "--threads", threads, watch=True, heap_cap=heap_cap)]
        # Short runs are noisy, and cheap to repeat.
        while len(runs) < 3 and runs[0].seconds < 3 and not heap_cap:
            runs.append(uptrail(*args, "--threads", threads, watch=True))
        run, index = (
            sorted(runs, key=lambda it: it.seconds)[len(runs) // 2],
            graph.index.stat().st_size,
        )
        self.points.append(Point(step, shape, edges, pairs, threads, run.seconds, run.heap, index))
        csv.writer(self.file).writerow(astuple(self.points[-1]))
        sizes = [common.megabytes(size) for size in (run.heap, index)]
        common.row(step, shape, short(edges), short(pairs), threads, duration(run.seconds), *sizes)

    def compile(self, shape: str, graph: Graph, edges: int, threads: int = CORES) -> None:
        self.measure(
            "compile", shape, graph, (edges, 0, threads), "compile", graph.edges, "-o", graph.index
        )

    def query(self, shape: str, graph: Graph, edges: int, pairs: int, threads: int = CORES) -> None:
        query = ["query", graph.index, common.head(graph.pairs, pairs), "-o", ANSWERS]
        self.measure("query", shape, graph, (edges, pairs, threads), *query)

    def bounded(self, graph: Graph, edges: int, memory: int, heap_cap: int | None) -> None:
        other = WORK / "bounded.upt"
        flags = ["compile", graph.edges, "-o", other, "--memory", memory]
        self.measure(
            f"compile in {memory >> 20} MiB",
            "skewed",
            graph,
            (edges, 0, CORES),
            *flags,
            heap_cap=heap_cap,
        )
        common.require_same(other, graph.index)
        other.unlink()


def disk_rate(size: int) -> float:
    """Bytes a second for writing and syncing a file: the floor under `compile`."""
    block, start = os.urandom(1 << 20), time.perf_counter()
    with (WORK / "disk").open("wb") as file:
        for _ in range(size >> 20):
            file.write(block)
        os.fsync(file.fileno())
    seconds = time.perf_counter() - start
    (WORK / "disk").unlink()
    return size / seconds


def draw(points: list[Point], middle: int, usual_pairs: int) -> None:
    drawing, axes = common.figure(2, 3, (10, 5.6))
    usual = {"edges": middle, "pairs": usual_pairs, "threads": CORES}
    panels = [
        ("compile", "edges", "seconds"),
        ("compile", "edges", "heap_bytes"),
        ("compile", "edges", "index_bytes"),
        ("query", "edges", "seconds"),
        ("query", "pairs", "seconds"),
        ("query", "threads", "seconds"),
    ]
    for panel, (step, x, y) in zip(axes.flat, panels, strict=True):
        held = {name: size for name, size in usual.items() if name != x}
        held |= {"pairs": 0} if step == "compile" else {}
        chosen = [it for it in points if it.step == step and held.items() <= vars(it).items()]
        series = [
            (shape, sorted((vars(it)[x], vars(it)[y]) for it in chosen if it.shape == shape))
            for shape in dict.fromkeys(it.shape for it in points)
        ]
        common.lines(panel, x, y.replace("_", " "), series)
        panel.set_title(", ".join([step, *(f"{short(n)} {name}" for name, n in held.items() if n)]))
    drawing.legend(
        *axes[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=5, frameon=False
    )
    common.save(drawing, "scaling")


def huge(edges: int) -> None:
    series, graph = Series("huge"), common.generate("skewed", edges, compiled=False)
    series.compile("skewed", graph, edges)
    series.query("skewed", graph, edges, 10**6)
    graph.index.unlink()
    plain = common.plain_pass(graph, ANSWERS, sources=20)
    print(f"\n{plain.checked} answers agree with the plain pass ({duration(plain.seconds)} each)")
    graph.remove()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="small sizes, for the checks alone")
    parser.add_argument("--shapes", nargs="*", default=common.SHAPES)
    parser.add_argument("--huge", type=common.count, metavar="EDGES", help="one run, of that size")
    parser.add_argument("--only", choices=["sizes", "cores"], help="one of the two parts")
    parser.add_argument("--jobs", default="", help="a pattern for the rows about cores")
    parser.add_argument("--project", type=int, default=16, metavar="THREADS")
    args = parser.parse_args()
    if args.huge:
        return huge(args.huge)
    if args.only != "cores":
        by_size(args)
    if args.only != "sizes" and not args.quick:
        cores.report(10**7, 10**7, args.shapes, args.jobs, args.project)


def by_size(args: argparse.Namespace) -> None:
    sizes = [10**3, 10**4, 10**5] if args.quick else [10**5, 10**6, 10**7, 10**8]
    batches = [1, 100, 10**4] if args.quick else [1, 100, 10**4, 10**6, 10**7]
    middle, usual = sizes[-2], batches[-2]
    fewer_threads = [1 << power for power in range(CORES.bit_length()) if 1 << power < CORES]

    series = Series("scaling")
    for shape in args.shapes:
        for edges in sizes:
            graph = common.generate(shape, edges, batches[-1] if edges == middle else usual, False)
            series.compile(shape, graph, edges)
            series.query(shape, graph, edges, usual)
            common.plain_pass(graph, ANSWERS, sources=100 if edges < 10**7 else 8)
            if edges == middle:
                for pairs in (it for it in batches if it != usual):
                    series.query(shape, graph, edges, pairs)
                for threads in fewer_threads:
                    series.query(shape, graph, edges, usual, threads)
            if edges == sizes[-1] and shape == "skewed":
                for threads in fewer_threads:
                    series.compile(shape, graph, edges, threads)
                series.bounded(graph, edges, 2 << 20 if args.quick else 1 << 30, 3 << 29)
            graph.remove()
    if not args.quick:
        print(f"\nThe disk writes and syncs {disk_rate(3 << 30) / 1e6:.0f} MB/s")
    draw(series.points, middle, usual)


if __name__ == "__main__":
    main()

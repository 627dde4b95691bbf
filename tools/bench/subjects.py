"""The graphs on which the questions are compared: the shapes, and public ones."""

import os
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any

import numpy as np

from . import common
from .common import WORK, uptrail
from .integers import as_integers

#: Each file of the folder `UPTRAIL_PUBLIC_DATA`, and how it is read.
PUBLIC = {
    "MathOverflow": ("mathoverflow.txt.gz", ""),
    "SFHH": ("sfhh-copresence.txt.gz", "--undirected"),
    "CollegeMsg": ("collegemsg.txt", ""),
    "Bitcoin-OTC": ("bitcoin-otc.csv", "--source=v1 --target=v2 --value=time"),
    "AMLSim": ("amlsim.csv", "--source=sourceNodeId --target=targetNodeId --value=time"),
    "FinBench": ("finbench-transfers.csv", "--source=fromId --target=toId --value=createTime"),
    "ERC-20": ("erc20-centra.txt.gz", "--source=1 --target=2 --value=3"),
    "Cattle": ("cattle.csv.gz", "--source=source --target=destination --value=t"),
    "Subway": ("subway.csv.gz", "--value=departure"),
}
#: A gap that lets many paths through and stops many, as a share of the range of values.
GAP_SHARES = {"uniform": 0.2, "dense": 0.2, "grid": 0.03}
USUAL_GAP_SHARE = 0.01


@dataclass
class Subject:
    """A graph of integers. All its edges have a duration and an amount, which are invented."""

    name: str
    #: Source, target, value, duration and amount.
    rows: Any

    def file(self, suffix: str) -> Path:
        return WORK / f"subject-{self.name}.{suffix}"

    @cached_property
    def range(self) -> tuple[int, int]:
        return int(self.rows[:, 2].min()), int(self.rows[:, 2].max())

    def share(self, share: float) -> int:
        """That share of the range of values."""
        return max(1, int(float(f"{share * (self.range[1] - self.range[0]):.2g}")))

    @property
    def gap(self) -> int:
        return self.share(GAP_SHARES.get(self.name, USUAL_GAP_SHARE))

    def columns(self, *columns: int) -> Path:
        file = self.file("".join(map(str, columns)) + ".npy")
        if not file.exists():
            np.save(file, np.ascontiguousarray(self.rows[:, columns]))
        return file

    def labelled(self, labels: int) -> Path:
        """A file of the rows, each with one of so many labels, which are drawn evenly."""
        file = self.file(f"labels-{labels}.npy")
        if not file.exists():
            drawn = np.random.default_rng(3).integers(max(labels, 1), size=len(self.rows))
            np.save(file, np.column_stack([self.rows, drawn]).astype(np.uint32))
        return file

    def index(self, ends: bool = False, amounts: bool = False, labels: int = 0) -> Path:
        file = self.file(f"{ends:d}{amounts:d}{labels}.upt")
        if not file.exists():
            flags = (
                ["--duration=4"] * ends + ["--amount=5"] * amounts + ["--label=6"] * bool(labels)
            )
            uptrail("compile", self.labelled(labels), "--value=3", *flags, "-o", file)
        return file

    @cached_property
    def ends(self) -> list[Any]:
        """The senders, and the receivers."""
        return [np.flatnonzero(np.bincount(self.rows[:, end])) for end in (0, 1)]

    def pairs(self, count: int, own_windows: bool = False) -> Any:
        """Random senders and receivers, and perhaps a window of half the range for each."""
        random = np.random.default_rng(1)
        columns = [random.choice(nodes, count) for nodes in self.ends]
        if own_windows:
            starts = self.range[0] + random.integers(0, self.share(0.5), count)
            columns += [starts, starts + self.share(0.5)]
        return np.column_stack(columns)

    def write_pairs(self, pairs: Any, name: str) -> Path:
        file = self.file(f"{name}.csv")
        header = ",".join(["source", "target", "min_value", "max_value"][: pairs.shape[1]])
        np.savetxt(file, pairs, fmt="%d", delimiter=",", header=header, comments="")
        return file

    @cached_property
    def plain_pass(self) -> float:
        """The seconds of one."""
        pairs, answers = self.write_pairs(self.pairs(200), "few"), self.file("answers.csv")
        uptrail("query", self.index(), pairs, "-o", answers)
        graph = common.Graph(self.columns(0, 1, 2), pairs, self.index())
        return common.plain_pass(graph, answers).seconds

    def remove(self) -> None:
        for file in WORK.glob(self.file("*").name):
            file.unlink()


def load(name: str, edges: int) -> Subject:
    """A shape with so many edges, or a public graph."""
    subject = Subject(name, _public(name) if name in PUBLIC else _shape(name, edges))
    subject.remove()
    return subject


@cache
def public_names() -> list[str]:
    if "UPTRAIL_PUBLIC_DATA" not in os.environ:
        print("The public graphs are skipped: UPTRAIL_PUBLIC_DATA names no folder.")
        return []
    return list(PUBLIC)


def _shape(name: str, edges: int) -> Any:
    file = WORK / "shape.npy"
    uptrail("generate", name, "--edges", edges, "--durations", "--amounts", "-o", file)
    rows = np.load(file)
    file.unlink()
    return rows


def _public(name: str) -> Any:
    file, flags = PUBLIC[name]
    rows = as_integers(Path(os.environ["UPTRAIL_PUBLIC_DATA"]) / file, flags.split())
    random = np.random.default_rng(1)
    durations = np.ptp(rows[:, 2]) / 1000 * random.random(len(rows))
    amounts = 10 ** (6 * random.random(len(rows)))
    return np.column_stack([rows, durations, amounts]).astype(np.uint32)

"""Runs a peer in an environment of its own, and uptrail beside it."""

import csv
import json
import os
import statistics
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .common import ROOT, WORK, uptrail

FOLDER = WORK / "peers"
#: The Python that each peer needs, and its packages.
PEERS = {
    "tglib": (">=3.10", ["temporalgraphlib==1.7.1"]),
    "duckdb": (">=3.11", ["duckdb", "pandas"]),
    "reticula": (">=3.12", ["reticula"]),
    "raphtory": (">=3.11", ["raphtory==0.17.*", "pyarrow"]),
}
#: The question that fraud teams ask most.
RATIOS = ["--min-ratio=0.8", "--max-ratio=1"]


class Skipped(Exception):
    """Why a peer gave nothing."""


def environment(peer: str) -> Path:
    """The peer's own interpreter, made on first use from a Python that is installed already."""
    (version, packages), folder = PEERS[peer], WORK / f"env-{peer}"
    pyenv = sorted(Path.home().glob(".pyenv/versions/*/bin"))
    search = os.pathsep.join([*map(str, pyenv), os.environ["PATH"]])
    variables = os.environ | {"PATH": search, "UV_PYTHON_DOWNLOADS": "never", "UV_NATIVE_TLS": "1"}
    steps = [["pip", "install", "--python", str(folder), "numpy", *packages]]
    if not folder.exists():
        steps.insert(0, ["venv", "--no-project", "--python", version, str(folder)])
    for step in steps:
        command = [str(ROOT / ".venv/bin/uv"), *step]
        done = subprocess.run(command, env=variables, capture_output=True, text=True, check=False)
        if done.returncode:
            why = f"it needs Python {version}" if step[0] == "venv" else "it does not install"
            raise Skipped(f"skipped: {why} ({done.stderr.strip().splitlines()[-1].strip()})")
    return folder / "bin/python"


@dataclass
class Results:
    way: str
    #: The mean for a source, by the peer's fastest way.
    seconds: float
    answers: list[tuple[int, list[Any]]]


def run(task: str, sources: list[int], targets: list[int], limit: float, gap: int = 0) -> Results:
    """The peer is stopped after `limit` seconds, or once answering has taken a quarter of that."""
    (FOLDER / "asked.json").write_text(
        json.dumps({"sources": sources, "targets": targets, "gap": gap})
    )
    worker = Path(__file__).with_name("peer_worker.py")
    command = [environment(task.split("-")[0]), "-I", worker, task, FOLDER, limit / 4]
    try:
        done = subprocess.run(
            [str(it) for it in command], capture_output=True, timeout=limit, check=False
        )
        if done.returncode:
            raise Skipped(f"failed: {(done.stderr.decode().splitlines() or ['killed'])[-1]}")
        output = done.stdout
    except subprocess.TimeoutExpired as stopped:
        output = stopped.stdout or b""
    lines = [json.loads(line) for line in output.split(b"\n")[:-1] if line.startswith(b'["')]
    if not lines:
        raise Skipped(f"timed out: no source in {limit:g} s")
    ways = {line[0] for line in lines}
    means = {way: statistics.mean(line[2] for line in lines if line[0] == way) for way in ways}
    best = min(means, key=lambda way: means[way])
    return Results(best, means[best], [(line[1], line[3]) for line in lines])


def ours(*args: object) -> list[dict[str, str]]:
    uptrail(*args, "-o", FOLDER / "ours.csv")
    with (FOLDER / "ours.csv").open() as file:
        return list(csv.DictReader(file))

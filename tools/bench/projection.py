"""Projects how much faster a command would be with a core for each of its threads. Linux only.

The command is held to one core, and the processor time of its threads is read from another, moment
by moment. With a core for each, a moment would last as long as its busiest thread worked in it.
That ignores memory bandwidth and the disk. Threads take turns on the one core in slices of
milliseconds, so even perfectly parallel work falls short of their number: hence the control.
"""

import os
import select
import subprocess
import time
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

MOMENT = 0.06


@dataclass
class Work:
    #: The seconds of all threads, and those of the busiest in each moment.
    total: float = 0
    critical: float = 0

    @property
    def speedup(self) -> float:
        return self.total / self.critical if self.critical else 1


class Threads:
    """The processor time of a process, by phase."""

    def __init__(self, pid: int) -> None:
        self.tasks = Path(f"/proc/{pid}/task")
        self.seconds: dict[str, float] = {}
        #: What each thread has done in this moment, in each phase.
        self.moment: defaultdict[str, defaultdict[str, float]] = defaultdict(
            lambda: defaultdict(float)
        )
        self.phases: defaultdict[str, Work] = defaultdict(Work)

    def read(self, phase: str) -> None:
        """Puts all work since the last reading down to `phase`."""
        try:
            for task in self.tasks.iterdir():
                seconds = int((task / "schedstat").read_text().split()[0]) / 1e9
                self.moment[task.name][phase] += seconds - self.seconds.get(task.name, 0)
                self.seconds[task.name] = seconds
        except (OSError, IndexError):
            pass

    def end_moment(self) -> None:
        for work in self.moment.values():
            for phase, seconds in work.items():
                self.phases[phase].total += seconds
        busiest = max(self.moment.values(), key=lambda work: sum(work.values()), default=None)
        for phase, seconds in (busiest or {}).items():
            self.phases[phase].critical += seconds
        self.moment.clear()


def project(command: Sequence[object]) -> dict[str, Work]:
    """The work of each phase. It needs two cores."""
    cores = os.sched_getaffinity(0)
    own, other = sorted(cores)[:2]
    process = subprocess.Popen(
        list(map(str, command)),
        env=os.environ | {"UPTRAIL_NAME_PHASES": "1"},
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: os.sched_setaffinity(0, {other}),
    )
    os.sched_setaffinity(0, {own})
    try:
        return _watch(process)
    finally:
        os.sched_setaffinity(0, cores)


def _watch(process: "subprocess.Popen[bytes]") -> dict[str, Work]:
    assert process.stderr
    threads, phase, said = Threads(process.pid), "start", b""
    due = time.monotonic() + MOMENT
    while process.poll() is None:
        has_news = select.select([process.stderr], [], [], max(0, due - time.monotonic()))[0]
        threads.read(phase)
        if has_news:
            said += os.read(process.stderr.fileno(), 1 << 16)
            if b"phase " in said:
                phase = said.rsplit(b"phase ", 1)[1].split(b"\n")[0].decode()
        if time.monotonic() >= due:
            threads.end_moment()
            due = time.monotonic() + MOMENT
    threads.end_moment()
    if process.returncode:
        raise SystemExit(f"{process.args!r} failed ({process.returncode}):\n{said.decode()}")
    return threads.phases


def whole(phases: dict[str, Work]) -> Work:
    return Work(sum(it.total for it in phases.values()), sum(it.critical for it in phases.values()))

import csv
import io
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[3]

# Some tests press Ctrl-C, which a shell's background job is born ignoring.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def public():
    if "UPTRAIL_PUBLIC_DATA" not in os.environ:
        pytest.skip("UPTRAIL_PUBLIC_DATA does not name a folder of public graphs")
    return Path(os.environ["UPTRAIL_PUBLIC_DATA"])


@pytest.fixture(scope="session")
def command():
    """Runs the package's `uptrail` command, and returns the rows that it prints."""

    def run(*args):
        line = [sys.executable, "-m", "uptrail", *map(str, args)]
        done = subprocess.run(line, capture_output=True, check=False)
        assert done.returncode == 0, done.stderr
        return list(csv.DictReader(io.StringIO(done.stdout.decode(), newline="")))

    return run

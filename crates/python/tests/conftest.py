import csv
import io
import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[3]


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
    """Runs the installed `uptrail` command, and returns the rows that it prints."""

    def run(*args):
        program = Path(sys.executable).with_name("uptrail")
        done = subprocess.run([program, *map(str, args)], capture_output=True, check=False)
        assert done.returncode == 0, done.stderr
        return list(csv.DictReader(io.StringIO(done.stdout.decode(), newline="")))

    return run

"""Holds uptrail's answers to the textbook method for their question, and times that method."""

import subprocess
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import duckdb
import numpy as np

from .common import BUILD
from .subjects import Subject


def claims_in(answers: Path, flags: Sequence[str], rows: str) -> Any:
    """The `rows` of a file of answers, which is a clause of SQL, as `check-claims` takes them."""
    with answers.open() as lines:
        columns = next(lines).strip().split(",")
    window = "min_value, max_value" if "min_value" in columns else "0, 4294967295"
    last = f"""("{"ends" if "ends" in columns else "values"}"::BIGINT[])[-1]"""
    measures = {
        "--path": "hops::BIGINT",
        "--path=earliest": last,
        "--path=shortest-span": f'abs({last} - ("values"::BIGINT[])[1])',
    }
    measure = next((measures[flag] for flag in flags if flag in measures), "0")
    table = duckdb.execute(f"""
        SELECT source, {window}, target, if(reachable::BOOL, 1 + {measure}, 0)
        FROM read_csv('{answers}', all_varchar = true, quote = '"', escape = '"') {rows}
    """).fetchall()
    return np.array(table, dtype=np.uint32).reshape(-1, 5)


def check(
    subject: Subject,
    flags: Sequence[str],
    claims: Any,
    ends: bool = False,
    labels: int = 0,
    limit: float | None = None,
) -> float:
    """Stops the benchmark if a claim is wrong. Gives the textbook's seconds for one source, or a
    lower bound if it has not ended within `limit`."""
    np.save(subject.file("claims.npy"), claims)
    files = [subject.labelled(labels), subject.file("claims.npy")]
    command = [BUILD / "examples/check-claims", *files, *["--ends"] * ends, *flags]
    try:
        return float(subprocess.check_output(list(map(str, command)), timeout=limit))
    except subprocess.TimeoutExpired as stopped:
        return stopped.timeout / len(np.unique(claims[:, :3], axis=0))

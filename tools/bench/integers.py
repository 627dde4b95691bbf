"""Any edge file as rows of small integers, which the plain pass and all peers can take."""

import shutil
from pathlib import Path
from typing import Any

import duckdb
import numpy as np

from .common import WORK, uptrail


def as_integers(file: Path, flags: list[str]) -> Any:
    """Rows of source, target and value, in value order. Ids become numbers, and values their ranks
    unless they are positive integers of 32 bits."""
    folder = WORK / "export"
    shutil.rmtree(folder, ignore_errors=True)
    uptrail("export", file, *flags, "--format=parquet", "-o", folder)
    duckdb.execute(f"""
        CREATE OR REPLACE TABLE n AS
        SELECT id, dense_rank() OVER (ORDER BY node) AS node FROM '{folder}/nodes.parquet';
        CREATE OR REPLACE TABLE e AS
        SELECT a.node AS s, b.node AS t, value FROM '{folder}/edges.parquet'
        JOIN n a ON a.id = "from" JOIN n b ON b.id = "to" WHERE value IS NOT NULL
    """)
    [(kind, lowest, highest)] = duckdb.execute(
        "SELECT typeof(min(value)), min(value), max(value) FROM e"
    ).fetchall()
    keeps = kind == "BIGINT" and lowest > 0 and highest < 2**32 - 1
    value = "value" if keeps else "dense_rank() OVER (ORDER BY value)"
    columns = duckdb.execute(f"SELECT s, t, {value} AS v FROM e ORDER BY v, s, t").fetchnumpy()
    return np.column_stack([np.asarray(column) for column in columns.values()])

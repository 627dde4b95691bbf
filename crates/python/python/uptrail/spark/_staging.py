"""The edges of a DataFrame as Parquet files, in a folder that all machines see."""

from __future__ import annotations

import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import pyarrow.parquet as pq
from pyspark.sql import DataFrame, Observation, SparkSession
from pyspark.sql import functions as sql

from .._options import StrPath


@contextmanager
def staged(edges: DataFrame, path: StrPath, staging: StrPath | None) -> Iterator[Path]:
    """Their folder, which is a new one in ``staging``, or else beside ``path``."""
    folder = Path(staging or Path(path).parent).resolve(strict=True)
    parts = folder / f"{Path(path).name}.{uuid.uuid4().hex[:8]}.parts"
    try:
        _write(edges, parts)
        yield parts
    finally:
        shutil.rmtree(parts, ignore_errors=True)


def _write(edges: DataFrame, folder: Path) -> None:
    """Fails unless every row can be seen from here. Spark reports success all the same when each
    machine has written to a disk of its own."""
    observation = Observation()
    counted = edges.observe(observation, sql.count(sql.lit(1)).alias("rows"))
    with _zoned_times(edges.sparkSession):
        counted.write.parquet(f"file:{folder}")
    written = observation.get["rows"]
    seen = sum(pq.read_metadata(file).num_rows for file in folder.glob("*.parquet"))
    if seen != written:
        raise OSError(
            f"Spark wrote {written} edges to {folder}, and {seen} are there on this machine; "
            "pass staging= a folder that it shares with all executors"
        )


@contextmanager
def _zoned_times(session: SparkSession) -> Iterator[None]:
    """Spark's default type for times does not say that they have a zone."""
    key = "spark.sql.parquet.outputTimestampType"
    before = str(session.conf.get(key))
    session.conf.set(key, "TIMESTAMP_MICROS")
    try:
        yield
    finally:
        session.conf.set(key, before)

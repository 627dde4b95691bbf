"""Edges in a DataFrame."""

from __future__ import annotations

import shutil
import uuid
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import pyarrow as pa
import pyarrow.parquet as pq
from pyspark.sql import DataFrame, Observation, SparkSession
from pyspark.sql import functions as sql
from pyspark.sql.pandas.types import to_arrow_type
from pyspark.sql.types import ArrayType, AtomicType, DataType, TimestampType

from .. import _convert, _graph, _id_types
from .._frames import Used
from .._options import CompileOptions, Id, Ids, StrPath
from ._columns import numbered

if TYPE_CHECKING:
    from typing_extensions import Unpack


def compile(
    edges_df: DataFrame,
    path: StrPath,
    source: Id | Sequence[Id] | None = None,
    target: Id | Sequence[Id] | None = None,
    value: Id | Sequence[Id] | None = None,
    *,
    staging: StrPath | None = None,
    force: bool = False,
    ids: Ids = "text",
    **options: Unpack[CompileOptions],
) -> _graph.Graph:
    """Compiles ``edges_df`` to the index at ``path``, as :func:`uptrail.compile` would.

    The executors write the used columns as Parquet, and this process compiles those files within
    its memory budget. They lie meanwhile in a new folder in ``staging``, by default beside the
    index, which all machines must see at the same path. Rows are numbered partition by partition.
    """
    are_typed = _id_types.are_wanted(ids)
    flags = _convert.compile_flags(source, target, value, options)
    schema = pa.schema([(it.name, _arrow_type(it.dataType)) for it in edges_df.schema])
    used = Used.find(schema, flags, holds_pairs=False)

    folder = Path(staging or Path(path).parent).resolve(strict=True)
    parts = folder / f"{Path(path).name}.{uuid.uuid4().hex[:8]}.parts"
    try:
        _write(_only(used, edges_df), parts)
        graph = _graph.compile(parts, source, target, value, output=path, force=force, **options)
    finally:
        shutil.rmtree(parts, ignore_errors=True)
    id_types = used.id_types(schema)
    return _graph.with_input_ids(graph._native, id_types) if are_typed else graph


def _arrow_type(kind: DataType) -> pa.DataType:
    """For a type that no role takes, a boolean, which none takes either."""
    if isinstance(kind, TimestampType):
        return pa.timestamp("us", "UTC")
    if isinstance(kind, ArrayType):
        return pa.list_(_arrow_type(kind.elementType))
    try:
        return to_arrow_type(kind) if isinstance(kind, AtomicType) else pa.bool_()
    except TypeError:
        return pa.bool_()


def _only(used: Used, edges: DataFrame) -> DataFrame:
    """The others are blank. They keep their places, since options may go by position, and their
    names where Parquet allows it, since those may rival a guess."""
    names, blank = edges.columns, sql.lit(None).cast("boolean")
    rows, folded = numbered(edges), [name.lower() for name in names]
    spare = [
        name if folded.count(name.lower()) == 1 else f"unused{place}"
        for place, name in enumerate(names)
    ]
    return rows.select(
        *(
            rows[place].alias(name) if place in used.all else blank.alias(spare[place])
            for place, name in enumerate(names)
        )
    )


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

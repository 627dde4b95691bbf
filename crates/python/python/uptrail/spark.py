"""Pairs in a Spark DataFrame. Install ``uptrail[spark]`` on the driver and every executor."""

from __future__ import annotations

import functools
import hashlib
import os
import shutil
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pyarrow as pa

try:
    from pyspark import SparkFiles, TaskContext
    from pyspark.sql import DataFrame
    from pyspark.sql.pandas.types import from_arrow_type
    from pyspark.sql.types import StructField, StructType
except ImportError as error:
    raise ImportError("uptrail.spark needs PySpark: pip install 'uptrail[spark]'") from error

from . import _convert, _graph
from ._options import Best, QueryOptions, StrPath

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = ["query"]

_BOUNDS = ("min_value", "max_value")


def query(
    index_path: StrPath,
    pairs_df: DataFrame,
    *,
    source: str | None = None,
    target: str | None = None,
    path: Best | None = None,
    ship: bool = False,
    partitions: int | None = None,
    batch_rows: int = 2_000_000,
    **options: Unpack[QueryOptions],
) -> DataFrame:
    """``pairs_df`` with the column ``reachable`` added, in no particular order.

    With ``path``, the columns of :meth:`uptrail.Graph.paths` are added too. The pairs are the
    columns ``source`` and ``target``, or else the first two; columns ``min_value`` and
    ``max_value`` narrow the window for their row.

    The index must be at ``index_path`` on every executor, unless ``ship`` is set: then Spark
    copies it to each. ``partitions`` is by default one for each task that can run at once,
    because the planner gains from large batches.
    """
    index = Path(index_path).resolve()
    by_lower = {name.lower(): name for name in pairs_df.columns}
    if len(by_lower) < 2:
        raise ValueError("the pairs need two columns, source and target")
    named = "source" in by_lower and "target" in by_lower
    usual = [by_lower["source"], by_lower["target"]] if named else pairs_df.columns[:2]
    ends = [source or usual[0], target or usual[1]]
    if ends[0] == ends[1] and not (source and target):
        raise ValueError("source and target would be one column; name both")
    if missing := [name for name in ends if name not in pairs_df.columns]:
        raise ValueError(f"there is no column {missing[0]!r}; the columns are {pairs_df.columns}")
    bounds = {name: by_lower[name] for name in _BOUNDS if name in by_lower}
    question = _Question(ends, bounds, path, dict(options))

    # Asking no pairs checks the index and the options here, before any task starts.
    nothing = pa.table({name: pa.nulls(0) for name in {*ends, *bounds.values()}})
    added = question.answer(_graph.open(index, verify=False), nothing, threads=1).schema
    for name in added.names:
        if name in by_lower:
            pairs_df = pairs_df.withColumnRenamed(by_lower[name], f"{name}_input")
    fields = [StructField(it.name, from_arrow_type(it.type, True)) for it in added]
    schema = StructType([*pairs_df.schema.fields, *fields])

    stat = index.stat()
    version = hashlib.sha256(f"{index} {stat.st_size} {stat.st_mtime_ns}".encode()).hexdigest()
    location = _ship(pairs_df, index, version) if ship else str(index)

    def run(batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        task = TaskContext.get()
        threads = max(1, int(task.cpus())) if task else 1
        for table in _gather(batches, batch_rows):
            graph = _open(SparkFiles.get(location) if ship else location, version, threads)
            answers = question.answer(graph, table, threads)
            for field, column in zip(answers.schema, answers.columns, strict=True):
                table = table.append_column(field, column)
            yield from table.to_batches(max_chunksize=100_000)

    if partitions is None:
        context = pairs_df.sparkSession.sparkContext
        task_cpus = float(context.getConf().get("spark.task.cpus", "1"))
        partitions = max(1, int(context.defaultParallelism / task_cpus))
    # Pairs of one source share its lane, so they go to one task.
    return pairs_df.repartition(partitions, pairs_df[f"`{ends[0]}`"]).mapInArrow(run, schema)


class _Question:
    """What each task asks of its rows."""

    def __init__(
        self, ends: list[str], bounds: dict[str, str], path: Best | None, options: dict[str, Any]
    ) -> None:
        self.ends, self.bounds, self.path = ends, bounds, path
        self.flags = _convert.flags(options, QueryOptions)

    def answer(self, graph: _graph.Graph, rows: pa.Table, threads: int) -> pa.Table:
        columns = {"source": self.ends[0], "target": self.ends[1], **self.bounds}
        pairs = pa.table({name: rows[column] for name, column in columns.items()})
        flags = [("threads", str(threads)), *self.flags]
        if self.path is None:
            return pa.table({"reachable": graph._reachable(pairs, flags)})
        paths = graph._paths(pairs, [*flags, ("path", self.path)]).drop_columns(
            ["source", "target"]
        )
        return paths.cast(pa.schema([(it.name, _plain(it.type)) for it in paths.schema]))


def _plain(kind: pa.DataType) -> pa.DataType:
    """The nearest type that Spark takes."""
    if pa.types.is_large_list(kind):
        return pa.list_(_plain(kind.value_type))
    if pa.types.is_timestamp(kind):
        return pa.timestamp("us", kind.tz)
    if pa.types.is_duration(kind):
        return pa.duration("us")
    return pa.string() if pa.types.is_large_string(kind) else kind


def _ship(frame: DataFrame, index: Path, version: str) -> str:
    """Spark knows a file by its base name, so each version of each index gets a name of its own."""
    link = Path(SparkFiles.getRootDirectory(), "uptrail", f"{version[:16]}.upt")
    if not link.exists():
        link.parent.mkdir(exist_ok=True)
        try:
            os.link(index, link)
        except OSError:
            shutil.copyfile(index, link)
        frame.sparkSession.sparkContext.addFile(str(link))
    return link.name


@functools.lru_cache(maxsize=4)
def _open(path: str, version: str, threads: int) -> _graph.Graph:
    """Maps and checks an index once in each worker. An executor's workers share its pages."""
    try:
        return _graph.open(path, threads=threads)
    except FileNotFoundError as error:
        cure = "put the index on storage that all executors share, or pass ship=True"
        raise FileNotFoundError(f"{error}; {cure}") from None


def _gather(batches: Iterable[pa.RecordBatch], rows: int) -> Iterator[pa.Table]:
    """Spark's small batches as tables of at least ``rows`` rows, but for the last."""
    held: list[pa.RecordBatch] = []
    count = 0
    for batch in batches:
        held.append(batch)
        count += len(batch)
        if count >= rows:
            yield pa.Table.from_batches(held)
            held, count = [], 0
    if count:
        yield pa.Table.from_batches(held)

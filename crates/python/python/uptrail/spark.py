"""Pairs in a Spark DataFrame. Install ``uptrail[spark]`` on the driver and every executor."""

from __future__ import annotations

import contextlib
import functools
import hashlib
import os
import shutil
import warnings
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pyarrow as pa

try:
    from pyspark import AccumulatorParam, SparkFiles, TaskContext
    from pyspark.sql import DataFrame
    from pyspark.sql.pandas.types import from_arrow_type
    from pyspark.sql.types import StructField, StructType
except ImportError as error:
    raise ImportError("uptrail.spark needs PySpark: pip install 'uptrail[spark]'") from error

from . import _convert, _graph
from ._options import Best, QueryOptions, StrPath
from ._pairs import Pairs

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = ["query"]

_BOUNDS = ("min_value", "max_value")
#: The start of an index holds the checksums of all the rest.
_HEADER_BYTES = 1 << 16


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

    With ``path``, the columns of :meth:`uptrail.Graph.paths` are added too. Unless ``source`` and
    ``target`` name the columns of the pairs, they are found as the command finds them. Columns
    ``min_value`` and ``max_value`` narrow the window for their row. What the tasks warn of is
    raised as a warning here, when they have run.

    The index must be at ``index_path`` on every executor, unless ``ship`` is set: then Spark
    copies it to each. ``partitions`` is by default one for each task that can run at once,
    because the planner gains from large batches.
    """
    index = Path(index_path).resolve()
    by_lower = {name.lower(): name for name in pairs_df.columns}
    graph = _graph.open(index, verify=False)
    ends = _find_ends(graph, pairs_df.columns, source, target)
    bounds = {name: by_lower[name] for name in _BOUNDS if name in by_lower}
    question = _Question(ends, bounds, path, dict(options))

    # Asking no pairs checks the index and the options here, before any task starts.
    nothing = pa.table({name: pa.nulls(0) for name in {*ends, *bounds.values()}})
    added = question.answer(graph, nothing, threads=1).schema
    for name in added.names:
        if name in by_lower:
            pairs_df = pairs_df.withColumnRenamed(by_lower[name], f"{name}_input")
    fields = [StructField(it.name, from_arrow_type(it.type, True)) for it in added]
    schema = StructType([*pairs_df.schema.fields, *fields])

    version = _fingerprint(index)
    context = pairs_df.sparkSession.sparkContext
    warned = context.accumulator([], _Warnings())
    location = _ship(pairs_df, index, version) if ship else str(index)

    def run(batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        task = TaskContext.get()
        threads = max(1, int(task.cpus())) if task else 1
        for table in _gather(batches, batch_rows):
            graph = _open(SparkFiles.get(location) if ship else location, version, threads)
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always")
                answers = question.answer(graph, table, threads)
            warned.add([str(warning.message) for warning in caught])
            for field, column in zip(answers.schema, answers.columns, strict=True):
                table = table.append_column(field, column)
            yield from table.to_batches(max_chunksize=100_000)

    if partitions is None:
        task_cpus = float(context.getConf().get("spark.task.cpus", "1"))
        partitions = max(1, int(context.defaultParallelism / task_cpus))
    # Pairs of one source share its lane, so they go to one task.
    return pairs_df.repartition(partitions, pairs_df[f"`{ends[0]}`"]).mapInArrow(run, schema)


def _find_ends(
    graph: _graph.Graph, columns: list[str], source: str | None, target: str | None
) -> list[str]:
    """The source's column and the target's."""
    if len(columns) < 2:
        raise ValueError("the pairs need two columns, source and target")
    if missing := [name for name in (source, target) if name and name not in columns]:
        raise ValueError(f"there is no column {missing[0]!r}; the columns are {columns}")
    if source and target:
        return [source, target]
    # The engine is asked one pair whose cells are their columns' places, and gives those back.
    places = [[None if it.lower() in _BOUNDS else str(nth)] for nth, it in enumerate(columns)]
    pair = pa.table([pa.array(cell, pa.string()) for cell in places], names=columns)
    flags = _convert.flags({"source": source, "target": target, "max_hops": 0, "threads": 1})
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            answer = pa.table(graph._native.paths(pair, flags))
        return [columns[int(answer[end][0].as_py())] for end in ("source", "target")]
    except ValueError:
        ends = [source or columns[0], target or columns[1]]
    if ends[0] == ends[1]:
        raise ValueError("source and target would be one column; name both")
    doubt = f"the names {columns} leave the pairs in doubt, so {ends} are taken"
    warnings.warn(f"{doubt}; name them with source= and target=", stacklevel=3)
    return ends


class _Warnings(AccumulatorParam[list[str]]):
    """Collects the warnings of tasks, and raises each once when it comes to the driver."""

    def __init__(self) -> None:
        self.is_on_driver = True

    def __getstate__(self) -> dict[str, bool]:
        return {"is_on_driver": False}

    def zero(self, value: list[str]) -> list[str]:
        return []

    def addInPlace(self, known: list[str], more: list[str]) -> list[str]:
        new = [message for message in dict.fromkeys(more) if message not in known]
        for message in new if self.is_on_driver else []:
            # Raised as an error it would end the thread that Spark collects results with.
            with contextlib.suppress(UserWarning):
                warnings.warn(message, stacklevel=1)
        return known + new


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
            return pa.table({"reachable": Pairs(pairs, flags).reachable(graph._native)})
        paths = Pairs(pairs, flags).answers(graph._native, self.path)
        paths = paths.drop_columns(["source", "target"])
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


def _fingerprint(index: Path) -> str:
    with index.open("rb") as file:
        return hashlib.sha256(file.read(_HEADER_BYTES)).hexdigest()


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
    cure = "put the index on storage that all executors share, or pass ship=True"
    try:
        graph = _graph.open(path, threads=threads)
    except FileNotFoundError as error:
        raise FileNotFoundError(f"{error}; {cure}") from None
    if _fingerprint(Path(path)) != version:
        problem = f"{path} is not the index that the driver saw there"
        raise ValueError(f"{problem}; ask again if it was replaced since, or else {cure}")
    return graph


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

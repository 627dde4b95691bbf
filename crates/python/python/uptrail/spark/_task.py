"""What runs in a task."""

from __future__ import annotations

import functools
import hashlib
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

import pyarrow as pa
from pyspark import TaskContext

from .. import _graph, _id_types, _listening, _native
from .._convert import Flags
from .._options import Best
from .._pairs import Pairs
from ._warnings import ByAccumulator, ByColumn

#: The start of an index holds the checksums of all the rest.
_HEADER_BYTES = 1 << 16


@dataclass
class Question:
    #: ``source``, ``target`` and any bounds, each with its place in the rows.
    columns: dict[str, int]
    flags: Flags
    path: Best | None
    id_type: pa.DataType | None
    nanoseconds: bool

    def answer(self, graph: _graph.Graph, rows: pa.Table, threads: int) -> pa.Table:
        """The columns that are added to ``rows``."""
        table = pa.table({name: rows.column(place) for name, place in self.columns.items()})
        pairs = Pairs(table, [("threads", str(threads)), *self.flags])
        if self.path is None:
            return pa.table({"reachable": pairs.reachable(graph._native)})
        paths = pairs.answers(graph._native, self.path).drop_columns(["source", "target"])
        paths = _id_types.applied(paths, self.id_type)
        return pa.table({name: self._for_spark(paths[name]) for name in paths.column_names})

    def _for_spark(self, column: pa.ChunkedArray) -> pa.ChunkedArray:
        if not pa.types.is_large_list(column.type):
            return column
        item = column.type.value_type
        if pa.types.is_timestamp(item) or pa.types.is_duration(item):
            return self._times_for_spark(column)
        return column.cast(pa.list_(pa.string() if pa.types.is_large_string(item) else item))

    def _times_for_spark(self, column: pa.ChunkedArray) -> pa.ChunkedArray:
        def lists_in(unit: str) -> pa.DataType:
            item = column.type.value_type
            is_duration = pa.types.is_duration(item)
            return pa.list_(pa.duration(unit) if is_duration else pa.timestamp(unit, item.tz))

        if self.nanoseconds:
            return column.cast(lists_in("ns")).cast(pa.list_(pa.int64()))
        try:
            return column.cast(lists_in("us"))
        except pa.ArrowInvalid:
            cure = "pass nanoseconds=True to get them whole, as integers"
            _listening.warn(f"the paths' values are cut to Spark's microseconds; {cure}")
            return column.cast(lists_in("us"), safe=False)


@dataclass(frozen=True)
class Location:
    #: The graph's path, or if it is shipped, its name among Spark's files.
    path: str
    #: The fingerprint that it had on the driver.
    version: str
    is_shipped: bool = False
    #: That of a folder of slices.
    generation: int | None = None


@dataclass
class Task:
    question: Question
    location: Location
    batch_rows: int
    channel: ByAccumulator | ByColumn

    def run(self, batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        context = TaskContext.get()
        threads = max(1, int(context.cpus())) if context else 1
        for table in _gather(batches, self.batch_rows):
            graph = _open(self.location, threads)
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always")
                answers = self.question.answer(graph, table, threads)
            for field, column in zip(answers.schema, answers.columns, strict=True):
                table = table.append_column(field, column)
            table = self.channel.send(table, [str(warning.message) for warning in caught])
            yield from table.to_batches(max_chunksize=100_000)


def fingerprint(index: Path) -> str:
    with index.open("rb") as file:
        return hashlib.sha256(file.read(_HEADER_BYTES)).hexdigest()


@functools.lru_cache(maxsize=4)
def _open(location: Location, threads: int) -> _graph.Graph:
    """Opens and checks a graph once in each worker. An executor's workers share its pages."""
    # A client that is only for Connect lacks this, but no executor does.
    from pyspark import SparkFiles

    path = SparkFiles.get(location.path) if location.is_shipped else location.path
    cure = "put the graph on storage that all executors share"
    try:
        if location.generation is None:
            cure += ", or pass ship=True"
            graph, version = _graph.open(path, threads=threads), fingerprint(Path(path))
        else:
            graph = _graph.Graph(_native.open_generation(path, location.generation))
            version = str((_native.generation(graph._native) or (0, 0))[1])
    except FileNotFoundError as error:
        raise FileNotFoundError(f"{error}; {cure}") from None
    if version != location.version:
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

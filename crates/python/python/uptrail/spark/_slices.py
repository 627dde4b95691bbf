"""Has the executors compile a graph in slices: Spark cuts the edges into ranges of values, and a
task makes a slice of each."""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray
from pyspark import TaskContext
from pyspark.sql import DataFrame
from pyspark.sql import functions as sql

from .. import _listening, _native
from .._convert import Flags
from .._frames import Used
from .._options import StrPath
from ._columns import numbered
from ._staging import staged

#: Spark's ``monotonically_increasing_id`` is a row's partition, over so many bits of its place.
_PLACE_BITS = 33
_MOST_ROWS = 4_000_000_000
_ID = "id"
_RECEIPTS = "nth long, receipt string, warnings array<string>"
_TABLE_ROW = re.compile(r"(?<=the edge table, row )\d+")


def compile(
    edges: DataFrame,
    schema: pa.Schema,
    used: Used,
    flags: Flags,
    paths: tuple[StrPath, StrPath | None],
) -> _native.Graph:
    """``paths`` are the graph's folder, and the one for staging."""
    _refuse_guesses(schema, used, flags)
    rows = numbered(edges)
    columns = [rows.columns[place] for place in used.all]
    rows = rows.select(*columns, sql.monotonically_increasing_id().alias(_ID))
    # The rows are read three times, and must have the same ids each time.
    with (
        closing(_native.Assembly(Path(paths[0]).absolute(), flags)) as assembly,
        staged(rows, *paths) as parts,
    ):
        rows = edges.sparkSession.read.schema(rows.schema).parquet(_literal(parts))
        offsets, total = _count(rows)
        job = _Job(schema, used.all, offsets, (assembly.folder, assembly.generation), flags)
        if total == 0:
            return assembly.commit([job.compile(schema.empty_table(), np.empty(0), 0)], flags)
        slices = max(1, round(total / assembly.slice_edges))
        ranges = rows.repartitionByRange(slices, f"c{used.measures[0]}")
        done = sorted(ranges.mapInArrow(job.run, _RECEIPTS).collect(), key=lambda it: it.nth)
        for message in dict.fromkeys(message for it in done for message in it.warnings):
            _listening.warn(message)
        return assembly.commit([it.receipt for it in done], flags)


def _literal(folder: Path) -> str:
    """Spark takes the path that it reads for a pattern."""
    return "file:" + re.sub(r"[\\{}\[\]*?]", r"\\\g<0>", str(folder))


def _refuse_guesses(schema: pa.Schema, used: Used, flags: Flags) -> None:
    """Each task would settle on its own what text and bytes stand for."""
    for field in (schema.field(place) for place in used.measures):
        if pa.types.is_string(field.type) or pa.types.is_binary(field.type):
            raise ValueError(
                f"column {field.name!r} is text, which Spark cannot cut into ranges of values; "
                "cast it to a number, a date or a timestamp"
            )
    if any(pa.types.is_binary(kind) for kind in used.id_types(schema)):
        raise ValueError(
            "the ids are bytes, which tasks might spell differently; cast them to text"
        )
    if any(name in ("min_value", "max_value") for name, _ in flags):
        raise ValueError("min_value and max_value are not for slices on Spark; filter the frame")


def _count(rows: DataFrame) -> tuple[NDArray[np.int64], int]:
    """How many rows came before each of the frame's partitions, and how many there are."""
    counted = rows.groupBy(sql.shiftright(_ID, _PLACE_BITS)).count().collect()
    counts = np.zeros(max((partition for partition, _ in counted), default=0) + 1, np.int64)
    for partition, count in counted:
        counts[partition] = count
    if counts.sum() > _MOST_ROWS:
        raise ValueError(f"the edges are past the limit of {_MOST_ROWS} rows; split them")
    return counts.cumsum() - counts, int(counts.sum())


@dataclass
class _Job:
    #: That of the user's frame, of which the columns at some ``places`` come to the task.
    schema: pa.Schema
    places: list[int]
    offsets: NDArray[np.int64]
    #: The folder and the generation.
    assembly: tuple[Path, int]
    flags: Flags

    def run(self, batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        """It writes the same bytes under the same name each time, so Spark may retry it."""
        context, held = TaskContext.get(), list(batches)
        if not held or context is None:
            return
        rows, nth = pa.Table.from_batches(held), context.partitionId()
        ids = rows[_ID].to_numpy()
        numbers = self.offsets[ids >> _PLACE_BITS] + (ids & ((1 << _PLACE_BITS) - 1)) + 1
        self.flags = [("threads", str(max(1, int(context.cpus())))), *self.flags]

        def renumbered(message: object) -> str:
            return _TABLE_ROW.sub(lambda row: str(numbers[int(row[0]) - 1]), str(message))

        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            try:
                receipt = self.compile(self._as_given(rows), numbers, nth)
            except ValueError as error:
                raise ValueError(renumbered(error)) from None
        said = [renumbered(it.message) for it in caught]
        # That is only this slice, if ``where`` has left it none.
        said = [message for message in said if not message.startswith("the graph has no edges")]
        cells = {"nth": [nth], "receipt": [receipt]}
        yield pa.record_batch({**cells, "warnings": pa.array([said], pa.list_(pa.string()))})

    def compile(self, table: pa.Table, numbers: NDArray[np.generic], nth: int) -> str:
        place = (*self.assembly, nth)
        return _native.compile_slice(table, numbers.astype(np.uint32).tobytes(), place, self.flags)

    def _as_given(self, rows: pa.Table) -> pa.Table:
        """The others are blank, and keep their names and places, since options may go by those."""
        given = dict(zip(self.places, rows.columns, strict=False))
        blank = pa.nulls(len(rows), pa.bool_())
        return pa.table([given.get(it, blank) for it in range(len(self.schema))], self.schema.names)

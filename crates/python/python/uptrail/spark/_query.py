"""Pairs in a DataFrame."""

from __future__ import annotations

import warnings
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

import pyarrow as pa
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql.pandas.types import from_arrow_type
from pyspark.sql.types import StructField, StructType

from .. import _convert, _graph, _id_types, _listening, _native
from .._frames import Used
from .._options import Best, Ids, QueryOptions, StrPath
from . import _session, _warnings
from ._columns import numbered
from ._task import Location, Question, Task, fingerprint

if TYPE_CHECKING:
    from typing_extensions import Unpack

#: The graphs in slices that each session has asked. A DataFrame may be run at any later time, and
#: while its graph is open, no writer removes the slices.
_ASKED: WeakKeyDictionary[SparkSession, dict[Location, _graph.Graph]] = WeakKeyDictionary()


def query(
    index_path: StrPath,
    pairs_df: DataFrame,
    *,
    source: str | None = None,
    target: str | None = None,
    path: Best | None = None,
    ids: Ids = "text",
    nanoseconds: bool = False,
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

    ``ids="input"`` makes a path's nodes integers, if all of the graph's are. Spark's times end at
    microseconds; ``nanoseconds=True`` gives a path's times whole, as integers.

    The index must be at ``index_path`` on every executor, unless ``ship`` is set: then Spark
    copies it to each. ``partitions`` is by default one for each task that can run at once,
    because the planner gains from large batches.

    ``index_path`` may be a folder of slices on storage that all executors share. A task then takes
    its pairs through them one at a time.
    """
    index, session, names = Path(index_path).resolve(), pairs_df.sparkSession, pairs_df.columns
    are_typed = _id_types.are_wanted(ids) and path is not None
    graph = _graph.open(index, verify=False, ids="input" if are_typed else "text")
    columns = _find_columns(names, source, target)
    if isinstance(avoid := options.get("avoid"), PathLike):
        # The executors may not see the file.
        options["avoid"] = _native.read_nodes(avoid)
    if index.is_dir() and path is None:
        # Left to choose, a task would merge the slices of a slow question if they fit its memory.
        options.setdefault("method", "search")
    flags = _convert.flags(options, QueryOptions)
    question = Question(columns, flags, path, graph._id_type, nanoseconds)
    added = _try_out(question, graph, names)
    location = _locate(session, index, graph, ship)
    task = Task(question, location, batch_rows, _warnings.channel(session))

    rows = numbered(pairs_df)
    fields = [StructField(it.name, from_arrow_type(it.type, True)) for it in added]
    schema = StructType([*rows.schema.fields, *fields, *task.channel.fields])
    # Pairs of one source share its lane, so they go to one task.
    source_column = rows.columns[columns["source"]]
    rows = rows.repartition(partitions or _session.task_slots(session), source_column)
    answers = task.channel.receive(rows.mapInArrow(task.run, schema))
    kept = [f"{name.lower()}_input" if name.lower() in added.names else name for name in names]
    return answers.toDF(*kept, *added.names)


def _try_out(question: Question, graph: _graph.Graph, names: list[str]) -> pa.Schema:
    """Asks no pairs, which checks the options before any task starts. It gives the new columns."""
    no_pairs = pa.table([pa.nulls(0)] * len(names), names)
    if _native.generation(graph._native) is None:
        return question.answer(graph, no_pairs, threads=1).schema
    with warnings.catch_warnings():
        # The outline has none of the names, and the tasks will say what is to be said.
        warnings.simplefilter("ignore")
        outline = _graph.Graph(_native.outline(graph._native))
        return question.answer(outline, no_pairs, threads=1).schema


def _locate(session: SparkSession, index: Path, graph: _graph.Graph, ship: bool) -> Location:
    """Where the executors will find the ``graph``."""
    if written := _native.generation(graph._native):
        if ship:
            raise ValueError("slices are not shipped; put them on storage that all executors share")
        location = Location(str(index), str(written[1]), generation=written[0])
        _ASKED.setdefault(session, {})[location] = graph
        return location
    version = fingerprint(index)
    if not ship:
        return Location(str(index), version)
    # Spark knows a file by its base name, so each version of each index gets a name of its own.
    location = Location(f"{version[:16]}.upt", version, is_shipped=True)
    _session.ship(session, index, location.path)
    return location


def _find_columns(names: list[str], source: str | None, target: str | None) -> dict[str, int]:
    """``source``, ``target`` and any bounds, each with its place."""
    if len(names) < 2:
        raise ValueError("the pairs need two columns, source and target")
    if missing := [name for name in (source, target) if name and name not in names]:
        raise ValueError(f"there is no column {missing[0]!r}; the columns are {names}")
    try:
        used = _used(names, source, target)
    except ValueError:
        ends = [source or names[0], target or names[1]]
        if ends[0] == ends[1]:
            raise ValueError("source and target would be one column; name both") from None
        used = _used(names, *ends)
        doubt = f"the names {names} leave the pairs in doubt, so {ends} are taken"
        _listening.warn(f"{doubt}; name them with source= and target=")
    bounds = {names[it]: it for it in used.besides_ids()}
    return {"source": used.source[0], "target": used.target[0], **bounds}


def _used(names: list[str], source: str | None, target: str | None) -> Used:
    schema = pa.schema([(name, pa.string()) for name in names])
    flags = _convert.flags({"source": source, "target": target})
    return Used.find(schema, flags, holds_pairs=True)

"""Pairs in a DataFrame."""

from __future__ import annotations

from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

import pyarrow as pa
from pyspark.sql import DataFrame
from pyspark.sql.pandas.types import from_arrow_type
from pyspark.sql.types import StructField, StructType

from .. import _convert, _graph, _messages, _native
from .._frames import Used
from .._options import Best, Ids, QueryOptions, StrPath
from . import _session, _warnings
from ._columns import numbered
from ._task import Question, Task, fingerprint

if TYPE_CHECKING:
    from typing_extensions import Unpack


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
    """
    index, session, names = Path(index_path).resolve(), pairs_df.sparkSession, pairs_df.columns
    graph = _graph.open(index, verify=False, ids=ids)
    columns = _find_columns(names, source, target)
    if isinstance(avoid := options.get("avoid"), PathLike):
        # The executors may not see the file.
        options["avoid"] = _native.read_nodes(avoid)
    flags = _convert.flags(options, QueryOptions)
    question = Question(columns, flags, path, graph._id_type, nanoseconds)
    # Asking no pairs checks the index and the options here, before any task starts.
    added = question.answer(graph, pa.table([pa.nulls(0)] * len(names), names), threads=1).schema

    version = fingerprint(index)
    # Spark knows a file by its base name, so each version of each index gets a name of its own.
    location = f"{version[:16]}.upt" if ship else str(index)
    if ship:
        _session.ship(session, index, location)
    task = Task(question, location, ship, version, batch_rows, _warnings.channel(session))

    rows = numbered(pairs_df)
    fields = [StructField(it.name, from_arrow_type(it.type, True)) for it in added]
    schema = StructType([*rows.schema.fields, *fields, *task.channel.fields])
    # Pairs of one source share its lane, so they go to one task.
    source_column = rows.columns[columns["source"]]
    rows = rows.repartition(partitions or _session.task_slots(session), source_column)
    answers = task.channel.receive(rows.mapInArrow(task.run, schema))
    kept = [f"{name.lower()}_input" if name.lower() in added.names else name for name in names]
    return answers.toDF(*kept, *added.names)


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
        _messages.warn(f"{doubt}; name them with source= and target=")
    bounds = {names[it]: it for it in used.besides_ids()}
    return {"source": used.source[0], "target": used.target[0], **bounds}


def _used(names: list[str], source: str | None, target: str | None) -> Used:
    schema = pa.schema([(name, pa.string()) for name in names])
    flags = _convert.flags({"source": source, "target": target})
    return Used.find(schema, flags, holds_pairs=True)

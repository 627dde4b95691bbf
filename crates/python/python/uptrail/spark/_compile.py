"""Edges in a DataFrame."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import pyarrow as pa
from pyspark.sql import DataFrame
from pyspark.sql import functions as sql
from pyspark.sql.pandas.types import to_arrow_type
from pyspark.sql.types import ArrayType, AtomicType, DataType, TimestampType

from .. import _convert, _graph, _id_types
from .._frames import Used
from .._options import CompileOptions, Id, Ids, StrPath
from . import _slices
from ._columns import numbered
from ._staging import staged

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

    With ``slice_edges``, ``path`` is a folder that all machines see, and the executors compile its
    slices. No process then holds more than one of them.
    """
    are_typed = _id_types.are_wanted(ids)
    flags = _convert.compile_flags(source, target, value, options)
    schema = pa.schema([(it.name, _arrow_type(it.dataType)) for it in edges_df.schema])
    used = Used.find(schema, flags, holds_pairs=False)

    if options.get("slice_edges") is not None:
        native = _slices.compile(edges_df, schema, used, flags, (path, staging))
    else:
        with staged(_only(used, edges_df), path, staging) as parts:
            graph = _graph.compile(
                parts, source, target, value, output=path, force=force, **options
            )
        native = graph._native
    id_types = used.id_types(schema)
    return _graph.with_input_ids(native, id_types) if are_typed else _graph.Graph(native)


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

"""What ``compile`` is given, as the parts that the native module takes."""

from __future__ import annotations

from os import PathLike
from typing import TYPE_CHECKING, Any, NamedTuple

from . import _frames
from ._arrays import is_instance
from ._convert import Flags

if TYPE_CHECKING:
    import pyarrow as pa

_USUAL_NAMES = ("source", "target", "value")
#: Those that can be a stream, but can also give single columns.
_FRAMES = [
    ("pandas", "DataFrame"),
    ("polars", "DataFrame"),
    ("polars", "LazyFrame"),
    ("pyarrow", "Table"),
]


class Part(NamedTuple):
    #: A path, an Arrow stream or a native graph.
    native: object
    #: Those of its source and its target, if it has types.
    id_types: list[pa.DataType]


def listed(edges: Any) -> list[Any]:
    """A list of parts as it is. Anything else, a list of rows too, is one part."""
    is_list = isinstance(edges, list | tuple)
    return list(edges) if is_list and not (edges and _frames.is_row(edges[0])) else [edges]


def are_undirected(parts: list[Any]) -> bool:
    """Whether they say so themselves, as networkx graphs do."""
    says = [is_instance(it, "networkx", "Graph") and not it.is_directed() for it in parts]
    if any(says) and not all(says):
        raise ValueError("only some parts are undirected graphs; pass undirected=True or False")
    return any(says)


def part(given: Any, flags: Flags) -> Part:
    if isinstance(given, str | PathLike):
        return Part(given, [])
    is_frame = any(is_instance(given, *kind) for kind in _FRAMES)
    if hasattr(given, "__arrow_c_stream__") and not is_frame:
        return _of_stream(given, flags)
    return _of_frame(_frames.of(given, _USUAL_NAMES, flags), flags)


def _of_stream(stream: Any, flags: Flags) -> Part:
    """It is read a batch at a time, so it need not fit in memory."""
    import pyarrow as pa

    reader = pa.RecordBatchReader.from_stream(stream)
    used = _frames.Used.find(reader.schema, flags, holds_pairs=False)
    return Part(reader, used.id_types(reader.schema))


def _of_frame(frame: _frames.Frame, flags: Flags) -> Part:
    import pyarrow as pa

    if not frame.names:
        return Part(pa.table({}), [])
    used = _frames.Used.find(frame.schema(), flags, holds_pairs=False)
    arrays = frame.arrays(used)
    # The others keep their names and places, in a type that is taken for nothing.
    blank = pa.nulls(len(arrays[used.all[0]]), pa.bool_())
    table = pa.table([arrays.get(place, blank) for place in range(len(frame.names))], frame.names)
    return Part(table, used.id_types(table.schema))

"""What ``compile`` is given, as the parts that the native module takes."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from . import _frames, _native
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


def first_index(parts: list[Any]) -> _native.Graph | None:
    """Among native graphs, paths and tables. Without tables, nothing depends on it."""
    if all(isinstance(it, _native.Graph | str | PathLike) for it in parts):
        return None
    for given in parts:
        if isinstance(given, _native.Graph):
            return given
        if isinstance(given, str | PathLike) and Path(given).exists():
            with suppress(ValueError, OSError):
                return _native.Graph.open(given, False, [])
    return None


@dataclass
class Converter:
    """Converts the parts of one graph, in order."""

    flags: Flags
    index: _native.Graph | None
    #: The names of the columns that earlier frames are read by, which later ones may be too.
    settled: set[str] = field(default_factory=set)

    def part(self, given: Any) -> Part:
        if isinstance(given, str | PathLike):
            return Part(given, [])
        is_frame = any(is_instance(given, *kind) for kind in _FRAMES)
        if hasattr(given, "__arrow_c_stream__") and not is_frame:
            return self._of_stream(given)
        return self._of_frame(_frames.of(given, _USUAL_NAMES, self.flags))

    def _used(self, schema: pa.Schema) -> _frames.Used:
        used = _frames.Used.find(schema, self.flags, holds_pairs=False, index=self.index)
        self.settled |= {schema.names[place] for place in used.all}
        settled = {place for place, name in enumerate(schema.names) if name in self.settled}
        return used._replace(all=sorted(settled))

    def _of_stream(self, stream: Any) -> Part:
        """It is read a batch at a time, so it need not fit in memory."""
        import pyarrow as pa

        reader = pa.RecordBatchReader.from_stream(stream)
        return Part(reader, self._used(reader.schema).id_types(reader.schema))

    def _of_frame(self, frame: _frames.Frame) -> Part:
        import pyarrow as pa

        if not frame.names:
            return Part(pa.table({}), [])
        used = self._used(frame.schema())
        arrays = frame.arrays(used)
        # The others keep their names and places, in a type that is taken for nothing.
        blank = pa.nulls(len(arrays[used.all[0]]), pa.bool_())
        columns = [arrays.get(place, blank) for place in range(len(frame.names))]
        table = pa.table(columns, frame.names)
        return Part(table, used.id_types(table.schema))

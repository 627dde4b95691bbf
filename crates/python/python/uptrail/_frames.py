"""A table of any library, or of Python objects, of which only the used columns are converted."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

from . import _arrays, _native, _texts
from ._arrays import is_instance, is_many
from ._convert import Flags

if TYPE_CHECKING:
    import pyarrow as pa

#: So many cells of a column tell its type.
_HEAD = 100
_ROLES = {
    "source",
    "target",
    "value",
    "end_value",
    "duration",
    "amount",
    "label",
    "direction",
    "debit",
    "credit",
}


class Used(NamedTuple):
    """The places of the columns that the engine reads."""

    source: list[int]
    target: list[int]
    all: list[int]
    #: The value's parts, and then any end, duration and amount.
    measures: list[int]

    @classmethod
    def find(
        cls,
        schema: pa.Schema,
        flags: Flags,
        *,
        holds_pairs: bool,
        index: _native.Graph | None = None,
    ) -> Used:
        """Edges that are added to an ``index`` are read by its columns."""
        import pyarrow as pa

        no_rows = pa.RecordBatchReader.from_batches(schema, [])
        return cls(*_native.used_columns(no_rows, holds_pairs, flags, index))

    def besides_ids(self) -> list[int]:
        """Of pairs, those of their own bounds."""
        return [place for place in self.all if place not in self.source + self.target]

    def id_types(self, schema: pa.Schema) -> list[pa.DataType]:
        """The source's and the target's. An id of several columns is text, and a list stands for
        its members."""
        import pyarrow as pa

        ends = (self.source, self.target)
        kinds = [schema.types[places[0]] if len(places) == 1 else pa.string() for places in ends]
        return [kind.value_type if hasattr(kind, "value_field") else kind for kind in kinds]


@dataclass
class Frame:
    names: list[str]
    #: The first cells of each column.
    heads: list[Any]
    #: Gives the whole columns at some places.
    fetch: Callable[[list[int]], list[Any]]

    def schema(self) -> pa.Schema:
        import pyarrow as pa

        heads = [_arrays.as_typed(_arrays.sized(head)) for head in self.heads]
        types = [pa.string() if head is None else head.type for head in heads]
        return pa.schema(zip(self.names, types, strict=True))

    def arrays(self, used: Used) -> dict[int, pa.Array | pa.ChunkedArray]:
        """The used columns, by their places."""
        spellings = dict.fromkeys(used.source + used.target, _texts.of_ids)
        return {
            place: _arrays.convert(cells, spellings.get(place, _texts.of_values))
            for place, cells in zip(used.all, self.fetch(used.all), strict=True)
        }


def of(given: Any, usual_names: Sequence[str], flags: Flags) -> Frame:
    """Columns that have no names get the ``usual_names``, and after those their positions."""
    import numpy as np
    import pyarrow as pa

    if is_instance(given, "pandas", "DataFrame"):
        return _of_pandas(given, flags)
    if is_instance(given, "polars", "LazyFrame"):
        return _of_lazy(given)
    if is_instance(given, "polars", "DataFrame"):
        return _of_columns(given.columns, given.get_columns())
    if is_instance(given, "networkx", "Graph"):
        return _of_networkx(given)
    if hasattr(given, "__arrow_c_stream__"):
        table = given if isinstance(given, pa.Table) else pa.table(given)
        return _of_columns(table.column_names, table.columns)
    if isinstance(given, Mapping):
        return _of_columns(given.keys(), given.values())
    if isinstance(given, np.ndarray):
        return _of_array(np.asarray(given) if isinstance(given, np.matrix) else given, usual_names)
    if is_many(given):
        return _of_rows(list(given), usual_names)
    kinds = "a data frame, a 2-D array, a list of tuples or a dict of columns"
    raise TypeError(f"expected a table, such as {kinds}, not {type(given).__name__}")


def is_row(item: Any) -> bool:
    """Whether an item of a list is one row, and not a whole table."""
    if isinstance(item, Mapping):
        return not all(map(is_many, item.values()))
    return isinstance(item, tuple | list) and not all(map(is_many, item))


def _of_columns(labels: Iterable[object], columns: Iterable[Any]) -> Frame:
    names, columns = [str(label) for label in labels], list(columns)
    for name, cells in zip(names, columns, strict=True):
        if not is_many(cells) or isinstance(cells, Mapping):
            raise TypeError(
                f"column {name!r} must be a list or an array, not {type(cells).__name__}"
            )
    whole = [cells if hasattr(cells, "head") else _arrays.sized(cells) for cells in columns]
    if len({len(cells) for cells in whole}) > 1:
        lengths = {name: len(cells) for name, cells in zip(names, whole, strict=True)}
        raise ValueError(f"the columns differ in length: {lengths}")
    heads = [cells.head(_HEAD) if hasattr(cells, "head") else cells[:_HEAD] for cells in whole]
    return Frame(names, heads, lambda places: [whole[place] for place in places])


def _of_pandas(frame: Any, flags: Flags) -> Frame:
    """The levels of the index follow the columns, but mere row labels only if they are asked for:
    they could be taken for the value."""
    names = [str(label) for label in frame.columns]
    columns = [frame.iloc[:, place] for place in range(len(names))]
    asked = {text for name, text in flags if name in _ROLES}
    for nth, label in enumerate(frame.index.names):
        level = frame.index.get_level_values(nth)
        name = f"__index_level_{nth}__" if label is None or str(label) in names else str(label)
        is_range = is_instance(level, "pandas", "RangeIndex")
        are_labels = is_range or label is None and level.dtype.kind in "iu"
        if not are_labels or asked & {name, str(len(names) + 1)}:
            names.append(name)
            columns.append(level)
    return _of_columns(names, columns)


def _of_lazy(frame: Any) -> Frame:
    def fetch(places: list[int]) -> list[Any]:
        return list(frame.select(polars.nth(places)).collect().get_columns())

    polars = sys.modules["polars"]
    empty = frame.clear().collect()
    return Frame(empty.columns, empty.get_columns(), fetch)


def _of_networkx(graph: Any) -> Frame:
    edges = list(graph.edges(data=True))
    ends = {"source": [edge[0] for edge in edges], "target": [edge[1] for edge in edges]}
    attributes = _by_key([edge[2] for edge in edges])
    columns = ends | {key: cells for key, cells in attributes.items() if key not in ends}
    return _of_columns(columns.keys(), columns.values())


def _of_array(array: Any, usual_names: Sequence[str]) -> Frame:
    if array.dtype.names and array.ndim == 1:
        return _of_columns(array.dtype.names, [array[name] for name in array.dtype.names])
    if array.ndim != 2:
        raise ValueError(
            f"an array needs a row for each item; this one has the shape {array.shape}"
        )
    return _of_columns(_names(usual_names, array.shape[1]), array.T)


def _of_rows(rows: list[Any], usual_names: Sequence[str]) -> Frame:
    if rows and all(isinstance(row, Mapping) for row in rows):
        named = _by_key(rows)
        return _of_columns(named.keys(), named.values())
    width = len(rows[0]) if rows and isinstance(rows[0], tuple | list) else len(usual_names)
    for number, row in enumerate(rows, 1):
        if not isinstance(row, tuple | list):
            cure = f"give tuples of {', '.join(usual_names)}, or a dict of columns"
            raise TypeError(f"row {number} is {type(row).__name__}; {cure}")
        if len(row) != width:
            raise ValueError(f"row {number} has {len(row)} cells, and row 1 has {width}")
    names = getattr(rows[0], "_fields", None) if rows else None
    columns = [[row[place] for row in rows] for place in range(width)]
    return _of_columns(names or _names(usual_names, width), columns)


def _by_key(rows: list[Mapping[Any, Any]]) -> dict[Any, list[Any]]:
    """A column for each key that any row has."""
    keys = dict.fromkeys(key for row in rows for key in row)
    return {key: [row.get(key) for row in rows] for key in keys}


def _names(usual: Sequence[str], width: int) -> list[str]:
    return [*usual[:width], *(str(place + 1) for place in range(len(usual), width))]

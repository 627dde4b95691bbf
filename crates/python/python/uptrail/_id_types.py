"""Ids in answers, in the type that they were given in. The index holds them as text."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING

from . import _native

if TYPE_CHECKING:
    import pyarrow as pa

_ID_COLUMNS = {"source", "target", "node", "seed", "nodes"}


def are_wanted(ids: str) -> bool:
    """Reads the keyword ``ids``."""
    if ids not in ("text", "input"):
        raise ValueError(f"ids is 'text' or 'input', not {ids!r}")
    return ids == "input"


def choose(
    given: Iterable[pa.DataType], list_nodes: Callable[[], pa.ChunkedArray]
) -> pa.DataType | None:
    """The one type that was ``given``, or else ``int64``, if that holds every node. ``None`` is
    text, which is also the type of all ids if some were given as text."""
    import pyarrow as pa

    kinds = {kind.value_type if pa.types.is_dictionary(kind) else kind for kind in given}
    kinds.discard(pa.null())
    is_number = (pa.types.is_integer, pa.types.is_floating, pa.types.is_decimal)
    if not all(any(test(kind) for test in is_number) for kind in kinds):
        return None
    nodes = list_nodes()
    candidates = [*kinds, pa.int64()] if len(kinds) == 1 else [pa.int64()]
    return next((kind for kind in candidates if _exactly(nodes, kind) is not None), None)


def applied(table: pa.Table, kind: pa.DataType | None) -> pa.Table:
    """``table`` with its ids in that type."""
    if kind is None:
        return table
    for place, name in enumerate(table.column_names):
        if name in _ID_COLUMNS:
            table = table.set_column(place, name, _typed(table[name], kind))
    return table


def _typed(ids: pa.ChunkedArray, kind: pa.DataType) -> pa.ChunkedArray:
    """An id that has no such type, which only a pair with an unknown node can have, is null."""
    import pyarrow as pa
    import pyarrow.compute as pc

    if pa.types.is_large_list(ids.type):
        return ids.cast(pa.large_list(kind))
    if (typed := _exactly(ids, kind)) is not None:
        return typed
    distinct = ids.unique()
    fits = [_exactly(distinct.slice(nth, 1), kind) is not None for nth in range(len(distinct))]
    return pc.if_else(pc.is_in(ids, distinct.filter(pa.array(fits))), ids, None).cast(kind)


def _exactly(ids: pa.Array | pa.ChunkedArray, kind: pa.DataType) -> pa.ChunkedArray | None:
    """``None`` if a cast would change an id, as it would ``007``."""
    import pyarrow as pa

    try:
        if pa.types.is_decimal(kind):
            distinct = ids.unique().drop_null()
            spelled = _native.read_nodes(pa.table({"node": distinct.cast(kind)}))
            return ids.cast(kind) if spelled == distinct.to_pylist() else None
        integers = ids.cast(kind if pa.types.is_integer(kind) else pa.int64())
        return integers.cast(kind) if integers.cast(ids.type).equals(ids) else None
    except (pa.ArrowInvalid, pa.ArrowNotImplementedError):
        return None

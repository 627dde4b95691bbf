"""A column of any library, or of Python objects, as an Arrow array."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable
from datetime import datetime, timedelta
from itertools import compress
from typing import TYPE_CHECKING, Any

from . import _texts

if TYPE_CHECKING:
    import pyarrow as pa

_SINGLE = (str, bytes, int)


def is_many(value: object) -> bool:
    return not isinstance(value, _SINGLE) and isinstance(value, Iterable)


def is_instance(value: object, module: str, name: str) -> bool:
    """Without importing a library that the user has not."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def sized(cells: Any) -> Any:
    """An array or a series as it is, and any other iterable as a list."""
    if is_instance(cells, "polars", "Series") and str(cells.dtype) == "Object":
        return cells.to_list()
    is_column = hasattr(cells, "dtype") or hasattr(cells, "type") or isinstance(cells, list)
    return cells if is_column or hasattr(cells, "__arrow_c_stream__") else list(cells)


def convert(cells: Any, spell: Callable[[list[Any]], list[str]]) -> pa.Array | pa.ChunkedArray:
    """In the cells' own type, or if Arrow has none that holds them all exactly, as text.

    ``spell`` gets all that are not null at once, since the engine is quick only for many.
    """
    import pyarrow as pa

    cells = sized(cells)
    if (typed := as_typed(cells)) is not None:
        return typed
    are_present = [not _texts.is_null(cell) for cell in cells]
    spelled = iter(spell(list(compress(cells, are_present))))
    texts = [next(spelled) if is_present else None for is_present in are_present]
    return pa.array(texts, pa.large_string())


def as_typed(cells: Any) -> pa.Array | pa.ChunkedArray | None:
    """``None`` for mixed objects, integers past 64 bits, and whatever else Arrow cannot hold."""
    import pyarrow as pa

    if isinstance(cells, pa.Array | pa.ChunkedArray):
        return cells
    holds_objects = isinstance(cells, list) or str(getattr(cells, "dtype", "")) == "object"
    try:
        if is_instance(cells, "polars", "Series") and str(cells.dtype) != "String":
            # Older versions stream times and decimals as integers. Text, this way, would be copied.
            return cells.to_arrow()
        if hasattr(cells, "__arrow_c_stream__") and not holds_objects:
            return pa.chunked_array(cells)
        typed = pa.array(cells, from_pandas=True)
    except (pa.ArrowException, OverflowError, TypeError, ValueError):
        return None
    is_text = pa.types.is_string(typed.type) or pa.types.is_large_string(typed.type)
    return typed if is_text or not holds_objects or _are_alike(cells) else None


def _are_alike(cells: Any) -> bool:
    """Whether Arrow loses nothing of these objects. It would cut a time after a date to its day,
    drop pandas' nanoseconds, and take a time without a zone for UTC if another has one."""
    kinds = set(map(type, cells)) - {type(None)}
    if kinds == {datetime}:
        return len({cell.tzinfo is None for cell in cells if cell is not None}) == 1
    if kinds - {timedelta} and any(issubclass(kind, datetime | timedelta) for kind in kinds):
        return False
    return len(kinds) <= 1 or kinds == {int, float}

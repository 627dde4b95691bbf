"""The nodes that a call starts from or ends at, as the native module takes them."""

from __future__ import annotations

from collections.abc import Mapping
from os import PathLike
from typing import Any

from . import _arrays, _convert, _frames, _texts


def of(given: Any, bounds: Mapping[str, Any] | None = None) -> object:
    """A file, a table or a list of ids. With ``bounds`` for each, ids become a table."""
    is_table = _arrays.is_instance(given, "polars", "LazyFrame") or hasattr(given, "columns")
    if given is None or isinstance(given, PathLike) or is_table:
        if bounds:
            raise TypeError("bounds for a file or table of seeds belong in its columns")
        return _of_table(given) if is_table else given
    if not bounds:
        return _convert.ids(given)
    import pyarrow as pa

    return pa.table({"node": _convert.ids(given), **bounds})


def between(from_: Any, to: Any, needs_one: bool = False) -> tuple[object, object]:
    if needs_one and from_ is None and to is None:
        raise TypeError("give from_, to or both")
    return of(from_), of(to)


def _of_table(given: Any) -> object:
    import pyarrow as pa

    frame = _frames.of(given, ["node"], [])
    columns = frame.fetch(list(range(len(frame.names))))
    are_ids = [len(columns) == 1 or name.lower() == "node" for name in frame.names]
    spellings = [_texts.of_ids if it else _texts.of_values for it in are_ids]
    return pa.table(list(map(_arrays.convert, columns, spellings)), frame.names)

"""Python values as the native module takes them: options as flags, arrays as Arrow tables."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from datetime import date, timedelta
from os import PathLike
from typing import TYPE_CHECKING, Any

from . import _ids, _native
from ._options import QueryOptions

if TYPE_CHECKING:
    import pyarrow as pa

Flags = list[tuple[str, str]]

_COLUMNS = {"source", "target", "value", "end_value", "duration", "amount"}
_REPEATABLE = {"avoid", "source", "target", "value", "end_value", "where", "missing"}


def is_many(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)


def texts(value: Any) -> list[str]:
    """One value or several, each as it would be typed."""
    return [_text(item) for item in (value if is_many(value) else [value])]


def ids(value: Any) -> list[str]:
    """One id or several."""
    return [_id(item) for item in (value if is_many(value) else [value])]


def _id(value: Any) -> str:
    return _text(_ids.spelled_if_whole(value))


def _text(value: Any) -> str:
    if hasattr(value, "as_py"):
        value = value.as_py()
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, timedelta):
        micros = value // timedelta(microseconds=1)
        return f"{1000 * micros + getattr(value, 'nanoseconds', 0)}ns"
    return str(value)


def flags(options: Mapping[str, Any], allowed: Any = None) -> Flags:
    """The options that are set. Names outside the ``allowed`` TypedDict are refused."""
    result: Flags = []
    for name, value in options.items():
        if allowed is not None and name not in allowed.__optional_keys__:
            known = ", ".join(sorted(allowed.__optional_keys__))
            raise TypeError(f"unexpected option {name!r}; the options are {known}")
        if value is None:
            continue
        if name == "where" and isinstance(value, Mapping):
            value = [f"{column}={text}" for column, kept in value.items() for text in texts(kept)]
        elif name == "avoid" and isinstance(value, PathLike):
            value = _native.read_nodes(value)
        elif name == "avoid":
            value = ids(value)
        elif is_many(value) and name not in _REPEATABLE:
            raise TypeError(f"{name} takes one value here, not several")
        result += [(name, text) for text in texts(value)]
    return result


def query(sources: Any, targets: Any, options: dict[str, Any]) -> tuple[pa.Table, Flags]:
    """The table of pairs, with any bounds that are arrays, and the other options as flags."""
    import pyarrow as pa

    columns = {"source": sources, "target": targets} | own_bounds(options)
    arrays = {name: _array(column) for name, column in columns.items() if is_many(column)}
    lengths = {name: len(array) for name, array in arrays.items()}
    if len(set(lengths.values())) > 1:
        raise ValueError(f"the arrays differ in length: {lengths}")
    count = max(lengths.values(), default=1)
    for name in columns.keys() - arrays.keys():
        arrays[name] = pa.repeat(_id(columns[name]), count)
    return pa.table(arrays), flags(options, QueryOptions)


def without_row_labels(table: Any, flags: Flags) -> Any:
    """A pandas frame without its index, if that is unnamed integers that no option asks for.

    Arrow would pass such an index as one more column, which could be taken for the value.
    """
    index = getattr(table, "index", None)
    if not hasattr(index, "names") or not hasattr(table, "columns"):
        return table
    labels = [nth for nth, name in enumerate(table.index.names) if name is None]
    labels = [nth for nth in labels if table.index.get_level_values(nth).dtype.kind in "iu"]
    places = {str(len(table.columns) + 1 + nth) for nth in range(table.index.nlevels)}
    roles = {text for name, text in flags if name in _COLUMNS}
    is_asked_for = roles & places or any(text.startswith("__index_level_") for text in roles)
    return table.reset_index(level=labels, drop=True) if labels and not is_asked_for else table


def seeds(given: Any, bounds: Mapping[str, Any] | None = None) -> object:
    """A file or a table as it is, and else ids. With ``bounds`` for each, they become a table."""
    import pyarrow as pa

    if given is None or isinstance(given, PathLike) or hasattr(given, "columns"):
        if bounds:
            raise TypeError("bounds for a file or table of seeds belong in its columns")
        return given
    if not bounds:
        return ids(given)
    return pa.table({"node": ids(given)} | {name: _array(it) for name, it in bounds.items()})


def own_bounds(options: dict[str, Any]) -> dict[str, Any]:
    """Takes out the bounds that are arrays, with an entry for each row."""
    names = [name for name in ("min_value", "max_value") if is_many(options.get(name))]
    return {name: options.pop(name) for name in names}


def _array(column: Any) -> pa.Array | pa.ChunkedArray:
    import pyarrow as pa

    if hasattr(column, "__arrow_c_stream__"):
        return pa.chunked_array(column)
    if hasattr(column, "dtype") or isinstance(column, pa.Array):
        return pa.array(column)
    # Ids of mixed types, or past 64 bits, have no Arrow type but text.
    items = list(column)
    try:
        return pa.array(items)
    except (pa.ArrowInvalid, pa.ArrowTypeError, OverflowError):
        return pa.array([None if item is None else _id(item) for item in items])

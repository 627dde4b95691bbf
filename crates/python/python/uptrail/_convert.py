"""Keyword options as the texts of flags."""

from __future__ import annotations

from collections.abc import Mapping
from os import PathLike, fspath
from typing import Any

from . import _arrays, _texts
from ._arrays import is_many
from ._options import CompileOptions

Flags = list[tuple[str, str]]

_REPEATABLE = {"source", "target", "value", "end_value", "label", "where", "missing"}


def texts(value: Any) -> list[str]:
    """One value or several, each as it would be typed."""
    return [_texts.of_value(item) for item in (value if is_many(value) else [value])]


def ids(value: Any) -> list[str]:
    """One id or several."""
    return _texts.of_ids(value if is_many(value) else [value])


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
            name, value = "avoid_file", fspath(value)
        elif name in ("avoid", "only_label"):
            value = ids(value)
            if name == "only_label" and not value:
                raise ValueError("only_label is empty; give a label, or None for all")
        elif is_many(value) and name not in _REPEATABLE:
            raise TypeError(f"{name} takes one value here, not several")
        elif name.startswith(("min_", "max_")) or name == "unit":
            value = _texts.of_bound(value)
        result += [(name, text) for text in texts(value)]
    return result


def compile_flags(source: Any, target: Any, value: Any, options: Mapping[str, Any]) -> Flags:
    """How edges are to be read."""
    columns = flags({"source": source, "target": target, "value": value})
    return columns + flags(options, CompileOptions)


def own_bounds(options: dict[str, Any]) -> dict[str, Any]:
    """Takes out the bounds that are arrays, with an entry for each row, as Arrow arrays."""
    names = [name for name in ("min_value", "max_value") if is_many(options.get(name))]
    return {name: _arrays.convert(options.pop(name), _texts.of_bounds) for name in names}

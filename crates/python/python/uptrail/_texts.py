"""Python's objects as the texts of options and of ids."""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterable
from datetime import date, timedelta
from decimal import Decimal
from typing import Any

from . import _native

#: The types whose ids are what they print.
PLAIN_IDS = (str, int)
_THREE_PLACES = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")


def is_null(value: Any) -> bool:
    """``None``, and what stands for it in NumPy, pandas and Arrow."""
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return True
    if hasattr(value, "as_py"):
        return is_null(value.as_py())
    may_be_nan = isinstance(value, float | Decimal) or _kind(value) in ("f", "m", "M")
    return may_be_nan and str(value) in ("nan", "NaN", "NaT")


def of_value(value: Any) -> str:
    """As it would be typed."""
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


def of_values(values: Iterable[Any]) -> list[str]:
    return [of_value(value) for value in values]


def of_bound(value: Any) -> str:
    """A number gets a fourth decimal after three, or its point might be taken to group them."""
    text = of_value(value)
    return text + "0" if not isinstance(value, str) and _THREE_PLACES.fullmatch(text) else text


def of_bounds(values: Iterable[Any]) -> list[str]:
    return [of_bound(value) for value in values]


def of_id(value: Any) -> str:
    """As :func:`of_ids` has it."""
    return str(value) if type(value) in PLAIN_IDS else of_ids([value])[0]


def of_ids(values: Iterable[Any]) -> list[str]:
    """As the engine spells the same in a table. A null is empty."""
    cells = [it.as_py() if hasattr(it, "as_py") else it for it in values]
    texts, columns = [""] * len(cells), defaultdict[Hashable, list[int]](list)
    for place, cell in enumerate(cells):
        if (column := _column_of(cell)) is not None:
            columns[column].append(place)
        elif not is_null(cell):
            texts[place] = of_value(cell)
    for places in columns.values():
        for place, text in zip(places, _by_the_engine([cells[it] for it in places]), strict=False):
            texts[place] = text
    return texts


def _column_of(cell: Any) -> Hashable:
    """What the cells have in common that can share a typed column without changing each other's
    spelling. ``None`` for one that is spelled as it prints."""
    if isinstance(cell, Decimal):
        return ("decimal", cell.as_tuple().exponent) if cell.is_finite() else None
    if isinstance(cell, float) or _kind(cell) == "f":
        return type(cell).__name__ if float(cell).is_integer() else None
    return cell if isinstance(cell, bytes) else None


def _by_the_engine(cells: list[Any]) -> list[str]:
    import pyarrow as pa

    try:
        table = pa.table({"node": cells})
    except pa.ArrowInvalid:
        # They have more digits than any of Arrow's decimals.
        return [f"{cell:f}" for cell in cells]
    return _native.read_nodes(table)


def _kind(value: Any) -> str:
    return getattr(getattr(value, "dtype", None), "kind", "")

"""One id or value as Python has it, spelled as the engine spells the same in a table."""

import contextlib
import re
from datetime import date, timedelta
from decimal import Decimal
from typing import Any

#: The types whose ids are what they print.
PLAIN_IDS = (str, int)
#: Whole floats are exact below 2 to this power, by their width in bytes.
_EXACT_BITS = {2: 11, 4: 24, 8: 53}
#: A decimal of more places is written without its last zeros.
MOST_PADDED_PLACES = 4
_THREE_PLACES = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0e-\x1f\x7f-\x9f]")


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


def of_bound(value: Any) -> str:
    """A number gets a fourth decimal after three, or its point might be taken to group them."""
    text = of_value(value)
    return text + "0" if not isinstance(value, str) and _THREE_PLACES.fullmatch(text) else text


def of_id(value: Any) -> str:
    """A whole float or decimal is its digits, and a null is empty."""
    if type(value) in PLAIN_IDS:
        return str(value)
    return "" if is_null(value) else of_value(_as_in_a_table(value))


def _of_decimal(value: Decimal) -> str:
    if value == value.to_integral_value():
        return str(int(value))
    text = f"{value:f}"
    return text.rstrip("0") if len(text.partition(".")[2]) > MOST_PADDED_PLACES else text


def _of_bytes(value: bytes) -> str:
    """Text if it is legible, and else hex."""
    with contextlib.suppress(UnicodeDecodeError):
        if not _CONTROL.search(text := value.decode()):
            return text
    return f"0x{value.hex()}"


def _kind(value: Any) -> str:
    return getattr(getattr(value, "dtype", None), "kind", "")


def _as_in_a_table(value: Any) -> Any:
    if hasattr(value, "as_py"):
        value = value.as_py()
    if isinstance(value, Decimal):
        return _of_decimal(value) if value.is_finite() else value
    if isinstance(value, bytes):
        return _of_bytes(value)
    is_float = isinstance(value, float) or _kind(value) == "f"
    if not is_float or not float(value).is_integer():
        return value
    if abs(float(value)) >= 2 ** _EXACT_BITS.get(getattr(value, "itemsize", 8), 53):
        raise ValueError(
            f"{value} is a float that names no exact integer, so it cannot be an id; "
            "give it as an int or as text"
        )
    return str(int(value))

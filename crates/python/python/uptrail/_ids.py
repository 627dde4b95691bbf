"""An id as Python has it, spelled as the engine spells the same id in a table."""

from decimal import Decimal
from typing import Any

#: Whole floats are exact below 2 to this power, by their width in bytes.
_EXACT_BITS = {2: 11, 4: 24, 8: 53}


def spelled_if_whole(value: Any) -> Any:
    """A whole float or decimal as its digits, and anything else as it is."""
    if hasattr(value, "as_py"):
        value = value.as_py()
    if isinstance(value, Decimal):
        is_whole = value.is_finite() and value == value.to_integral_value()
        return str(int(value)) if is_whole else value
    is_float = isinstance(value, float) or getattr(getattr(value, "dtype", None), "kind", "") == "f"
    if not is_float or not float(value).is_integer():
        return value
    if abs(float(value)) >= 2 ** _EXACT_BITS.get(getattr(value, "itemsize", 8), 53):
        raise ValueError(
            f"{value} is a float that names no exact integer, so it cannot be an id; "
            "give it as an int or as text"
        )
    return str(int(value))

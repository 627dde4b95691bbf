"""The progress bar of a long call."""

from __future__ import annotations

import sys
import time
from typing import TYPE_CHECKING, NoReturn

if TYPE_CHECKING:
    from tqdm import tqdm

#: A call that is over after so many seconds shows no bar unasked.
_PATIENCE = 0.5
_WITH_TOTAL = "{desc:18} {percentage:3.0f}%|{bar}| {remaining} left"
_WITHOUT_TOTAL = "{desc:18} {elapsed}"


class Bar:
    """The native module makes one when a call has taken a moment, and keeps it up to date."""

    def __init__(self, is_wanted: bool | None) -> None:
        self._is_wanted = _is_watched() if is_wanted is None else is_wanted
        self._due = time.monotonic() + (0 if is_wanted else _PATIENCE)
        self._phase: tuple[str, int | None] | None = None
        self._drawn: tqdm[NoReturn] | None = None

    def show(self, phase: str, done: int, total: int | None) -> None:
        if not self._is_wanted or time.monotonic() < self._due:
            return
        if self._drawn is None or self._phase != (phase, total) or done < self._drawn.n:
            self.close()
            self._phase, self._drawn = (phase, total), _draw(phase, done, total)
        self._drawn.update(min(done, total or done) - self._drawn.n)

    def close(self) -> None:
        if self._drawn is not None:
            self._drawn.close()


def _is_watched() -> bool:
    """Whether standard error is a terminal or a notebook's cell."""
    is_cell = type(sys.stderr).__module__.startswith("ipykernel")
    return is_cell or hasattr(sys.stderr, "isatty") and sys.stderr.isatty()


def _draw(phase: str, done: int, total: int | None) -> tqdm[NoReturn]:
    # As text, which every notebook shows without an extension.
    from tqdm import tqdm

    return tqdm(
        desc=phase,
        total=total,
        initial=min(done, total or done),
        bar_format=_WITH_TOTAL if total else _WITHOUT_TOTAL,
        miniters=0,
        leave=False,
    )

"""Passes on what the engine says."""

import logging
import sys
import warnings
from types import FrameType


def note(message: str) -> None:
    logging.getLogger("uptrail").info("%s", message)


def warn(message: str) -> None:
    """Warns at the line that called into this package."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__name__", "").startswith("uptrail."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)

"""The engine's messages, which name the command's flags, as Python's, which name keywords."""

import logging
import re
import sys
import warnings
from types import FrameType

#: Flags that are not a keyword of the same name.
_RENAMED = {
    "-o graph.upt": 'output="graph.upt"',
    "-o": "output=",
    "--from": "from_",
    "--pairs-source": "source=",
    "--pairs-target": "target=",
    "--pairs-sheet": "sheet=",
    "--no-header": "header=False",
    "--pairs-no-header": "header=False",
    "--decimal-point": "decimal_comma=False",
}
_SWITCHES = [
    "decimal-comma",
    "each",
    "force",
    "ignore-case",
    "same-label",
    "skip-bad-rows",
    "standard-errors",
    "undirected",
]
#: What tells a flag's value from the next word of the sentence, where it is not in quotes.
_BARE_VALUES = {
    "binary": r"[uif]\d+(?:,[uif]\d+)+",
    "date-format": r"%\w|(?:day|month)-first",
    "form": r"compact|full",
    "format": r"csv",
    "measure": r"hops|earliest|latest-start|span|arrival",
    "memory": r"\d+MiB",
    "order": r"[a-z-]*(?:creasing|up|down|alternating)",
    "unknown": r"false",
}
_QUOTED = r'"(?:[^"\\]|\\.)*"'
_FLAG = re.compile(
    # Quoted text is the user's data, and is passed over.
    rf"{_QUOTED}|(?<![^\s(])(?P<flag>-o(?: graph\.upt)?\b|--[a-z]+(?:-[a-z]+)*)(?![\w/]|\.\w)"
)
_ANY_VALUE = re.compile(rf"=(?P<word>[a-z-]+)| (?P<literal>{_QUOTED}|'[^']*'|\d+\b)")


def in_keywords(message: str) -> str:
    """``pass --unknown false`` as ``pass unknown="false"``."""
    pieces, done = [], 0
    while found := _FLAG.search(message, done):
        pieces.append(message[done : found.start()])
        piece, done = _keyword(found["flag"], found) if found["flag"] else (found[0], found.end())
        pieces.append(piece)
    return "".join(pieces) + message[done:]


def _keyword(flag: str, found: re.Match[str]) -> tuple[str, int]:
    """The keyword with any value that follows the flag, and where they end in the message."""
    name, end = flag.removeprefix("--"), found.end()
    keyword = name.replace("-", "_")
    if flag in _RENAMED:
        return _RENAMED[flag], end
    bare = re.compile(rf" ({_BARE_VALUES.get(name, '(?!)')})\b").match(found.string, end)
    if bare:
        return f'{keyword}="{bare[1]}"', bare.end()
    value = _ANY_VALUE.match(found.string, end)
    if not value:
        return f"{keyword}=True" if name in _SWITCHES else f"{keyword}=", end
    literal = value["literal"] or f'"{value["word"]}"'
    comma = "," if found.string.startswith(" --", value.end()) else ""
    return f"{keyword}={literal}{comma}", value.end()


def note(message: str) -> None:
    logging.getLogger("uptrail").info("%s", in_keywords(message))


def warn(message: str) -> None:
    """Warns at the line that called into this package."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__name__", "").startswith("uptrail."):
        frame, level = frame.f_back, level + 1
    warnings.warn(in_keywords(message), stacklevel=level)

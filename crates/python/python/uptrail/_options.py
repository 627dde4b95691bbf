"""The keyword options. Each is named as the command's flag is, and means the same."""

from collections.abc import Iterable, Mapping
from datetime import timedelta
from decimal import Decimal
from os import PathLike
from typing import Any, Literal, TypeAlias, TypedDict

StrPath: TypeAlias = str | PathLike[str]
Id: TypeAlias = str | int
_Number: TypeAlias = int | float | Decimal | str
#: One id or several; or the ``Path`` of a file of them; or a table with a column ``node``.
Seeds: TypeAlias = Any
Order: TypeAlias = Literal[
    "increasing",
    "non-decreasing",
    "decreasing",
    "non-increasing",
    "up-down",
    "down-up",
    "alternating",
]
#: How ids come back: as text, or as the numbers that they were given as.
Ids: TypeAlias = Literal["text", "input"]
Best: TypeAlias = Literal["fewest-hops", "earliest", "latest-start", "shortest-span"]
Measure: TypeAlias = Literal["hops", "earliest", "latest-start", "span"]


class _Resources(TypedDict, total=False):
    threads: int | None
    memory: int | str | None
    temp_dir: StrPath | None
    #: Whether a long call shows a bar. By default it does in a terminal and in a notebook.
    progress: bool | None


class _Spelling(_Resources, total=False):
    date_format: str | None
    decimal_comma: bool | None
    missing: Id | Iterable[Id] | None
    skip_bad_rows: bool


class CompileOptions(_Spelling, total=False):
    """How to read edges. ``where`` maps a column to the text, or texts, of the rows to keep.

    Edges outside ``min_value`` and ``max_value`` are dropped, for a rolling window.
    ``slice_edges`` makes the output a folder of slices, of about so many edges each.
    """

    end_value: Id | Iterable[Id] | None
    duration: Id | None
    amount: Id | None
    label: Id | Iterable[Id] | None
    direction: Id | None
    debit: Id | None
    credit: Id | None
    min_value: Any
    max_value: Any
    slice_edges: int | str | None
    sheet: str | None
    binary: str | None
    delimiter: str | None
    header: bool | None
    encoding: str | None
    comment: str | None
    where: Mapping[str, Id | Iterable[Id]] | None
    ignore_case: bool
    undirected: bool


class QuestionOptions(_Spelling, total=False):
    """Which paths count.

    A bound is a number, date, datetime or text. ``avoid`` is a list of ids, or the ``Path`` of a
    file of them.
    """

    order: Order
    min_value: Any
    max_value: Any
    max_hops: int | None
    min_gap: _Number | timedelta | None
    max_gap: _Number | timedelta | None
    max_span: _Number | timedelta | None
    min_amount: _Number | None
    max_amount: _Number | None
    min_ratio: _Number | None
    max_ratio: _Number | None
    only_label: Id | Iterable[Id] | None
    same_label: bool
    avoid: Iterable[Id] | PathLike[str] | None


class QueryOptions(QuestionOptions, total=False):
    """The same for pairs. A bound may also be an array, with an entry or a null for each pair.

    With ``skip_bad_rows``, a pair with a null id keeps its place and has no path.
    """

    unknown: Literal["false", "error"]
    method: Literal["auto", "sweep", "search"]


class ListOptions(QuestionOptions, total=False):
    """The same for lists of paths. ``limit`` is a million unless it is given."""

    rings: bool
    min_hops: int | None
    limit: int | None


class ClosenessOptions(QuestionOptions, total=False):
    """The same for closeness. ``unit`` is what counts as 1 in a span or an arrival."""

    measure: Literal["hops", "span", "arrival"]
    unit: _Number | timedelta | None
    by: Literal["source", "target"]
    top: int | None


class BetweennessOptions(QuestionOptions, total=False):
    """The same for betweenness. ``sample`` estimates it from so many sources."""

    sample: int | None
    seed: int | None
    standard_errors: bool
    top: int | None

"""The graph, and what can be asked of it.

NumPy and PyArrow are imported where they are used, so that the command starts without them.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, overload

from . import _convert, _edges, _id_types, _native, _pairs, _seeds, _texts
from ._options import (
    Best,
    BetweennessOptions,
    ClosenessOptions,
    CompileOptions,
    Id,
    Ids,
    ListOptions,
    Measure,
    Order,
    QueryOptions,
    QuestionOptions,
    Seeds,
    StrPath,
)
from ._picture import Picture

if TYPE_CHECKING:
    import numpy as np
    import pyarrow as pa
    from numpy.typing import NDArray
    from typing_extensions import Unpack


class PathCount(NamedTuple):
    """An exact ``int`` below 2**128, and beyond that a ``Decimal`` of seven digits."""

    paths: int | Decimal
    exact: bool


def _table(result: object) -> pa.Table:
    import pyarrow as pa

    return pa.table(result)


def _best(path: Best | bool | None) -> Best | None:
    """``True`` is the bare flag."""
    return "fewest-hops" if path is True else path or None


class Graph:
    """A compiled graph, from :func:`compile` or :func:`open`. Threads may share it.

    Ids are text: the integer 7 is the id ``"7"``, and comes back as that unless ``ids="input"``.
    A pickle holds the whole index.
    """

    def __init__(self, native: _native.Graph, id_type: pa.DataType | None = None) -> None:
        self._native = native
        self._id_type = id_type

    def _table(self, result: object) -> pa.Table:
        return _id_types.applied(_table(result), self._id_type)

    def __contains__(self, node: object) -> bool:
        return self._native.contains(_texts.of_id(node))

    def __reduce__(self) -> tuple[Any, ...]:
        with TemporaryDirectory() as folder:
            self.save(file := Path(folder, "graph.upt"))
            return _unpickle, (file.read_bytes(), self._id_type)

    @cached_property
    def nodes(self) -> NDArray[Any]:
        """Every id, in the order that answers have them in."""
        nodes: NDArray[Any] = self._table(self._native.nodes())["node"].to_numpy()
        nodes.flags.writeable = False
        return nodes

    def __repr__(self) -> str:
        edges, slices = self._native.size()
        if slices is not None:
            return f"<uptrail.Graph: {edges} edges in {slices} slices>"
        info = self.info()
        return f"<uptrail.Graph: {info['nodes']} nodes, {info['edges']} edges>"

    def info(self) -> dict[str, Any]:
        """The figures of ``uptrail info``."""
        return dict(_table(self._native.info()).to_pylist()[0])

    def save(self, path: StrPath, *, force: bool = False) -> None:
        """Writes one index, whole or not at all. Only ``force`` puts it over a data file."""
        self._native.save(path, force)

    def reachable(
        self,
        sources: Any,
        targets: Id | Iterable[Id] = _pairs.IN_TABLE,
        *,
        source: Id | None = None,
        target: Id | None = None,
        **options: Unpack[QueryOptions],
    ) -> NDArray[np.bool_]:
        """For each source and the target beside it, whether there is a path.

        Each is a NumPy, pandas, Polars or Arrow array, a list, or one id to pair with all the
        others. Or ``sources`` alone is a table of pairs, whose columns are found as the command
        finds them, or named by ``source`` and ``target``. One large call is far faster than many
        small ones.
        """
        return _pairs.of(sources, targets, (source, target), dict(options)).reachable(self._native)

    def paths(
        self,
        sources: Any,
        targets: Id | Iterable[Id] = _pairs.IN_TABLE,
        *,
        source: Id | None = None,
        target: Id | None = None,
        path: Best = "fewest-hops",
        **options: Unpack[QueryOptions],
    ) -> pa.Table:
        """One best path for each pair: ``source, target, reachable, hops, nodes, values, rows``.

        The last three are lists, and null where there is no path. Rows count from 1.
        ``ends``, ``amounts`` and ``labels`` follow, each if the graph has them.
        """
        pairs = _pairs.of(sources, targets, (source, target), dict(options))
        return _id_types.applied(pairs.answers(self._native, path), self._id_type)

    def reach(
        self,
        from_: Seeds = None,
        *,
        to: Seeds = None,
        each: bool = False,
        **options: Unpack[QuestionOptions],
    ) -> pa.Table:
        """``node, value``: what ``from_`` reaches, with the best last value, or what reaches
        ``to``, with the best first value.

        With ``each`` it is ``seed, node, value``, each seed's own reach. A bound may then be an
        array with an entry for each seed, or a column of their table.
        """
        if (from_ is None) == (to is None):
            raise TypeError("give either from_ or to")
        shared = dict(options)
        bounds = _convert.own_bounds(shared) if each else None
        seeds = _seeds.of(to if from_ is None else from_, bounds)
        flags = _convert.flags(shared, QuestionOptions)
        return self._table(self._native.reach(seeds, to is None, each, flags))

    def rings(
        self, *, path: Best | bool | None = None, **options: Unpack[QuestionOptions]
    ) -> pa.Table:
        """``node``: each that reaches itself. ``path`` adds the columns of one ring each."""
        flags = _convert.flags(options, QuestionOptions) + _convert.flags({"path": _best(path)})
        return self._table(self._native.rings(flags))

    def trace(
        self, from_: Seeds = None, to: Seeds = None, **options: Unpack[QuestionOptions]
    ) -> pa.Table:
        """``source, target, value, row``: every edge on some path from ``from_`` to ``to``.

        One side may be left out. ``end``, ``amount`` and ``label`` follow, each if the graph has
        them.
        """
        flags = _convert.flags(options, QuestionOptions)
        return self._table(self._native.trace(_seeds.between(from_, to, needs_one=True), flags))

    def list_paths(
        self, from_: Seeds = None, to: Seeds = None, **options: Unpack[ListOptions]
    ) -> pa.Table:
        """``source, target, hops, nodes, values, rows``: every path that passes no node twice,
        though it may end where it began. A side that is left out may be any node."""
        flags = _convert.flags(options, ListOptions)
        return self._table(self._native.list_paths(_seeds.between(from_, to), flags))

    def draw(
        self,
        from_: Seeds = None,
        to: Seeds = None,
        *,
        of: Literal["trace", "list_paths", "paths"] = "trace",
        **options: Any,
    ) -> Picture:
        """A picture of what the method called ``of`` gives for the same arguments."""
        if of == "trace":
            flags = _convert.flags(options, QuestionOptions)
            return Picture(
                self._native.draw_trace(_seeds.between(from_, to, needs_one=True), flags)
            )
        if of == "list_paths":
            flags = _convert.flags(options, ListOptions)
            return Picture(self._native.draw_list(_seeds.between(from_, to), flags))
        if of == "paths":
            best = _convert.flags({"path": options.pop("path", None)})
            columns = options.pop("source", None), options.pop("target", None)
            pairs, flags = _pairs.of(from_, _pairs.IN_TABLE if to is None else to, columns, options)
            return Picture(self._native.draw_paths(pairs, flags + best))
        raise ValueError(f"of is 'trace', 'list_paths' or 'paths', not {of!r}")

    @overload
    def count_pairs(self, by: None = None, **options: Unpack[QuestionOptions]) -> int: ...

    @overload
    def count_pairs(
        self, by: Literal["source", "target"], **options: Unpack[QuestionOptions]
    ) -> pa.Table: ...

    def count_pairs(
        self, by: str | None = None, **options: Unpack[QuestionOptions]
    ) -> int | pa.Table:
        """How many (s, t), s ≠ t, have a path; with ``by``, ``node, pairs`` for every node."""
        table = self._table(self._native.count_pairs(by, _convert.flags(options, QuestionOptions)))
        return table["pairs"][0].as_py() if by is None else table

    def count_paths(self, **options: Unpack[QuestionOptions]) -> PathCount:
        """How many paths there are."""
        result = self._native.count_paths(_convert.flags(options, QuestionOptions))
        paths, exact = _table(result).to_pylist()[0].values()
        return PathCount(int(paths) if exact else Decimal(paths), exact)

    def distances(
        self,
        sources: Any = None,
        targets: Id | Iterable[Id] = _pairs.IN_TABLE,
        *,
        from_: Seeds = None,
        to: Seeds = None,
        source: Id | None = None,
        target: Id | None = None,
        measure: Measure | Iterable[Measure] | None = None,
        **options: Unpack[QueryOptions],
    ) -> pa.Table:
        """``source, target, hops, earliest, latest_start, span``, or just the ``measure`` columns.

        Pairs are given as to :meth:`reachable`, and one without a path has nulls. Without pairs,
        it is every pair from ``from_`` to ``to`` that has a path. A side left out is all nodes.
        """
        measures = [("measure", it) for it in ([] if measure is None else _convert.texts(measure))]
        if sources is None and targets is _pairs.IN_TABLE:
            flags = _convert.flags(options, QuestionOptions) + measures
            return self._table(self._native.distances_between(_seeds.between(from_, to), flags))
        if from_ is not None or to is not None:
            raise TypeError("give pairs, or from_ and to, but not both")
        pairs = _pairs.of(sources, targets, (source, target), dict(options))
        return _id_types.applied(pairs.distances(self._native, measures), self._id_type)

    def closeness(self, **options: Unpack[ClosenessOptions]) -> pa.Table:
        """``node, closeness``: the sum of 1/d over the others that each reaches, or with
        ``by="target"`` that reach it. ``top`` keeps the highest, highest first."""
        return self._table(self._native.closeness(_convert.flags(options, ClosenessOptions)))

    def betweenness(
        self, from_: Seeds = None, to: Seeds = None, **options: Unpack[BetweennessOptions]
    ) -> pa.Table:
        """``node, betweenness``: each node's shares of the paths of fewest hops between two others.

        ``from_`` and ``to`` narrow the pairs. ``standard_errors`` adds a column for a ``sample``.
        """
        flags = _convert.flags(options, BetweennessOptions)
        return self._table(self._native.betweenness(_seeds.between(from_, to), flags))

    def export(
        self,
        folder: StrPath,
        *,
        form: Literal["compact", "full"] = "compact",
        format: Literal["csv", "neo4j", "parquet", "dot"] = "csv",
        order: Order = "increasing",
        max_edges: int | None = None,
        threads: int | None = None,
        progress: bool | None = None,
    ) -> None:
        """Writes the leveled graph to a new folder, for a graph database."""
        options = dict(form=form, format=format, order=order, max_edges=max_edges, threads=threads)
        self._native.export(folder, _convert.flags({**options, "progress": progress}))


def compile(
    edges: Any,
    source: Id | Sequence[Id] | None = None,
    target: Id | Sequence[Id] | None = None,
    value: Id | Sequence[Id] | None = None,
    *,
    output: StrPath | None = None,
    force: bool = False,
    ids: Ids = "text",
    **options: Unpack[CompileOptions],
) -> Graph:
    """Compiles a path, a table, a graph, or a list of those.

    A table is from pandas, Polars or Arrow, or is a dict of columns, a 2-D array, a list of rows or
    a networkx graph. Rows without names are ``(source, target, value)``.

    Columns go by name or by position from 1, and are detected if not given. Several values order
    edges by the first, and ties by the next. The index is written to ``output``, or else to a
    scratch file that lasts as long as the graph. Only ``force`` puts it over a data file.

    To add to an index, list its path or its graph before the new edges. It may be the ``output``.

    With ``ids="input"``, ids that a table holds as numbers come back as those. Those of a file
    come back as integers if all are.
    """
    flags = _convert.compile_flags(source, target, value, options)
    are_typed = _id_types.are_wanted(ids)
    given = _edges.listed(edges)
    if options.get("undirected") is None and _edges.are_undirected(given):
        flags.append(("undirected", "true"))
    index = _edges.first_index([it._native if isinstance(it, Graph) else it for it in given])
    converter = _edges.Converter(flags, index)
    parts = [_part(it, converter) for it in given]
    native = _native.Graph.compile([part.native for part in parts], output, force, flags)
    id_types = [kind for part in parts for kind in part.id_types]
    return with_input_ids(native, id_types) if are_typed else Graph(native)


def open(
    path: StrPath, *, verify: bool = True, threads: int | None = None, ids: Ids = "text"
) -> Graph:
    """Opens an index or a folder of slices. With ``verify=False``, damage goes unnoticed.

    An index keeps no type of ids, so with ``ids="input"`` they come back as integers if all are.
    """
    are_typed = _id_types.are_wanted(ids)
    native = _native.Graph.open(path, verify, _convert.flags({"threads": threads}))
    return with_input_ids(native, []) if are_typed else Graph(native)


def _part(given: Any, converter: _edges.Converter) -> _edges.Part:
    if isinstance(given, Graph):
        return _edges.Part(given._native, [] if given._id_type is None else [given._id_type])
    return converter.part(given)


def with_input_ids(native: _native.Graph, given: list[pa.DataType]) -> Graph:
    """The graph whose ids come back in the type that follows from those that were ``given``."""
    return Graph(native, _id_types.choose(given, lambda: _table(native.nodes())["node"]))


def _unpickle(index: bytes, id_type: pa.DataType | None) -> Graph:
    """Pickles name this function, so it keeps its name and its arguments."""
    # The mapping outlives the file's name.
    with TemporaryDirectory() as folder:
        (file := Path(folder, "graph.upt")).write_bytes(index)
        return Graph(open(file)._native, id_type)

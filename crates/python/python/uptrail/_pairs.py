"""The pairs of a call, and their answers in their order."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

from . import _arrays, _convert, _frames, _native, _texts
from ._arrays import is_many
from ._convert import Flags
from ._options import QueryOptions
from ._texts import PLAIN_IDS

if TYPE_CHECKING:
    import numpy as np
    import pyarrow as pa
    from numpy.typing import NDArray

#: Stands for the targets when the first argument holds the pairs. ``None`` would be a null id.
IN_TABLE: Any = ...

_ENDS = ("source", "target")
#: Up to so many ids go as a list of texts, which is quicker than making a table.
_FEW = 64
_SKIPPING = ("skip_bad_rows", "true")


class Pairs(NamedTuple):
    #: A table ``source, target`` with any bounds, or a list of sources and one of targets.
    native: pa.Table | tuple[list[str], list[str]]
    flags: Flags

    def reachable(self, graph: _native.Graph) -> NDArray[np.bool_]:
        import numpy as np

        if _SKIPPING in self.flags:
            return np.array(self.answers(graph)["reachable"], dtype=np.bool_)
        return np.frombuffer(graph.reachable(self.native, self.flags), dtype=np.bool_)

    def answers(self, graph: _native.Graph, best: str | None = None) -> pa.Table:
        """``source, target, reachable``, and the columns of a ``best`` path."""
        flags = self.flags if best is None else [*self.flags, ("path", best)]
        answers = self._asked(lambda pairs: graph.paths(pairs, flags))
        return answers.set_column(len(_ENDS), "reachable", answers["reachable"].fill_null(False))

    def distances(self, graph: _native.Graph, measures: Flags) -> pa.Table:
        """``source, target``, and the columns of those ``measures``."""
        return self._asked(lambda pairs: graph.distances(pairs, self.flags + measures))

    def _asked(self, ask: Callable[[object], object]) -> pa.Table:
        """What ``ask`` gives for the pairs, with a row for each and without their bounds."""
        import numpy as np
        import pyarrow as pa

        if isinstance(self.native, tuple):
            return pa.table(ask(self.native))
        if _SKIPPING in self.flags:
            numbered = self.native.append_column("row", pa.array(np.arange(len(self.native))))
            answers = _with_skipped(pa.table(ask(numbered)), len(numbered))
        else:
            answers = pa.table(ask(self.native))
        # The bounds are carried along, as further columns of a pairs file are.
        return answers.drop_columns(self.native.column_names[len(_ENDS) :])


def of(sources: Any, targets: Any, columns: tuple[Any, Any], options: dict[str, Any]) -> Pairs:
    """``columns`` may name the source's and the target's in a table. ``options`` are used up."""
    bounds = _convert.own_bounds(options) if options else {}
    flags = _convert.flags(options, QueryOptions)
    if targets is IN_TABLE:
        named = _convert.flags(dict(zip(_ENDS, columns, strict=True)))
        return Pairs(_of_table(sources, named, bounds), flags)
    if columns != (None, None):
        raise TypeError("source and target name the columns of a table of pairs, given alone")
    few = None if bounds or _SKIPPING in flags else _as_few(sources, targets)
    return Pairs(few or _of_columns({"source": sources, "target": targets}, bounds), flags)


def _as_few(sources: Any, targets: Any) -> tuple[list[str], list[str]] | None:
    if type(sources) in PLAIN_IDS and type(targets) in PLAIN_IDS:
        return [str(sources)], [str(targets)]
    sides = sources, targets
    lists = [side for side in sides if is_many(side)]
    if not lists:
        return [_texts.of_id(sources)], [_texts.of_id(targets)]
    if not all(isinstance(it, list) and len(it) == len(lists[0]) <= _FEW for it in lists):
        return None
    if any(type(item) not in PLAIN_IDS for side in lists for item in side):
        return None
    sources, targets = (side if is_many(side) else [side] * len(lists[0]) for side in sides)
    return _convert.ids(sources), _convert.ids(targets)


def _of_columns(ends: dict[str, Any], bounds: dict[str, Any]) -> pa.Table:
    import pyarrow as pa

    many = {name: _arrays.convert(it, _texts.of_ids) for name, it in ends.items() if is_many(it)}
    lengths = {name: len(array) for name, array in (many | bounds).items()}
    if len(set(lengths.values())) > 1:
        raise ValueError(f"the arrays differ in length: {lengths}")
    count = max(lengths.values(), default=1)
    ids = {
        name: many[name] if name in many else pa.repeat(_texts.of_id(given), count)
        for name, given in ends.items()
    }
    return pa.table(ids | bounds)


def _of_table(given: Any, named: Flags, bounds: dict[str, Any]) -> pa.Table:
    is_series = any(_arrays.is_instance(given, it, "Series") for it in ("pandas", "polars"))
    if isinstance(given, str | int) or is_series:
        raise TypeError("give the targets too, or a table of pairs alone")
    frame = _frames.of(given, _ENDS, named)
    used = _frames.Used.find(frame.schema(), named, holds_pairs=True)
    if len(used.source) > 1 or len(used.target) > 1:
        raise TypeError('source and target take one column each; join several with ":"')
    arrays = frame.arrays(used)
    ends = {"source": arrays[used.source[0]], "target": arrays[used.target[0]]}
    own = {frame.names[it]: arrays[it] for it in used.besides_ids()}
    if own and bounds:
        raise TypeError("give each pair's bounds in the table or as arrays, not both")
    return _of_columns(ends, own or bounds)


def _with_skipped(answers: pa.Table, count: int) -> pa.Table:
    """A row for each of ``count`` pairs, from answers whose column ``row`` says which they are."""
    import numpy as np
    import pyarrow as pa

    places = np.full(count, -1)
    places[answers["row"].cast(pa.int64()).to_numpy()] = np.arange(len(answers))
    return answers.drop_columns("row").take(pa.array(places, mask=places < 0))

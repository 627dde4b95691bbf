"""Is there a path from s to t whose values strictly increase? For millions of pairs at a time.

>>> graph = uptrail.compile("transfers.csv", value="time")
>>> graph.reachable(["alice", "bob"], ["bob", "alice"], max_hops=3)
array([ True, False])

Bad data and bad options raise ``ValueError``, and failed I/O an ``OSError``, with the messages of
the ``uptrail`` command in terms of keywords. What was detected goes to the ``uptrail`` logger.
"""

from ._graph import Graph, PathCount, compile, open
from ._native import VERSION as __version__
from ._options import (
    BetweennessOptions,
    ClosenessOptions,
    CompileOptions,
    ListOptions,
    QueryOptions,
    QuestionOptions,
)
from ._picture import Picture

__all__ = [
    "BetweennessOptions",
    "ClosenessOptions",
    "CompileOptions",
    "Graph",
    "ListOptions",
    "PathCount",
    "Picture",
    "QueryOptions",
    "QuestionOptions",
    "__version__",
    "compile",
    "open",
]

"""Edges and pairs in Spark DataFrames, on a classic session or through Spark Connect.

Install ``uptrail[spark]`` on the driver and every executor.
"""

try:
    import pyspark  # noqa: F401
except ImportError as error:
    raise ImportError("uptrail.spark needs PySpark: pip install 'uptrail[spark]'") from error

from ._compile import compile
from ._query import query

__all__ = ["compile", "query"]

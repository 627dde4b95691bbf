"""Columns by their places."""

from pyspark.sql import DataFrame


def numbered(frame: DataFrame) -> DataFrame:
    """With plain names, since Spark would parse the dots and backticks of the user's."""
    return frame.toDF(*(f"c{place}" for place in range(len(frame.columns))))

"""Two ways for the warnings of tasks to come to the driver, where each is raised once."""

from __future__ import annotations

import contextlib
import json
import warnings
from typing import Any, cast
from weakref import WeakKeyDictionary

import pyarrow as pa
from pyspark import AccumulatorParam
from pyspark.errors import PySparkException
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import functions as sql
from pyspark.sql.types import ArrayType, StringType, StructField

from ._session import is_connect

_COLUMN = "warnings"
#: The messages that each observation has raised. It lives as long as the DataFrames that have it.
_RAISED: WeakKeyDictionary[Any, list[str]] = WeakKeyDictionary()


def channel(session: SparkSession) -> ByAccumulator | ByColumn:
    return ByColumn() if is_connect(session) else ByAccumulator(session)


class ByAccumulator:
    def __init__(self, session: SparkSession) -> None:
        self.fields: list[StructField] = []
        self._accumulator = session.sparkContext.accumulator([], _Merger())

    def send(self, rows: pa.Table, messages: list[str]) -> pa.Table:
        """In a task, for each table of ``rows`` that it gives."""
        self._accumulator.add(messages)
        return rows

    def receive(self, rows: DataFrame) -> DataFrame:
        """On the driver, for what the tasks will give."""
        return rows


class ByColumn:
    """Spark Connect has no accumulators. The messages ride on a row, and are observed."""

    def __init__(self) -> None:
        self.fields = [StructField(_COLUMN, ArrayType(StringType()))]

    def send(self, rows: pa.Table, messages: list[str]) -> pa.Table:
        first = pa.array([messages or None], pa.list_(pa.string()))
        cells = pa.concat_arrays([first, pa.nulls(len(rows) - 1, first.type)])
        return rows.append_column(_COLUMN, cells)

    def receive(self, rows: DataFrame) -> DataFrame:
        from pyspark.sql.connect.observation import Observation

        if rows.isStreaming:
            return rows.drop(_COLUMN)
        observation: Any = Observation()
        observed = rows.observe(observation, sql.to_json(sql.flatten(sql.collect_set(_COLUMN))))
        _RAISED[observation] = []
        # Spark registers a handler once, however often it is given.
        rows.sparkSession.registerProgressHandler(cast(Any, _after_an_action))
        return observed.drop(_COLUMN)


def _after_an_action(
    stages: object, inflight_tasks: int, operation_id: str | None, done: bool
) -> None:
    """An observation takes no callback, so all are looked at whenever the client has run one."""
    for observation, known in list(_RAISED.items()) if done else []:
        # An error in the observation is also that of the action, which raises it.
        with contextlib.suppress(PySparkException):
            for messages in observation.get.values():
                known.extend(_raise_new(known, json.loads(messages or "[]")))


class _Merger(AccumulatorParam[list[str]]):
    def __init__(self) -> None:
        self.is_on_driver = True

    def __getstate__(self) -> dict[str, bool]:
        return {"is_on_driver": False}

    def zero(self, value: list[str]) -> list[str]:
        return []

    def addInPlace(self, known: list[str], more: list[str]) -> list[str]:
        return known + (_raise_new(known, more) if self.is_on_driver else more)


def _raise_new(known: list[str], more: list[str]) -> list[str]:
    new = [message for message in dict.fromkeys(more) if message not in known]
    for message in new:
        # Raised as an error it would end the thread that Spark collects results with.
        with contextlib.suppress(UserWarning):
            warnings.warn(message, stacklevel=1)
    return new

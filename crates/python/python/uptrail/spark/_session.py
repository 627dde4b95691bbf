"""What a classic session does through its ``sparkContext``, and Spark Connect without one."""

from __future__ import annotations

import os
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

from pyspark.sql import SparkSession
from pyspark.sql import functions as sql

#: More than the cores of any cluster.
_MOST_SLOTS = 1 << 16


def is_connect(session: SparkSession) -> bool:
    return not isinstance(session, SparkSession)


def task_slots(session: SparkSession) -> int:
    """How many tasks can run at once."""
    if is_connect(session):
        # A range is cut into a slice for each core.
        slices = session.range(_MOST_SLOTS).select(sql.spark_partition_id().alias("slice"))
        cores = int(slices.agg(sql.max("slice")).collect()[0][0]) + 1
    else:
        cores = session.sparkContext.defaultParallelism
    return max(1, int(cores / float(session.conf.get("spark.task.cpus", "1") or 1)))


def ship(session: SparkSession, file: Path, name: str) -> None:
    """Has Spark copy ``file`` to each executor, which finds it by ``name`` among its files."""
    if is_connect(session):
        with TemporaryDirectory() as folder:
            (link := Path(folder, name)).symlink_to(file)
            session.addArtifacts(str(link), file=True)
        return
    # A client that is only for Connect lacks this.
    from pyspark import SparkFiles

    # Executors fetch it when they first need it, so it must stay.
    link = Path(SparkFiles.getRootDirectory(), "uptrail", name)
    if not link.exists():
        link.parent.mkdir(exist_ok=True)
        try:
            os.link(file, link)
        except OSError:
            shutil.copyfile(file, link)
        session.sparkContext.addFile(str(link))

import os
import shutil
import sys
from decimal import Decimal

import pandas as pd
import pytest
import uptrail
import uptrail.spark
from pyspark import SparkContext, TaskContext
from pyspark.errors import PythonException
from pyspark.sql import SparkSession


@pytest.fixture(scope="module")
def spark(tmp_path_factory):
    if not shutil.which("java"):
        assert not os.environ.get("CI"), "CI must have Java"
        pytest.skip("Spark needs Java 17 or later")
    os.environ.update(
        SPARK_LOCAL_IP="127.0.0.1",
        SPARK_LOCAL_HOSTNAME="localhost",
        SPARK_WORKER_DIR=str(tmp_path_factory.mktemp("worker")),
        PYSPARK_PYTHON=sys.executable,
    )
    session = (
        SparkSession.builder.master("local-cluster[2,1,1024]")
        .config("spark.driver.bindAddress", "127.0.0.1")
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.ui.enabled", "false")
        .config("spark.sql.execution.arrow.maxRecordsPerBatch", "500")
        .getOrCreate()
    )
    yield session
    session.stop()
    # The JVM outlives the session, and ends when its input does.
    process = SparkContext._gateway.proc
    SparkContext._gateway.shutdown()
    process.stdin.close()
    process.wait(60)


@pytest.fixture(scope="module")
def job(command, tmp_path_factory):
    folder = tmp_path_factory.mktemp("job")
    edges, file, index = folder / "edges.npy", folder / "pairs.csv", folder / "graph.upt"
    command("generate", "tied", "--edges=20000", "-o", edges, "--pairs=6000", "--pairs-out", file)
    pairs = pd.read_csv(file).assign(case=range(6000))
    return index, uptrail.compile(edges, output=index), pairs


def test_answers_are_one_machines_also_when_a_task_is_retried(spark, job, tmp_path):
    index, graph, pairs = job
    marker = str(tmp_path / "failed")

    def fail_once(batches):
        for batch in batches:
            yield batch
            task = TaskContext.get()
            if task.partitionId() == 0 and task.attemptNumber() == 0:
                open(marker, "x").close()
                raise OSError("a failure on purpose")

    frame = spark.createDataFrame(pairs)
    answers = uptrail.spark.query(index, frame, order="non-decreasing", batch_rows=1200)
    result = answers.mapInArrow(fail_once, answers.schema).toArrow().sort_by("case")
    expected = graph.reachable(pairs.source, pairs.target, order="non-decreasing")
    assert os.path.exists(marker)
    assert result.to_pandas().equals(pairs.assign(reachable=expected))
    assert 0 < expected.sum() < len(expected)


def test_a_shipped_index_with_windows_and_paths(spark, job, tmp_path):
    _, graph, pairs = job
    graph.save(tmp_path / "shipped.upt")
    pairs = pairs.assign(max_value=pairs.case % 1000).rename(columns={"source": "payer"})
    answers = uptrail.spark.query(
        tmp_path / "shipped.upt",
        spark.createDataFrame(pairs),
        ship=True,
        path="earliest",
        min_value=9,
    )
    (tmp_path / "shipped.upt").unlink()
    result = answers.toArrow().sort_by("case")
    ends = [row and row[-1] for row in result["values"].to_pylist()]
    alone = graph.paths(pairs.payer, pairs.target, path="earliest", min_value=9)
    best = [row and row[-1] for row in alone["values"].to_pylist()]
    assert ends == [
        it if it and it <= top else None for it, top in zip(best, pairs.max_value, strict=True)
    ]


def test_paths_have_ends_and_amounts(spark, job, command, tmp_path):
    _, _, pairs = job
    edges, index = tmp_path / "edges.csv", tmp_path / "laden.upt"
    command("generate", "skewed", "--edges=20000", "--durations", "--amounts", "-o", edges)
    graph = uptrail.compile(
        edges, value="value", duration="duration", amount="amount", output=index
    )
    options = {"path": "earliest", "min_gap": 5, "max_ratio": 1}
    answers = uptrail.spark.query(index, spark.createDataFrame(pairs[:300]), **options)
    result = answers.toArrow().sort_by("case")
    alone = graph.paths(pairs.source[:300], pairs.target[:300], **options)
    ours, theirs = (table["ends"].to_pylist() for table in (result, alone))
    assert [it and it[-1] for it in ours] == [it and it[-1] for it in theirs]
    amounts = [row for row in result["amounts"].to_pylist() if row]
    assert amounts and all(row == sorted(row, reverse=True) for row in amounts)


def test_bad_options_fail_before_any_task(spark, job):
    index, _, pairs = job
    frame = spark.createDataFrame(pairs[:1])
    with pytest.raises(ValueError, match='order="sideways"'):
        uptrail.spark.query(index, frame, order="sideways")
    with pytest.raises(ValueError, match="no column 'payer'"):
        uptrail.spark.query(index, frame, source="payer")


@pytest.fixture
def arrow(tmp_path):
    """An index in which 1 reaches 2."""
    edges = pd.DataFrame({"source": [1], "target": [2], "value": [0]})
    uptrail.compile(edges, output=tmp_path / "arrow.upt")
    return tmp_path / "arrow.upt"


@pytest.mark.parametrize(
    ("row", "schema"),
    [
        ((2, 1), "dst long, src long"),
        ((2, 1, 2), "case long, sender long, receiver long"),
        ((1, 2), "a long, b long"),
        ((Decimal(1), Decimal(2)), "source decimal(38,10), target decimal(38,10)"),
    ],
)
def test_columns_are_found_as_the_command_finds_them(spark, arrow, row, schema):
    answers = uptrail.spark.query(arrow, spark.createDataFrame([row], schema), partitions=1)
    assert answers.first().reachable


def test_columns_in_doubt_are_the_first_two_with_a_warning(spark, arrow):
    frame = spark.createDataFrame([(1, 2, 2)], "a long, b long, sender long")
    with pytest.warns(UserWarning, match="source= and target="):
        assert uptrail.spark.query(arrow, frame, partitions=1).first().reachable


def test_the_warnings_of_tasks_reach_the_driver(spark, arrow):
    answers = uptrail.spark.query(arrow, spark.createDataFrame([(1, 77)], "a long, b long"))
    with pytest.warns(UserWarning, match='not in the graph.*"77"'):
        assert not answers.collect()[0].reachable


def test_a_task_refuses_another_index_than_the_drivers(spark, arrow):
    frame = spark.createDataFrame([(1, 2)], "a long, b long")
    answers = uptrail.spark.query(arrow, frame, partitions=1)
    uptrail.compile(pd.DataFrame({"source": [2], "target": [1], "value": [0]}), output=arrow)
    with pytest.raises(PythonException, match="not the index that the driver saw"):
        answers.collect()

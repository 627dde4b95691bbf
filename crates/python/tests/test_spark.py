import os
import re
import shutil
import signal
import socket
import sys
from decimal import Decimal

import pandas as pd
import pytest
import uptrail
import uptrail.spark
from pyspark import SparkContext, TaskContext
from pyspark.errors import PythonException
from pyspark.sql import SparkSession
from pyspark.sql.connect.session import SparkSession as ConnectSession


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    """Two executors and a Connect server, all on loopback."""
    if not shutil.which("java"):
        assert not os.environ.get("CI"), "CI must have Java"
        pytest.skip("Spark needs Java 17 or later")
    os.environ.update(
        SPARK_LOCAL_IP="127.0.0.1",
        SPARK_LOCAL_HOSTNAME="localhost",
        SPARK_WORKER_DIR=str(tmp_path_factory.mktemp("worker")),
        PYSPARK_PYTHON=sys.executable,
        # These JVMs end before their optimising compiler would pay.
        JAVA_TOOL_OPTIONS="-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
    )
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    session = (
        SparkSession.builder.master("local-cluster[2,1,1024]")
        .config("spark.driver.bindAddress", "127.0.0.1")
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.plugins", "org.apache.spark.sql.connect.SparkConnectPlugin")
        .config("spark.connect.grpc.binding.address", "127.0.0.1")
        .config("spark.connect.grpc.binding.port", port)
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
def connected(cluster):
    port = cluster.conf.get("spark.connect.grpc.binding.port")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SPARK_CONNECT_MODE_ENABLED", "1")
        session = ConnectSession(f"sc://127.0.0.1:{port}")
    yield session
    session.stop()


@pytest.fixture(params=["classic", "connect"])
def spark(cluster, connected, request, monkeypatch):
    """For what differs between the two kinds of session."""
    if request.param == "classic":
        return cluster
    monkeypatch.setenv("SPARK_CONNECT_MODE_ENABLED", "1")
    return connected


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


def test_paths_have_ends_and_amounts(cluster, job, command, tmp_path):
    _, _, pairs = job
    edges, index = tmp_path / "edges.csv", tmp_path / "laden.upt"
    command("generate", "skewed", "--edges=20000", "--durations", "--amounts", "-o", edges)
    graph = uptrail.compile(
        edges, value="value", duration="duration", amount="amount", output=index
    )
    options = {"path": "earliest", "min_gap": 5, "max_ratio": 1}
    answers = uptrail.spark.query(index, cluster.createDataFrame(pairs[:300]), **options)
    result = answers.toArrow().sort_by("case")
    alone = graph.paths(pairs.source[:300], pairs.target[:300], **options)
    ours, theirs = (table["ends"].to_pylist() for table in (result, alone))
    assert [it and it[-1] for it in ours] == [it and it[-1] for it in theirs]
    amounts = [row for row in result["amounts"].to_pylist() if row]
    assert amounts and all(row == sorted(row, reverse=True) for row in amounts)


def test_labels_and_spans_reach_the_executors(cluster, tmp_path):
    rows = [("a", "b", 1, "007"), ("b", "c", 2, "7"), ("b", "d", 3, "007"), ("d", "e", 9, "007")]
    edges, index = (
        cluster.createDataFrame(rows, ["source", "target", "at", "token"]),
        tmp_path / "g",
    )
    uptrail.spark.compile(edges, index, value="at", label="token")
    pairs = cluster.createDataFrame([("a", it) for it in "cde"], ["source", "target"])
    answers = uptrail.spark.query(index, pairs, same_label=True, max_span=7, path="earliest")
    assert answers.toArrow().sort_by("target")["labels"].to_pylist() == [None, ["007"] * 2, None]
    answers = uptrail.spark.query(index, pairs, only_label=["007"])
    assert answers.toArrow().sort_by("target")["reachable"].to_pylist() == [False, True, True]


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
def test_columns_are_found_as_the_command_finds_them(cluster, arrow, row, schema):
    answers = uptrail.spark.query(arrow, cluster.createDataFrame([row], schema), partitions=1)
    assert answers.first().reachable


def test_columns_in_doubt_are_the_first_two_with_a_warning(cluster, arrow):
    frame = cluster.createDataFrame([(1, 2, 2)], "a long, b long, sender long")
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


def test_other_columns_keep_their_names_and_null_ids_their_rows(spark, arrow):
    rows = [(1, 2, "x", 7), (None, 2, "y", 8)]
    frame = spark.createDataFrame(rows, "`the.src` long, `a``b` long, note string, Reachable long")
    named = {"source": "the.src", "target": "a`b", "partitions": 8}
    answers = uptrail.spark.query(arrow, frame, skip_bad_rows=True, **named)
    assert answers.columns == ["the.src", "a`b", "note", "reachable_input", "reachable"]
    with pytest.warns(UserWarning, match="1 bad row"):
        assert {tuple(row) for row in answers.collect()} == {(*rows[0], True), (*rows[1], False)}


@pytest.mark.parametrize("kind", [pd.Timestamp, pd.Timedelta])
def test_nanoseconds_are_cut_with_a_warning_or_given_whole(cluster, tmp_path, kind):
    edges = pd.DataFrame({"src": [1, 2], "dst": [2, 3], "t": [kind(1001), kind(1002)]})
    uptrail.compile(edges, output=tmp_path / "fine.upt")
    pair = cluster.createDataFrame([(1, 3)], "a long, b long")
    options = {"path": "earliest", "partitions": 1, "ids": "input"}
    with pytest.warns(UserWarning, match="nanoseconds=True"):
        cut = uptrail.spark.query(tmp_path / "fine.upt", pair, **options).toArrow()
    assert cut["values"].to_pylist() == [[kind(1000), kind(1000)]]
    [whole] = uptrail.spark.query(
        tmp_path / "fine.upt", pair, nanoseconds=True, **options
    ).collect()
    assert (whole["values"], whole.nodes) == ([1001, 1002], [1, 2, 3])


def test_a_table_compiles_to_the_edges_that_it_would_on_the_driver(spark, tmp_path):
    edges = spark.range(0, 3000, numPartitions=3).selectExpr(
        "null AS nothing",
        "timestamp_micros(id * 7919 % 1000) AS `at.time`",
        "cast(id % 50 AS decimal(38, 10)) AS dst",
        "map(id, array(id)) AS `a.b`",
        "cast(id % 47 AS decimal(38, 10)) AS src",
        "id AS amount",
    )
    (folder := tmp_path / "with space%").mkdir()
    graph = uptrail.spark.compile(edges, folder / "a.upt", value="at.time", amount=6, ids="input")
    alone = uptrail.compile(edges.toArrow(), value="at.time", amount=6, ids="input")
    assert graph.trace(graph.nodes) == alone.trace(alone.nodes)
    assert uptrail.open(folder / "a.upt").info()["edges"] == 3000
    assert os.listdir(folder) == ["a.upt"]


def test_parts_that_the_driver_cannot_see_leave_no_index(cluster, tmp_path, monkeypatch):
    edges = cluster.range(0, 10, numPartitions=2).selectExpr("id AS src", "id AS dst", "id AS t")
    write = type(edges.write).parquet

    def write_and_lose_a_part(writer, path):
        write(writer, path)
        next(tmp_path.rglob("*.parquet")).unlink()

    monkeypatch.setattr(type(edges.write), "parquet", write_and_lose_a_part)
    with pytest.raises(OSError, match="wrote 10 edges.* 5 are there.*staging="):
        uptrail.spark.compile(edges, tmp_path / "a.upt")
    assert os.listdir(tmp_path) == []


def ledger(session, rows):
    return session.range(0, rows, numPartitions=3).selectExpr(
        "map(id, id) AS `a.b`",
        "concat('n', id * id % 211) AS src",
        "concat('n', id * 31 % 223) AS dst",
        "timestamp_micros(id * 7919 % 1000) AS `at.time`",
        "cast(id % 9 AS decimal(6, 2)) AS amount",
    )


def test_executors_compile_the_slices_and_answer_from_them(spark, command, tmp_path):
    (tmp_path := tmp_path / "a [b]%").mkdir()
    edges, folder, read = ledger(spark, 1200), tmp_path / "g", {"value": "at.time", "amount": 5}
    graph = uptrail.spark.compile(edges, folder, slice_edges=300, **read)
    alone = uptrail.compile(edges.toArrow(), **read)
    assert graph.info()["slices"] == 4 and os.listdir(tmp_path) == ["g"]
    assert graph.trace(graph.nodes) == alone.trace(alone.nodes)
    command("verify", folder)

    pairs = pd.DataFrame({"source": alone.nodes, "target": alone.nodes[::-1]})
    options = {"max_gap": "400us", "avoid": ["n1", "nobody"]}
    answers = uptrail.spark.query(folder, spark.createDataFrame(pairs), **options)
    # The question has begun, so it keeps its graph.
    uptrail.compile(graph, output=folder, min_value="1970-01-01T00:00:00.0009Z")
    with pytest.warns(UserWarning, match="nobody"):
        result = answers.toArrow().sort_by("source")["reachable"].to_pylist()
        expected = alone.reachable(pairs.sort_values("source"), **options).tolist()
    assert result == expected and len(set(result)) == 2


def test_slices_refuse_guesses_and_name_a_bad_row(cluster, tmp_path):
    edges = cluster.range(1, 41, numPartitions=2).selectExpr(
        "nullif(id, 33) AS src", "id AS dst", "-id AS t"
    )
    with pytest.raises(ValueError, match="'t' is text.*cast"):
        as_text = edges.withColumn("t", edges.t.cast("string"))
        uptrail.spark.compile(as_text, tmp_path / "g", slice_edges=20)
    with pytest.warns(UserWarning, match="row 33"):
        graph = uptrail.spark.compile(edges, tmp_path / "g", slice_edges=20, skip_bad_rows=True)
    assert graph.info()["edges"] == 39
    with pytest.warns(UserWarning, match="no edges"):
        empty = uptrail.spark.compile(edges.limit(0), tmp_path / "none", slice_edges=20)
    assert empty.info()["slices"] == 0


@pytest.mark.skipif(sys.platform != "linux", reason="it finds the executor in /proc")
def test_slices_survive_the_loss_of_an_executor(cluster, command, tmp_path, monkeypatch):
    def with_a_kill(run, marker):
        """The first task to have done some of its work kills its executor."""

        def run_and_kill(batches):
            for batch in run(batches):
                if not os.path.exists(marker):
                    open(marker, "w").close()
                    with open(f"/proc/{os.getppid()}/stat") as daemon:
                        os.kill(int(daemon.read().rpartition(")")[2].split()[1]), signal.SIGKILL)
                    os._exit(1)
                yield batch

        return run_and_kill

    edges, file, folder = tmp_path / "e.parquet", tmp_path / "p.csv", tmp_path / "g"
    command("generate", "skewed", "--edges=20000", "-o", edges, "--pairs=2000", "--pairs-out", file)
    frame, markers = cluster.read.parquet(str(edges)), []
    map_in_arrow = type(frame).mapInArrow

    def map_with_a_kill(rows, run, schema):
        markers.append(str(tmp_path / f"killed{len(markers)}"))
        return map_in_arrow(rows, with_a_kill(run, markers[-1]), schema)

    monkeypatch.setattr(type(frame), "mapInArrow", map_with_a_kill)
    uptrail.spark.compile(frame, folder, slice_edges=5000)
    pairs = cluster.createDataFrame(pd.read_csv(file).assign(case=range(2000)))
    answers = uptrail.spark.query(folder, pairs).toArrow().sort_by("case")
    assert len(markers) == 2 and all(map(os.path.exists, markers))

    command("compile", edges, "-o", tmp_path / "one.upt")
    command("compile", folder, "-o", tmp_path / "merged.upt")
    assert (tmp_path / "merged.upt").read_bytes() == (tmp_path / "one.upt").read_bytes()
    command("query", edges, file, "-o", tmp_path / "answers.csv")
    expected = pd.read_csv(tmp_path / "answers.csv").reachable.tolist()
    assert answers["reachable"].to_pylist() == expected


def test_the_readme_starts_slices_on_spark(cluster, root, tmp_path, monkeypatch, capsys):
    code = re.findall(r"```python\n(.*?)```", (root / "README.md").read_text(), re.DOTALL)[1]
    monkeypatch.chdir(tmp_path)
    exec(code.replace('"data/', f'"{root}/data/'), {})
    assert re.search(r"marina-yachts\|A-101\| *true", capsys.readouterr().out)
    assert uptrail.open("transfers").info()["slices"] == 3

"""Runs one peer, in that peer's own environment: `peer_worker.py TASK FOLDER SECONDS`.

FOLDER has `edges.npy` (source, target, value) and `asked.json` (sources, targets, gap). A line of
JSON is printed for each source, so that a peer that is stopped has still shown what it did.
"""

import json
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

TASK, FOLDER, LIMIT = sys.argv[1], Path(sys.argv[2]), float(sys.argv[3])
EDGES = np.load(FOLDER / "edges.npy").astype(np.int64)
ASKED = json.loads((FOLDER / "asked.json").read_text())
SOURCES: list[int] = ASKED["sources"]
TARGETS: list[int] = ASKED["targets"]
NEVER = 2**63 - 1

#: The way that was used, a source, the seconds that it took, and an answer for each target.
Results = Iterator[tuple[str, int, float, list[Any]]]

EARLIEST_ARRIVALS = """
    WITH RECURSIVE r(origin, node, arrival) USING KEY (origin, node) AS (
        SELECT s, t, min(v) FROM e WHERE s IN (SELECT unnest($sources)) GROUP BY ALL
        UNION ALL
        SELECT r.origin, e.t, min(e.v)
        FROM r JOIN e ON e.s = r.node AND e.v > r.arrival
        LEFT JOIN recurring.r AS old ON old.origin = r.origin AND old.node = e.t
        WHERE old.arrival IS NULL OR e.v < old.arrival
        GROUP BY r.origin, e.t
    )
    FROM r WHERE node IN (SELECT unnest($targets))
"""
#: The edges have a fourth column, their amount. Each is 80% to 100% of the one before.
PASSED_ON = """
    WITH RECURSIVE r(origin, node, v, a) AS (
        SELECT * FROM e WHERE s IN (SELECT unnest($sources))
        UNION
        SELECT r.origin, e.t, e.v, e.a
        FROM r JOIN e ON e.s = r.node AND e.v > r.v AND e.a <= r.a AND 5 * e.a >= 4 * r.a
    )
    SELECT DISTINCT origin, node, true FROM r WHERE node IN (SELECT unnest($targets))
"""


def timed(call: Callable[..., Any], *args: object) -> tuple[float, Any]:
    start = time.perf_counter()
    result = call(*args)
    return time.perf_counter() - start, result


def tglib() -> Results:
    import pytglib as tg

    # Edges take one tick, which makes the order strict and an arrival one more than the value.
    np.savetxt(FOLDER / "edges.tg", np.c_[EDGES, np.ones(len(EDGES))], fmt="%d")
    stream = tg.load_ordered_edge_list(str(FOLDER / "edges.tg"))
    nodes, interval = stream.getNodeMap(), stream.getTimeInterval()
    ways = {"edge stream": stream, "incident lists": tg.to_incident_lists(stream)}
    for source in SOURCES:
        for way, graph in ways.items():
            if TASK == "tglib-count":
                seconds, count = timed(
                    tg.number_of_reachable_nodes, stream, nodes[source], interval
                )
                # It counts the source too.
                yield way, source, seconds, [count - 1]
                break
            if TASK.startswith("tglib-closeness"):
                kind = getattr(tg.Distance_Type, TASK.split("-")[-1])
                seconds, closeness = timed(
                    tg.temporal_closeness, graph, nodes[source], interval, kind
                )
                yield way, source, seconds, [closeness]
                break
            call = tg.minimum_hops if TASK == "tglib-hops" else tg.earliest_arrival_times
            seconds, result = timed(call, graph, nodes[source], interval)
            found = [result[nodes[target]] for target in TARGETS]
            shift = int(TASK != "tglib-hops")
            yield way, source, seconds, [None if it == NEVER else it - shift for it in found]


def tglib_journeys() -> Results:
    """The edges have a fourth column, their duration. The task ends with the function to call."""
    import pytglib as tg

    function, edges = TASK.split("-")[-1], EDGES
    # In some versions that function finds no path, so we ask for arrivals with time reversed.
    mirror = int((EDGES[:, 2] + EDGES[:, 3]).max()) + 1
    is_mirrored = function == "latest_departure_times"
    if is_mirrored:
        edges = np.c_[EDGES[:, 1], EDGES[:, 0], mirror - EDGES[:, 2] - EDGES[:, 3], EDGES[:, 3]]
    call = tg.earliest_arrival_times if is_mirrored else getattr(tg, function)
    np.savetxt(FOLDER / "edges.tg", edges, fmt="%d")
    stream = tg.load_ordered_edge_list(str(FOLDER / "edges.tg"))
    nodes, interval = stream.getNodeMap(), stream.getTimeInterval()
    for source in SOURCES:
        seconds, result = timed(call, stream, nodes[source], interval)
        found = [result[nodes[target]] for target in TARGETS]
        found = [None if it == NEVER else mirror - it if is_mirrored else it for it in found]
        yield "edge stream", source, seconds, found


def duckdb() -> Results:
    import duckdb as db

    connection = db.connect()
    connection.execute("SET enable_progress_bar = false")
    connection.register("raw", dict(zip("stva", EDGES.T.copy(), strict=False)))
    connection.execute("CREATE TABLE e AS FROM raw ORDER BY s, v")
    query = PASSED_ON if TASK == "duckdb-ratios" else EARLIEST_ARRIVALS
    # Several sources to a query share its scans.
    done = 0
    while batch := SOURCES[done : 4 * done + 1]:
        arguments = {"sources": batch, "targets": TARGETS}
        seconds, cursor = timed(connection.execute, query, arguments)
        found = {(origin, node): arrival for origin, node, arrival in cursor.fetchall()}
        for source in batch:
            answers = [found.get((source, target)) for target in TARGETS]
            yield f"{len(batch)} to a query", source, seconds / len(batch), answers
        done += len(batch)


def reticula() -> Results:
    import reticula as ret

    edge = ret.directed_temporal_edge[ret.int64, ret.int64]
    network = ret.directed_temporal_network[ret.int64, ret.int64](list(map(tuple, EDGES.tolist())))
    for source in SOURCES:
        if TASK == "reticula":
            adjacency = ret.temporal_adjacency.simple[edge]()
            before = int(EDGES[:, 2].min()) - 1
            seconds, cluster = timed(ret.out_cluster, network, adjacency, source, before)
            reached = set(cluster.interval_sets())
        else:
            # Started from a node, its clock would also limit the wait for the first edge.
            adjacency = ret.temporal_adjacency.limited_waiting_time[edge](ASKED["gap"])
            seconds, reached = 0.0, set()
            for first in network.out_edges(source):
                more, cluster = timed(ret.out_cluster, network, adjacency, first)
                seconds += more
                reached |= set(cluster.interval_sets())
        yield "out_cluster", source, seconds, [it in reached or None for it in TARGETS]


def raphtory() -> Results:
    import pyarrow as pa
    import raphtory as rt

    graph = rt.Graph()
    table = pa.table({name: EDGES[:, at].copy() for at, name in enumerate("stv")})
    graph.load_edges(table, time="v", src="s", dst="t")
    reach, before = rt.algorithms.temporally_reachable_nodes, int(EDGES[:, 2].min()) - 1
    for source in SOURCES:
        seconds, state = timed(reach, graph, len(EDGES), before, [source])
        answers = [bool(state[target]["reachable_nodes"]) or None for target in TARGETS]
        yield "temporally_reachable_nodes", source, seconds, answers


def main() -> None:
    peers = {"tglib": tglib, "duckdb": duckdb, "reticula": reticula, "raphtory": raphtory}
    peer = tglib_journeys if TASK.startswith("tglib-journeys") else peers[TASK.split("-")[0]]
    spent = 0.0
    for result in peer():
        print(json.dumps(result), flush=True)
        spent += result[2]
        if spent > LIMIT:
            return


if __name__ == "__main__":
    main()

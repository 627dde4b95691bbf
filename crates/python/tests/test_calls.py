"""Loops of small calls, and the progress of long ones."""

import io
import itertools
import multiprocessing
import os
import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import uptrail

QUESTIONS = [{}, {"order": "non-increasing"}, {"max_gap": 2}, {"max_hops": 2, "order": "up-down"}]
EDGES = np.random.default_rng(1).integers(0, 12, (60, 3))


def loop(options):
    graph = uptrail.compile(EDGES)
    pairs = list(itertools.product(range(12), repeat=2))
    expected = graph.paths(np.array(pairs), **options)
    assert 0 < sum(expected["reachable"].to_pylist()) < len(pairs)
    for (source, target), row in zip(pairs, expected.to_pylist(), strict=True):
        assert graph.reachable(source, target, **options).tolist() == [row["reachable"]]
        assert graph.paths([source], target, **options)["hops"].to_pylist() == [row["hops"]]
    reached = graph.reach(0, threads=2, **options)
    return graph.reach(0, **options) == reached


def test_a_loop_has_the_answers_of_one_call_on_any_thread():
    assert all(map(loop, QUESTIONS))
    with ThreadPoolExecutor(4) as pool:
        assert all(pool.map(loop, QUESTIONS))


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_process_that_is_forked_after_a_loop_works():
    loop({})
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(loop, ({},)).get(timeout=120)


class Screen(io.StringIO):
    """Standard error, which presses Ctrl-C once it has been shown a bar."""

    def __init__(self, is_terminal):
        super().__init__()
        self.isatty = lambda: is_terminal

    def write(self, text):
        is_first_bar = "|" in text and "|" not in self.getvalue()
        written = super().write(text)
        if is_first_bar:
            os.kill(os.getpid(), signal.SIGINT)
        return written


def count_until_stopped(seconds, **options):
    loops = uptrail.compile([(1, 1, 0)] * 10_000)
    timer = threading.Timer(seconds, os.kill, [os.getpid(), signal.SIGINT])
    timer.start()
    with pytest.raises(KeyboardInterrupt):
        loops.count_paths(order="non-decreasing", max_hops=490_000, **options)
    timer.cancel()


@pytest.mark.parametrize(("is_terminal", "progress"), [(True, None), (False, True)])
def test_a_long_call_shows_a_bar(monkeypatch, is_terminal, progress):
    monkeypatch.setattr("sys.stderr", screen := Screen(is_terminal))
    count_until_stopped(20, progress=progress)
    assert "%|" in screen.getvalue()


@pytest.mark.parametrize(("is_terminal", "progress"), [(True, False), (False, None)])
def test_no_bar_is_shown_to_a_log_or_against_a_wish(monkeypatch, is_terminal, progress):
    monkeypatch.setattr("sys.stderr", screen := Screen(is_terminal))
    count_until_stopped(1, progress=progress)
    assert screen.getvalue() == ""

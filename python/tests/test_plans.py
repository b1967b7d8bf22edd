"""Plans, their cache, threads and other processes."""

import ipaddress
import pickle
import sys
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import dask.array
import numpy as np
import psutil
import pytest
from closeness import assert_close
from dask.distributed import Client, LocalCluster
from numpy.random import Generator

import xklt
from xklt import _cache

FORMAT_1 = (
    b"\x80\x04\x95\xa4\x00\x00\x00\x00\x00\x00\x00\x8c\x04xklt\x94\x8c\x04Plan\x94\x93\x94)\x81"
    b"\x94K\x01}\x94(\x8c\x01n\x94M\xf4\x01\x8c\x03rho\x94G?\xeeffffff\x8c\x04kind\x94\x8c\x08r"
    b"esidual\x94\x8c\x07workers\x94J\xff\xff\xff\xff\x8c\x05dtype\x94\x8c\x07float32\x94\x8c"
    b"\x06engine\x94\x8c\trecursive\x94\x8c\ttolerance\x94G>\xe4\xf8\xb5\x88\xe3h\xf1\x8c\x06ef"
    b"fort\x94\x8c\x08estimate\x94u\x86\x94b."
)


def test_a_plan_serves_both_precisions_and_outlives_the_cache(rng: Generator) -> None:
    plan = xklt.Plan(300, -0.7, "residual")
    xklt.clear_cache()
    x = rng.standard_normal((300, 2))
    w = xklt.basis(300, -0.7, kind="residual")
    assert (plan.n, plan.rho, plan.kind) == (300, -0.7, "residual")
    assert_close(plan.forward(x, axis=0), w @ x, atol=1e-12)
    assert_close(plan.inverse(x.astype(np.float32), axis=0), w.T @ x, atol=1e-5)


@pytest.mark.parametrize("engine", ["recursive", "spectral"])
def test_a_tolerance_reaches_the_engine(rng: Generator, engine: Any) -> None:
    x = rng.standard_normal(2000)
    error = xklt.Plan(2000, 0.9, engine=engine, tolerance=1e-4).forward(x) - xklt.klt(x, 0.9)
    assert 1e-10 < np.linalg.norm(error) / np.linalg.norm(x) < 1e-4


def test_the_cache_keeps_the_latest_plans_within_its_bounds(
    monkeypatch: pytest.MonkeyPatch,
) -> None:
    def use(*lengths: int) -> list[int]:
        for n in lengths:
            xklt.klt(np.ones(n), 0.5)
        return [request[0] for request in _cache._plans]

    monkeypatch.setattr(_cache, "MOST_PLANS", 3)
    monkeypatch.setattr(_cache, "MOST_SAMPLES", 100)
    xklt.clear_cache()
    use(1)
    (first,) = _cache._plans.values()
    assert use(2, 3, 1, 4) == [3, 1, 4]
    assert first in _cache._plans.values()
    assert use(96) == [4, 96]
    assert use(101) == [101]


def test_the_cache_keeps_a_bounded_number_of_threads(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr(_cache, "MOST_THREADS", 6)
    monkeypatch.setattr("os.cpu_count", lambda: 4)
    xklt.clear_cache()
    for n in 1, 2, 3:
        xklt.klt(np.ones(n), 0.5, workers=4)
    assert [request[0] for request in _cache._plans] == [2, 3]


def test_workers_and_threads_change_no_bit(rng: Generator) -> None:
    x = rng.standard_normal((64, 4096))
    y = xklt.klt(x, 0.9)
    for workers in 2, -1, 10**12:
        assert np.array_equal(xklt.klt(x, 0.9, workers=workers), y)
    xklt.clear_cache()
    with ThreadPoolExecutor(4) as pool:
        assert all(pool.map(lambda _: np.array_equal(xklt.klt(x, 0.9), y), range(8)))


def lets_another_thread_run(work: Callable[[], object]) -> bool:
    """With switching put off, the other thread gets the GIL only if the work lets it go."""
    go, ran = threading.Event(), threading.Event()
    other = threading.Thread(target=lambda: go.wait() and ran.set())
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        other.start()
        go.set()
        for _ in range(200):
            work()
            if ran.is_set():
                return True
        return False
    finally:
        sys.setswitchinterval(interval)
        other.join()


def test_the_gil_is_released_during_work() -> None:
    plan, x = xklt.Plan(2**16, 0.9), np.ones(2**16)
    assert not lets_another_thread_run(lambda: sum(range(10_000)))
    assert lets_another_thread_run(lambda: plan.forward(x))
    assert lets_another_thread_run(lambda: (xklt.clear_cache(), xklt.Plan(2**14, 0.9)))
    assert lets_another_thread_run(lambda: xklt.variances(2**14, 0.9))
    assert lets_another_thread_run(lambda: xklt.basis(2**16, 0.9, rows=1))


def test_a_plan_pickles_as_its_parameters_in_format_1(rng: Generator) -> None:
    plan = xklt.Plan(
        500, 0.95, "residual", workers=-1, dtype="float32", engine="recursive", tolerance=1e-5
    )
    assert pickle.dumps(plan, protocol=4) == FORMAT_1
    loaded, x = pickle.loads(FORMAT_1), rng.standard_normal(500)
    assert repr(loaded) == repr(plan)
    assert np.array_equal(loaded.forward(x), plan.forward(x))


def test_a_pickle_of_a_later_format_is_refused() -> None:
    with pytest.raises(ValueError, match="pickled in format 2.*upgrade xklt"):
        pickle.loads(FORMAT_1.replace(b"K\x01}", b"K\x02}"))


def test_a_dask_cluster_on_loopback_matches_numpy(rng: Generator) -> None:
    x = rng.standard_normal((40, 600))
    plan = xklt.Plan(600, 0.95)
    with (
        LocalCluster(
            n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
        ) as cluster,
        Client(cluster),
    ):
        y = dask.array.from_array(x, chunks=(7, -1)).map_blocks(plan.forward, dtype=x.dtype)
        assert_close(y.compute(), x @ xklt.basis(600, 0.95).T, atol=1e-12)
        processes = [psutil.Process(), *psutil.Process().children(recursive=True)]
        addresses = {link.laddr.ip for process in processes for link in process.net_connections()}
    assert addresses and all(ipaddress.ip_address(address).is_loopback for address in addresses)

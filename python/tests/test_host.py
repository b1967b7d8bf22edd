"""The package as a guest: at exit, under Ctrl-C and across a fork."""

import subprocess
import sys
import textwrap
import threading
from typing import NoReturn

import numpy as np
import pytest

import xklt
from xklt import _interrupt


def assert_ends_well(program: str) -> None:
    """In a process of its own, which has imported what these programs use."""
    imports = "import os, signal, sys, threading, time\nimport numpy as np\nimport xklt\n"
    command = [sys.executable, "-c", imports + textwrap.dedent(program)]
    result = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert result.returncode == 0, result.stderr


@pytest.mark.parametrize(
    "work",
    [
        "xklt.klt(x, 0.9)",
        "xklt.klt(x, 0.9, workers=2)",
        "xklt.Plan(64, np.random.rand())",
        "xklt.frequencies(2000, 0.9), xklt.variances(2000, 0.9), xklt.basis(2000, 0.9, rows=1)",
    ],
)
def test_a_daemon_thread_at_exit_does_no_harm(work: str) -> None:
    assert_ends_well(f"""
        class Slow:
            def __del__(self, sleep=time.sleep):
                sleep(0.2)  # The thread asks for the GIL while the interpreter is ending.
        sys.slow, x, busy = Slow(), np.ones((128, 1024)), threading.Event()
        def work():
            while True:
                {work}
                busy.set()
        threading.Thread(target=work, daemon=True).start()
        busy.wait()
    """)


@pytest.mark.parametrize(
    "work",
    [
        "xklt.Plan(2**23 + 1, 0.9)",
        "xklt.klt(np.broadcast_to(1.0, 2**23 + 1), 0.9)",
        "plan.forward(np.broadcast_to(1.0, (4096, 4096)))",
        "xklt.frequencies(2**25, xklt.Ends(0, 1))",
    ],
)
def test_ctrl_c_lands_while_a_long_call_is_still_at_work(work: str) -> None:
    assert_ends_well(f"""
        signal.signal(signal.SIGINT, signal.default_int_handler)
        plan = xklt.Plan(4096, 0.9, engine="recursive")
        def interrupt(start=time.process_time()):
            while time.process_time() < start + 0.1:
                time.sleep(0.01)
            os.kill(os.getpid(), signal.SIGINT)
        threading.Thread(target=interrupt, daemon=True).start()
        try:
            {work}
            sys.exit("the call was not interrupted")
        except KeyboardInterrupt:
            assert any(thread.name == "xklt" for thread in threading.enumerate())
        assert abs(xklt.klt([3], 0.9)[0] - 3) < 1e-14
    """)


def test_the_error_of_a_long_call_reaches_the_caller() -> None:
    with pytest.raises(ValueError, match="engine 'folded' at length"):
        xklt.Plan(_interrupt.LONG_PLAN, 0.9, engine="folded")


def test_a_long_call_goes_on_where_no_thread_can_start(monkeypatch: pytest.MonkeyPatch) -> None:
    def refuse(_: threading.Thread) -> NoReturn:
        raise RuntimeError("can't start new thread")

    x = np.arange(_interrupt.LONG_ARRAY, dtype=np.float32).reshape(-1, 8)
    expected = xklt.klt(x, 0.9)
    monkeypatch.setattr(threading.Thread, "start", refuse)
    assert np.array_equal(xklt.klt(x, 0.9), expected)


def test_a_child_that_is_forked_amid_planning_and_work_can_do_both() -> None:
    assert_ends_well("""
        x = np.random.default_rng(0).standard_normal((64, 2000))
        expected = xklt.klt(x, 0.9, workers=2)
        def work():
            while True:
                xklt.klt(x, 0.9, workers=2)
                xklt.klt(x, np.random.rand(), workers=2)
        threading.Thread(target=work, daemon=True).start()
        for n in range(700, 720):
            time.sleep(0.003)
            if (child := os.fork()) == 0:
                signal.alarm(60)
                same = np.array_equal(xklt.klt(x, 0.9, workers=2), expected)
                xklt.clear_cache()
                os._exit(0 if same and np.isfinite(xklt.klt(np.ones(n), 0.5)).all() else 1)
            assert os.waitpid(child, 0)[1] == 0
    """)

"""Keeps Ctrl-C working through long calls into the runtime.

Python handles a signal on the main thread, between two of its own instructions. So a long call
goes to another thread while the main one waits. After an interrupt that thread finishes the call,
and drops the result.
"""

import threading
from collections.abc import Callable
from typing import Any, TypeVar

# Less work than this takes under a second on any engine.
LONG_PLAN = 1 << 18
LONG_ARRAY = 1 << 22

Result = TypeVar("Result")


def interruptibly(call: Callable[..., Result], *arguments: Any) -> Result:
    if threading.current_thread() is not threading.main_thread():
        return call(*arguments)
    results: list[Result] = []
    errors: list[BaseException] = []
    done = threading.Event()

    def work() -> None:
        try:
            results.append(call(*arguments))
        except BaseException as error:  # The waiting thread raises it again.
            errors.append(error)
        done.set()

    thread = threading.Thread(target=work, name="xklt", daemon=True)
    try:
        thread.start()
    except RuntimeError:  # No thread can start, as when the interpreter is ending.
        return call(*arguments)
    # A signal that goes to another thread does not end a wait.
    while not done.wait(0.1):
        pass
    thread.join()
    if errors:
        raise errors.pop()
    return results.pop()

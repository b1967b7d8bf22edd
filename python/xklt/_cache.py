"""The plans used most recently, within a bound on their number, length and threads."""

import os
import threading
from collections import OrderedDict

from ._interrupt import LONG_PLAN, interruptibly
from ._library import runtime
from ._source import Source

MOST_PLANS = 64
MOST_SAMPLES = 1 << 22
MOST_THREADS = 256  # A plan keeps its threads, asleep, while it lives.

# The arguments of runtime.Plan: n, source, single, threads, engine, tolerance.
Request = tuple[int, Source, bool, int, int, float]

_plans: OrderedDict[Request, runtime.Plan] = OrderedDict()
_lock = threading.RLock()

# A child must not inherit the lock from a thread that it does not have.
if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=_lock.acquire, after_in_parent=_lock.release, after_in_child=_lock.release
    )


def cached_plan(request: Request) -> runtime.Plan:
    with _lock:
        if (plan := _plans.get(request)) is not None:
            _plans.move_to_end(request)
            return plan
    is_long = request[0] >= LONG_PLAN
    plan = interruptibly(runtime.Plan, *request) if is_long else runtime.Plan(*request)
    with _lock:
        _plans[request] = plan
        while len(_plans) > 1 and (
            len(_plans) > MOST_PLANS
            or sum(n for n, *_ in _plans) > MOST_SAMPLES
            or sum(threads - 1 for _, _, _, threads, *_ in _plans) > MOST_THREADS
        ):
            _plans.popitem(last=False)
    return plan


def clear_cache() -> None:
    """Free the cached plans. A ``Plan`` that is still in use keeps its tables."""
    with _lock:
        _plans.clear()

"""The plans used most recently, within a bound on their number and their total length."""

import os
import threading
from collections import OrderedDict

from ._library import runtime

MOST_PLANS = 64
MOST_SAMPLES = 1 << 22

# The arguments of runtime.Plan: n, rho, kind, single, threads, engine, tolerance, effort.
Request = tuple[int, float, int, bool, int, int, float, int]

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
    plan = runtime.Plan(*request)
    with _lock:
        _plans[request] = plan
        while len(_plans) > 1 and (
            len(_plans) > MOST_PLANS or sum(key[0] for key in _plans) > MOST_SAMPLES
        ):
            _plans.popitem(last=False)
    return plan


def clear_cache() -> None:
    """Free the cached plans. A ``Plan`` that is still in use keeps its tables."""
    with _lock:
        _plans.clear()

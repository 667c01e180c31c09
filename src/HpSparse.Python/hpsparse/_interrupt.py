"""Lets Ctrl-C through. Python handles signals only in the main thread and between calls, so a long call must run in another."""
import math
import threading
import time
from collections.abc import Callable
from typing import TypeVar

from . import _native

T = TypeVar("T")

# The longest that a signal waits, in seconds.
_LATENCY = 0.1

# A call that is expected to take under this is not worth the tenth of a millisecond that a thread takes.
_SHORT = _LATENCY / 10


def _hears_signals() -> bool:
    return threading.current_thread() is threading.main_thread()


def aside(work: Callable[[], T], stop: Callable[[], None]) -> T:
    """Does the work. If a signal's handler raises meanwhile, calls `stop`; work that cannot be stopped runs out unheeded."""
    if not _hears_signals():
        return work()

    values: list[T] = []
    errors: list[BaseException] = []
    done = threading.Event()

    def run() -> None:
        try:
            values.append(work())
        except BaseException as error:
            errors.append(error)
        done.set()

    try:
        threading.Thread(target=run, name="hpsparse", daemon=True).start()
        while not done.wait(_LATENCY):
            pass
    except BaseException:
        stop()
        done.wait(2 * _LATENCY)
        raise
    if errors:
        raise errors.pop()
    return values.pop()


def cancellable(call: Callable[[], object], control: _native.Control, time_limit: float | None) -> None:
    """Makes a call that takes the control, aside."""
    token = _native.Handle(_native.create_token)
    control.token, control.time_limit = token.pointer, _native.optional(time_limit)

    def call_while_token_lives(token: _native.Handle = token) -> None:
        call()

    aside(call_while_token_lives, stop=lambda: _native.cancel(token.pointer))


class Pace:
    """Remembers how long a solver's last problem took, so that short calls need no thread."""

    _LIMIT = _native.optional(_LATENCY)

    def __init__(self) -> None:
        self._seconds = math.inf

    def run(self, call: Callable[[], None], control: _native.Control, time_limit: float | None, problems: int) -> None:
        """As `cancellable`. A call that should be short is tried in place with a time limit, and made again aside if it reaches that."""
        if not _hears_signals() or (time_limit is not None and not time_limit > _LATENCY):
            control.time_limit = _native.optional(time_limit)
            return call()

        def timed() -> float:
            # The wait for a thread is left out, or on a busy machine one slow call would send all later ones aside.
            start = time.perf_counter()
            call()
            spent = time.perf_counter() - start
            self._seconds = spent / max(1, problems)
            return spent

        if self._seconds * problems < _SHORT:
            control.time_limit = self._LIMIT
            spent = timed()
            if spent < _LATENCY:
                return
            time_limit = None if time_limit is None else max(0.0, time_limit - spent)
        cancellable(timed, control, time_limit)

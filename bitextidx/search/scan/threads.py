"""Spreads the kernels of a heavy query over the cores."""

from __future__ import annotations

import os
from collections.abc import Callable
from threading import Thread, current_thread
from typing import Generic, TypeVar

T = TypeVar("T")

CORES = min(os.cpu_count() or 1, 8)  # beyond that, memory is the limit
_WORTH_A_THREAD = 400_000  # nanoseconds: a few times what it takes to start one
_WAIT_SECONDS = 0.1  # at a time, since on Windows Ctrl+C does not end a wait


def count_shares(nanoseconds: float) -> int:
    """How many threads work of this rough cost is worth. That may be none."""
    return min(CORES, int(nanoseconds // _WORTH_A_THREAD))


def in_shares(work: Callable[[int, int], T], nanoseconds: float) -> list[T]:
    """Call `work(share, shares)` for each of as many shares as its rough cost is worth.

    The threads last for one call, so nothing is left to close, or to break in a forked child.
    """
    shares = count_shares(nanoseconds)
    if shares < 2:
        return [work(0, 1)]
    workers = [_Worker(work, share, shares) for share in range(1, shares)]
    try:
        for worker in workers:
            worker.start()
        return [work(0, shares), *map(_Worker.result, workers)]
    finally:
        for worker in workers:
            worker.is_wanted = False


def check_wanted() -> None:
    """Raise in a worker whose caller has failed. Kernels call this now and then, which in the
    main thread also lets Python act on Ctrl+C."""
    thread = current_thread()
    if isinstance(thread, _Worker) and not thread.is_wanted:
        raise InterruptedError


class _Worker(Thread, Generic[T]):
    def __init__(self, work: Callable[[int, int], T], share: int, shares: int) -> None:
        super().__init__()
        self.is_wanted = True
        self._work, self._share, self._shares = work, share, shares
        self._error: BaseException | None = None

    def run(self) -> None:
        try:
            self._result = self._work(self._share, self._shares)
        except BaseException as error:
            self._error = error

    def result(self) -> T:
        while self.is_alive():
            self.join(_WAIT_SECONDS)
        if self._error is not None:
            raise self._error
        return self._result

"""Spreads the kernels of a heavy query over the cores."""

from __future__ import annotations

import os
from collections.abc import Callable
from threading import Thread
from typing import TypeVar

T = TypeVar("T")

CORES = min(os.cpu_count() or 1, 8)
_WORTH_A_THREAD = 400_000  # nanoseconds


def in_shares(work: Callable[[int, int], T], nanoseconds: float) -> list[T]:
    """Call `work(share, shares)` for each of as many shares as its rough cost is worth.

    The threads last for one call, so nothing is left to close, or to break in a forked child.
    """
    shares = min(CORES, int(nanoseconds // _WORTH_A_THREAD))
    if shares < 2:
        return [work(0, 1)]
    results: dict[int, T] = {}
    errors: list[BaseException] = []

    def run(share: int) -> None:
        try:
            results[share] = work(share, shares)
        except BaseException as error:
            errors.append(error)

    threads = [Thread(target=run, args=(share,)) for share in range(1, shares)]
    for thread in threads:
        thread.start()
    run(0)
    for thread in threads:
        thread.join()
    if errors:
        raise errors[0]
    return [results[share] for share in range(shares)]

"""Runs a native function on each query that broadcast arguments make together."""

import math
from collections.abc import Callable
from threading import Lock, Thread
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays
from ._environment import in_default_environment

Native = Callable[[str, list[NDArray[Any]], NDArray[np.int8]], None]


def _share(jobs: Any, run: Callable[[Any], None], threads: int) -> None:
    """The calling thread works too, and so sees Ctrl-C between any two jobs."""
    lock, faults = Lock(), list[BaseException]()

    def work() -> None:
        try:
            while not faults:
                with lock:
                    job = next(jobs, None)
                if job is None:
                    return
                run(job)
        except BaseException as fault:  # noqa: BLE001
            faults.append(fault)

    helpers = [Thread(target=work) for _ in range(threads - 1)]
    try:
        for helper in helpers:
            helper.start()
        work()
        for helper in helpers:
            helper.join()
    except BaseException as fault:
        faults.append(fault)
        for helper in filter(Thread.is_alive, helpers):
            helper.join()
        raise
    if faults:
        raise faults[0]


def _are_integers(arrays: list[NDArray[Any]]) -> bool:
    """Whether all are integers that int64 holds, and some that float64 may not."""

    def fits(array: NDArray[Any]) -> bool:
        kind = array.dtype.kind
        return kind == "i" or (kind == "u" and int(array.max(initial=0)) < 2**63)

    return any(array.dtype.itemsize == 8 for array in arrays) and all(map(fits, arrays))


@in_default_environment
def broadcast(
    native: Native,
    name: str,
    dimension: int,
    arguments: dict[str, ArrayLike],
    threads: int | None,
    *,
    answer_shape: tuple[int, ...] = (),
    on_integers: Native | None = None,
) -> NDArray[np.int8]:
    arrays = {
        key: _arrays.with_last_axis(key, _arrays.numbers(key, value), dimension)
        for key, value in arguments.items()
    }
    shape = _arrays.common_shape(arrays)
    answers = np.empty(shape[:-1] + answer_shape, np.int8)
    kind: type = np.float64
    if on_integers and _are_integers(list(arrays.values())):
        native, kind = on_integers, np.int64
    else:
        for key, array in arrays.items():
            _arrays.refuse_inexact(key, array)
    views = [np.broadcast_to(array, shape) for array in arrays.values()]

    def run(block: tuple[int | slice, ...]) -> None:
        rows = [np.require(view[block].reshape(-1, dimension), kind, "A") for view in views]
        native(name, rows, answers[(*block, ...)].reshape(-1))

    jobs = math.prod(shape[:-1]) // (4 * _arrays.BLOCK)
    try:
        _share(_arrays.blocks(shape[:-1]), run, min(_arrays.thread_count(threads), jobs))
    except ValueError as error:
        fault = error
    else:
        return answers
    # Looking for it only now spares every other call a pass over its input.
    for key, array in arrays.items():
        _arrays.refuse_non_finite(key, array)
    raise fault

"""Shares subjects among threads.

Harmonic balance runs side by side in one process. PETSc, which is needed for time stepping and for iteration under
SNES, serves one thread at a time; so a thread that finds it busy hands its subjects to a helper process from then on.
"""
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._core import Config, Simulator
from ._helper import Helper

CHUNK_SECONDS, MOST_CHUNK_ROWS = 0.1, 256


class Job:
    """Fills a row of each array for each subject."""

    def __init__(self, config: Config, subjects: NDArray[np.int64], arrays: list[NDArray[Any]]) -> None:
        self.arrays = arrays
        self.status = np.zeros(len(subjects), np.uint8)
        self.checksums = np.zeros(len(subjects), np.int32)
        self._config, self._subjects = config, subjects
        self._lock = threading.Lock()
        self._solvers: list[Simulator | Helper] = []
        self._taken = self._done = 0
        self._is_stopped = False

    def run(self, threads: int, show: Callable[[int], None]) -> None:
        """Calls `show` now and then with the number that are done."""
        ended: SimpleQueue[BaseException | None] = SimpleQueue()

        def work() -> None:
            try:
                self._work(threads)
                ended.put(None)
            except BaseException as error:
                ended.put(error)

        # Daemons, since Python's exit would wait for an executor's threads to finish the job of a daemon thread.
        workers = [threading.Thread(target=work, name="pulsemill", daemon=True) for _ in range(threads)]
        try:
            for worker in workers:
                worker.start()
            running = threads
            while running:
                with suppress(Empty):
                    if error := ended.get(timeout=0.2):
                        raise error
                    running -= 1
                show(self._done)
        finally:
            with self._lock:
                self._is_stopped = True
                for solver in self._solvers:
                    solver.stop()
            for worker in filter(threading.Thread.is_alive, workers):
                worker.join()

    def _take(self, wanted: int, threads: int) -> slice | None:
        with self._lock:
            left = len(self._subjects) - self._taken
            if self._is_stopped or not left:
                return None
            first = self._taken
            self._taken += max(1, min(wanted, left // (2 * threads)))
            return slice(first, self._taken)

    def _enlist(self, solver: Simulator | Helper) -> Simulator | Helper:
        with self._lock:
            self._solvers.append(solver)
            if self._is_stopped:
                solver.stop()
        return solver

    def _fill(self, solver: Simulator | Helper, first: int, end: int) -> list[tuple[int, int]]:
        return solver.fill(self._subjects[first:end].tolist(), [array[first:end] for array in self.arrays])

    def _work(self, threads: int) -> None:
        solver, wanted = self._enlist(Simulator(self._config)), 1
        while rows := self._take(wanted, threads):
            start = time.monotonic()
            outcomes = self._fill(solver, rows.start, rows.stop)
            if rows.start + len(outcomes) < rows.stop and not self._is_stopped:
                solver = self._enlist(Helper(self._config))
                outcomes += self._fill(solver, rows.start + len(outcomes), rows.stop)
            if self._is_stopped:
                return
            self.status[rows], self.checksums[rows] = np.transpose(outcomes)
            wanted = min(MOST_CHUNK_ROWS, int(len(outcomes) * CHUNK_SECONDS / (time.monotonic() - start)))
            with self._lock:
                self._done += len(outcomes)

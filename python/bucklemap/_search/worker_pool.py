"""Runs many searches at once, so that the engine works while each one breeds."""

import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from typing import TypeVar

from bucklemap._search.evaluator import Evaluator, Solved
from bucklemap._search.space import Floats, Space

Done = TypeVar("Done")


class StoppedError(Exception):
    """Ends a search, whose record stands."""


class WorkerPool:
    """What a job gives does not depend on the others, or on the number of threads."""

    def __init__(self, evaluator: Evaluator, on_progress: Callable[[int], None]) -> None:
        self.evaluator = evaluator
        self.is_stopped = False
        self._on_progress = on_progress
        self._threads = evaluator.trials.threads
        self._lock = threading.Lock()
        self._evaluations = self._unfinished = 0

    @contextmanager
    def stopping_on_interrupt(self) -> Iterator[None]:
        """A first Ctrl-C only ends the searches. A second is raised as usual."""

        def stop(*_: object) -> None:
            if self.is_stopped:
                raise KeyboardInterrupt
            self.is_stopped = True

        is_main = threading.current_thread() is threading.main_thread()
        numbers = (signal.SIGINT, signal.SIGTERM) if is_main else ()
        taken = [each for each in numbers if signal.getsignal(each) is signal.default_int_handler]
        for number in taken:
            signal.signal(number, stop)
        try:
            yield
        finally:
            for number in taken:
                signal.signal(number, signal.default_int_handler)

    @property
    def threads_each(self) -> int:
        """As jobs end, the others take up their threads."""
        return -(-self._threads // max(self._unfinished, 1))

    def solve(self, space: Space, cube: Floats) -> Solved:
        if self.is_stopped:
            raise StoppedError
        solved = self.evaluator.solve(space.points_at(cube), self.threads_each, cube)
        with self._lock:
            self._evaluations += len(solved)
        return solved

    def run(self, jobs: Sequence[Callable[[], Done]]) -> list[Done]:
        def counted(job: Callable[[], Done]) -> Done:
            try:
                return job()
            finally:
                with self._lock:
                    self._unfinished -= 1

        self._unfinished = len(jobs)
        # With up to two jobs to a core, a few long ones end together.
        pool = ThreadPoolExecutor(1 if self._threads == 1 else 2 * self._threads)
        futures = [pool.submit(counted, job) for job in jobs]
        try:
            for future in futures:
                while not wait([future], timeout=0.1).done:
                    self._on_progress(self._evaluations)
                future.result()
        except BaseException:
            self.is_stopped = True
            raise
        finally:
            pool.shutdown(cancel_futures=True)
        return [future.result() for future in futures]

"""Processes that do the requests' work, so that one which takes too much can be stopped."""

import multiprocessing
import os
import queue
import resource
import signal
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from multiprocessing.connection import Connection
from typing import Any

import numpy as np

from bucklemap._program import missing_package

MOST_SECONDS = 30
MOST_BYTES = 4 << 30


def as_json(value: Any) -> Any:
    """As JSON can hold it, with None for what is not finite."""
    if isinstance(value, np.ndarray | np.generic):
        if value.dtype.kind == "f":
            value = np.where(np.isfinite(value), value, np.array(None))
        return value.tolist()
    if isinstance(value, dict):
        return {name: as_json(item) for name, item in value.items()}
    if isinstance(value, list | tuple):
        return [as_json(item) for item in value]
    return None if isinstance(value, float) and not np.isfinite(value) else value


def _work(requests: Connection, modules: Sequence[str]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    with suppress(ValueError):
        resource.setrlimit(resource.RLIMIT_DATA, (MOST_BYTES, MOST_BYTES))
    for module in modules:
        import_module(f"bucklemap.explorer.{module}")
    with suppress(EOFError, ConnectionError):
        while True:
            module, name, arguments = requests.recv()
            try:
                function = getattr(import_module(f"bucklemap.explorer.{module}"), name)
                requests.send((as_json(function(**arguments)), None))
            except ModuleNotFoundError as error:
                requests.send((None, missing_package(error)))
            except (ValueError, RuntimeError, OSError, ImportError) as error:
                requests.send((None, str(error)))
            except MemoryError:
                requests.send((None, "this takes more memory than the explorer may use."))


class _Worker:
    def __init__(self, modules: Sequence[str]) -> None:
        context = multiprocessing.get_context("spawn")
        self.pipe, its_end = context.Pipe()
        self.process = context.Process(target=_work, args=(its_end, modules), daemon=True)
        self.process.start()
        its_end.close()


class Workers:
    """Each first imports `modules` of the explorer."""

    def __init__(self, count: int, modules: Sequence[str]) -> None:
        # Files in the working folder must not stand in for modules, and BLAS has nothing to do.
        os.environ.update(PYTHONSAFEPATH="1", OPENBLAS_NUM_THREADS="1")
        self._modules = modules
        self._idle: queue.LifoQueue[_Worker] = queue.LifoQueue()
        for _ in range(count):
            self._idle.put(_Worker(modules))

    def call(self, module: str, name: str, /, **arguments: Any) -> Any:
        """A function of one of the explorer's modules. What it refuses is a `ValueError`."""
        worker = self._idle.get()
        try:
            worker.pipe.send((module, name, arguments))
            if not worker.pipe.poll(MOST_SECONDS):
                raise TimeoutError
            answer, refusal = worker.pipe.recv()
        except (EOFError, OSError) as error:
            worker.process.kill()
            worker.process.join()
            worker = _Worker(self._modules)
            cause = f"took over {MOST_SECONDS} s" if isinstance(error, TimeoutError) else "failed"
            raise ValueError(
                f"this {cause} in the explorer. Use the command line for it."
            ) from None
        finally:
            self._idle.put(worker)
        if refusal is not None:
            raise ValueError(refusal)
        return answer

"""Where ``--jobs`` and ``--scheduler`` send the problems."""

import argparse
import signal
import sys
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager

from .._errors import InputError

_CONNECT_SECONDS = 10


def _leave_ctrl_c_to_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)


@contextmanager
def _processes(count: int) -> Iterator[tuple[Executor, int]]:
    import multiprocessing
    from concurrent.futures import ProcessPoolExecutor

    # Forking saves the imports, and is safe here: the first call forks all, before any thread.
    context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    with ProcessPoolExecutor(count, context, _leave_ctrl_c_to_parent) as pool:
        pool.submit(int)
        yield pool, 2 * count


@contextmanager
def _cluster(address: str, jobs: int | None) -> Iterator[tuple[Executor, int]]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "--scheduler needs Dask: install cegar-async with its 'dask' extra"
        ) from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler at {address}: {error}") from None
    with client:
        yield client.get_executor(), jobs or 2 * max(1, sum(client.nthreads().values()))


@contextmanager
def open_executor(arguments: argparse.Namespace) -> Iterator[tuple[Executor | None, int]]:
    """The executor, and how many problems to have under way so that it stays busy."""
    if arguments.scheduler:
        with _cluster(arguments.scheduler, arguments.jobs) as opened:
            yield opened
    elif arguments.jobs and arguments.jobs > 1:
        with _processes(arguments.jobs) as opened:
            yield opened
    else:
        yield None, 1

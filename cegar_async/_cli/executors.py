"""Where ``--jobs`` and ``--scheduler`` send the problems."""

import argparse
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING

from .._errors import InputError

if TYPE_CHECKING:
    from concurrent.futures import Executor

_CONNECT_SECONDS = 10
_CLOSE_SECONDS = 2


@contextmanager
def _cluster(address: str, jobs: int | None) -> Iterator[tuple["Executor", int]]:
    import logging

    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "--scheduler needs Dask: install cegar-async with its 'dask' extra"
        ) from None
    logging.disable(logging.ERROR)  # Dask logs tracebacks for what our results explain
    try:
        client = Client(address, timeout=_CONNECT_SECONDS)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler at {address}: {error}") from None
    try:
        yield client.get_executor(), jobs or 2 * max(1, sum(client.nthreads().values()))
    finally:
        with suppress(OSError):  # the scheduler may be gone
            client.close(timeout=_CLOSE_SECONDS)


@contextmanager
def open_executor(arguments: argparse.Namespace) -> Iterator[tuple["Executor | None", int]]:
    """The executor, and how many problems to have under way so that it stays busy."""
    if arguments.scheduler:
        with _cluster(arguments.scheduler, arguments.jobs) as opened:
            yield opened
    elif arguments.jobs and arguments.jobs > 1:
        from .pool import Pool

        with Pool(arguments.jobs) as pool:
            yield pool, arguments.jobs + 1
    else:
        yield None, 1

"""What Dask's executor lacks: cancelling a call that has begun, and noticing a lost scheduler."""

import asyncio
import math
import os
import sys
import time
from collections.abc import Callable, Coroutine, Iterable
from concurrent.futures import BrokenExecutor, Executor, Future
from typing import Any, TypeVar

T = TypeVar("T")

_PING_SECONDS = 1.0
_SILENT_SECONDS = 10.0


def cancellation_on_worker() -> Callable[[], bool]:
    """Tells whether Dask has cancelled the call that this thread is running."""
    try:
        worker = sys.modules["distributed"].get_worker()
        tasks, key = worker.state.tasks, worker.get_current_task()
    except (AttributeError, KeyError, ValueError):
        return lambda: False
    return lambda: getattr(tasks.get(key), "state", None) == "cancelled"


class Cluster:
    """The client behind an executor. No method waits for it: its loop may be ours, or be gone."""

    def __init__(self, executor: Executor, client: Any) -> None:
        self._executor = executor
        self._client = client
        self._keys: dict[Future[Any], str] = {}
        self._ping: Future[object] | None = None
        self._pinged_at = -math.inf

    @staticmethod
    def behind(executor: Executor) -> "Cluster | None":
        client, distributed = getattr(executor, "_client", None), sys.modules.get("distributed")
        is_dask = distributed and isinstance(client, distributed.Client)
        return Cluster(executor, client) if is_dask else None

    def submit(self, function: Callable[..., T], *arguments: object) -> Future[T]:
        self.check(overdue=False)
        key = f"cegar-async-{os.urandom(16).hex()}"  # also keeps equal calls apart
        future = self._executor.submit(function, *arguments, key=key)
        self._keys[future] = key
        future.add_done_callback(self._keys.pop)
        return future

    def cancel(self, futures: Iterable[Future[Any]]) -> None:
        """``Future.cancel`` would block with a plain client, and do nothing with an async one."""
        from distributed import Future as DaskFuture

        keys = [key for future in futures if (key := self._keys.get(future))]

        async def cancel() -> None:
            calls: list[DaskFuture[Any]] = [DaskFuture(key, self._client) for key in keys]
            await self._client.cancel(calls, asynchronous=True)

        if keys and self._client.status == "running":
            self._on_its_loop(cancel())

    def check(self, *, overdue: bool) -> None:
        """Raises if no result can come. Silence counts only against a call that is ``overdue``."""
        if self._client.status != "running":
            raise BrokenExecutor("the connection to the Dask scheduler is lost")
        if not overdue:
            return
        since_ping = time.monotonic() - self._pinged_at
        if self._ping and not self._ping.done():
            if since_ping > _SILENT_SECONDS:
                raise BrokenExecutor("the Dask scheduler does not answer")
        elif since_ping > _PING_SECONDS:
            self._ping, self._pinged_at = self._on_its_loop(self._ask()), time.monotonic()

    async def _ask(self) -> None:
        while self._client.status == "running":
            try:
                await self._client.scheduler.echo()
                return
            except OSError:
                await asyncio.sleep(_PING_SECONDS)

    def _on_its_loop(self, work: Coroutine[Any, Any, None]) -> Future[Any]:
        return asyncio.run_coroutine_threadsafe(work, self._client.loop.asyncio_loop)

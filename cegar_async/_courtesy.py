"""Shares the GIL with the event loop, from a thread that would otherwise keep it."""

import time

_TURN_SECONDS = 0.001
_TURN_PER_WAIT = 4


class Courtesy:
    """Gives way every millisecond, but less often if the other threads then keep the GIL long."""

    def __init__(self) -> None:
        self._turn_ends = time.perf_counter() + _TURN_SECONDS

    def give_way(self) -> None:
        before = time.perf_counter()
        if before >= self._turn_ends:
            time.sleep(0)
            after = time.perf_counter()
            self._turn_ends = after + max(_TURN_SECONDS, _TURN_PER_WAIT * (after - before))

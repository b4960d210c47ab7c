"""Lines from a pipe."""

import collections
import os
import select
import time
from typing import Deque, List

# Waking a process takes as long as a call over loopback, so while answers
# come this soon, it stays awake for the next.
SOON = 0.0003


class Lines:
    def __init__(self, pipe: int) -> None:
        self._pipe = pipe
        self._whole: Deque[bytes] = collections.deque()
        self._begun: List[bytes] = []
        self._came_soon = False
        self._poller = select.poll() if hasattr(select, "poll") else None
        if self._poller:
            self._poller.register(pipe, select.POLLIN)

    def read(self, is_awaited: bool) -> bytes:
        """It is empty once the pipe is closed."""
        while not self._whole:
            end = time.perf_counter() + SOON
            if is_awaited and self._came_soon and self._poller:
                while not self._poller.poll(0) and time.perf_counter() < end:
                    pass
            piece = os.read(self._pipe, 65536)
            self._came_soon = time.perf_counter() < end
            if not piece:
                return b""
            first, *rest = piece.split(b"\n")
            self._begun.append(first)
            if rest:
                self._whole.extend([b"".join(self._begun), *rest[:-1]])
                self._begun = [rest[-1]]
        return self._whole.popleft()

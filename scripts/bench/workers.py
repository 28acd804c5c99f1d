"""A library under test, in its own process so that it has its own threads and memory.

A worker reads requests, one a line, and answers each with a number:

    plan     drops its plan and makes a new one; the seconds
    run      transforms into the same output array; the seconds
    memory   its peak bytes so far, arrays included, interpreter or JVM aside
    save     writes the output to the file `result`
"""

from __future__ import annotations

import subprocess
import time
from collections.abc import Sequence


class Worker:
    def __init__(self, command: Sequence[str]) -> None:
        self._process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
        )

    def ask(self, request: str) -> float:
        assert self._process.stdin is not None and self._process.stdout is not None
        self._process.stdin.write(request + "\n")
        self._process.stdin.flush()
        answer = self._process.stdout.readline()
        if not answer:
            raise RuntimeError(f"{self._process.args!r} ended at the request {request!r}")
        return float(answer)

    def warm_up(self, seconds: float) -> float:
        """Runs for about this long, and at least twice. Returns the best time."""
        times = [self.ask("run")]
        end = time.monotonic() + seconds
        while len(times) < 2 or time.monotonic() < end:
            times.append(self.ask("run"))
        return min(times)

    def close(self) -> None:
        self._process.communicate()

"""Timing whole commands: a new process for each run, as after a click. It needs Linux or macOS."""

import json
import os
import resource
import signal
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path
from typing import NamedTuple

MOST_BYTES = 8 * 2**30
_REPEAT_UNDER_SECONDS = 30


class Timing(NamedTuple):
    seconds: float
    megabytes: float  # of the largest single process
    printed: dict | None
    failure: str | None = None

    @property
    def profit(self):
        summary = (self.printed or {}).get("summary", {})
        return summary.get("profit", summary.get("expected_profit"))


def timed(arguments, runs, most_seconds):
    """The median of the runs. A slow command is run once."""
    timings = [_once(arguments, most_seconds)]
    if not timings[0].failure and timings[0].seconds < _REPEAT_UNDER_SECONDS:
        timings += [_once(arguments, most_seconds) for _ in range(runs - 1)]
    return timings[0]._replace(seconds=statistics.median(timing.seconds for timing in timings))


def _once(arguments, most_seconds):
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        began = time.perf_counter()
        process = subprocess.Popen(
            [sys.executable, *map(str, arguments)], stdout=output, stderr=errors, cwd=Path(__file__).parents[1],
            start_new_session=True, preexec_fn=_limit_memory if sys.platform == "linux" else None,
        )  # fmt: skip
        alarm = threading.Timer(most_seconds, os.killpg, (process.pid, signal.SIGKILL))
        alarm.start()
        _, status, usage = os.wait4(process.pid, 0)
        seconds, process.returncode = time.perf_counter() - began, status
        alarm.cancel()
        output.seek(0), errors.seek(0)
        last_line, complaint = output.read().strip().rpartition("\n")[2], errors.read()
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    if not status:
        return Timing(seconds, megabytes, json.loads(last_line) if last_line.startswith("{") else None)
    if seconds >= most_seconds:
        return Timing(seconds, megabytes, None, f"stopped at {most_seconds:g} s")
    if "MemoryError" in complaint or "bad_alloc" in complaint or megabytes * 2**20 > 0.8 * MOST_BYTES:
        return Timing(seconds, megabytes, None, f"out of {MOST_BYTES / 2**30:g} GB after {seconds:.0f} s")
    return Timing(seconds, megabytes, None, "failed: " + complaint.strip().rpartition("\n")[2])


def _limit_memory():
    resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))

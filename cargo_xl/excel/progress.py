"""A job's progress in Excel's status bar, and the two ways to stop it: the Stop button, and Esc on Windows."""

from __future__ import annotations

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from cargo_xl.books.live.bridge import patiently
from cargo_xl.failure import own_folder

_SECONDS_BETWEEN_MESSAGES = 0.5
_ESCAPE_KEY = 0x1B


def stop_file() -> Path:
    """The Stop button runs in a Python of its own, so it leaves word here."""
    return own_folder() / "stop"


class StatusBar:
    def __init__(self, app: Any) -> None:
        self._app, self._quiet_until = app, 0.0
        self.escaped = threading.Event()

    def show(self, message: str) -> None:
        if time.monotonic() >= self._quiet_until:
            self._quiet_until = time.monotonic() + _SECONDS_BETWEEN_MESSAGES
            with suppress(Exception):  # a busy Excel must not fail the job
                self._app.status_bar = f"cargo-xl: {message}"

    def cancelled(self) -> bool:
        return self.escaped.is_set() or stop_file().exists()


@contextmanager
def status_bar(app: Any) -> Iterator[StatusBar]:
    stop_file().unlink(missing_ok=True)
    bar, ended = StatusBar(app), threading.Event()
    if sys.platform == "win32":
        threading.Thread(target=_watch_for_escape, args=(app.pid, bar.escaped, ended), daemon=True).start()
    try:
        yield bar
    finally:
        ended.set()
        patiently(lambda: setattr(app, "status_bar", False))


def _watch_for_escape(excel_pid: int, escaped: threading.Event, ended: threading.Event) -> None:
    """Excel for Windows takes no clicks while it waits for us. Esc counts only when Excel is in front."""
    import ctypes

    windows, in_front = vars(ctypes)["windll"].user32, ctypes.c_ulong()
    while not ended.wait(0.03):
        windows.GetWindowThreadProcessId(windows.GetForegroundWindow(), ctypes.byref(in_front))
        if windows.GetAsyncKeyState(_ESCAPE_KEY) & 0x8000 and in_front.value == excel_pid:
            escaped.set()

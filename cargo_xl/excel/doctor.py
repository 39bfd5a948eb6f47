"""Checks of the installation, each with its cure."""

from __future__ import annotations

import os
import subprocess
import sys
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path
from typing import NamedTuple

import numpy as np
import xlwings
from pyopenvba import ExcelFile

from cargo_xl.excel import addin, vba
from cargo_xl.lp import Entries, SolverName, new_programme
from cargo_xl.version import VERSION

_PACKAGES = ("numpy", "scipy", "highspy", "pulp", "xlwings", "xlsxwriter", "python-calamine")
_INSTALL = "Close Excel, and run: cargo-xl addin install"
_SOLVER_CURES: dict[SolverName, str] = {
    "highs": "Run: python -m pip install --force-reinstall highspy",
    "cbc": "Leave Solver at auto, which then uses HiGHS. On Apple silicon, installing Rosetta lets CBC run.",
}


class Finding(NamedTuple):
    ok: bool
    subject: str
    detail: str
    cure: str = ""


def examine() -> list[Finding]:
    findings = [_python(), _packages(), *map(_solver, _SOLVER_CURES)]
    path = addin.installed_path()
    if path is None:
        return [*findings, Finding(True, "Add-in", "this system has no Excel, so none is expected")]
    return [*findings, *_addin(path), *(_windows(path) if sys.platform == "win32" else _macos())]


def _python() -> Finding:
    cure = "Install Python from python.org rather than the Microsoft Store, and then cargo-xl and the add-in again."
    return Finding(
        "WindowsApps" not in sys.base_prefix, "Python", f"{sys.version.split()[0]} at {sys.executable}", cure
    )


def _packages() -> Finding:
    try:
        versions = ", ".join(f"{name} {metadata.version(name)}" for name in _PACKAGES)
    except metadata.PackageNotFoundError as error:
        return Finding(False, "Packages", f"{error.name} is missing", "Install cargo-xl again with pip.")
    return Finding(True, "Packages", f"cargo-xl {VERSION}, {versions}")


def _solver(name: SolverName) -> Finding:
    """The most of 3x with x ≤ 2 is 6."""
    try:
        programme = new_programme(name)
        rows = programme.add_rows(-np.inf, np.array([2.0]))
        programme.add_columns(np.array([3.0]), Entries.of(rows, rows, 1.0))
        answer = programme.solve(30).objective
    except Exception as error:
        return Finding(False, f"Solver {name}", str(error), _SOLVER_CURES[name])
    return Finding(
        abs(answer - 6) < 1e-6, f"Solver {name}", f"answers {answer:g} where 6 is right", _SOLVER_CURES[name]
    )


def _addin(path: Path) -> Iterator[Finding]:
    try:
        with ExcelFile(path) as file:
            recorded = vba.recorded(file.get_module("CargoInstall"))
        interpreter, built_for = recorded["CargoInterpreter"], (recorded["CargoVersion"], recorded["CargoXlwings"])
    except Exception:
        yield Finding(False, "Add-in", f"{path} is {'damaged' if path.exists() else 'missing'}", _INSTALL)
        return
    yield Finding(
        built_for == (VERSION, xlwings.__version__),
        "Add-in",
        "{} is for cargo-xl {} and xlwings {}".format(path, *built_for),
        _INSTALL,
    )
    yield Finding(Path(interpreter).parent == Path(sys.executable).parent, "Its Python", interpreter, _INSTALL)
    try:
        started = subprocess.run(
            [interpreter, "-P", "-c", "import cargo_xl.excel.buttons"], capture_output=True, timeout=120, check=False
        )
        fault = started.stderr.decode(errors="replace").strip().rpartition("\n")[2] if started.returncode else ""
    except (OSError, subprocess.TimeoutExpired) as error:
        fault = str(error)
    cure = f"{_INSTALL}. If that does not help, ask IT whether antivirus software stops Excel or Python."
    yield Finding(not fault, "Starting it", fault or "it loads cargo-xl", cure)


def _windows(path: Path) -> Iterator[Finding]:
    folder, name = Path(sys.executable).parent, f"xlwings64-{xlwings.__version__}.dll"
    cure = "Worksheet functions need it beside Python. Install cargo-xl into a virtual environment, without --user."
    yield Finding(any((place / name).exists() for place in (folder, folder.parent)), "xlwings DLL", name, cure)
    marked = os.path.exists(f"{path}:Zone.Identifier")
    yield Finding(not marked, "Origin", "the add-in is marked as downloaded" if marked else "built here", _INSTALL)
    store = Path(os.environ.get("LOCALAPPDATA", ""), "Packages", "Microsoft.Office.Desktop_8wekyb3d8bbwe").exists()
    cure = "Uninstall that edition, and install Office from office.com."
    yield Finding(not store, "Office", "the Microsoft Store edition" if store else "not the Store edition", cure)


def _macos() -> Iterator[Finding]:
    script = addin.script_path()
    yield Finding(script is not None and script.exists(), "AppleScript file", str(script), _INSTALL)

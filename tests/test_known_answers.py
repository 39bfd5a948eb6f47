"""Workbooks with known answers that are kept outside the project."""

import json
import re

import openpyxl
import pytest

from tests.sheets import command


def test_each_network_earns_its_known_profit(shared, capsys):
    for name, expected in json.loads((shared / "networks" / "expected.json").read_text()).items():
        large = name in ("season.xlsx", "dense.xlsx", "week-uncertain.xlsx")
        for solver in ["highs"] if large else ["highs", "cbc"]:
            summary = command(capsys, "plan", shared / "networks" / name, "--solver", solver)["summary"]
            assert (summary["profit"], summary["optimal"]) == (pytest.approx(expected["profit"], rel=1e-6), True)


def test_each_messy_workbook_gives_what_it_must(shared, capsys, tmp_path):
    for name, expected in json.loads((shared / "messy" / "expected.json").read_text()).items():
        printed = command(capsys, "plan", shared / "messy" / name, "-o", tmp_path / "out.xlsx", status=expected["exit"])
        for severity in ("error", "warning"):
            places = [[p["sheet"], p["cell"]] for p in printed["problems"] if p["severity"] == severity]
            assert all(place in places for place in expected.get(f"{severity}s", []))
        if expected.get("same_profit"):
            assert printed["summary"]["profit"] == pytest.approx(194_904.6865)
        if "mentions" in expected:
            assert any(re.search(expected["mentions"], p["message"]) for p in printed["problems"])
        if "text" in expected:
            cells = [cell for sheet in openpyxl.load_workbook(tmp_path / "out.xlsx") for row in sheet for cell in row]
            assert set(expected["text"]) <= {cell.value for cell in cells if cell.data_type == "s"}

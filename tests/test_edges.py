"""Every job, on networks where almost nothing can happen, gives a result and a workbook."""

from datetime import datetime

import pytest

from tests.sheets import command, put, save

JOBS = [
    "check",
    "routes",
    "plan --confirm 3",
    "quote",
    "compare",
    "hedge",
    "hedge --method sampled",
    "simulate",
    "sweep",
    "replan",
]
CHANGES = {
    "no route": lambda sheets: put(sheets, "Demands", "Max Wait", 0, 0, 0),
    "no fares": lambda sheets: put(sheets, "Demands", "Fare", 0, 0, 0),
    "no cargo": lambda sheets: put(sheets, "Demands", "Demand", 0, 0, 0),
    "no room": lambda sheets: [put(sheets, sheet, "Weight", *[0] * 8) for sheet in ("Flights", "States")],
    "no doubt": lambda sheets: sheets.pop("States"),
    "no airport": lambda sheets: put(sheets, "Demands", "Origin", "X", "Y", "Z"),
    "promised too much": lambda sheets: put(sheets, "Demands", "Allotment", 12_000, 25_000, 16_000),
    "in pesos": lambda sheets: put(sheets, "Demands", "Fare", 2_500_000, 4_000_000, 1_500_000),
}


@pytest.mark.parametrize("change", CHANGES)
def test_every_job_ends_well(change, sheets, tmp_path, capsys):
    CHANGES[change](sheets)
    put(sheets, "Flights", "Actual Weight", None, 5000)
    sheets["Quotes"] = sheets["Demands"]
    sheets["Actual"] = [["Order", "Flight", "Departure", "Kg"], ["P3", "XX 1", datetime(2026, 12, 7, 6), 100]]
    path = save(tmp_path / "book.xlsx", sheets)
    for job in JOBS:
        command(capsys, *job.split(), path, "--draws", 4, "--solver", "highs", "-o", tmp_path / "out.xlsx")
        assert command(capsys, "check", tmp_path / "out.xlsx")["summary"]["flights"] == 4

"""What reading a workbook yields."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from cargo_xl.inputs.grid import Cell, Sheet, address
from cargo_xl.inputs.problems import Problem, Severity
from cargo_xl.language import Language, Text
from cargo_xl.network import Demand, FlownLoad, Network

# Settings given as flags or keywords, by the name of their Settings field. They win over the sheet.
Overrides = Mapping[str, str | float | int]


@dataclass(frozen=True)
class Place:
    """Where one of the declared sheets was found."""

    sheet: str
    header_row: int
    columns: Mapping[str, int]  # by the column's key, counted from 1


@dataclass(frozen=True)
class EarlierTable:
    """A table that an earlier run left in the workbook."""

    name: str
    sheet: str
    header_row: int
    first_column: int
    headers: Sequence[str]
    rows: Sequence[Sequence[Cell]]

    def position(self, header: Text) -> int | None:
        """A column's place in each row, whichever language it was written in."""
        return next((index for index, found in enumerate(self.headers) if found in header), None)

    def cell(self, index: int, position: int) -> str:
        return address(self.header_row + 1 + index, self.first_column + position)


@dataclass(frozen=True)
class Reading:
    network: Network
    language: Language = "en"  # the setting's, else the headers'
    warnings: tuple[Problem, ...] = ()
    # By the sheet's key: flights, demands, airports, states, history, actual, quotes, settings.
    places: Mapping[str, Place] = field(default_factory=dict)
    # The input sheets for a results file: every value in its own cell, and reading them gives this network again.
    echo: tuple[Sheet, ...] = ()
    earlier: Mapping[str, EarlierTable] = field(default_factory=dict)  # by table name
    quote_requests: tuple[Demand, ...] = ()  # the Quotes sheet; a missing fare is 0
    actual_loads: tuple[FlownLoad, ...] = ()  # the Actual sheet
    # Problems on Quotes and Actual, by the sheet's key. They concern only the jobs that use that sheet.
    deferred: Mapping[str, tuple[Problem, ...]] = field(default_factory=dict)

    def problem(self, severity: Severity, sheet: str, row: int | None, column: str, message: Text) -> Problem:
        """A problem found after reading, placed by the keys of its sheet and column."""
        place = self.places.get(sheet)
        if place is None:
            return Problem(severity, None, None, message)
        number = place.columns.get(column, min(place.columns.values(), default=1))
        return Problem(severity, place.sheet, address(row or place.header_row, number), message)

"""Telling the tables that an earlier run wrote from the user's inputs."""

from collections.abc import Sequence
from dataclasses import replace

from cargo_xl.inputs.grid import KEPT_PREFIX, RESULT_PREFIX, Area, Sheet
from cargo_xl.inputs.headers import match_row
from cargo_xl.inputs.kept import KEPT
from cargo_xl.inputs.reading import EarlierTable
from cargo_xl.inputs.words import as_text


def split_results(sheets: Sequence[Sheet]) -> tuple[list[Sheet], dict[str, EarlierTable]]:
    """The sheets that may hold inputs, with our tables cut out of them, and those tables by name."""
    inputs, earlier = [], {}
    for sheet in sheets:
        ours = {name: area for name, area in sheet.tables.items() if name.startswith(RESULT_PREFIX)} or _untabled(sheet)
        for name, area in ours.items():
            if name.startswith(KEPT_PREFIX):  # a row typed under the table is a fact too
                area = area._replace(last_row=max(area.last_row, len(sheet.rows)))
            earlier[name] = _table(sheet, name, area)
            sheet = _without(sheet, area)
        # Our title and the line under it are all that is left of a result sheet.
        if not ours or any(cell is not None for cells in sheet.rows[2:] for cell in cells):
            inputs.append(sheet)
    return inputs, earlier


def _untabled(sheet: Sheet) -> dict[str, Area]:
    """Some formats have no tables. There, a kept one is known by its title and its headers."""
    title, headers = (sheet.rows[0][:1], sheet.rows[2]) if len(sheet.rows) > 2 else ((), ())
    for layout in KEPT:
        if any(name in title for name in layout.name) and not match_row(layout, 3, headers).missing:
            return {layout.key: Area(3, 1, len(sheet.rows), len(headers))}
    return {}


def _table(sheet: Sheet, name: str, area: Area) -> EarlierTable:
    width = area.last_column - area.first_column + 1
    block = [
        cells[area.first_column - 1 : area.last_column] for cells in sheet.rows[area.first_row - 1 : area.last_row]
    ]
    headers, *rows = [[*cells, *[None] * (width - len(cells))] for cells in block] or [[None] * width]
    return EarlierTable(name, sheet.name, area.first_row, area.first_column, [as_text(cell) for cell in headers], rows)


def _without(sheet: Sheet, area: Area) -> Sheet:
    rows, gap = list(sheet.rows), [None] * (area.last_column - area.first_column + 1)
    for index, cells in enumerate(rows[area.first_row - 1 : area.last_row], start=area.first_row - 1):
        beyond = cells[area.last_column :]
        rows[index] = [*cells[: area.first_column - 1], *(gap if beyond else ()), *beyond]
    return replace(sheet, rows=rows)

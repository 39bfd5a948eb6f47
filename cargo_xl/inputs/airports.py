"""The rows of the Airports sheet."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from cargo_xl.inputs.clock import Clock
from cargo_xl.inputs.table import InputTable, Row
from cargo_xl.inputs.words import code_key, quoted, suggestion
from cargo_xl.language import Text
from cargo_xl.network import Airport, Settings

_TWICE = Text(
    "{airport} is also in row {first}, with other figures. Delete one of them.",
    "{airport} también está en la fila {first}, con otras cifras. Elimine una de las dos.",
)
_NO_SUCH_COMMODITY = Text(
    "No demand has the commodity {found}, so it takes up no room. Check its spelling.{suggestion}",
    "Ninguna demanda tiene el commodity {found}, así que no ocupa espacio. Revise cómo está escrito.{suggestion}",
)


def airports_of(
    table: InputTable | None, rows: Sequence[Row], cargo: Sequence[Row], settings: Settings, clock: Clock
) -> dict[str, Airport]:
    """`cargo` is the rows of every sheet that names airports or commodities."""
    listed: dict[str, Row] = {}
    for row in (row for row in rows if "airport" in row):
        first = listed.setdefault(row["airport"], row)
        if table and {**first, "row": 0} != {**row, "row": 0}:
            table.error(row["row"], "airport", _TWICE.format(airport=row["airport"], first=str(first["row"])))
    used = {row[key] for row in cargo for key in ("origin", "destination") if key in row}
    unlisted: dict[str, Row] = {code: {} for code in sorted(used - listed.keys())}
    commodities = {row["commodity"] for row in cargo if "commodity" in row}
    return {
        code: Airport(
            code=code,
            connection_minutes=round(row.get("connection", settings.connection) * 60),
            storage_per_kg_hour=row.get("storage", settings.storage),
            capacity_kg=row.get("capacity"),
            commodities=_chilled(table, row, commodities) if table and "commodities" in row else frozenset(),
            time_zone=clock.zone(code),
            row=row.get("row"),
        )
        for code, row in (listed | unlisted).items()
    }


def _chilled(table: InputTable, row: Row, carried: Iterable[str]) -> frozenset[str]:
    """Each listed commodity, in every spelling that the demands give it."""
    chilled = set()
    for name in filter(None, map(str.strip, re.split(r"[,;|\n]", row["commodities"]))):
        spellings = {commodity for commodity in carried if code_key(commodity) == code_key(name)}
        if not spellings:
            message = _NO_SUCH_COMMODITY.format(found=quoted(name), suggestion=suggestion(name, carried))
            table.warn(row["row"], "commodities", message)
        chilled |= {name, *spellings}
    return frozenset(name.casefold() for name in chilled)

"""Cells to a network. So far it reads only clean sheets: real numbers and dates, under a header in row 1."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime, time
from typing import Any

from cargo_xl.inputs.grid import Sheet
from cargo_xl.inputs.layout import SETTINGS, SHEETS
from cargo_xl.inputs.reading import Overrides, Place, Reading
from cargo_xl.inputs.schema import Kind
from cargo_xl.language import Language
from cargo_xl.network import Airport, Demand, Flight, FlownLoad, Network, Settings, State, minute_of


def read_network(sheets: Sequence[Sheet], overrides: Overrides) -> Reading:
    rows: dict[str, list[dict[str, Any]]] = {key: [] for key in SHEETS}
    places, echo = {}, []
    for sheet in sheets:
        layout = next((layout for layout in SHEETS.values() if sheet.name.split(" (")[0] in layout.name), None)
        if layout is None:
            continue
        headers = [str(header).split(" (")[0] for header in sheet.rows[0]]
        found = {c: headers.index(name) for c in layout.columns for name in c.name if name in headers}
        places[layout.key] = Place(sheet.name, 1, {column.key: index + 1 for column, index in found.items()})
        echo.append(sheet)
        for number, cells in enumerate(sheet.rows[1:], start=2):
            row: dict[str, Any] = {c.key: cells[i] for c, i in found.items() if cells[i] is not None}
            for column in found:
                if column.kind is Kind.MOMENT and column.key in row:
                    day = row[column.key]
                    row[column.key] = minute_of(day if isinstance(day, datetime) else datetime.combine(day, time()))
            if row:
                rows[layout.key].append({**row, "row": number})
    names = {name: setting.key for setting in SETTINGS for name in setting.name}
    given: dict[str, Any] = {
        names[r["setting"]]: r["value"] for r in rows["settings"] if "value" in r and r["setting"] in names
    }
    given |= overrides
    casts = {Kind.NUMBER: float, Kind.WHOLE: int, Kind.CHOICE: str}
    settings = Settings(**{s.key: casts[s.kind](given[s.key]) for s in SETTINGS if s.key in given})
    states: dict[tuple[str, int], list[State]] = {}
    for r in rows["states"]:
        state = State(r.get("state", ""), r["probability"], r["weight"], r["positions"])
        states.setdefault((r["flight"], r["departure"]), []).append(state)
    flights = tuple(
        Flight(
            r["row"], r["flight"], r["origin"], r["destination"], r["departure"], r["arrival"], r["weight"],
            r["positions"], r["cost"], r.get("aircraft", ""), r.get("carrier", ""), r.get("type", ""),
            r.get("distance"), r.get("weight_sd"), None, tuple(states.get((r["flight"], r["departure"]), ())),
            r.get("actual_weight"), r.get("actual_positions"),
        )
        for r in rows["flights"]
    )  # fmt: skip
    demands, quotes = (
        tuple(
            Demand(
                r["row"], r["origin"], r["destination"], r["ready"], r["ready"] + round(r["max_wait"] * 1440),
                r["demand"], r.get("fare", 0.0), r["density"], r.get("allotment", 0.0), r.get("commodity", ""),
                r.get("order", ""), r.get("penalty"), r.get("accepted"),
            )
            for r in rows[key]
        )
        for key in ("demands", "quotes")
    )  # fmt: skip
    airports = tuple(
        Airport(
            r["airport"], round(r.get("connection", 2) * 60), r.get("storage", 0.0), r.get("capacity"), row=r["row"]
        )
        for r in rows["airports"]
    )
    orders = {demand.order: index for index, demand in enumerate(demands)}
    legs = {(flight.number, flight.departure_minute): index for index, flight in enumerate(flights)}
    loads = [
        FlownLoad(orders[r["order"]], legs[r["flight"], r["departure"]], r["kg"], r["row"]) for r in rows["actual"]
    ]
    headers_in: Language = "es" if places["flights"].sheet == "Vuelos" else "en"
    language = headers_in if settings.language == "auto" else settings.language
    reading = Reading(Network(flights, demands, airports, settings), language, (), places, tuple(echo))
    return replace(reading, quote_requests=quotes, actual_loads=tuple(loads))

"""The Flights sheet's rows, checked against each other, and finding the flight that another sheet names."""

from __future__ import annotations

from collections.abc import Sequence

from cargo_xl.inputs.clock import Clock
from cargo_xl.inputs.extras import own_values
from cargo_xl.inputs.table import InputTable, Row
from cargo_xl.inputs.words import as_text, code_key, suggestion
from cargo_xl.language import Text
from cargo_xl.network import Flight

_LANDS_FIRST = Text(
    "The landing is not after the take-off. Correct either, or set Times to local if each is its airport's own time.",
    "El aterrizaje no es posterior al despegue. Corrija uno de los dos, o ponga Horas en local si cada hora es la de "
    "su aeropuerto.",
)
_GOES_NOWHERE = Text(
    "The flight lands where it takes off, at {airport}. Correct one airport, or delete the row.",
    "El vuelo aterriza donde despega, en {airport}. Corrija un aeropuerto o elimine la fila.",
)
_TWICE = Text(
    "Flight {number} is also in row {first}, from the same airport at the same time. Delete one, or correct it.",
    "El vuelo {number} también está en la fila {first}, desde el mismo aeropuerto y a la misma hora. Elimine o corrija "
    "uno.",
)
_NO_SUCH_NUMBER = Text(
    "There is no flight {number} on the Flights sheet. Correct it, or delete the row.{suggestion}",
    "No hay ningún vuelo {number} en la hoja Vuelos. Corríjalo o elimine la fila.{suggestion}",
)
_NO_SUCH_DEPARTURE = Text(
    "No flight {number} on the Flights sheet takes off at {moment}. Correct it, or delete the row.",
    "Ningún vuelo {number} de la hoja Vuelos despega el {moment}. Corríjalo o elimine la fila.",
)
_WHICH_LEG = Text(
    "Two flights {number} take off at {moment}. Add an Origin column to say which.",
    "Dos vuelos {number} despegan el {moment}. Agregue la columna Aeropuerto Despegue para indicar cuál.",
)


class Timetable:
    """Checks the flights as it lists them."""

    def __init__(self, table: InputTable, rows: Sequence[Row], clock: Clock) -> None:
        self._clock, self._numbers = clock, {row["flight"] for row in rows if "flight" in row}
        self._index: dict[str, dict[str, dict[int, int]]] = {}  # by number, airport and minute
        self._complete = True
        keys = {number: code_key(number) for number in self._numbers}
        for index, row in enumerate(rows):
            if "departure" in row and "arrival" in row and row["arrival"] <= row["departure"]:
                table.error(row["row"], "arrival", _LANDS_FIRST)
            if "origin" in row and row["origin"] == row.get("destination"):
                table.error(row["row"], "destination", _GOES_NOWHERE.format(airport=row["origin"]))
            if not {"flight", "origin", "departure"} <= row.keys():
                self._complete = False
                continue
            departures = self._index.setdefault(keys[row["flight"]], {}).setdefault(row["origin"], {})
            first = departures.setdefault(row["departure"], index)
            if first != index:
                table.error(row["row"], "flight", _TWICE.format(number=row["flight"], first=str(rows[first]["row"])))

    def find(self, table: InputTable, row: Row) -> int | None:
        """The index of the flight that a row of another sheet names. If there is none, that row gets an error."""
        if "flight" not in row or "departure" not in row:
            return None
        by_origin = self._index.get(code_key(row["flight"]), {})
        origins = [origin for origin in by_origin if row.get("origin", origin) == origin]
        found = [by_origin[origin].get(self._clock.minute(row["departure"], origin)) for origin in origins]
        matches = [index for index in found if index is not None]
        if len(matches) == 1:
            return matches[0]
        # It may be one of the flights that could not be read, and that has its own error.
        if matches or self._complete:
            message = _WHICH_LEG if matches else _NO_SUCH_DEPARTURE if by_origin else _NO_SUCH_NUMBER
            likely = "" if by_origin else suggestion(row["flight"], self._numbers, 0.8)
            details = {"number": row["flight"], "moment": as_text(row["departure"]), "suggestion": likely}
            table.error(row["row"], "departure" if by_origin else "flight", message.format(**details))
        return None


def flights_of(table: InputTable, rows: Sequence[Row]) -> tuple[Flight, ...]:
    return tuple(
        Flight(
            row=row["row"],
            number=row["flight"],
            origin=row["origin"],
            destination=row["destination"],
            departure_minute=row["departure"],
            arrival_minute=row["arrival"],
            capacity_kg=row["weight"],
            capacity_positions=row["positions"],
            cost_per_kg=row["cost"],
            aircraft=row.get("aircraft", ""),
            carrier=row.get("carrier", ""),
            service_type=row.get("type", ""),
            distance_km=row.get("distance"),
            weight_sd_kg=row.get("weight_sd"),
            spread=row.get("spread"),
            listed_states=row.get("states", ()),
            actual_kg=row.get("actual_weight"),
            actual_positions=row.get("actual_positions"),
            extras=extras,
        )
        for row, extras in zip(rows, own_values(table), strict=True)
    )

"""The capacities for a back-test: a row for each flight of each draw."""

from cargo_xl.inputs.conventions import Conventions
from cargo_xl.inputs.finding import best_header
from cargo_xl.inputs.grid import Sheet
from cargo_xl.inputs.needs import heeding
from cargo_xl.inputs.problems import InputError, Problem
from cargo_xl.inputs.reading import Reading
from cargo_xl.inputs.schema import Column, Kind, SheetLayout, Unit
from cargo_xl.inputs.table import InputTable
from cargo_xl.inputs.values import ValueReader
from cargo_xl.language import Text, same

_NOTE = same("")
DRAWS = SheetLayout(
    "draws",
    Text("Draws", "Sorteos"),
    _NOTE,
    (
        Column("draw", Text("draw", "sorteo"), Kind.LABEL, _NOTE, required=True, synonyms=("réplica",)),
        Column("flight_row", Text("flight_row", "fila_vuelo"), Kind.WHOLE, _NOTE, required=True),
        Column("weight", Text("weight", "peso"), Kind.NUMBER, _NOTE, Unit.KG, required=True),
    ),
)

_NO_DRAWS = Text(
    "There are no draws here. Give the headers draw, flight_row and weight_kg, and a row for each flight of each draw.",
    "Aquí no hay sorteos. Ponga los encabezados draw, flight_row y weight_kg, y una fila por vuelo de cada sorteo.",
)
_NO_FLIGHT = Text(
    "Row {row} of the Flights sheet is not a flight. Give the flight's row number, as Excel shows it.",
    "La fila {row} de la hoja Vuelos no es un vuelo. Indique el número de fila del vuelo, tal como lo muestra Excel.",
)
_TWICE = Text("This draw already has this flight. Delete one row.", "Este sorteo ya tiene este vuelo. Borre una fila.")


def read_draws(sheet: Sheet, reading: Reading) -> tuple[Reading, dict[str, dict[int, float]]]:
    """The reading with any warnings, and each draw's weights by flight index. Raises InputError."""
    header = best_header(sheet, [DRAWS])
    table = header and InputTable(sheet, header)
    if not table or not (table.rows or table.failed):
        raise InputError([Problem("error", sheet.name, "A1", _NO_DRAWS)], reading.language)
    flights = {flight.row: index for index, flight in enumerate(reading.network.flights)}
    draws: dict[str, dict[int, float]] = {}
    for row in ValueReader(Conventions({DRAWS.key: table}, "es" if table.spanish > 0 else "en", "auto", "auto")).rows(
        table
    ):
        if "flight_row" in row and row["flight_row"] not in flights:
            table.error(row["row"], "flight_row", _NO_FLIGHT.format(row=str(row["flight_row"])))
        elif {"draw", "flight_row", "weight"} <= row.keys():
            weights = draws.setdefault(row["draw"], {})
            if weights.setdefault(flights[row["flight_row"]], row["weight"]) != row["weight"]:
                table.error(row["row"], "flight_row", _TWICE)
    return heeding(reading, table.problems), draws

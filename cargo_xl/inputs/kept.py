"""The tables that outlive a run: the hedge's policy, and what Take-off has accepted and flown."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import datetime
from functools import cache
from typing import NamedTuple

from cargo_xl.inputs.conventions import Conventions
from cargo_xl.inputs.grid import KEPT_PREFIX, Cell, Sheet
from cargo_xl.inputs.headers import match_row
from cargo_xl.inputs.layout import DEMANDS, FLIGHTS
from cargo_xl.inputs.problems import InputError, Problem
from cargo_xl.inputs.reading import Reading
from cargo_xl.inputs.schema import Column, Kind, SheetLayout, Unit
from cargo_xl.inputs.table import InputTable, Row
from cargo_xl.inputs.values import ValueReader
from cargo_xl.inputs.words import code_key
from cargo_xl.language import Text
from cargo_xl.network import Network, minute_of, moment_of

FORMAT_VERSION = 1
_RETIMED_WITHIN_MINUTES = 12 * 60

_AS_ON_DEMANDS = Text("As on the Demands sheet.", "Igual que en la hoja Demandas.")
_ORDER = replace(DEMANDS.column("order"), note=_AS_ON_DEMANDS)
_FLIGHT = (
    FLIGHTS.column("flight"),
    replace(FLIGHTS.column("origin"), key="from", name=Text("From", "Desde"), synonyms=()),
    replace(FLIGHTS.column("destination"), key="to", name=Text("To", "Hasta"), synonyms=()),
    FLIGHTS.column("departure"),
)

# fmt: off
ACCEPTED = SheetLayout(
    f"{KEPT_PREFIX}Accepted", Text("Accepted", "Aceptado"),
    Text("A row is a promise, which later runs keep. You may correct it. The Accepted column of Demands overrides it.",
         "Cada fila es un compromiso, que las corridas siguientes respetan. Puede corregirlo. La columna Aceptado de "
         "Demandas tiene prioridad."),
    (replace(_ORDER, required=True), replace(DEMANDS.column("accepted"), required=True)),
)
FLOWN = SheetLayout(
    f"{KEPT_PREFIX}Flown", Text("Flown", "Volado"),
    Text("A row is an order on a flight that has left, or a flight that left empty. Correct it if the load differed. "
         "Delete the last flight's rows to undo its take-off.",
         "Cada fila es un pedido en un vuelo que ya salió, o un vuelo que salió vacío. Corríjala si la carga fue otra. "
         "Borre las filas del último vuelo para deshacer su despegue."),
    (
        *_FLIGHT, _ORDER,
        Column("kg", Text("Load", "Carga"), Kind.NUMBER, Text("What it had on board.", "Lo que llevó a bordo."),
               Unit.KG),
        Column("capacity", Text("Capacity", "Capacidad"), Kind.NUMBER,
               Text("The weight that the flight was loaded for.", "El peso con que se cargó el vuelo."), Unit.KG),
        Column("positions", Text("Positions", "Posiciones"), Kind.NUMBER,
               Text("The positions that it was loaded for.", "Las posiciones con que se cargó."), Unit.POSITIONS),
        replace(FLIGHTS.column("arrival"), required=False), replace(FLIGHTS.column("cost"), required=False),
    ),
)
POLICY = SheetLayout(
    f"{KEPT_PREFIX}Policy", Text("Policy", "Política"),
    Text("The rule that Take-off follows, with Policy Legs. Hedge writes both; do not edit them.",
         "La regla que sigue Despegue, junto con Tramos de la Política. Cubrir escribe ambas; no las edite."),
    (
        Column("version", Text("Format Version", "Versión del Formato"), Kind.WHOLE,
               Text("Of these two sheets.", "De estas dos hojas."), required=True),
        Column("method", Text("Method", "Método"), Kind.LABEL, Text("exact or sampled.", "exact o sampled."),
               required=True),
        Column("counts_on", Text("Counts On", "Supone"), Kind.LABEL,
               Text("What it assumes of later flights: their mean, their lowest state, or tiers above that at a price.",
                    "Qué supone de los vuelos siguientes: su media (mean), su estado más bajo (lowest), o tramos de "
                    "capacidad con precio (tiers)."), required=True),
        Column("risk_price", Text("Risk Price", "Precio del Riesgo"), Kind.NUMBER,
               Text("Sets the tiers' prices.", "Fija el precio de cada tramo de capacidad."), Unit.PER_KG,
               required=True),
        Column("forecast", Text("Forecast Hash", "Huella del Pronóstico"), Kind.LABEL,
               Text("Of the inputs that it was made for.", "De los datos para los que se hizo."), required=True),
    ),
)
POLICY_LEGS = SheetLayout(
    f"{KEPT_PREFIX}PolicyLegs", Text("Policy Legs", "Tramos de la Política"),
    Text("A row is a flight that the policy may put a demand on.",
         "Cada fila es un vuelo en que la política puede embarcar una demanda."),
    (
        _ORDER, *(replace(DEMANDS.column(key), synonyms=()) for key in ("origin", "destination", "ready")),
        Column("twin", Text("Place", "Lugar"), Kind.WHOLE,
               Text("Among the demands with the same airports and ready time.",
                    "Entre las demandas con los mismos aeropuertos y hora de llegada."), required=True),
        Column("accepted", Text("To Accept", "Por Aceptar"), Kind.NUMBER,
               Text("Of the whole demand. Empty is decided when it is ready.",
                    "De toda la demanda. Vacío se decide cuando llega."), Unit.KG),
        *(replace(column, required=False) for column in _FLIGHT),
    ),
)
# fmt: on
KEPT = (ACCEPTED, FLOWN, POLICY, POLICY_LEGS)

_NEWER = Text(
    "This policy is in format {version}, which is from a later release. Upgrade cargo-xl, or hedge again.",
    "Esta política está en el formato {version}, de una versión posterior. Actualice cargo-xl o cubra de nuevo.",
)
_BROKEN = Text(
    "The stored policy has been altered and cannot be used. Hedge again to replace it.",
    "La política guardada fue alterada y no se puede usar. Cubra de nuevo para reemplazarla.",
)


class StoredPolicy(NamedTuple):
    heading: Row
    rows: Sequence[Row]


def read_kept(reading: Reading, layout: SheetLayout) -> tuple[InputTable | None, list[Row]]:
    """A kept table, with its times as typed. Its problems are on the table."""
    kept = reading.earlier.get(layout.key)
    if kept is None:
        return None, []
    margin: list[Cell] = [None] * (kept.first_column - 1)
    above: list[list[Cell]] = [[] for _ in range(kept.header_row - 1)]
    sheet = Sheet(kept.sheet, [*above, *([*margin, *cells] for cells in (kept.headers, *kept.rows))])
    table = InputTable(sheet, match_row(layout, kept.header_row, sheet.rows[kept.header_row - 1]))
    settings = reading.network.settings
    conventions = Conventions({layout.key: table}, reading.language, settings.decimal, settings.date_order)
    return table, ValueReader(conventions, [airport.code for airport in reading.network.airports]).rows(table)


def read_policy(reading: Reading) -> StoredPolicy | None:
    """Raises InputError if there is one that cannot be used."""
    top, headings = read_kept(reading, POLICY)
    if top is None or not headings:
        return None
    if headings[0].get("version", 0) > FORMAT_VERSION:
        top.error(headings[0]["row"], "version", _NEWER.format(version=headings[0]["version"]))
        raise InputError(top.problems[-1:], reading.language)
    table, rows = read_kept(reading, POLICY_LEGS)
    if table is None or top.failed or table.failed or headings[0]["counts_on"] not in ("mean", "lowest", "tiers"):
        broken = Problem("error", top.sheet.name, top.address(headings[0]["row"], "counts_on"), _BROKEN)
        raise InputError([broken, *top.problems, *(table.problems if table else ())], reading.language)
    for row in rows:
        row["ready"] = moment_of(minute_of(row["ready"].replace(tzinfo=None)))
    return StoredPolicy(headings[0], rows)


def flight_finder(network: Network) -> Callable[[Row], int | None]:
    """Finds the flight that a kept row names, even if it has since been retimed by some hours."""
    services: defaultdict[tuple[str, str, str], list[int]] = defaultdict(list)
    for index, flight in enumerate(network.flights):
        services[code_key(flight.number), flight.origin, flight.destination].append(index)

    @cache
    def find(number: str, origin: str, destination: str, departure: datetime) -> int | None:
        candidates = services.get((code_key(number), origin, destination), [])
        minute = network.minute_at(departure, origin)
        apart = {index: abs(network.flights[index].departure_minute - minute) for index in candidates}
        return min((i for i in apart if apart[i] < _RETIMED_WITHIN_MINUTES), key=apart.__getitem__, default=None)

    keys = [column.key for column in _FLIGHT]
    return lambda row: find(*(row[key] for key in keys)) if all(key in row for key in keys) else None

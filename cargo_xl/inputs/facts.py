"""What has been accepted and what has flown, laid over today's flights and demands."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

from cargo_xl.inputs.kept import ACCEPTED, FLOWN, flight_finder, read_kept
from cargo_xl.inputs.needs import heeding, repeated_orders
from cargo_xl.inputs.problems import Problem
from cargo_xl.inputs.reading import Reading
from cargo_xl.inputs.table import InputTable, Row
from cargo_xl.inputs.words import code_key, quoted
from cargo_xl.language import Text
from cargo_xl.network import Flight, FlownLoad, Network

_ROUNDING_KG = 0.51  # people correct these figures to the kg

_PROMISED_TWICE = Text(
    "The order {order} is also in row {first}. Delete one.",
    "El pedido {order} también está en la fila {first}. Borre una.",
)
_RETIRED = Text(
    "Accepted orders ({count:,}, from this one on) are no longer on the Demands sheet. They stay recorded, and take no "
    "more room. If any has yet to arrive, put it back.",
    "Hay pedidos aceptados ({count:,}, desde este) que ya no están en la hoja Demandas. Siguen registrados y no "
    "ocupan más "
    "espacio. Si alguno aún no llega, vuelva a ponerlo.",
)
_UNKNOWN_ORDER = Text(
    "No demand has the order {order}, and it was never accepted. Correct it.",
    "Ninguna demanda tiene el pedido {order}, y nunca fue aceptado. Corríjalo.",
)
_HALF_A_LOAD = Text(
    "A load needs both its Order and its kg. Fill in the other.",
    "Una carga necesita su Pedido y sus kg. Complete lo que falta.",
)
_UNKNOWN_FLIGHT = Text(
    "This flight is not on the Flights sheet. Correct it, or give its Arrival and Cost here.",
    "Este vuelo no está en la hoja Vuelos. Corríjalo, o indique aquí su Fecha Aterrizaje y su Costo.",
)
_NOT_THERE = Text(
    "Only {there:,.0f} kg of this order were at {airport} in time for this flight. Correct this load, an earlier one, "
    "or what was accepted.",
    "Solo {there:,.0f} kg de este pedido estaban en {airport} a tiempo para este vuelo. Corrija esta carga, una "
    "anterior o lo aceptado.",
)
_UNUSED = Text(
    "Take-offs are recorded here, but this job plans the whole schedule afresh. Hedge and Take-off start from them.",
    "Aquí hay despegues registrados, pero esta tarea planifica todo el itinerario de nuevo. Cubrir y Despegue parten "
    "de ellos.",
)
_NO_SUCH_ROW = Text(
    "Row {row} of this sheet is not a flight. Give the row of the flight that is leaving.",
    "La fila {row} de esta hoja no es un vuelo. Indique la fila del vuelo que sale.",
)
_NO_ACTUAL = Text(
    "Type the real capacity of the flight that is leaving in the Actual Weight column.",
    "Escriba la capacidad real del vuelo que sale en la columna Peso Real.",
)


@dataclass(frozen=True)
class Facts:
    reading: Reading  # with any warnings about the facts; its network is still the sheets' own
    network: Network  # with the facts. A flight that has left and is no longer listed is added, with row 0
    accepted: Sequence[Row]
    flown: Sequence[Row]  # each has its flight's "index"

    def without_last(self, flight: int) -> Facts:
        """If this flight left last, and its actual capacity has been corrected since, it has not left."""
        rows, record = [row for row in self.flown if row["index"] == flight], self.network.flights[flight]
        order = {index: (self.network.flights[index].departure_minute, index) for index in self.network.departed}
        if not rows or not record.known or max(order.values()) != order[flight]:
            return self
        was = (rows[0].get("capacity", record.limit_kg), rows[0].get("positions", record.limit_positions))
        if abs(was[0] - record.limit_kg) < 1e-3 and abs(was[1] - record.limit_positions) < 1e-6:
            return self
        loads = tuple(load for load in self.network.flown if load.flight != flight)
        network = replace(self.network, departed=self.network.departed - {flight}, flown=loads)
        return replace(self, network=network, flown=[row for row in self.flown if row["index"] != flight])


def read_facts(reading: Reading) -> Facts:
    """Raises InputError."""
    (promises, accepted), (log, flown) = read_kept(reading, ACCEPTED), read_kept(reading, FLOWN)
    tables, network = [table for table in (promises, log) if table], reading.network
    if accepted or flown:
        heeding(reading, [*repeated_orders(reading), *(p for table in tables if table.failed for p in table.problems)])
    if promises and accepted:
        network = _with_promises(network, promises, accepted)
    if log and flown:
        network = _with_take_offs(network, log, flown, {code_key(row["order"]) for row in accepted})
        _check_cargo_was_there(network, log)
    return Facts(
        heeding(reading, [problem for table in tables for problem in table.problems]), network, accepted, flown
    )


def ignoring_facts(reading: Reading) -> Reading:
    """With a warning, if there are any."""
    kept = reading.earlier.get(FLOWN.key)
    if kept is None or not any(cell is not None for cells in kept.rows for cell in cells):
        return reading
    return heeding(reading, [Problem("warning", kept.sheet, kept.cell(0, 0), _UNUSED)])


def leaving_flight(facts: Facts, row: int | None) -> int:
    """The flight in this sheet row, or else the last with an actual capacity. Raises InputError."""
    reading, flights = facts.reading, facts.reading.network.flights
    known = [index for index in reading.network.flight_columns.take_off_order.tolist() if flights[index].known]
    found = known[-1:] if row is None else [index for index, flight in enumerate(flights) if flight.row == row]
    if row is not None and not found:
        heeding(reading, [reading.problem("error", "flights", None, "flight", _NO_SUCH_ROW.format(row=str(row)))])
    if not found or (len(flights[found[0]].states) > 1 and found[0] not in facts.network.departed):
        heeding(reading, [reading.problem("error", "flights", row, "actual_weight", _NO_ACTUAL)])
    return int(found[0])


def _with_promises(network: Network, table: InputTable, rows: Sequence[Row]) -> Network:
    promised: dict[str, Row] = {}
    for row in rows:
        if (first := promised.setdefault(code_key(row["order"]), row)) is not row:
            table.error(
                row["row"], "order", _PROMISED_TWICE.format(order=quoted(row["order"]), first=str(first["row"]))
            )
    orders = {code_key(demand.order) for demand in network.demands}
    if retired := [row for key, row in promised.items() if key not in orders and row["accepted"]]:
        table.warn(retired[0]["row"], "order", _RETIRED.format(count=len(retired)))
    demands = (
        replace(demand, accepted_kg=promised[key]["accepted"])
        if demand.accepted_kg is None and (key := code_key(demand.order)) in promised
        else demand
        for demand in network.demands
    )
    return replace(network, demands=tuple(demands))


def _with_take_offs(network: Network, table: InputTable, rows: Sequence[Row], once_accepted: set[str]) -> Network:
    find, flights = flight_finder(network), list(network.flights)
    orders = {code_key(demand.order): index for index, demand in enumerate(network.demands)}
    unlisted: dict[tuple[str, str, int], int] = {}
    loads, now = [], max(network.minute_at(row["departure"], row["from"]) for row in rows)
    for row in rows:
        minute = network.minute_at(row["departure"], row["from"])
        row["index"], key = find(row), (code_key(row["flight"]), row["from"], minute)
        if row["index"] is None and key not in unlisted and "arrival" in row and "cost" in row:
            unlisted[key], arrival = len(flights), network.minute_at(row["arrival"], row["to"])
            flights.append(Flight(0, row["flight"], row["from"], row["to"], minute, arrival, 0.0, 0.0, row["cost"]))
        row["index"] = unlisted.get(key, row["index"])
        if row["index"] is None:
            table.error(row["row"], "flight", _UNKNOWN_FLIGHT)
        elif ("order" in row) != ("kg" in row) and row.get("kg") != 0:
            table.error(row["row"], "kg" if "order" in row else "order", _HALF_A_LOAD)
        elif row.get("kg") and (order := code_key(row["order"])) in orders:
            loads.append(FlownLoad(orders[order], row["index"], row["kg"], row["row"]))
        elif row.get("kg") and order not in once_accepted:
            table.error(row["row"], "order", _UNKNOWN_ORDER.format(order=quoted(row["order"])))
    departed = {row["index"] for row in rows} - {None}
    departed |= {index for index, flight in enumerate(flights) if flight.departure_minute < now}
    return replace(network, flights=tuple(flights), departed=frozenset(departed), flown=tuple(loads))


def _check_cargo_was_there(network: Network, table: InputTable) -> None:
    """What flew is a fact, so only the order of events is checked, and not connection times."""
    moves: defaultdict[tuple[int, str], list[tuple[int, float]]] = defaultdict(list)
    for load in sorted(network.flown, key=lambda load: (network.flights[load.flight].departure_minute, load.flight)):
        flight, demand = network.flights[load.flight], network.demands[load.demand]
        handed_in = (demand.kg if demand.accepted_kg is None else demand.accepted_kg) * (flight.origin == demand.origin)
        there = handed_in + sum(
            kg for minute, kg in moves[load.demand, flight.origin] if minute <= flight.departure_minute
        )
        if load.kg > there + _ROUNDING_KG:
            table.error(load.row, "kg", _NOT_THERE.format(there=max(there, 0.0), airport=flight.origin))
        moves[load.demand, flight.origin].append((flight.departure_minute, -load.kg))
        if flight.destination != demand.destination:
            moves[load.demand, flight.destination].append((flight.arrival_minute, load.kg))

"""Where a flight's uncertainty comes from: the States sheet, else its Weight SD, else the History sheet."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence

from cargo_xl.inputs.flights import Timetable
from cargo_xl.inputs.table import InputTable, Row
from cargo_xl.inputs.words import code_key
from cargo_xl.language import Text
from cargo_xl.network import Spread, State

ENOUGH_PAST_FLIGHTS = 5
_SUM_WITHIN = 1.5e-3  # so that three states of 0.333 will do

_BAD_SUM = Text(
    "The probabilities of flight {number} (rows {rows}) add up to {total:.6g}. Make them add up to 1.",
    "Las probabilidades del vuelo {number} (filas {rows}) suman {total:.6g}. Haga que sumen 1.",
)
_WIDENED = Text(
    "{count:,} flights have fewer than {enough} past flights with their airports and aircraft, so their spread comes "
    "from a wider group. The Spreads sheet shows which.",
    "{count:,} vuelos tienen menos de {enough} vuelos pasados con sus aeropuertos y material, así que su dispersión "
    "viene de un grupo más amplio. La hoja Dispersión muestra cuál.",
)
_NO_SPREAD = Text(
    "A spread needs at least two past flights, so none was derived. Add more rows.",
    "Una dispersión requiere al menos dos vuelos pasados, así que no se derivó ninguna. Agregue más filas.",
)


def add_states(table: InputTable, rows: Sequence[Row], flights: Sequence[Row], timetable: Timetable) -> None:
    """Give each flight's row its "states"."""
    listed: defaultdict[int | None, list[Row]] = defaultdict(list)
    for row in rows:
        listed[timetable.find(table, row)].append(row)
    for index, states in listed.items():
        if index is None or not all("probability" in state and "weight" in state for state in states):
            continue
        flight, total = flights[index], math.fsum(state["probability"] for state in states)
        if abs(total - 1) > _SUM_WITHIN:
            numbers = ", ".join(str(state["row"]) for state in states)
            table.error(
                states[0]["row"], "probability", _BAD_SUM.format(number=flight["flight"], rows=numbers, total=total)
            )
            continue
        flight["states"] = tuple(
            State(
                state.get("state", str(number)),
                state["probability"] / total,
                state["weight"],
                state.get("positions", _following_weight(flight, state["weight"])),
            )
            for number, state in enumerate(states, start=1)
        )


def add_spreads(table: InputTable, rows: Sequence[Row], flights: Sequence[Row]) -> None:
    """Give a "spread" and a "weight_sd" to each flight's row that has no other source of uncertainty."""
    weights: defaultdict[tuple[str, ...], list[float]] = defaultdict(list)
    for row in rows:
        if {"origin", "destination", "weight"} <= row.keys():
            for group in _groups(row):
                weights[group].append(row["weight"])
    if len(weights["all",]) < 2:
        if rows:
            table.warn(table.header_row, "weight", _NO_SPREAD)
        return
    spreads = {
        group: _spread(group[0], past)
        for group, past in weights.items()
        if len(past) >= ENOUGH_PAST_FLIGHTS or group == ("all",)
    }
    widened = 0
    for flight in flights:
        if {"origin", "destination", "weight"} <= flight.keys() and not {"states", "weight_sd"} & flight.keys():
            groups = _groups(flight)
            flight["spread"] = next(spreads[group] for group in groups if group in spreads)
            flight["weight_sd"] = flight["spread"].share_of_mean * flight["weight"]
            widened += groups[0] not in spreads
    if widened:
        table.warn(table.header_row, "weight", _WIDENED.format(count=widened, enough=ENOUGH_PAST_FLIGHTS))


def _following_weight(flight: Row, kg: float) -> float:
    positions: float = flight.get("positions", 0.0)
    return positions * kg / flight["weight"] if flight.get("weight") else positions


def _groups(row: Row) -> list[tuple[str, ...]]:
    """From the narrowest to the widest."""
    route, aircraft = (row["origin"], row["destination"]), code_key(row.get("aircraft", ""))
    if not aircraft:
        return [("route", *route), ("all",)]
    return [("route and aircraft", *route, aircraft), ("route", *route), ("aircraft", aircraft), ("all",)]


def _spread(group: str, weights: Sequence[float]) -> Spread:
    """The sample standard deviation, as a share of the mean."""
    mean = math.fsum(weights) / len(weights)
    deviation = math.sqrt(math.fsum((weight - mean) ** 2 for weight in weights) / (len(weights) - 1))
    return Spread(deviation / mean if mean else 0.0, len(weights), group)

"""The rows of Demands and Quotes, and of Actual, which names their orders."""

from __future__ import annotations

from collections.abc import Sequence

from cargo_xl.inputs.extras import own_values
from cargo_xl.inputs.flights import Timetable
from cargo_xl.inputs.table import InputTable, Row
from cargo_xl.inputs.words import code_key, quoted, suggestion
from cargo_xl.language import Text
from cargo_xl.network import Demand, FlownLoad

_GOES_NOWHERE = Text(
    "The origin and the destination are both {airport}. Correct one.",
    "El origen y el destino son ambos {airport}. Corrija uno.",
)
_ABOVE_DEMAND = Text(
    "{name} ({kg:,.10g} kg) is above the demand ({demand:,.10g} kg). Lower it, or raise the demand.",
    "{name} ({kg:,.10g} kg) supera la demanda ({demand:,.10g} kg). Redúzcalo o aumente la demanda.",
)
_MILD_PENALTY = Text(
    "The penalty ({penalty:,.10g}) is below the fare ({fare:,.10g}), so it would pay to accept cargo and leave it. "
    "Raise it, or leave it empty.",
    "La penalidad ({penalty:,.10g}) es menor que la tarifa ({fare:,.10g}), y convendría aceptar carga para dejarla en "
    "tierra. Auméntela o déjela vacía.",
)
_NO_SUCH_ORDER = Text(
    "No demand has the order {order}. Correct it, or add it to the Demands sheet.{suggestion}",
    "Ninguna demanda tiene el pedido {order}. Corríjalo o agréguelo a la hoja Demandas.{suggestion}",
)


def check_demands(table: InputTable, rows: Sequence[Row]) -> None:
    for row in rows:
        if "origin" in row and row["origin"] == row.get("destination"):
            table.error(row["row"], "destination", _GOES_NOWHERE.format(airport=row["origin"]))
        for key in ("allotment", "accepted"):
            if "demand" in row and row.get(key, 0.0) > row["demand"]:
                message = _ABOVE_DEMAND.format(name=table.layout.column(key).name, kg=row[key], demand=row["demand"])
                table.error(row["row"], key, message)
        if "penalty" in row and row["penalty"] < row.get("fare", 0.0):
            table.error(row["row"], "penalty", _MILD_PENALTY.format(penalty=row["penalty"], fare=row["fare"]))


def demands_of(table: InputTable, rows: Sequence[Row]) -> tuple[Demand, ...]:
    return tuple(
        Demand(
            row=row["row"],
            origin=row["origin"],
            destination=row["destination"],
            ready_minute=row["ready"],
            due_minute=row["ready"] + round(row["max_wait"] * 1440),
            kg=row["demand"],
            fare_per_kg=row.get("fare", 0.0),
            kg_per_position=row["density"],
            allotment_kg=row.get("allotment", 0.0),
            commodity=row.get("commodity", ""),
            order=row.get("order", ""),
            penalty_per_kg=row.get("penalty"),
            accepted_kg=row.get("accepted"),
            extras=extras,
        )
        for row, extras in zip(rows, own_values(table), strict=True)
    )


def actual_loads(
    table: InputTable, rows: Sequence[Row], demands: Sequence[Row], timetable: Timetable
) -> tuple[FlownLoad, ...]:
    orders = {code_key(demand["order"]): index for index, demand in enumerate(demands) if "order" in demand}
    loads = []
    for row in rows:
        flight, demand = timetable.find(table, row), orders.get(code_key(row.get("order", "")))
        if demand is None and "order" in row:
            # A column of wrong orders would make the search for near misses slow.
            likely = (
                "" if table.failed else suggestion(row["order"], (d["order"] for d in demands if "order" in d), 0.8)
            )
            table.error(row["row"], "order", _NO_SUCH_ORDER.format(order=quoted(row["order"]), suggestion=likely))
        if flight is not None and demand is not None and "kg" in row:
            loads.append(FlownLoad(demand, flight, row["kg"], row["row"]))
    return tuple(loads)

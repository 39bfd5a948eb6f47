"""What some jobs need of a workbook, beyond a network. Each raises InputError if it is not there."""

from collections.abc import Sequence
from dataclasses import replace

from cargo_xl.inputs.problems import InputError, Problem
from cargo_xl.inputs.reading import Reading
from cargo_xl.inputs.words import code_key, quoted
from cargo_xl.language import Text

_NO_QUOTES = Text(
    "There is nothing to quote. Add a sheet named Quotes with the columns of Demands, and a row for each request.",
    "No hay nada que cotizar. Agregue una hoja Cotizaciones con las columnas de Demandas y una fila por solicitud.",
)
_NO_ACTUAL = Text(
    "There is nothing to compare with. Add a sheet named Actual with the columns Order, Flight, Departure and Kg.",
    "No hay con qué comparar. Agregue una hoja Real con las columnas Pedido, Vuelo, Fecha Despegue y Kilos.",
)
_NO_ORDER = Text(
    "Some demands have no Order ({count:,}, from this one on). Give each a label of its own in an Order column.",
    "Hay demandas sin Pedido ({count:,}, desde esta). Dé a cada una su propia etiqueta en una columna Pedido.",
)
_ORDER_TWICE = Text(
    "The order {order} is also in row {first}. Give each demand a label of its own.",
    "El pedido {order} también está en la fila {first}. Dé a cada demanda su propia etiqueta.",
)


def with_every_sheet(reading: Reading) -> Reading:
    return heeding(reading, [problem for problems in reading.deferred.values() for problem in problems])


def with_quotes(reading: Reading) -> Reading:
    reading = heeding(reading, reading.deferred.get("quotes", ()))
    return heeding(
        reading, [] if reading.quote_requests else [reading.problem("error", "quotes", None, "", _NO_QUOTES)]
    )


def with_actual(reading: Reading) -> Reading:
    problems = [*reading.deferred.get("actual", ()), *repeated_orders(reading)]
    if not reading.actual_loads and not any(problem.severity == "error" for problem in problems):
        problems.append(Problem("error", None, None, _NO_ACTUAL))
    return heeding(reading, problems)


def with_orders(reading: Reading) -> Reading:
    """Every demand has an order of its own."""
    rows = [demand.row for demand in reading.network.demands if not demand.order]
    missing = [reading.problem("error", "demands", row, "order", _NO_ORDER.format(count=len(rows))) for row in rows[:1]]
    return heeding(reading, [*missing, *repeated_orders(reading)])


def repeated_orders(reading: Reading) -> list[Problem]:
    first_rows: dict[str, int] = {}
    return [
        reading.problem(
            "error", "demands", demand.row, "order", _ORDER_TWICE.format(order=quoted(demand.order), first=str(first))
        )
        for demand in reading.network.demands
        if demand.order and (first := first_rows.setdefault(code_key(demand.order), demand.row)) != demand.row
    ]


def heeding(reading: Reading, problems: Sequence[Problem]) -> Reading:
    """With these warnings too, unless one is an error."""
    if any(problem.severity == "error" for problem in problems):
        raise InputError([*reading.warnings, *problems], reading.language)
    return replace(reading, warnings=(*reading.warnings, *problems))

"""The spread that each flight was given from past flights."""

from cargo_xl.language import Text
from cargo_xl.network import Network
from cargo_xl.reports.labels import FLIGHT_KEYS, flight_labels
from cargo_xl.reports.table import Column, Kind, Report, Table

_GROUPS = {
    "route and aircraft": Text("Same airports and aircraft", "Mismos aeropuertos y material"),
    "route": Text("Same airports, any aircraft", "Mismos aeropuertos, cualquier material"),
    "aircraft": Text("Same aircraft, any airports", "Mismo material, cualquier aeropuerto"),
    "all": Text("All past flights", "Todos los vuelos pasados"),
}


def history_report(network: Network) -> Report:
    """Empty unless some flight's spread was derived."""
    derived = {index: (flight, flight.spread) for index, flight in enumerate(network.flights) if flight.spread}
    if not derived:
        return Report()
    flights, spreads = zip(*derived.values(), strict=True)
    # fmt: off
    columns = [
        *flight_labels(network, derived, (*FLIGHT_KEYS, "aircraft")),
        Column("weight_kg", Text("Weight (kg)", "Peso (kg)"), Kind.KG,
               Text("The forecast capacity.", "La capacidad prevista."), [flight.capacity_kg for flight in flights]),
        Column("spread", Text("Spread", "Dispersión"), Kind.SHARE,
               Text("The past flights' standard deviation, as a share of their mean.",
                    "La desviación estándar de los vuelos pasados, como fracción de su media."),
               [spread.share_of_mean for spread in spreads]),
        Column("weight_sd_kg", Text("Weight SD (kg)", "Desv. Peso (kg)"), Kind.KG,
               Text("The weight times the spread.", "El peso por la dispersión."),
               [flight.weight_sd_kg for flight in flights]),
        Column("past_flights", Text("Past Flights", "Vuelos Pasados"), Kind.COUNT,
               Text("How many the spread comes from.", "De cuántos proviene la dispersión."),
               [spread.past_flights for spread in spreads]),
        Column("group", Text("Derived From", "Derivada De"), Kind.TEXT,
               Text("The narrowest group with enough past flights.", "El grupo más acotado con suficientes vuelos."),
               [_GROUPS[spread.group] for spread in spreads]),
    ]
    # fmt: on
    about = Text(
        "A row is a flight whose uncertainty was derived from the History sheet.",
        "Cada fila es un vuelo cuya incertidumbre se derivó de la hoja Histórico.",
    )
    return Report((Table("Cargo_Spreads", Text("Spreads", "Dispersión"), about, columns, "spreads"),))

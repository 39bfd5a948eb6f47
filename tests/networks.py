"""Small networks for tests. Hours count from midnight on 7 December 2026."""

from dataclasses import replace
from datetime import datetime

from cargo_xl.network import Demand, Flight, Network, Settings, State, minute_of

MIDNIGHT = minute_of(datetime(2026, 12, 7))


def at(hour):
    return MIDNIGHT + round(hour * 60)


def flight(leg, departure, arrival, kg=10_000.0, positions=100.0, cost=0.0, **more):
    """`leg` is two airport letters, as "AB"."""
    return Flight(0, "", leg[0], leg[1], at(departure), at(arrival), kg, positions, cost, **more)


def demand(market, kg, fare, ready=0, due=24, density=500.0, **more):
    return Demand(0, market[0], market[1], at(ready), at(due), kg, fare, density, **more)


def network(flights, demands, airports=(), **settings):
    """Rows and flight numbers are given as on a sheet with its header in row 1."""
    return Network(
        tuple(replace(f, row=i + 2, number=f.number or f"XX {i + 1}") for i, f in enumerate(flights)),
        tuple(replace(d, row=i + 2) for i, d in enumerate(demands)),
        tuple(airports),
        Settings(**settings),
    )


def toy(**settings):
    """Section 4.2 of Trincado (2015)."""

    def uncertain(leg, hour, cost, low, high):
        states = (State("P", 0.5, 800.0 * low, low), State("O", 0.5, 800.0 * high, high))
        return flight(leg, hour, hour + 2, 400.0 * (low + high), (low + high) / 2, cost, listed_states=states)

    flights = [
        uncertain("AB", 6, 0.2, 16.0, 20.0),
        uncertain("BC", 11, 0.22, 8.0, 20.0),
        uncertain("BA", 16, 0.15, 13.0, 18.0),
        uncertain("AC", 21, 1.3, 20.0, 24.0),
    ]
    demands = [
        demand("AB", 12_000.0, 2.5, density=500.0),
        demand("AC", 25_000.0, 4.0, density=650.0),
        demand("BC", 16_000.0, 1.5, density=800.0),
    ]
    return network(flights, demands, **settings)

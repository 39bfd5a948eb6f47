"""The plan written plainly: list every route, and solve one dense programme. It shares no code with the planner."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.optimize import linprog


class PlainPlan(NamedTuple):
    profit: float
    shortfall_kg: float  # of all allotments together
    served_kg: list  # by demand
    kg: dict  # by (demand index, flight indices)


def routes_of(network, demand, late_minutes=0):
    """Every route of this Demand record that lands no more than `late_minutes` after it is due."""

    def onward(route, visited, free_at):
        if visited[-1] == demand.destination:
            yield route
        elif len(route) != network.settings.max_legs:
            for index, flight in enumerate(network.flights):
                connects = flight.origin == visited[-1] and flight.departure_minute >= free_at
                in_time = flight.arrival_minute <= demand.due_minute + late_minutes
                if connects and in_time and flight.destination not in visited:
                    free = flight.arrival_minute + network.airport(flight.destination).connection_minutes
                    yield from onward((*route, index), (*visited, flight.destination), free)

    return [route for route in onward((), (demand.origin,), demand.ready_minute) if route]


def stays(network, route):
    """The airport, the minute of landing and the minute of take-off, at each connection."""
    legs = [network.flights[index] for index in route]
    return [(network.airport(a.destination), a.arrival_minute, b.departure_minute) for a, b in pairwise(legs)]


def route_cost(network, route):
    storage = sum(airport.storage_per_kg_hour * (left - landed) / 60 for airport, landed, left in stays(network, route))
    return storage + sum(network.flights[index].cost_per_kg for index in route)


def in_cold_room(network, demand, route, code, minute):
    return any(
        airport.code == code
        and landed <= minute < left
        and (not airport.commodities or demand.commodity.casefold() in airport.commodities)
        for airport, landed, left in stays(network, route)
    )


def pairs_of(network):
    return [(index, route) for index, demand in enumerate(network.demands) for route in routes_of(network, demand)]


def margins(network, pairs):
    return np.array([network.demands[index].fare_per_kg - route_cost(network, route) for index, route in pairs])


def capacity_rows(network, pairs):
    """(coefficients, most) for each flight's kg and positions, each cold room at each landing, and each demand."""
    routed = [(network.demands[index], route) for index, route in pairs]
    for index, flight in enumerate(network.flights):
        yield [float(index in route) for _, route in routed], flight.limit_kg
        yield [(index in route) / demand.kg_per_position for demand, route in routed], flight.limit_positions
        room = network.airport(flight.destination)
        if room.capacity_kg is not None:
            inside = [float(in_cold_room(network, *pair, room.code, flight.arrival_minute)) for pair in routed]
            yield inside, room.capacity_kg
    for index, demand in enumerate(network.demands):
        yield [float(owner == index) for owner, _ in pairs], demand.kg


def plain_plan(network, gain_per_kg=None, least_profit=None):
    """The least total shortfall of allotments, and then the most profit.

    With `gain_per_kg(demand index, route)` and `least_profit`, the most of that gain among plans that earn so much.
    """
    pairs, count = pairs_of(network), len(network.demands)
    if not count:
        return PlainPlan(0.0, 0.0, [], {})
    # The variables are the kg on each pair, and then each demand's shortfall.
    rows = [([*row, *[0.0] * count], most) for row, most in capacity_rows(network, pairs)]
    for index, demand in enumerate(network.demands):
        served = [-float(owner == index) for owner, _ in pairs]
        rows.append(([*served, *-np.eye(count)[index]], -demand.allotment_kg))
    shortfall = np.concatenate([np.zeros(len(pairs)), np.ones(count)])
    shortfall_kg = float(shortfall @ _least(shortfall, rows))
    rows.append((shortfall, shortfall_kg * (1 + 1e-12)))

    loss = np.concatenate([-margins(network, pairs), np.zeros(count)])
    if gain_per_kg is None:
        x = _least(loss, rows)
    else:
        x = _least([*(-gain_per_kg(*pair) for pair in pairs), *[0.0] * count], [*rows, (loss, -least_profit)])
    kg = {pair: float(amount) for pair, amount in zip(pairs, x, strict=False) if amount > 0}
    served_kg = [sum(amount for (owner, _), amount in kg.items() if owner == index) for index in range(count)]
    return PlainPlan(float(-loss @ x), shortfall_kg, served_kg, kg)


def _least(costs, rows):
    result = linprog(costs, A_ub=[row for row, _ in rows], b_ub=[most for _, most in rows])
    assert result.status == 0, result.message
    return result.x

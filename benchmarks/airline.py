"""A made-up South American airline, at any size. Only the airports and their places are real."""

import math
import random
from datetime import datetime, timedelta

FIRST_DAY = datetime(2026, 12, 7)
PLACES = {
    "SCL": (-33.4, -70.8), "LIM": (-12.0, -77.1), "GRU": (-23.4, -46.5), "EZE": (-34.8, -58.5), "BOG": (4.7, -74.1),
    "UIO": (-0.1, -78.4), "MIA": (25.8, -80.3), "JFK": (40.6, -73.8), "LAX": (33.9, -118.4), "MEX": (19.4, -99.1),
    "MAD": (40.5, -3.6), "FRA": (50.0, 8.6),
}  # fmt: skip
SOUTH, NORTH = list(PLACES)[:6], list(PLACES)[6:]
# Each pair is flown both ways, this many times a day on average.
SERVICES = {
    "SCL-LIM": 3, "SCL-EZE": 2.5, "SCL-GRU": 2.5, "LIM-BOG": 1.5, "LIM-UIO": 1.5, "LIM-GRU": 1.5, "LIM-EZE": 1,
    "GRU-EZE": 2, "BOG-UIO": 1, "SCL-BOG": 1, "SCL-MIA": 1.5, "LIM-MIA": 2, "BOG-MIA": 1, "UIO-MIA": 1, "GRU-MIA": 1,
    "SCL-JFK": 0.7, "GRU-JFK": 1, "LIM-LAX": 1, "LIM-MEX": 0.7, "SCL-MAD": 0.8, "LIM-MAD": 0.7, "GRU-FRA": 0.6,
}  # fmt: skip
# From the shortest range to the longest: the most km, the aircraft, and its belly's kg and positions.
FLEET = (
    (2300, "A320", 2200, 4),
    (5000, "B767-300", 13_500, 18),
    (8500, "B787-9", 17_000, 23),
    (20_000, "B777-300", 23_000, 32),
)
# Where it comes from, kg per position, fare per kg and 1,000 km, and days that it can wait.
CARGO = {
    "Salmon": (["SCL"], 900, 0.30, (2, 2, 3)),
    "Cherries": (["SCL", "EZE"], 750, 0.32, (2, 3)),
    "Asparagus": (["LIM"], 620, 0.27, (2, 3)),
    "Flowers": (["BOG", "UIO"], 420, 0.40, (1, 2, 2)),
    "General": (list(PLACES), 520, 0.22, (3, 4, 4)),
    "Pharma": (["GRU", "MIA", "FRA"], 380, 0.48, (2, 3)),
}


def airline(flight_count, days, demand_count, demand_days, uncertain=0, seed=0, heaviness=1.0, allotted=0.2):
    """Rows for Flights, Demands and Airports. The `uncertain` flights are wide-bodies out of South America first."""
    draw = random.Random(seed)
    flights = _flights(draw, flight_count, days)
    exporting = sorted(flights, key=lambda f: (f["aircraft"] == "A320", f["origin"] in NORTH, draw.random()))
    for flight in exporting[:uncertain]:
        flight["weight_sd"] = round(flight["weight"] * draw.uniform(0.12, 0.28), -2)
    # The same share of the bellies is wanted at any size.
    typical_kg = heaviness * 0.72 * sum(f["weight"] for f in flights) / days * demand_days / demand_count
    demands = sorted(
        (_demand(draw, demand_days, days, typical_kg, allotted) for _ in range(demand_count)), key=lambda d: d["ready"]
    )
    for number, demand in enumerate(demands, start=1):
        demand["order"] = f"P-{number:04}"
    airports = [
        {"airport": code, "connection": 3 if code in ("GRU", "MIA") else 2, "storage": 0.002} for code in PLACES
    ]
    return {"flights": flights, "demands": demands, "airports": airports}


def distance_km(origin, destination):
    (lat1, lon1), (lat2, lon2) = (map(math.radians, PLACES[code]) for code in (origin, destination))
    return round(
        6371 * math.acos(math.sin(lat1) * math.sin(lat2) + math.cos(lat1) * math.cos(lat2) * math.cos(lon1 - lon2))
    )


def _flights(draw, count, days):
    scale = count / days / (2 * sum(SERVICES.values()))
    timetable = []
    for pair, daily in SERVICES.items():
        for origin, destination in (pair.split("-"), pair.split("-")[::-1]):
            slots = math.ceil(daily * scale)
            timetable += [(origin, destination, 5 * draw.randrange(288), daily * scale / slots) for _ in range(slots)]
    offered = [(number, day, *slot) for number, slot in enumerate(timetable, start=100) for day in range(days)]
    flown = sorted(offered, key=lambda flight: draw.random() / flight[-1])[:count]
    return sorted((_flight(draw, *flight[:-1]) for flight in flown), key=lambda flight: flight["departure"])


def _flight(draw, number, day, origin, destination, minute):
    km = distance_km(origin, destination)
    # A third of the short hops are flown by a wide-body.
    _, aircraft, kg, positions = next(plane for plane in FLEET[number % 3 == 0 :] if km <= plane[0])
    departure, share = FIRST_DAY + timedelta(days=day, minutes=minute), draw.uniform(0.85, 1.1)
    return {
        "flight": f"XX {number}",
        "aircraft": aircraft,
        "departure": departure,
        "origin": origin,
        "arrival": departure + timedelta(minutes=5 * round((35 + km / 14) / 5)),
        "destination": destination,
        "carrier": "XX",
        "type": "Belly",
        "positions": round(positions * share),
        "weight": round(kg * share, -2),
        "cost": round((0.05 + km * 7e-5) * draw.uniform(0.95, 1.05), 3),
        "distance": km,
    }


def _demand(draw, demand_days, flight_days, typical_kg, allotted):
    commodity = draw.choices(list(CARGO), (4, 2, 3, 3, 7, 1))[0]
    origins, density, rate, waits = CARGO[commodity]
    origin = draw.choice(origins)
    abroad = SOUTH if origin in NORTH else [*NORTH, "MIA", "MIA", "MIA", *(SOUTH if commodity == "General" else [])]
    destination = draw.choice([code for code in abroad if code != origin])
    kg = max(50.0, round(typical_kg * draw.lognormvariate(-0.25, 0.7), -1))
    # A contract promises part of an order, at a lower fare.
    contract = destination == "MIA" and flight_days > 3 and draw.random() < 0.12
    fare = (0.45 + rate * distance_km(origin, destination) / 1250) * draw.uniform(0.8, 1.2) * (0.55 if contract else 1)
    return {
        "origin": origin,
        "destination": destination,
        "commodity": commodity,
        "ready": FIRST_DAY + timedelta(hours=draw.randrange(round(24 * demand_days))),
        "demand": kg,
        "fare": round(fare, 2),
        "density": round(density * draw.uniform(0.85, 1.15), -1),
        "allotment": round(kg * allotted, -1) if contract else 0,
        "max_wait": draw.choice(waits),
    }

"""What an analyst would do without the hedge, and what one who knew the future would do."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from cargo_xl.arrays import Floats
from cargo_xl.lp import SolverName
from cargo_xl.uncertainty.draws import Capacities, Uncertainty
from cargo_xl.uncertainty.hindsight import Hindsight, Optimum
from cargo_xl.uncertainty.legs import Legs
from cargo_xl.uncertainty.loading import Loading, Policy
from cargo_xl.uncertainty.outlook import Outlook
from cargo_xl.uncertainty.ramp import Ramp
from cargo_xl.uncertainty.replanning import Replanner
from cargo_xl.watch import Watch


@dataclass(frozen=True)
class Baselines:
    at_mean: Optimum  # its profit is EV
    at_lowest: Optimum  # the cautious plan
    mean: Policy  # its expected profit is EEV
    mean_replanned: Policy
    cautious_replanned: Policy
    hindsight: Hindsight  # its expected profit is WS

    @classmethod
    def of(cls, legs: Legs, uncertainty: Uncertainty, solver: SolverName, watch: Watch) -> Baselines:
        hindsight = Hindsight(legs, solver)
        at_mean, at_lowest = hindsight.optima([uncertainty.mean, uncertainty.lowest], watch)
        return cls(
            at_mean,
            at_lowest,
            DearestFirst(legs, at_mean.loading.accepted_kg, at_mean.leg_kg),
            Replanner(legs, at_mean.loading.accepted_kg, Outlook.fixed(uncertainty.mean)),
            Replanner(legs, at_lowest.loading.accepted_kg, Outlook.fixed(uncertainty.lowest)),
            hindsight,
        )


@dataclass(frozen=True)
class DearestFirst:
    """Each flight loads its planned cargo that is there, dearest fare first and ties in sheet order, until full."""

    legs: Legs
    accepted_kg: Floats
    leg_kg: Floats

    def fly(self, draws: Iterable[Capacities]) -> Iterator[Loading]:
        used = self.leg_kg > 0
        legs = self.legs.only(used)
        planned_kg = self.leg_kg[used]
        for capacities in draws:
            ramp = Ramp(legs)
            ramp.accept(np.arange(len(self.accepted_kg)), self.accepted_kg)
            for flight in legs.take_offs:
                board_dearest_first(ramp, flight, planned_kg[legs.on_flight[flight]], capacities)
            yield ramp.loading()


def board_dearest_first(ramp: Ramp, flight: int, planned_kg: Floats, capacities: Capacities) -> None:
    legs, aboard = ramp.legs, ramp.legs.on_flight[flight]
    kg, positions_per_kg = ramp.at_hand(flight, planned_kg), legs.positions_per_kg[aboard]
    room_kg, room_positions = float(capacities.kg[flight]), float(capacities.positions[flight])
    if kg.sum() > room_kg or kg @ positions_per_kg > room_positions:
        for index in np.argsort(-legs.network.demand_columns.fare_per_kg[legs.demand[aboard]], kind="stable"):
            kg[index] = max(0.0, min(kg[index], room_kg, room_positions / positions_per_kg[index]))
            room_kg -= kg[index]
            room_positions -= kg[index] * positions_per_kg[index]
    ramp.board(flight, kg, capacities)

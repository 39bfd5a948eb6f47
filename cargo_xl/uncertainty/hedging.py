"""What either method hands on: the hedged policy, and all that it is measured against."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from cargo_xl.lp import SolverName
from cargo_xl.network import Network
from cargo_xl.uncertainty.baselines import Baselines
from cargo_xl.uncertainty.draws import Uncertainty
from cargo_xl.uncertainty.estimates import Estimate
from cargo_xl.uncertainty.loading import Policy


@dataclass(frozen=True)
class Hedging:
    uncertainty: Uncertainty
    method: Literal["exact", "sampled"]
    solver: SolverName
    policy: Policy  # whose expected profit is RP, and which a replay flies
    replanned: Policy  # the same acceptance, planned again at each take-off; under the sampled method, `policy` itself
    baselines: Baselines
    upper_bound: Estimate  # on what any policy can earn
    modelled_flights: int
    finished: bool  # False when the time limit or the user cut the search short

    @property
    def network(self) -> Network:
        return self.uncertainty.network

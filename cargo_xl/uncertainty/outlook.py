"""What re-planning assumes of the flights whose capacity is not yet known."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from cargo_xl.arrays import Floats, Ints
from cargo_xl.uncertainty.draws import Capacities


@dataclass(frozen=True)
class Outlook:
    """Firm capacity is free to count on. Each tier above it may be counted on at a price, which stands for its risk."""

    firm: Capacities
    tier_flight: Ints
    tier_kg: Floats
    tier_positions: Floats
    tier_cost: Floats  # of counting on the whole tier

    @classmethod
    def fixed(cls, capacities: Capacities) -> Outlook:
        return cls(capacities, np.zeros(0, np.int64), np.zeros(0), np.zeros(0), np.zeros(0))

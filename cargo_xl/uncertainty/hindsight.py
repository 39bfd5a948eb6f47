"""The best acceptance and loads when every capacity is known beforehand."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from cargo_xl.arrays import Floats
from cargo_xl.lp import SolverError, SolverName, Status
from cargo_xl.uncertainty.draws import Capacities
from cargo_xl.uncertainty.leg_model import TONNE, LegMatrix, capacity_limits
from cargo_xl.uncertainty.legs import Legs
from cargo_xl.uncertainty.loading import Loading
from cargo_xl.watch import Watch


@dataclass(frozen=True)
class Optimum:
    loading: Loading
    leg_kg: Floats
    upper_bound: float  # the loading's profit, unless the search was cut short

    @property
    def proven(self) -> bool:
        return self.upper_bound == self.loading.profit


@dataclass(frozen=True)
class Hindsight:
    legs: Legs
    solver: SolverName = "highs"

    def fly(self, draws: Iterable[Capacities]) -> Iterator[Loading]:
        return (optimum.loading for optimum in self.optima(draws, Watch()))

    def optima(self, draws: Iterable[Capacities], watch: Watch) -> Iterator[Optimum]:
        matrix, programme = LegMatrix.of(self.legs), None
        for capacities in draws:
            programme = programme or matrix.programme(self.solver, capacities)
            programme.bound_rows(matrix.capacity_rows, -math.inf, capacity_limits(capacities))
            solution = programme.solve()
            if solution.status is not Status.OPTIMAL:
                raise SolverError(f"the model by legs ended {solution.status.value}")
            kg = np.maximum(solution.values, 0.0) * TONNE
            loading = self.legs.loading(kg[matrix.acceptance_columns], kg[matrix.leg_columns])
            yield Optimum(loading, kg[matrix.leg_columns], loading.profit)

"""The best acceptance and loads when every capacity is known beforehand. Ways through the legs join as they pay."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from cargo_xl.arrays import Floats, Ints, totals
from cargo_xl.lp import Entries, Method, Solution, SolverError, SolverName, Status, new_programme
from cargo_xl.uncertainty.chains import Chains
from cargo_xl.uncertainty.draws import Capacities
from cargo_xl.uncertainty.leg_model import TONNE, capacity_limits, reluctance
from cargo_xl.uncertainty.legs import Legs
from cargo_xl.uncertainty.loading import Loading
from cargo_xl.watch import Watch


@dataclass(frozen=True)
class Optimum:
    loading: Loading
    leg_kg: Floats
    prices: Floats  # each flight's per kg, then each flight's per position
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
        programme = _WayProgramme(Chains(self.legs), self.solver)
        return (programme.optimum(capacities, watch) for capacities in draws)


class _WayProgramme:
    """Columns: each demand's acceptance, then the ways. Rows: the flights' limits, then each place where cargo starts.

    At a start: Σ its ways ≤ accepted there + supply.
    """

    def __init__(self, chains: Chains, solver: SolverName) -> None:
        self.chains, standing = chains, chains.legs.standing
        self.flights, self.demands = len(chains.legs.network.flights), len(chains.start)
        self.starts = np.setdiff1d(np.union1d(chains.start, np.flatnonzero(chains.supply_kg)), [chains.end])
        self.reluctance = reluctance(chains.legs.network)
        self.known: set[bytes] = set()
        self.way, self.link = np.zeros((2, 0), np.int64)  # what each way boards

        self.lp = new_programme(solver)
        self.limit_rows = self.lp.add_rows(-math.inf, np.zeros(2 * self.flights))
        self.start_rows = self.lp.add_rows(-math.inf, chains.supply_kg[self.starts] / TONNE)
        flying = np.flatnonzero(chains.start != chains.end)
        accepting = Entries.of(self.start_rows[np.searchsorted(self.starts, chains.start[flying])], flying, -1.0)
        self.lp.add_columns(
            chains.accepting_gain - self.reluctance, accepting, standing.least_kg / TONNE, standing.most_kg / TONNE
        )
        self._add(chains.gain_per_kg, np.flatnonzero(chains.worth(chains.gain_per_kg)[self.starts] > 0))

    def optimum(self, capacities: Capacities, watch: Watch) -> Optimum:
        chains, bound = self.chains, math.inf
        self.lp.bound_rows(self.limit_rows, -math.inf, capacity_limits(capacities))
        method: Method = "dual"
        while True:
            solution = self.lp.solve(method=method)
            if solution.status is not Status.OPTIMAL:
                raise SolverError(f"the model by legs ended {solution.status.value}")
            prices = np.maximum(solution.duals[self.limit_rows], 0.0)
            prices[self.flights :] *= TONNE
            net_gain = chains.net_gain(prices)
            worth = chains.worth(net_gain)
            paying = np.flatnonzero(worth[self.starts] > solution.duals[self.start_rows] + self.reluctance / 5)
            if not len(paying) or not self._add(net_gain, paying):
                return self._as_optimum(solution, prices, None)
            bound = min(bound, chains.cargo_bound(worth) + float(prices @ np.concatenate(capacities)))
            if watch.expired:
                return self._as_optimum(solution, prices, bound)
            method = "primal"

    def _add(self, net_gain: Floats, places: Ints) -> int:
        """The best way from each of these starts. Returns how many were new."""
        chains, first = self.chains, len(self.known)
        way, link = chains.best_ways(net_gain, self.starts[places])
        edges = np.searchsorted(way, np.arange(len(places) + 1)).tolist()
        keys = [places[n].tobytes() + link[edges[n] : edges[n + 1]].tobytes() for n in range(len(places))]
        new = np.array([key not in self.known for key in keys], dtype=bool)
        self.known.update(keys)
        way, link = (np.cumsum(new) - 1)[way[new[way]]], link[new[way]]
        count = int(new.sum())
        entries = [
            Entries.of(chains.flight[link], way, 1.0),
            Entries.of(self.flights + chains.flight[link], way, TONNE * chains.positions_per_kg[link]),
            Entries.of(self.start_rows[places[new]], np.arange(count), 1.0),
        ]
        self.lp.add_columns(totals(way, chains.gain_per_kg[link], count), Entries.joined(entries))
        self.way, self.link = np.append(self.way, first + way), np.append(self.link, link)
        return count

    def _as_optimum(self, solution: Solution, prices: Floats, bound: float | None) -> Optimum:
        chains, kg = self.chains, np.zeros(self.demands + len(self.known))
        kg[: len(solution.values)] = np.maximum(solution.values, 0.0) * TONNE
        leg_kg = totals(chains.leg[self.link], kg[self.demands + self.way], chains.end)
        loading = chains.legs.loading(chains.legs.standing.within(kg[: self.demands]), leg_kg)
        return Optimum(loading, leg_kg, prices, loading.profit if bound is None else max(bound, loading.profit))

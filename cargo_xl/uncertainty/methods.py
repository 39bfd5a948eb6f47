"""Which method hedges a network."""

from __future__ import annotations

from collections.abc import Callable

from cargo_xl.inputs.problems import InputError, Problem
from cargo_xl.language import Text
from cargo_xl.network import Network
from cargo_xl.uncertainty.baselines import Baselines
from cargo_xl.uncertainty.effort import Effort
from cargo_xl.uncertainty.exact import exact_hedging, grow_tree
from cargo_xl.uncertainty.hedging import Hedging
from cargo_xl.uncertainty.replanning import Replanner
from cargo_xl.watch import Watch

_ALWAYS_TRIED_VARIABLES, _MOST_VARIABLES = 300_000, 2_000_000  # the second takes about 2 GB
_SMALL_TREE_VARIABLES, _SMALL_TREE_LEGS = 250_000, 10_000

_TOO_LARGE = Text(
    "The exact method needs a tree of at least {flights} uncertain flights, with {scenarios:.3g} scenarios and "
    "{variables:.3g} variables. At most {most:,} fit in the time limit. Set Method to sampled (--method sampled), "
    "which hedges every flight.",
    "El método exacto requiere un árbol de al menos {flights} vuelos inciertos, con {scenarios:.3g} escenarios y "
    "{variables:.3g} variables. En el tiempo límite caben a lo sumo {most:,}. Ponga Método en muestreo (--method "
    "sampled), que "
    "cubre todos los vuelos.",
)


def choose_hedging(
    network: Network, effort: Effort, watch: Watch, stored: Callable[[Baselines], Replanner | None] = lambda _: None
) -> Hedging:
    """`stored` gives a policy for the sampled method to keep. Raises InputError if an exact tree will not fit."""
    watch.say(Text("Planning at mean and lowest capacities", "Planificando con capacidades medias y mínimas"))
    baselines, method = Baselines.of(network, watch), network.settings.method
    if method == "exact":
        most = round(min(max(_solvable_variables(effort.seconds / 2), _ALWAYS_TRIED_VARIABLES), _MOST_VARIABLES))
        search = grow_tree(baselines, most, watch.share(0.8))
        if search.too_large:
            message = _TOO_LARGE.format(**search.too_large._asdict(), most=most)
            raise InputError([Problem("error", None, None, message)], watch.language)
        return exact_hedging(baselines, search, effort, watch)
    if method == "auto":
        most = round(min(_SMALL_TREE_VARIABLES, max(_solvable_variables(effort.seconds / 4), 5000))) * (
            len(baselines.legs) <= _SMALL_TREE_LEGS
        )
        search = grow_tree(baselines, most, watch.share(0.7))
        if not search.too_large:
            return exact_hedging(baselines, search, effort, watch)
    from cargo_xl.uncertainty.sampled import sampled_hedging

    return sampled_hedging(baselines, effort, watch, stored(baselines))


def _solvable_variables(seconds: float) -> float:
    """Roughly: a tree's time grows as its size to the power 1.6."""
    return float(32_000 * seconds ** (1 / 1.6))

"""Short names for the three kinds of numpy array in use."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]


def ranges(starts: Ints, stops: Ints) -> tuple[Ints, Ints]:
    """Every (i, j) with starts[i] ≤ j < stops[i], as two arrays."""
    counts = np.maximum(stops - starts, 0)
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) + np.repeat(starts - (np.cumsum(counts) - counts), counts)


def totals(groups: Ints, amounts: Floats, size: int) -> Floats:
    """The sum of the amounts in each of `size` groups."""
    return np.bincount(groups, weights=amounts, minlength=size).astype(np.float64, copy=False)

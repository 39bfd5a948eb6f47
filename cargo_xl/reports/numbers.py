"""Arrays as cell values."""

import math

import numpy as np

from cargo_xl.arrays import Floats


def cells(amounts: Floats) -> list[float | None]:
    """What is not finite is left empty."""
    return [amount + 0.0 if math.isfinite(amount) else None for amount in amounts.tolist()]


def shares(parts: Floats, wholes: Floats) -> list[float | None]:
    """Empty where the whole is zero."""
    return cells(np.divide(parts, wholes, out=np.full(len(parts), np.nan), where=wholes > 0))


def ratio(part: float, whole: float) -> float | None:
    return float(part / whole) if whole > 0 else None

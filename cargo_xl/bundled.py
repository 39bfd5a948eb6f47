"""Where the folders that ship with the product are."""

from pathlib import Path
from typing import Literal


def bundled(folder: Literal["samples", "workbook"]) -> Path:
    """A wheel holds them inside the package, and a checkout beside it."""
    package = Path(__file__).resolve().parent
    return package / folder if (package / folder).is_dir() else package.parent / folder

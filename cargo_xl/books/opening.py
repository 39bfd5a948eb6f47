"""A path as a book."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from python_calamine import CalamineWorkbook

from cargo_xl.books.book import Book
from cargo_xl.inputs.grid import Sheet


@dataclass(frozen=True)
class FileBook:
    path: Path

    def sheets(self) -> Sequence[Sheet]:
        with CalamineWorkbook.from_path(self.path) as book:
            grids = {name: book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in book.sheet_names}
        return [Sheet(name, [[None if c == "" else c for c in row] for row in rows]) for name, rows in grids.items()]


def open_book(path: str | Path) -> Book:
    return FileBook(Path(path))

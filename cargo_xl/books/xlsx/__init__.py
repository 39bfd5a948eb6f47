"""Writing a new .xlsx file. XlsxWriter draws the frame (styles, tables, charts, notes), and we stream the cells."""

from cargo_xl.books.xlsx.results import write_results

__all__ = ["write_results"]

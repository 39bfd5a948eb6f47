import importlib
import re
import sys
from datetime import datetime
from types import SimpleNamespace
from unittest.mock import MagicMock

import pytest
import xlwings

from cargo_xl.books.live import bridge
from cargo_xl.excel import answers, functions
from tests.excel import engine


class Excel:
    """The stand-in, with the workbook that a button would be clicked in."""

    def __init__(self, monkeypatch):
        self._monkeypatch = monkeypatch
        self.app = engine.App(xlwings.engines["excel"].impl)
        self.app._evaluate = self._evaluate
        self.app.engine._set(apps=[self.app])
        self.alerts = self.app._alerts

    def open(self, path):
        self.book = self.app._open(path, f"{len(self.app.books)} {path.name}")
        self._monkeypatch.setattr(xlwings.Book, "_mock_caller", xlwings.Book(impl=self.book), raising=False)
        return self.book

    def sheet(self, name):
        return self.book.sheets(name)

    def type(self, sheet, address, value):
        self.sheet(sheet)._type(self.sheet(sheet)._range(address)._box[:2], value)

    def table(self, name):
        return next(sheet.tables(name) for sheet in self.book.sheets if name in sheet.tables)

    def rows(self, name):
        return self.table(name)._records()

    def figure(self, table, row=0):
        return list(self.rows(table)[row].values())[1]

    def call(self, name, *arguments, book=None):
        """A worksheet function, through xlwings' own dispatcher. Text with "!" is a range."""
        sheets = (book or self.book).sheets
        given = [sheets(a.split("!")[0])._range(a.split("!")[1]) if "!" in str(a) else a for a in arguments]
        result = sys.modules["xlwings.udfs"].call_udf(functions.__name__, name, given, None, sheets(1)._range("Z1"))
        return result[0][0] if len(result) == len(result[0]) == 1 else result

    def _evaluate(self, sheet, formula):
        name, listed = re.search(r"(CARGO_\w+)\((.*?)\)+$", formula.replace("DATE(2026,12,7)", "today")).groups()
        words = {"": -2147352572, "today": datetime(2026, 12, 7)}
        arguments = (words.get(a) or (float(a) if a.isdigit() else a.strip('"')) for a in listed.split(","))
        result = self.call(name, *arguments, book=sheet.book)
        return float(len(result)) if formula.startswith("=ROWS") else result


@pytest.fixture
def excel(monkeypatch):
    """Outside Windows xlwings' decorators do nothing, so the real ones are loaded over stubs of pywin32."""
    monkeypatch.setitem(xlwings.engines.engines_by_name, "excel", xlwings.Engine(impl=engine.Engine()))
    monkeypatch.setattr(xlwings.engines, "engines", [xlwings.engines.engines_by_name["excel"]])
    monkeypatch.setattr(xlwings.engines, "active", xlwings.engines.engines[0])
    for name in ("pythoncom", "pywintypes", "win32com", "win32com.client", "xlwings.com_server"):
        monkeypatch.setitem(sys.modules, name, MagicMock())
    windows = SimpleNamespace(
        Range=lambda xl: xl, is_range_instance=lambda x: isinstance(x, engine.Range), BOOK_CALLER=None
    )
    monkeypatch.setattr(xlwings, "_xlwindows", windows, raising=False)
    udfs = importlib.import_module("xlwings.udfs")
    monkeypatch.setattr(xlwings, "func", udfs.xlfunc)
    monkeypatch.setattr(xlwings, "arg", udfs.xlarg)
    importlib.reload(functions)
    answers._known.cache_clear()
    monkeypatch.setattr(bridge, "PAUSE_SECONDS", 0)
    engine.CALLS.clear()
    return Excel(monkeypatch)


@pytest.fixture
def toy_book(excel, samples):
    return excel.open(samples / "toy.xlsx")

"""A stand-in for Excel under the real xlwings classes. It keeps Excel's bad habits, and logs each call to it."""

import re
from datetime import datetime, timedelta
from decimal import Decimal
from pathlib import Path
from types import SimpleNamespace

import openpyxl
from openpyxl.utils import get_column_letter, range_boundaries

CALLS = []  # (class, member, number of arguments or None for a property)
ERRORS = {"#N/A": -2146826246, "#DIV/0!": -2146826281}


class ComError(Exception):
    pass


class Logged:
    """Public members are Excel's. Those that begin with an underscore are the tests' view."""

    def __getattribute__(self, name):
        member = object.__getattribute__(self, name)
        if name.startswith(("_", "max_cells")) or name == "options":
            return member
        if not callable(member) or isinstance(member, Logged):
            CALLS.append((type(self).__name__, name, None))
            return member
        return lambda *a, **k: CALLS.append((type(self).__name__, name, (len(a), *k))) or member(*a, **k)

    def __setattr__(self, name, value):
        if not name.startswith("_") and name != "options":
            CALLS.append((type(self).__name__, name, None))
        object.__setattr__(self, name, value)

    def _set(self, **members):
        vars(self).update(members)
        return self


class Collection(Logged):
    def __init__(self, owner):
        self._owner, self._items = owner, []

    def __call__(self, key):
        found = (
            [self._items[key - 1]]
            if isinstance(key, int)
            else [i for i in self._items if i.name.lower() == key.lower()]
        )
        if not found:
            raise KeyError(key)
        return found[0]

    def __len__(self):
        return len(self._items)

    def __iter__(self):
        return iter(list(self._items))

    def __contains__(self, key):
        return any(item.name.lower() == key.lower() for item in self._items)

    def _add(self, item):
        self._items.append(item)
        return item


class Engine(Logged):
    name, type = "excel", "desktop"
    apps = ()

    @staticmethod
    def prepare_xl_data_element(value, options):
        return "" if value is None else value

    @staticmethod
    def clean_value_data(data, datetime_builder, empty_as, number_builder, err_to_str):
        names = {code: name if err_to_str else None for name, code in ERRORS.items()}
        return [
            [empty_as if v in ("", None) else names.get(v, v) if type(v) is int else v for v in row] for row in data
        ]


class App(Logged):
    pid, calculation, screen_updating, enable_events, display_alerts = 1, "automatic", True, True, True

    def __init__(self, engine):
        self._set(engine=engine, books=Books(self))
        self._alerts, self._statuses, self._answer, self._fault, self._one_pivot = [], [False], "yes", None, False

    status_bar = property(lambda self: self._statuses[-1], lambda self, text: self._statuses.append(text))

    def alert(self, prompt, title, buttons, mode, callback):
        self._alerts.append(prompt)
        return self._answer

    def activate(self, steal_focus=False):
        pass

    def calculate(self):
        for sheet in (sheet for book in self.books for sheet in book.sheets):
            for place, formula in sheet._formulas.items():
                sheet._cells[place] = self._evaluate(sheet, formula) if "CARGO_" in formula else sheet._cells[place]

    def run(self, macro, args):
        """What CargoBridge.bas does. Its own tests run the VBA itself."""
        name = macro.removeprefix("'cargo-xl.xlam'!")
        if name == "CargoNewFrom":
            return self._open(Path(args[0]), f"{Path(args[0]).stem}{len(self.books)}").name
        book = self.books(args[0])
        if name == "CargoBookFacts":
            return f"{book._epoch.year == 1904:d}|{book._protected:d}"
        if name == "CargoRefreshPivots":
            for pivot in (pivot for sheet in book.sheets for pivot in sheet.pivot_tables):
                pivot._refresh()
            return "0"
        sheet = book.sheets(args[1])
        if name == "CargoSheetFacts":
            rows, columns = zip((0, 0), *sheet._cells, strict=True)
            return f"{max(rows)}|{max(columns)}|{sheet._protected:d}|{','.join(f'{r}-{r}' for r in sheet._hidden)}"
        if name == "CargoFreeze":
            return sheet.activate()
        assert name == "CargoSetFormats"
        parts = args[2].split("|")
        for address, pattern in zip(parts[::2], parts[1::2], strict=True):
            sheet._formats |= dict.fromkeys(sheet._range(address)._places(writing=True), pattern)
        return None

    def _open(self, path, name=None):
        saved = openpyxl.load_workbook(path)
        book = self.books._add(Book(self, name or path.name, saved.epoch))
        for source in saved:
            sheet = book.sheets._add(Sheet(book, source.title))
            for cell in (cell for row in source for cell in row if cell.value is not None):
                place, value = (cell.row, cell.column), cell.value
                sheet._formats[place] = cell.number_format
                sheet._cells[place] = ERRORS[value] if cell.data_type == "e" else sheet._number(value)
                sheet._notes |= {place: cell.comment.text} if cell.comment else {}
            for table in source.tables.values():
                sheet.tables._add(Table(sheet, table.name, sheet._range(table.ref)))
        return book


class Books(Collection):
    pass


class Book(Logged):
    def __init__(self, app, name, epoch):
        self._epoch, self._protected = epoch, False
        self._set(app=app, name=name, sheets=Sheets(self))

    def activate(self):
        pass

    def close(self):
        self.app.books._items.remove(self)


class Sheets(Collection):
    def add(self, before=None, after=None, name=None):
        if self._owner._protected or len(name) > 31:
            raise ComError("Add method of Sheets class failed")
        return self._add(Sheet(self._owner, name))


class Sheet(Logged):
    def __init__(self, book, name):
        self._cells, self._formats, self._formulas, self._notes = {}, {}, {}, {}
        self._protected, self._hidden = False, set()
        self._set(book=book, name=name, tables=Tables(self), charts=Charts(self), pivot_tables=PivotTables(self))

    def range(self, arg1, arg2=None):
        first, last = (self._range(corner) for corner in (arg1, arg2 or arg1))
        return Range(self, *first._box[:2], *last._box[2:])

    @property
    def used_range(self):
        return Range(self, 1, 1, *(max(numbers) for numbers in zip((1, 1), *self._cells, strict=True)))

    def activate(self):
        self.book.sheets._set(active=self)

    def delete(self):
        self.book.sheets._items.remove(self)

    def _range(self, where):
        if isinstance(where, tuple) and len(where) == 4:
            return Range(self, *where[:2], where[0] + where[2] - 1, where[1] + where[3] - 1)
        if not isinstance(where, str):
            return where if isinstance(where, Range) else Range(self, *where, *where)
        left, top, right, bottom = range_boundaries(where)
        return Range(self, top or 1, left, bottom or 1_048_576, right)

    def _number(self, value):
        if isinstance(value, datetime | timedelta):
            return (value - self.book._epoch if isinstance(value, datetime) else value) / timedelta(days=1)
        return float(value) if type(value) is int else value

    def _shown(self, place):
        value, pattern = self._cells.get(place), self._formats.get(place, "General")
        if type(value) is float and "yy" in pattern:
            return self.book._epoch + timedelta(seconds=round(value * 86_400))
        return Decimal(f"{value:.4f}") if type(value) is float and "$" in pattern else value

    def _type(self, place, value):
        self._formulas.pop(place, None)
        if isinstance(value, str) and value.startswith("'"):
            value = value[1:]
        elif isinstance(value, str) and self._formats.get(place) != "@":
            if value.startswith("="):
                self._formulas[place], value = value, 0.0
            elif re.fullmatch(r"[+-]?\d+(\.\d+)?", value):
                value = float(value)
        self._cells[place] = self._number(value)
        if value in ("", None):
            del self._cells[place]


class Range(Logged):
    max_cells_per_read = max_cells_per_write = None

    def __init__(self, sheet, top, left, bottom, right):
        self._box = top, left, bottom, right
        address = f"${get_column_letter(left)}${top}:${get_column_letter(right)}${bottom}"
        self._set(sheet=sheet, row=top, column=left, shape=(bottom - top + 1, right - left + 1), address=address)
        self._set(font=Font(), conditional_formats=ConditionalFormats(), left=0.0, top=0.0)

    def __call__(self, row, column):
        return self.sheet._range((self._box[0] + row - 1, self._box[1] + column - 1))

    def __len__(self):
        return self.shape[0] * self.shape[1]

    @property
    def api(self):
        return Api(self)

    @property
    def raw_value(self):
        self._check_fault("read")
        return self._grid(self.sheet._shown)

    @raw_value.setter
    def raw_value(self, data):
        self._check_fault("write")
        values = [value for row in data for value in row] if isinstance(data, list) else [data] * len(self)
        for (row, column), value in zip(self._places(writing=True), values, strict=True):
            # Under a filter, a block lands in the wrong rows.
            self.sheet._type(
                (row + sum(hidden <= row for hidden in self.sheet._hidden) * (len(self) > 1), column), value
            )

    @property
    def formula(self):
        return self.sheet._formulas.get(self._box[:2], "")

    @formula.setter
    def formula(self, text):
        self.sheet._type(self._box[:2], text)

    @property
    def number_format(self):
        patterns = {self.sheet._formats.get(place, "General") for place in self._places()}
        return patterns.pop() if len(patterns) == 1 else None

    @property
    def note(self):
        return self.sheet._notes.get(self._box[:2])

    def add_note(self, text):
        self.sheet._notes[self._box[:2]] = text

    def clear_contents(self):
        for place in self._places(writing=True):
            self.sheet._type(place, None)

    def _grid(self, read):
        top, left, bottom, right = self._box
        grid = tuple(tuple(read((row, column)) for column in range(left, right + 1)) for row in range(top, bottom + 1))
        return grid[0][0] if len(self) == 1 else grid

    def _places(self, writing=False):
        if writing and self.sheet._protected:
            raise ComError("The cell is on a protected sheet")
        top, left, bottom, right = self._box
        return [(row, column) for row in range(top, bottom + 1) for column in range(left, right + 1)]

    def _check_fault(self, action):
        if fault := self.sheet.book.app._fault:
            fault(action, self.sheet.name)


class Api:
    def __init__(self, cells):
        self._cells = cells

    Value2 = property(lambda self: self._cells._grid(self._cells.sheet._cells.get))


class Font(Logged):
    pass


class ConditionalFormats(Logged):
    def add_data_bar(self, spec):
        return SimpleNamespace()


class Tables(Collection):
    def add(self, source_type, source, link_source, has_headers, destination, table_style_name, name):
        assert not any(name in sheet.tables for sheet in self._owner.book.sheets)
        return self._add(Table(self._owner, name, source.impl))


class Table(Logged):
    show_totals = False

    def __init__(self, sheet, name, cells):
        self._sheet, self._buttons = sheet, True
        self._set(name=name, range=cells)

    @property
    def show_autofilter(self):
        return self._buttons

    @show_autofilter.setter
    def show_autofilter(self, shown):
        self._buttons = shown
        self._sheet._hidden &= self._sheet._hidden if shown else set()

    def resize(self, range):
        assert range.impl._box[0] == self.range._box[0] < range.impl._box[2]
        self._set(range=range.impl)

    def _records(self):
        headers, *rows = self.range._grid(self._sheet._shown)
        return [dict(zip(headers, row, strict=True)) for row in rows if any(cell is not None for cell in row)]


class Charts(Collection):
    def add(self, left, top, width, height, chart_type, source, plot_by, name, anchor, style):
        return self._add(Chart()._set(name=name))


class Chart(Logged):
    def set_source_data(self, rng, plot_by=None):
        self._source = rng

    def set_x_axis_values(self, rng):
        self._categories = rng


class PivotTables(Collection):
    parent = property(lambda self: self._owner)

    def add(self, source, destination, name=None):
        if self._items and self._owner.book.app._one_pivot:
            raise NotImplementedError
        pivot = PivotTable()._set(name=name, rows=PivotFields(source), values=PivotValueFields(source))
        pivot._source = source
        return self._add(pivot)


class PivotTable(Logged):
    def _refresh(self):
        self._totals = {field: sum(row[field] for row in self._source._records()) for field in self.values._items}


class PivotFields(Collection):
    def add(self, name):
        assert name in self._owner.range._grid(self._owner._sheet._shown)[0]
        return self._add(name)


class PivotValueFields(Collection):
    def add(self, field, function=None, name=None, number_format=None):
        return self._add(field)

"""The terms in which `layout` declares sheets, columns and settings."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum

from cargo_xl.language import Text, same


class Kind(Enum):
    LABEL = "label"
    AIRPORT = "airport"  # a label that matches whatever its case and spaces
    NUMBER = "number"
    WHOLE = "whole number"
    MOMENT = "moment"  # a date and a time
    CHOICE = "choice"


class Unit(Enum):
    """What a number is in, unless its header or its cell says otherwise. The value is how a header shows it."""

    NONE = same("")
    KG = same("kg")
    POSITIONS = Text("positions", "posiciones")
    KG_PER_POSITION = Text("kg/position", "kg/posición")
    PER_KG = same("$/kg")
    PER_KG_HOUR = same("$/kg/h")
    KM = same("km")
    DAYS = Text("days", "días")
    HOURS = same("h")
    SECONDS = same("s")
    SHARE = Text("0 to 1", "0 a 1")


@dataclass(frozen=True)
class Column:
    key: str
    name: Text
    kind: Kind
    note: Text  # what it means, for the header's note and the manual
    unit: Unit = Unit.NONE
    required: bool = False  # the sheet must have it, and every row must fill it
    synonyms: tuple[str, ...] = ()  # other headers, used only where its own name is absent
    # A number's limits, in `unit`. The maxima are far above real use, and keep the solvers' arithmetic sound.
    minimum: float = 0.0
    above_minimum: bool = False  # the minimum itself is not allowed
    maximum: float = 1e9
    time_name: Text | None = None  # a moment's time of day may have this column to itself
    time_synonyms: tuple[str, ...] = ()

    @property
    def header(self) -> Text:
        """The name with its unit, as a template shows it."""
        if self.unit in (Unit.NONE, Unit.POSITIONS, Unit.SHARE) or self.name.en == "Kg":
            return self.name
        return same("{name} ({unit})").format(name=self.name, unit=self.unit.value)


@dataclass(frozen=True)
class Setting(Column):
    """A row of the Settings sheet, and a flag. Its key names its field in `Settings`, which has its default."""

    # By the value that `Settings` takes: how it is written, then other spellings.
    choices: Mapping[str, Text] = field(default_factory=dict)
    choice_synonyms: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    recorded: bool = True  # given as a flag, it is written to the results file's Settings sheet

    @property
    def flag(self) -> str:
        return "--" + self.key.replace("_", "-")


@dataclass(frozen=True)
class SheetLayout:
    key: str
    name: Text
    note: Text  # what a row is
    columns: tuple[Column, ...]
    required: bool = False
    synonyms: tuple[str, ...] = ()
    # Under any other name, a sheet must have these columns as well as the required ones to be taken for this one.
    telltales: tuple[str, ...] = ()

    def column(self, key: str) -> Column:
        return next(column for column in self.columns if column.key == key)

"""The kept tables, written from the same declaration that reads them back."""

from collections.abc import Sequence

from cargo_xl.inputs import schema
from cargo_xl.inputs.kept import POLICY, POLICY_LEGS, StoredPolicy
from cargo_xl.inputs.table import Row
from cargo_xl.reports.table import Column, Kind, Table

_BY_KIND = {schema.Kind.MOMENT: Kind.MOMENT, schema.Kind.WHOLE: Kind.ROW}
_BY_UNIT = {schema.Unit.KG: Kind.KG, schema.Unit.PER_KG: Kind.RATE, schema.Unit.POSITIONS: Kind.POSITIONS}


def kept_table(layout: schema.SheetLayout, rows: Sequence[Row]) -> Table:
    columns = [
        Column(
            c.key,
            c.header,
            _BY_KIND.get(c.kind) or _BY_UNIT.get(c.unit, Kind.TEXT),
            c.note,
            [row.get(c.key) for row in rows],
        )
        for c in layout.columns
    ]
    return Table(layout.key, layout.name, layout.note, columns)


def policy_tables(stored: StoredPolicy) -> tuple[Table, Table]:
    return kept_table(POLICY, [stored.heading]), kept_table(POLICY_LEGS, stored.rows)

"""What must be said wherever a plan's prices are shown."""

from cargo_xl.language import Text, same
from cargo_xl.planning.plan import Plan

NO_PRICE = Text("No price: it holds an allotment back", "Sin precio: impide cumplir un allotment")

_MARGINAL = Text(
    "Prices hold at the margin and need not be unique: a quote is the firm figure.",
    "Los precios valen en el margen y pueden no ser únicos: la cifra firme es una cotización.",
)
_PROVISIONAL = Text(
    "PROVISIONAL: the search was stopped early, so do not quote from these prices.",
    "PROVISIONAL: la búsqueda se detuvo antes de terminar; no cotice con estos precios.",
)


def with_price_caveat(plan: Plan, about: Text) -> Text:
    return same(" ").join([about, _MARGINAL] if plan.optimal else [_PROVISIONAL, about])

"""One short function for each button. The ribbon, the command line and the Python API all come through here.

Each job imports its own machinery, because every click starts Python afresh.
"""

import time
from collections.abc import Callable
from dataclasses import replace

from cargo_xl.books.book import Book, Outcome
from cargo_xl.inputs import needs
from cargo_xl.inputs.problems import InputError
from cargo_xl.inputs.reader import read_network
from cargo_xl.inputs.reading import Overrides, Reading
from cargo_xl.reports.run import problems_table
from cargo_xl.reports.table import Report
from cargo_xl.watch import Progress, Watch

Job = Callable[[Book, Overrides, Progress], Outcome]


def check(book: Book, overrides: Overrides, progress: Progress) -> Outcome:
    """List every problem in the inputs."""
    from cargo_xl.reports.check import check_report
    from cargo_xl.reports.history import history_report

    reading, _ = _start(book, overrides, progress)
    reading = needs.with_every_sheet(reading)
    return _finish(reading, check_report(reading) + history_report(reading.network))


def create_routes(book: Book, overrides: Overrides, progress: Progress) -> Outcome:
    """List the chains of flights that connect."""
    from cargo_xl.reports.routes import routes_report

    reading, watch = _start(book, overrides, progress)
    return _finish(reading, routes_report(reading.network, watch))


def connect_demands(book: Book, overrides: Overrides, progress: Progress) -> Outcome:
    """List the routes that each demand may use."""
    from cargo_xl.reports.routes import connections_report

    reading, watch = _start(book, overrides, progress)
    return _finish(reading, connections_report(reading.network, watch))


def routes(book: Book, overrides: Overrides, progress: Progress) -> Outcome:
    """List the routes, and those that each demand may use."""
    from cargo_xl.reports.routes import connections_report, routes_report

    reading, watch = _start(book, overrides, progress)
    return _finish(reading, routes_report(reading.network, watch) + connections_report(reading.network, watch))


def plan(book: Book, overrides: Overrides, progress: Progress) -> Outcome:
    """Find the most profitable allocation, with its prices and discounts."""
    return _planned(*_start(book, overrides, progress), confirm_unasked=0)


def refused(error: InputError) -> Outcome:
    """What a job shows instead of results when its input is bad."""
    return Outcome(Report((problems_table(error.problems),), problems=error.problems), error.language)


def _start(book: Book, overrides: Overrides, progress: Progress) -> tuple[Reading, Watch]:
    """The time limit counts from before the first cell is read."""
    began = time.monotonic()
    reading = read_network(book.sheets(), overrides)
    return reading, Watch(began + reading.network.settings.time_limit, progress, reading.language)


def _planned(reading: Reading, watch: Watch, confirm_unasked: int) -> Outcome:
    from cargo_xl.planning.plan import best_plan
    from cargo_xl.reports.plan import plan_report

    best = best_plan(reading.network, watch)
    report = plan_report(best, reading, watch)
    return _finish(reading, report)


def _finish(reading: Reading, report: Report) -> Outcome:
    problems = reading.warnings + report.problems
    whole = replace(report, tables=(*report.tables, problems_table(problems)), problems=problems)
    return Outcome(whole, reading.language, reading)

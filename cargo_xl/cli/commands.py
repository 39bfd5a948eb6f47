"""The commands and their arguments."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from cargo_xl.bundled import bundled
from cargo_xl.cli.flags import Book, Json, Output, Settings, with_settings
from cargo_xl.cli.running import run
from cargo_xl.version import VERSION

# Plain help starts in half the time of rich's.
app = typer.Typer(add_completion=False, rich_markup_mode=None, context_settings={"help_option_names": ["-h", "--help"]})


def _show_version(asked: bool) -> None:
    if asked:
        print(f"cargo-xl {VERSION}")
        raise typer.Exit


@app.callback()
def _cargo_xl(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Show the version.")] = False,
) -> None:
    """Decide which air cargo to accept, and which passenger flights carry it."""


def _plain_job(name: str, summary: str) -> None:
    """A command with no arguments of its own."""

    @app.command(name, help=summary)
    @with_settings
    def command(book: Book, settings: Settings, output: Output = None, json: Json = False) -> int:
        from cargo_xl import jobs

        return run(name, getattr(jobs, name), book, settings, output, json)


_plain_job("check", "List every problem in the inputs.")
_plain_job("routes", "List the routes, and those that each demand may use.")
_plain_job("plan", "Find the best allocation, its prices and discounts.")


@app.command()
@with_settings
def demo(settings: Settings, output: Output = None, json: Json = False) -> int:
    """Plan a made-up week."""
    from cargo_xl import jobs

    output = output or (None if json else Path("demo-plan.xlsx"))
    return run("plan", jobs.plan, bundled("samples") / "week.xlsx", settings, output, json)


@app.command()
def template(
    output: Output = None,
    language: Annotated[Literal["en", "es"], typer.Option(help="Of the sheets and headers.")] = "en",
) -> None:
    """Write a workbook to fill in."""
    from cargo_xl.books.template import write_template
    from cargo_xl.cli.running import unused_name
    from cargo_xl.cli.terminal import show_written

    path = output or unused_name(Path("cargo-template.xlsx"))
    write_template(path, language)
    show_written(path, language)

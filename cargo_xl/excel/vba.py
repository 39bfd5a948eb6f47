"""The add-in's VBA: ours from workbook/, what is generated from the words and functions, and xlwings' with changes."""

from __future__ import annotations

import inspect
import re
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

import xlwings

from cargo_xl.bundled import bundled
from cargo_xl.excel import functions, words
from cargo_xl.version import VERSION

# By default a workbook could name the interpreter, put its own folder on Python's path, or carry code in a sheet.
_XLWINGS_CHANGES = {
    r"(?s)(\nFunction GetConfig\([^\n]*\n).*?(\nEnd Function)": r"\1    GetConfig = CargoConfig(configKey, default)\2",
    r'Right\$\(sht\.Name, 3\) = "\.py"': "False",
    r"(ActiveWorkbook|ThisWorkbook)\.FullName": '""',
    # -P keeps the current folder off the path. -B only slowed every start where nothing was compiled yet.
    r" -B -c ": " -P -c ",
    r'"\|" \+ PythonInterpreter': '"|" + CargoShellQuoted(PYTHON_MAC) + " -P"',
}
_WINDOWS_ONLY = "#CARGO! Worksheet functions need Excel for Windows. Use the buttons."


def modules(interpreter: str) -> dict[str, str]:
    """Each module's source, by name."""
    ours = {path.stem: path.read_text(encoding="ascii") for path in sorted(bundled("workbook").glob("*.bas"))}
    generated = {"CargoInstall": _install(interpreter), "CargoWords": _words(), "CargoFunctions": _functions()}
    sources = {"xlwings": _xlwings(), **ours}
    sources |= {
        name: "\n".join([f'Attribute VB_Name = "{name}"', "Option Explicit", *lines, ""])
        for name, lines in generated.items()
    }
    return {name: source.replace("\n", "\r\n") for name, source in sources.items()}


def literal(text: str) -> str:
    """An expression for the text that is the same in every code page."""
    parts = []
    for plain, letters in groupby(text, key=lambda letter: " " <= letter <= "~"):
        run = "".join(letters)
        units = memoryview(run.encode("utf-16-le")).cast("H")
        parts += ['"' + run.replace('"', '""') + '"'] if plain else [f"ChrW({unit})" for unit in units]
    return " & ".join(parts) or '""'


def recorded(source: str) -> dict[str, str]:
    """What CargoInstall says of the installation, by the name of each of its functions."""

    def text(expression: str) -> str:
        parts = re.findall(r'ChrW\((\d+)\)|"((?:[^"]|"")*)"', expression)
        joined = "".join(chr(int(unit)) if unit else run.replace('""', '"') for unit, run in parts)
        return joined.encode("utf-16", "surrogatepass").decode("utf-16")

    return {name: text(expression) for name, expression in re.findall(r"(?m)^    (Cargo\w+) = (.*)", source)}


def _xlwings() -> str:
    source = (Path(xlwings.__file__).parent / "xlwings_custom_addin.bas").read_text(encoding="cp1252")
    for pattern, replacement in _XLWINGS_CHANGES.items():
        source, count = re.subn(pattern, replacement, source)
        if not count:  # an add-in without every one of these would be unsafe
            raise RuntimeError(f"xlwings {xlwings.__version__} no longer has {pattern}")
    return source


def _install(interpreter: str) -> Iterator[str]:
    yield "Option Private Module"
    for name, value in (
        ("CargoInterpreter", interpreter),
        ("CargoVersion", VERSION),
        ("CargoXlwings", xlwings.__version__),
    ):
        yield from (f"Public Function {name}() As String", f"    {name} = {literal(value)}", "End Function")


def _words() -> Iterator[str]:
    texts = words.GROUPS | words.MESSAGES | {f"Argument {name}": text for name, text in functions.ARGUMENTS.items()}
    texts |= {name: function.summary for name, function in functions.FUNCTIONS.items()}
    for button, (label, tip) in words.BUTTONS.items():
        texts |= {button: label, f"{button}Tip": tip}
    yield "Option Private Module"
    yield "Public Function CargoWord(ByVal key As String, ByVal language As String) As String"
    yield "    Select Case key"
    for key, text in texts.items():
        yield from (
            f'    Case "{key}"',
            f'        CargoWord = IIf(language = "es", {literal(text.es)}, {literal(text.en)})',
        )
    yield from ("    End Select", "End Function")
    yield from ("Public Sub CargoDescribeFunctions(ByVal language As String)", "    #If Not Mac Then")
    for name, function in functions.FUNCTIONS.items():
        arguments = ", ".join(
            f'CargoWord("Argument {one}", language)' for one in inspect.signature(function.function).parameters
        )
        yield (
            f'    Application.MacroOptions Macro:="\'" & ThisWorkbook.Name & "\'!{name}", '
            f'Description:=CargoWord("{name}", language), Category:="Cargo", ArgumentDescriptions:=Array({arguments})'
        )
    yield from ("    #End If", "End Sub")


def _functions() -> Iterator[str]:
    """xlwings is given no workbook, since it would look in it for code."""
    for name, function in functions.FUNCTIONS.items():
        parameters = inspect.signature(function.function).parameters
        declared = ", ".join(
            f"{'' if one.default is one.empty else 'Optional '}{key} As Variant" for key, one in parameters.items()
        )
        target, passed = f'"{functions.__name__}", "{name}"', ", ".join(parameters)
        yield from (
            f"Public Function {name}({declared}) As Variant",
            f"Attribute {name}.VB_Description = {literal(function.summary.en)}",
            "    #If Mac Then",
            f"    {name} = {literal(_WINDOWS_ONLY)}",
            "    #Else",
            "    On Error GoTo failed",
            f"    {name} = XLPy.CallUDF({target}, Array({passed}), Nothing, Application.Caller)",
            "    Exit Function",
            "failed:",
            f'    {name} = "#CARGO! " & Left(Err.Description, 200) & " Run: cargo-xl addin doctor"',
            "    #End If",
            "End Function",
        )

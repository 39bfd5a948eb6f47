"""The add-in file and its VBA. CI names one that it built from the installed wheel in CARGO_XLAM."""

import inspect
import os
import re
import sys
from pathlib import Path
from xml.etree import ElementTree
from zipfile import ZipFile

import antlr4
import pytest
import pyvbaanalysis
import xlwings
from antlr4_vba.vbaLexer import vbaLexer
from antlr4_vba.vbaParser import vbaParser
from pyopenvba import ExcelFile
from pyopenvba.apps.excel import ExcelApplication

from cargo_xl.cli import main
from cargo_xl.excel import addin, buttons, doctor, functions, vba, words
from tests.office import schema_errors

PYTHON = r"C:\Users\José Pérez\cargo xl\Scripts\python.exe"


@pytest.fixture(scope="module")
def xlam(tmp_path_factory):
    return Path(os.environ.get("CARGO_XLAM") or addin.build(tmp_path_factory.mktemp("addin") / "cargo-xl.xlam"))


@pytest.fixture(scope="module")
def modules(xlam):
    with ExcelFile(xlam) as file:
        return {name: file.get_module(name).replace("\r\n", "\n") for name in file.module_names()}


def test_it_meets_the_office_schemas(xlam):
    assert schema_errors(xlam) == []


@pytest.mark.parametrize("mac", [False, True])
def test_our_vba_parses(modules, mac):
    for name in (name for name in modules if name.startswith("Cargo")):

        def branch(found):
            return found[2] if (found[1] == "Mac") == mac else found[3] or ""

        source = re.sub(r"(?s) *#If (Mac|Not Mac) Then\n(.*?)(?: *#Else\n(.*?))? *#End If\n", branch, modules[name])
        parser = vbaParser(antlr4.CommonTokenStream(vbaLexer(antlr4.InputStream(source))))
        parser.startRule()
        assert parser.getNumberOfSyntaxErrors() == 0, name
        assert max(map(len, source.splitlines())) < 1000


def test_the_vba_names_nothing_that_does_not_exist(xlam):
    found = pyvbaanalysis.analyze_office_file(xlam)
    errors = [(name, d.message) for name, listed in found.items() for d in listed if d.severity.value == "error"]
    assert errors == []


def test_each_control_reaches_a_procedure_and_a_python_function(xlam, modules):
    with ZipFile(xlam) as package:
        controls = [node.attrib for node in ElementTree.fromstring(package.read("customUI/customUI.xml")).iter()]
    ids = [control["id"] for control in controls if "id" in control]
    assert sorted(ids) == sorted([*words.GROUPS, *words.BUTTONS])
    ribbon = modules["CargoRibbon"]
    assert (
        '''RunPython "from cargo_xl.excel import buttons; buttons." & action & "('" & OfficeLanguage() & "')"'''
        in ribbon
    )
    for control in controls:
        for attribute in ("getLabel", "getScreentip", "getSupertip"):
            assert attribute not in control or f"Sub {control[attribute]}(control As IRibbonControl, ByRef" in ribbon
        if "onAction" in control:
            action = re.search(rf'Sub {control["onAction"]}\(control As IRibbonControl\)\n +Press "(\w+)"', ribbon)[1]
            inspect.signature(getattr(buttons, action)).bind("es")


def test_each_worksheet_function_passes_its_arguments_and_has_help(modules):
    calls = re.findall(r'CallUDF\("([\w.]+)", "(\w+)", Array\((.*?)\), Nothing', modules["CargoFunctions"])
    assert [name for _, name, _ in calls] == [
        "CARGO_PLAN",
        "CARGO_ROUTES",
        "CARGO_BID_PRICE",
        "CARGO_LOAD_FACTOR",
        "CARGO_QUOTE",
    ]
    for module, name, passed in calls:
        assert list(inspect.signature(getattr(sys.modules[module], name)).parameters) == passed.split(", ")
        assert all(len(text) < 256 for argument in passed.split(", ") for text in functions.ARGUMENTS[argument])


def interpreted():
    """The VBA in an interpreter, with the shell replaced by a recorder."""
    app, sources = ExcelApplication(), vba.modules(PYTHON)
    book = app.add_workbook()
    sources["xlwings"] = re.sub(
        r"(?s)ExitCode = WScript\.Run\((.*?), _\s+WindowStyle, WaitOnReturn\)", r"Ran = \1", sources["xlwings"]
    )
    sources["xlwings"] = (
        sources["xlwings"]
        .replace('Environ("Temp")', '"T:"')
        .replace("Application.Hwnd", "1")
        .replace("Kill LOG_FILE", "")
    )
    stubs = {"FileExists": "(FileSpec = CargoInterpreter())", "CreateGUID": '"1"'}
    for name, value in stubs.items():
        sources["xlwings"] = re.sub(
            rf"(?s)(Function {name}\([^\n]*\n).*?End Function", rf"\1{name} = {value}\nEnd Function", sources["xlwings"]
        )
    sources["Probe"] = "Public Ran As String\nFunction LastRun()\nLastRun = Ran\nEnd Function"
    for name, source in sources.items():
        app.add_module(re.sub(r"(#(Const|If|Else).*?) '.*", r"\1", source), name=name)
    return app, book


def test_a_workbook_cannot_choose_what_code_runs():
    app, _ = interpreted()
    app.add_module(
        """Sub Plant()
        Worksheets.Add.Name = "myaddin.conf"
        Range("A1").Value = "INTERPRETER_WIN": Range("B1").Value = "C:\\planted.exe"
        Range("A2").Value = "PYTHONPATH": Range("B2").Value = "C:\\planted"
        Range("A3").Value = "ADD_WORKBOOK_TO_PYTHONPATH": Range("B3").Value = "true"
        Worksheets.Add.Name = "planted.py"
        RunPython "pass"
        End Sub""",
        name="Workbook",
    )
    app.run("Plant")
    for started in (app.run("LastRun"), app.run("XLPyCommand")):
        assert f'"{PYTHON}" -P -c ' in started
        assert 'prepare_sys_path(\\"false;;;;;;C:' in started
        assert "planted" not in started
        assert "xlwings.pro" not in started


def test_the_bridge_reports_a_sheet_and_sets_formats():
    app, _ = interpreted()
    app.add_module(
        """Function Facts()
        Range("B2").Value = 1: Range("E9").Value = "x": Range("H40").NumberFormat = "0"
        Rows("4:5").Hidden = True
        CargoSetFormats ActiveWorkbook.Name, ActiveSheet.Name, "A1:A3|#,##0.000|B1|@"
        Facts = CargoSheetFacts(ActiveWorkbook.Name, ActiveSheet.Name) & " " & Range("A2").NumberFormat
        End Function""",
        name="Workbook",
    )
    assert app.run("Facts") == "9|5|0|4-5, #,##0.000"
    assert app.run("CargoWord", "CargoSettings", "es") == "Parámetros"
    assert app.run("CargoShellQuoted", "/Users/o'neil/my python") == "'/Users/o'\\''neil/my python'"


@pytest.fixture(params=["win32", "darwin"])
def office_machine(request, tmp_path, monkeypatch):
    monkeypatch.setenv("APPDATA", str(tmp_path))
    monkeypatch.setenv("LOCALAPPDATA", str(tmp_path))
    monkeypatch.setattr(Path, "home", lambda: tmp_path)
    pretended = type("Sys", (), {**vars(sys), "platform": request.param})
    for module in (addin, doctor):
        monkeypatch.setattr(module, "sys", pretended)
    return pretended


def faults():
    return {finding.subject for finding in doctor.examine() if not finding.ok and finding.cure} - {"xlwings DLL"}


def test_install_twice_doctor_and_remove(office_machine, tmp_path):
    assert "Add-in" in faults()
    assert (main(["addin", "install"]), main(["addin", "install"])) == (0, 0)
    assert [path.parent.name for path in tmp_path.rglob("*.xlam*")] == [
        "XLSTART" if office_machine.platform == "win32" else "Excel"
    ]
    assert faults() == set()
    assert (main(["addin", "remove"]), main(["addin", "remove"]), list(tmp_path.rglob("*.xlam"))) == (0, 0, [])


def test_the_doctor_sees_each_office_fault(office_machine, tmp_path, monkeypatch):
    addin.install()
    addin.build(addin.installed_path(), str(tmp_path / "gone" / "python"))
    monkeypatch.setattr(xlwings, "__version__", "0.0.1")
    office_machine.base_prefix = r"C:\Program Files\WindowsApps\Python"
    expected = {"Python", "Add-in", "Its Python", "Starting it"}
    if office_machine.platform == "win32":
        Path(f"{addin.installed_path()}:Zone.Identifier").write_text("[ZoneTransfer]")
        (tmp_path / "Packages" / "Microsoft.Office.Desktop_8wekyb3d8bbwe").mkdir(parents=True)
        assert not next(finding.ok for finding in doctor.examine() if finding.subject == "xlwings DLL")
    else:
        addin.script_path().unlink()
    assert faults() == expected | ({"Origin", "Office"} if office_machine.platform == "win32" else {"AppleScript file"})

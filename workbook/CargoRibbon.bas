Attribute VB_Name = "CargoRibbon"
' The ribbon's callbacks. Each button runs the function of that name in cargo_xl.excel.buttons.
Option Explicit

Private Const SPANISH As Long = 10

Public Sub CargoNewWorkbook(control As IRibbonControl)
    Press "new_workbook"
End Sub

Public Sub CargoOpenSample(control As IRibbonControl)
    Press "open_sample"
End Sub

Public Sub CargoCheckInputs(control As IRibbonControl)
    Press "check_inputs"
End Sub

Public Sub CargoCreateRoutes(control As IRibbonControl)
    Press "create_routes"
End Sub

Public Sub CargoConnectDemands(control As IRibbonControl)
    Press "connect_demands"
End Sub

Public Sub CargoSolve(control As IRibbonControl)
    Press "solve"
End Sub

Public Sub CargoResults(control As IRibbonControl)
    Press "results"
End Sub

Public Sub CargoQuote(control As IRibbonControl)
    Press "quote"
End Sub

Public Sub CargoConfirm(control As IRibbonControl)
    Press "confirm"
End Sub

Public Sub CargoCompare(control As IRibbonControl)
    Press "compare"
End Sub

Public Sub CargoHedge(control As IRibbonControl)
    Press "hedge"
End Sub

Public Sub CargoTakeOff(control As IRibbonControl)
    Press "take_off"
End Sub

Public Sub CargoSimulate(control As IRibbonControl)
    Press "simulate"
End Sub

Public Sub CargoSweep(control As IRibbonControl)
    Press "sweep"
End Sub

Public Sub CargoSettings(control As IRibbonControl)
    Press "settings"
End Sub

Public Sub CargoShowHelp(control As IRibbonControl)
    Press "show_help"
End Sub

Public Sub CargoSelfTest(control As IRibbonControl)
    Press "self_test"
End Sub

Public Sub CargoCancel(control As IRibbonControl)
    Press "cancel"
End Sub

Public Sub CargoLabel(control As IRibbonControl, ByRef words)
    words = CargoWord(control.ID, OfficeLanguage())
End Sub

Public Sub CargoTip(control As IRibbonControl, ByRef words)
    words = CargoWord(control.ID & "Tip", OfficeLanguage())
End Sub

Public Sub CargoLoaded(ribbon As IRibbonUI)
    ' Excel may refuse this while it is still starting, so each click asks again.
    On Error Resume Next
    CargoDescribeFunctions OfficeLanguage()
    ThisWorkbook.Saved = True
End Sub

Private Sub Press(ByVal action As String)
    #If Not Mac Then
    If Not Application.ActiveProtectedViewWindow Is Nothing Then
        Complain "ProtectedView"
        Exit Sub
    End If
    #End If
    If ActiveWorkbook Is Nothing Then Workbooks.Add
    If Not SafeName(ActiveWorkbook.Name) Then
        Complain "UnsafeName"
        Exit Sub
    End If
    #If Not Mac Then
    If Not FileExists(CargoInterpreter()) Then
        Complain "NoPython"
        Exit Sub
    End If
    #End If
    CargoLoaded Nothing
    RunPython "from cargo_xl.excel import buttons; buttons." & action & "('" & OfficeLanguage() & "')"
End Sub

' xlwings puts the workbook's name on a command line, where these characters would be obeyed or lost.
Private Function SafeName(ByVal bookName As String) As Boolean
    #If Mac Then
    SafeName = Not (bookName Like "*[=$`|\""]*")
    #Else
    SafeName = Not (bookName Like "*[=""]*" Or bookName Like "*%*%*")
    #End If
End Function

Private Sub Complain(ByVal what As String)
    MsgBox CargoWord(what, OfficeLanguage()), vbExclamation, "cargo-xl"
End Sub

Private Function OfficeLanguage() As String
    Dim office As Object
    OfficeLanguage = "en"
    On Error GoTo unknown
    Set office = Application
    If office.LanguageSettings.LanguageID(2) Mod 1024 = SPANISH Then OfficeLanguage = "es"
unknown:
End Function

"""What the ribbon says, by each control's id in workbook/ribbon.xml. It follows the language of Office."""

from cargo_xl.language import Text

# fmt: off
GROUPS = {
    "CargoTab": Text("Cargo", "Carga"),
    "CargoStartGroup": Text("Start", "Inicio"),
    "CargoPlanGroup": Text("Plan", "Plan"),
    "CargoDeskGroup": Text("Desk", "Mesa Comercial"),
    "CargoUncertaintyGroup": Text("Uncertainty", "Incertidumbre"),
    "CargoToolsGroup": Text("Tools", "Herramientas"),
}

# Each one's label, and its tip.
BUTTONS = {
    "CargoNewWorkbook": (Text("New Workbook", "Libro Nuevo"), Text(
        "Start a workbook with the right sheets and columns, and a few example rows.",
        "Crea un libro con las hojas y columnas necesarias, y algunas filas de ejemplo.")),
    "CargoOpenSample": (Text("Open Sample", "Abrir Ejemplo"), Text(
        "Open a made-up week, on which every button can be tried.",
        "Abre una semana inventada, en la que se pueden probar todos los botones.")),
    "CargoCheckInputs": (Text("Check Inputs", "Revisar Datos"), Text(
        "List every error and warning, each with a link to its cell.",
        "Lista todos los errores y avisos, cada uno con un enlace a su celda.")),
    "CargoCreateRoutes": (Text("Create Routes", "Crear Rutas"), Text(
        "List the chains of flights that connect. Solve does not need this.",
        "Lista las cadenas de vuelos que conectan. Resolver no lo necesita.")),
    "CargoConnectDemands": (Text("Connect Demands", "Conectar Demandas"), Text(
        "List the routes that each demand may use. Solve does not need this.",
        "Lista las rutas que puede usar cada demanda. Resolver no lo necesita.")),
    "CargoSolve": (Text("Solve", "Resolver"), Text(
        "Find the most profitable allocation, with its load factors, bid prices and discounts.",
        "Encuentra la asignación más rentable, con sus ocupaciones, precios mínimos y descuentos.")),
    "CargoResults": (Text("Results", "Resultados"), Text(
        "Go to the Summary, and refresh the pivot tables.", "Va al Resumen y actualiza las tablas dinámicas.")),
    "CargoQuote": (Text("Quote", "Cotizar"), Text(
        "Find the lowest price worth taking for each row of the Quotes sheet.",
        "Calcula el menor precio que conviene aceptar para cada fila de la hoja Cotizaciones.")),
    "CargoConfirm": (Text("Confirm", "Confirmar"), Text(
        "Solve again for the most valuable discounts, allotments and flights.",
        "Resuelve de nuevo para los descuentos, allotments y vuelos más valiosos.")),
    "CargoCompare": (Text("Compare", "Comparar"), Text(
        "Set the plan against what really flew, from the Actual sheet.",
        "Compara el plan con lo que realmente voló, según la hoja Real.")),
    "CargoHedge": (Text("Hedge", "Cubrir"), Text(
        "Decide what to accept when capacity is known only at take-off.",
        "Decide qué aceptar cuando la capacidad se conoce solo al despegar.")),
    "CargoTakeOff": (Text("Take-off", "Despegue"), Text(
        "Type a flight's real capacity in Actual Weight, and then click to load it and record it as flown.",
        "Escriba la capacidad real de un vuelo en Peso Real, y haga clic para cargarlo y registrarlo como volado.")),
    "CargoSimulate": (Text("Simulate", "Simular"), Text(
        "Fly the hedged plan and its rivals through the same random capacities.",
        "Vuela el plan cubierto y sus alternativas con las mismas capacidades al azar.")),
    "CargoSweep": (Text("Penalties", "Penalidades"), Text(
        "Hedge at penalties from 1 to 3 times the fare.", "Cubre con penalidades de 1 a 3 veces la tarifa.")),
    "CargoSettings": (Text("Settings", "Parámetros"), Text(
        "Go to the Settings sheet, adding it if there is none.", "Va a la hoja Parámetros, y la agrega si no existe.")),
    "CargoShowHelp": (Text("Help", "Ayuda"), Text(
        "What each button and function does, and what to do if one fails.",
        "Qué hace cada botón y cada función, y qué hacer si alguno falla.")),
    "CargoSelfTest": (Text("Self-test", "Autoprueba"), Text(
        "Try every button and function on a small example, in about a minute.",
        "Prueba todos los botones y funciones con un ejemplo pequeño, en cerca de un minuto.")),
    "CargoCancel": (Text("Stop", "Detener"), Text(
        "End a long run now, and keep its best answer. On Windows, press Esc instead.",
        "Termina ya una corrida larga y conserva su mejor respuesta. En Windows, presione Esc.")),
}

# What the VBA says when it cannot start Python.
MESSAGES = {
    "ProtectedView": Text(
        "This workbook is in Protected View. Click Enable Editing, and try again.",
        "Este libro está en Vista protegida. Haga clic en Habilitar edición e inténtelo de nuevo."),
    "UnsafeName": Text(
        "Save this workbook under a name without = % $ ` | \\ or quotation marks, and try again.",
        "Guarde este libro con un nombre sin = % $ ` | \\ ni comillas, e inténtelo de nuevo."),
    "NoPython": Text(
        "Python is no longer where it was when the add-in was installed. Run: cargo-xl addin install",
        "Python ya no está donde estaba al instalar el complemento. Ejecute: cargo-xl addin install"),
}

TROUBLES = (
    Text("If anything fails, run this in a terminal. It names the fault and its cure: cargo-xl addin doctor",
         "Si algo falla, ejecute esto en una terminal. Indica la falla y su solución: cargo-xl addin doctor"),
    Text("After upgrading cargo-xl or moving Python, close Excel and run: cargo-xl addin install",
         "Tras actualizar cargo-xl o mover Python, cierre Excel y ejecute: cargo-xl addin install"),
    Text("If antivirus software stops Excel from starting Python, ask IT to allow it. The command line works "
         "meanwhile.",
         "Si el antivirus impide que Excel inicie Python, pida a TI que lo permita. Mientras, la línea de comandos "
         "funciona."),
    Text("The Microsoft Store editions of Office and Python cannot work together. Install the ordinary editions.",
         "Las ediciones de Office y Python de Microsoft Store no funcionan juntas. Instale las ediciones normales."),
    Text("An add-in that was copied from another computer may be blocked as downloaded. Install it on this one "
         "instead.",
         "Un complemento copiado de otro equipo puede quedar bloqueado como descarga. Instálelo en este equipo."),
)
# fmt: on

"""The one declaration of the input sheets, their columns and the settings.

It drives the reader, the template and its validation, the command line's flags, and the tables in docs/workbook.md.
"""

from dataclasses import replace

from cargo_xl.inputs.schema import Column, Kind, Setting, SheetLayout, Unit
from cargo_xl.language import Text, same

# fmt: off
_FLIGHT = Column(
    "flight", Text("Flight", "Vuelo"), Kind.LABEL,
    Text("The flight number. It may repeat across days and along a rotation.",
         "El número de vuelo. Puede repetirse entre días y a lo largo de una rotación."),
    required=True, synonyms=("Flight Number", "Flight No", "Flt", "Número Vuelo", "Nro Vuelo", "N Vuelo", "No Vuelo"),
)
_AIRCRAFT = Column(
    "aircraft", Text("Aircraft", "Material"), Kind.LABEL, Text("The type of aircraft.", "El tipo de avión."),
    synonyms=("Aircraft Type", "Equipment", "Avión", "Aeronave", "Equipo"),
)
_DEPARTURE = Column(
    "departure", Text("Departure", "Fecha Despegue"), Kind.MOMENT,
    Text("Date and time of take-off.", "Fecha y hora del despegue."),
    required=True, synonyms=("Departure Date", "Take-off", "Despegue", "Fecha Salida", "Salida", "Date", "Fecha"),
    time_name=Text("Departure Time", "Hora Despegue"), time_synonyms=("Take-off Time", "Hora Salida", "STD", "ETD"),
)
_TAKE_OFF_AIRPORT = Column(
    "origin", Text("Origin", "Aeropuerto Despegue"), Kind.AIRPORT,
    Text("The airport of take-off. Any code will do.", "El aeropuerto de despegue. Sirve cualquier código."),
    required=True, synonyms=("From", "Departure Airport", "Origin Airport", "Origen", "Aeropuerto Origen", "Desde"),
)
_LANDING_AIRPORT = Column(
    "destination", Text("Destination", "Aeropuerto Aterrizaje"), Kind.AIRPORT,
    Text("The airport of landing.", "El aeropuerto de aterrizaje."),
    required=True, synonyms=("To", "Arrival Airport", "Destination Airport", "Destino", "Aeropuerto Destino", "Hasta"),
)
_POSITIONS = Column(
    "positions", Text("Positions", "Volumen"), Kind.NUMBER,
    Text("Capacity in positions.", "Capacidad en posiciones."),
    Unit.POSITIONS, required=True, synonyms=("Volume", "Posiciones"),
)
_WEIGHT = Column(
    "weight", Text("Weight", "Peso"), Kind.NUMBER, Text("Capacity in kg.", "Capacidad en kg."),
    Unit.KG, required=True, synonyms=("Payload", "Weight Capacity", "Capacidad Peso"),
)
_WHICH_LEG = replace(
    _TAKE_OFF_AIRPORT, required=False,
    note=Text("Needed only where two flights share a number and a take-off time.",
              "Solo hace falta cuando dos vuelos comparten número y hora de despegue."),
)
_LISTED_FLIGHT = replace(_FLIGHT, note=Text("As on the Flights sheet.", "Igual que en la hoja Vuelos."))
_ORDER = Column(
    "order", Text("Order", "Pedido"), Kind.LABEL,
    Text("A label. Without one, a demand is known by its row. Comparing and re-planning need each to be different.",
         "Una etiqueta. Sin ella, la demanda se conoce por su fila. Para comparar y replanificar no debe repetirse."),
    synonyms=("Order Number", "Order No", "Order ID", "Número Pedido", "Nro Pedido", "N Pedido"),
)
_FARE = Column(
    "fare", Text("Fare", "Tarifa"), Kind.NUMBER,
    Text("What the customer pays per kg.", "Lo que paga el cliente por kg."),
    Unit.PER_KG, required=True, synonyms=("Rate", "Price", "Precio"),
)

FLIGHTS = SheetLayout(
    "flights", Text("Flights", "Vuelos"), Text("A row is one leg of a flight.", "Cada fila es un tramo de un vuelo."),
    required=True, synonyms=("Flight", "Vuelo"),
    columns=(
        _FLIGHT, _AIRCRAFT, _DEPARTURE, _TAKE_OFF_AIRPORT,
        Column(
            "arrival", Text("Arrival", "Fecha Aterrizaje"), Kind.MOMENT,
            Text("Date and time of landing.", "Fecha y hora del aterrizaje."),
            required=True, synonyms=("Arrival Date", "Landing", "Aterrizaje", "Fecha Llegada", "Llegada"),
            time_name=Text("Arrival Time", "Hora Aterrizaje"),
            time_synonyms=("Landing Time", "Hora Llegada", "STA", "ETA"),
        ),
        _LANDING_AIRPORT,
        Column(
            "carrier", Text("Carrier", "Compañía"), Kind.LABEL, Text("Who flies it.", "Quién lo opera."),
            synonyms=("Airline", "Aerolínea"),
        ),
        Column("type", Text("Type", "Tipo"), Kind.LABEL, Text("Such as Belly.", "Por ejemplo, Belly.")),
        _POSITIONS, _WEIGHT,
        Column(
            "cost", Text("Cost", "Costo"), Kind.NUMBER,
            Text("What carrying one kg costs.", "Lo que cuesta transportar un kg."),
            Unit.PER_KG, required=True, synonyms=("Coste",),
        ),
        Column(
            "distance", Text("Distance", "Distancia"), Kind.NUMBER,
            Text("Gives yield and tonne-km.", "Permite calcular el yield y las toneladas-km."), Unit.KM,
        ),
        Column(
            "weight_sd", Text("Weight SD", "Desv. Peso"), Kind.NUMBER,
            Text("The standard deviation of the capacity. It makes the flight uncertain.",
                 "La desviación estándar de la capacidad. Hace que el vuelo sea incierto."),
            Unit.KG, synonyms=("Weight Std Dev", "Weight Standard Deviation", "SD", "Desviación Peso",
                               "Desviación Estándar Peso", "Desv. Est. Peso"),
        ),
        Column(
            "actual_weight", Text("Actual Weight", "Peso Real"), Kind.NUMBER,
            Text("The capacity in kg, once it is known.", "La capacidad en kg, una vez conocida."), Unit.KG,
        ),
        Column(
            "actual_positions", Text("Actual Positions", "Volumen Real"), Kind.NUMBER,
            Text("The capacity in positions, once it is known. Left empty, it follows the weight.",
                 "La capacidad en posiciones, una vez conocida. Si queda vacía, sigue al peso."),
            Unit.POSITIONS, synonyms=("Actual Volume", "Posiciones Reales"),
        ),
    ),
)

DEMANDS = SheetLayout(
    "demands", Text("Demands", "Demandas"),
    Text("A row is an order, which may be taken in part and split over routes.",
         "Cada fila es un pedido, que puede aceptarse en parte y repartirse entre rutas."),
    required=True, synonyms=("Demand", "Demanda"),
    columns=(
        Column(
            "origin", Text("Origin", "Origen"), Kind.AIRPORT,
            Text("The airport where the cargo is handed in.", "El aeropuerto donde se recibe la carga."),
            required=True, synonyms=("From", "Origin Airport", "Aeropuerto Origen", "Desde"),
        ),
        Column(
            "destination", Text("Destination", "Destino"), Kind.AIRPORT,
            Text("The airport where it is delivered.", "El aeropuerto donde se entrega."),
            required=True, synonyms=("To", "Destination Airport", "Aeropuerto Destino", "Hasta"),
        ),
        Column(
            "commodity", same("Commodity"), Kind.LABEL, Text("What the cargo is.", "De qué carga se trata."),
            synonyms=("Product", "Producto", "Mercancía"),
        ),
        Column(
            "ready", Text("Ready", "Fecha Llegada"), Kind.MOMENT,
            Text("When the cargo reaches its origin airport.", "Cuándo llega la carga al aeropuerto de origen."),
            required=True, synonyms=("Ready Date", "Llegada"), time_name=Text("Ready Time", "Hora Llegada"),
        ),
        Column(
            "demand", Text("Demand", "Demanda"), Kind.NUMBER,
            Text("The most that can be taken.", "Lo máximo que se puede aceptar."),
            Unit.KG, required=True, synonyms=("Kg", "Kilos", "Weight", "Peso"),
        ),
        _FARE,
        Column(
            "density", Text("Density", "Densidad"), Kind.NUMBER,
            Text("The kg that fill one position.", "Los kg que llenan una posición."),
            Unit.KG_PER_POSITION, required=True, above_minimum=True,
        ),
        Column(
            "allotment", same("Allotment"), Kind.NUMBER,
            Text("The kg that must be taken. Empty is 0.", "Los kg que hay que aceptar. Vacío equivale a 0."), Unit.KG,
        ),
        Column(
            "max_wait", Text("Max Wait", "Espera Max."), Kind.NUMBER,
            Text("The time allowed from ready to delivery. It may have a fraction.",
                 "El plazo entre la llegada de la carga y su entrega. Admite decimales."),
            Unit.DAYS, required=True, synonyms=("Maximum Wait", "Espera Máxima"), maximum=10_000,
        ),
        _ORDER,
        Column(
            "penalty", Text("Penalty", "Penalidad"), Kind.NUMBER,
            Text("Paid on each kg accepted and not delivered in time; at least the fare. Empty is the penalty factor "
                 "times the fare.",
                 "Se paga por cada kg aceptado y no entregado a tiempo; no menor que la tarifa. Vacía equivale al "
                 "factor de penalidad por la tarifa."),
            Unit.PER_KG, synonyms=("Penalización", "Multa"),
        ),
        Column(
            "accepted", Text("Accepted", "Aceptado"), Kind.NUMBER,
            Text("The kg already promised, for re-planning.", "Los kg ya comprometidos, para replanificar."), Unit.KG,
        ),
    ),
)

AIRPORTS = SheetLayout(
    "airports", Text("Airports", "Aeropuertos"),
    Text("A row is an airport. One that is not listed takes the Connection and Storage settings.",
         "Cada fila es un aeropuerto. Los que no figuran toman los parámetros Conexión y Almacenaje."),
    synonyms=("Airport", "Aeropuerto"), telltales=("connection", "storage", "capacity", "time_zone"),
    columns=(
        Column(
            "airport", Text("Airport", "Aeropuerto"), Kind.AIRPORT,
            Text("Its code, as on the Flights sheet.", "Su código, igual que en la hoja Vuelos."),
            required=True, synonyms=("Airport Code", "Code", "IATA", "Código"),
        ),
        Column(
            "connection", Text("Connection", "Conexión"), Kind.NUMBER,
            Text("The least time from landing to the next take-off.",
                 "El tiempo mínimo entre un aterrizaje y el despegue siguiente."),
            Unit.HOURS, synonyms=("Connection Time", "MCT", "Tiempo Conexión"), maximum=10_000,
        ),
        Column(
            "storage", Text("Storage", "Almacenaje"), Kind.NUMBER,
            Text("What one kg in transit costs for each hour.", "Lo que cuesta cada hora un kg en tránsito."),
            Unit.PER_KG_HOUR, synonyms=("Storage Cost", "Almacenamiento", "Costo Almacenaje", "Bodegaje"),
        ),
        Column(
            "capacity", Text("Capacity", "Capacidad"), Kind.NUMBER,
            Text("The most kg in transit at any moment, as in a cold room. Empty is no limit.",
                 "El máximo de kg en tránsito a la vez, como en una cámara de frío. Vacía significa sin límite."),
            Unit.KG,
        ),
        Column(
            "commodities", same("Commodities"), Kind.LABEL,
            Text("Those that count against the capacity, with commas between them. Empty is all.",
                 "Los que ocupan la capacidad, separados por comas. Vacío significa todos."),
            synonyms=("Commodity", "Productos"),
        ),
        Column(
            "time_zone", Text("Time Zone", "Zona Horaria"), Kind.LABEL,
            Text("As America/Santiago or UTC-5, for local times. An IATA or ICAO code needs none.",
                 "Como America/Santiago o UTC-5, para horas locales. Un código IATA u OACI no la necesita."),
            synonyms=("Huso Horario", "TZ"),
        ),
    ),
)

STATES = SheetLayout(
    "states", Text("States", "Estados"),
    Text("A row is one capacity that a flight may turn out to have.",
         "Cada fila es una capacidad que un vuelo puede llegar a tener."),
    columns=(
        _LISTED_FLIGHT, _DEPARTURE,
        Column(
            "state", Text("State", "Estado"), Kind.LABEL, Text("A name, such as Low.", "Un nombre, como Pesimista."),
            synonyms=("Scenario", "Escenario"),
        ),
        Column(
            "probability", Text("Probability", "Probabilidad"), Kind.NUMBER,
            Text("Those of one flight add up to 1.", "Las de un mismo vuelo suman 1."),
            Unit.SHARE, required=True, synonyms=("Prob",), maximum=1,
        ),
        _WEIGHT,
        replace(
            _POSITIONS, required=False,
            note=Text("Capacity in positions. Left empty, it follows the weight.",
                      "Capacidad en posiciones. Si queda vacía, sigue al peso."),
        ),
        _WHICH_LEG,
    ),
)

HISTORY = SheetLayout(
    "history", Text("History", "Histórico"),
    Text("A row is a past flight. Their spread is given to flights that have neither states nor a Weight SD.",
         "Cada fila es un vuelo pasado. Su dispersión se aplica a los vuelos sin estados ni Desv. Peso."),
    synonyms=("Flight History", "Past Flights", "Historial", "Historia"), telltales=("aircraft",),
    columns=(
        _TAKE_OFF_AIRPORT, _LANDING_AIRPORT, _AIRCRAFT,
        replace(_WEIGHT, note=Text("The capacity that it had.", "La capacidad que tuvo.")),
    ),
)

ACTUAL = SheetLayout(
    "actual", Text("Actual", "Real"),
    Text("A row is what one order really had on one flight.", "Cada fila es lo que un pedido llevó en un vuelo."),
    synonyms=("Actuals", "Reales"),
    columns=(
        replace(_ORDER, required=True, note=Text("As on the Demands sheet.", "Igual que en la hoja Demandas.")),
        _LISTED_FLIGHT, _DEPARTURE,
        Column(
            "kg", Text("Kg", "Kilos"), Kind.NUMBER, Text("What it had on board.", "Lo que llevó a bordo."),
            Unit.KG, required=True, synonyms=("Kgs", "Kilograms", "Kilogramos", "Weight", "Peso"),
        ),
        _WHICH_LEG,
    ),
)

QUOTES = SheetLayout(
    "quotes", Text("Quotes", "Cotizaciones"),
    Text("A row is a request to be priced on its own.", "Cada fila es una solicitud que se cotiza por separado."),
    synonyms=("Quote", "Cotización"),
    columns=tuple(
        replace(_FARE, required=False, note=Text("What is offered per kg.", "Lo que se ofrece por kg."))
        if column is _FARE else column
        for column in DEMANDS.columns
    ),
)

SETTINGS_SHEET = SheetLayout(
    "settings", Text("Settings", "Parámetros"),
    Text("A row is a setting's name and its value.", "Cada fila es el nombre de un parámetro y su valor."),
    synonyms=("Parameters", "Options", "Configuración", "Ajustes", "Opciones"),
    columns=(
        Column(
            "setting", Text("Setting", "Parámetro"), Kind.LABEL, Text("Its name.", "Su nombre."),
            required=True, synonyms=("Name", "Parameter", "Option", "Key", "Nombre", "Ajuste", "Opción"),
        ),
        Column(
            "value", Text("Value", "Valor"), Kind.LABEL,
            Text("Left empty, it keeps its default.", "Si queda vacío, conserva su valor por omisión."),
        ),
    ),
)

SHEETS = {
    sheet.key: sheet for sheet in (FLIGHTS, DEMANDS, AIRPORTS, STATES, HISTORY, ACTUAL, QUOTES, SETTINGS_SHEET)
}

_AUTO = {"auto": same("auto")}

SETTINGS = (
    Setting(
        "connection", Text("Connection", "Conexión"), Kind.NUMBER,
        Text("Hours from landing to the next take-off, at airports that are not listed.",
             "Horas entre un aterrizaje y el despegue siguiente, en los aeropuertos que no figuran."),
        Unit.HOURS, synonyms=("Connection Time", "Tiempo Conexión"), maximum=10_000,
    ),
    Setting(
        "storage", Text("Storage", "Almacenaje"), Kind.NUMBER,
        Text("Cost per kg and hour in transit, at airports that are not listed.",
             "Costo por kg y hora en tránsito, en los aeropuertos que no figuran."),
        Unit.PER_KG_HOUR, synonyms=("Storage Cost", "Almacenamiento", "Costo Almacenaje"),
    ),
    Setting(
        "max_legs", Text("Max Legs", "Tramos Máx."), Kind.WHOLE,
        Text("The most flights on one route of the plan. Empty or none is no limit.",
             "El máximo de vuelos en una ruta del plan. Vacío o ninguno significa sin límite."),
        synonyms=("Maximum Legs", "Tramos Máximos", "Máx. Tramos", "Máximo Tramos"), minimum=1, maximum=1000,
    ),
    Setting(
        "discount_horizon", Text("Discount Horizon", "Horizonte Descuento"), Kind.NUMBER,
        Text("How many days past due the discount table looks.",
             "Cuántos días después del plazo abarca la tabla de descuentos."),
        Unit.DAYS, maximum=10_000,
    ),
    Setting(
        "penalty_factor", Text("Penalty Factor", "Factor Penalidad"), Kind.NUMBER,
        Text("The penalty on cargo accepted and not delivered in time, as a multiple of its fare.",
             "La penalidad por carga aceptada y no entregada a tiempo, como múltiplo de su tarifa."),
        minimum=1, maximum=10_000,
    ),
    Setting(
        "acceptance", Text("Acceptance", "Aceptación"), Kind.CHOICE,
        Text("Whether cargo is accepted before the first take-off, or as each demand is ready.",
             "Si la carga se acepta antes del primer despegue o a medida que llega cada demanda."),
        choices={"now": Text("now", "ahora"), "on arrival": Text("on arrival", "al llegar")},
        choice_synonyms={"on arrival": ("arrival", "a la llegada", "llegada")},
    ),
    Setting(
        "times", Text("Times", "Horas"), Kind.CHOICE,
        Text("Whether all times are on one clock, or each is its airport's local time.",
             "Si todas las horas son de un mismo reloj o cada una es la hora local de su aeropuerto."),
        choices={"one clock": Text("one clock", "un reloj"), "local": same("local")},
        choice_synonyms={
            "one clock": ("UTC", "GMT", "un solo reloj", "reloj único", "mismo reloj"),
            "local": ("local time", "locales", "hora local"),
        },
    ),
    Setting(
        "solver", same("Solver"), Kind.CHOICE,
        Text("auto takes CBC where the wait is unnoticeable, and HiGHS otherwise.",
             "auto usa CBC cuando la espera no se nota, y HiGHS en los demás casos."),
        choices={**_AUTO, "cbc": same("cbc"), "highs": same("highs")}, recorded=False,
    ),
    Setting(
        "method", Text("Method", "Método"), Kind.CHOICE,
        Text("How to hedge: on the whole scenario tree, or by sampling.",
             "Cómo cubrirse: con todo el árbol de escenarios o por muestreo."),
        choices={**_AUTO, "exact": Text("exact", "exacto"), "sampled": Text("sampled", "muestreo")},
        choice_synonyms={"sampled": ("sampling", "muestreado", "muestral")},
    ),
    Setting(
        "time_limit", Text("Time Limit", "Tiempo Límite"), Kind.NUMBER,
        Text("Seconds to work. Then comes the best answer so far, with its true gap.",
             "Segundos de cálculo. Luego se entrega la mejor respuesta hallada, con su brecha real."),
        Unit.SECONDS, synonyms=("Límite Tiempo",), recorded=False,
    ),
    Setting(
        "draws", Text("Draws", "Réplicas"), Kind.WHOLE,
        Text("How many sets of capacities a simulation draws.", "Cuántos juegos de capacidades sortea una simulación."),
        synonyms=("Replications",), minimum=2, maximum=1_000_000,
    ),
    Setting(
        "seed", Text("Seed", "Semilla"), Kind.WHOLE,
        Text("The same seed gives the same draws.", "La misma semilla da los mismos sorteos."), maximum=2**53 - 1,
    ),
    Setting(
        "confirm", Text("Confirm", "Confirmar"), Kind.WHOLE,
        Text("How many discounts, allotments and flights the plan confirms by solving again.",
             "Cuántos descuentos, allotments y vuelos confirma el plan resolviendo de nuevo."),
        maximum=1_000_000, recorded=False,
    ),
    Setting(
        "language", Text("Language", "Idioma"), Kind.CHOICE,
        Text("Of results and messages. auto follows the headers.",
             "De los resultados y mensajes. auto sigue a los encabezados."),
        choices={**_AUTO, "en": same("en"), "es": same("es")},
        choice_synonyms={"en": ("English", "inglés"), "es": ("Spanish", "español", "castellano")}, recorded=False,
    ),
    Setting(
        "decimal", same("Decimal"), Kind.CHOICE,
        Text("The decimal mark in numbers typed as text.", "El separador decimal de los números escritos como texto."),
        synonyms=("Decimal Mark", "Decimal Separator", "Separador Decimal"),
        choices={**_AUTO, "point": Text("point", "punto"), "comma": Text("comma", "coma")},
        choice_synonyms={"point": (".", "dot", "period"), "comma": (",",)},
    ),
    Setting(
        "date_order", Text("Date Order", "Orden Fecha"), Kind.CHOICE,
        Text("Whether the day or the month comes first in dates typed as text.",
             "Si va primero el día o el mes en las fechas escritas como texto."),
        synonyms=("Orden Fechas", "Date Format", "Formato Fecha"),
        choices={**_AUTO, "dmy": Text("dmy", "dma"), "mdy": Text("mdy", "mda")},
        choice_synonyms={
            "dmy": ("dm", "day first", "day month", "day month year", "dd mm", "dd mm yyyy", "dd mm aaaa",
                    "día primero", "día mes", "día mes año"),
            "mdy": ("md", "month first", "month day", "month day year", "mm dd", "mm dd yyyy", "mm dd aaaa",
                    "mes primero", "mes día", "mes día año"),
        },
    ),
)
# fmt: on

"""The one table of names: what sheets, columns and units are called in English, Spanish, German and the ERPs.

Case, accents, spaces and punctuation do not matter. Where two columns could be one field, the earlier name wins.
"""

from .sheet import folded

Names = dict[str, tuple[str, int]]  # by `key`: what it means, and its rank


def key(name: str) -> str:
    text = folded(name).replace(" ", "")
    # German without umlauts, as older systems write it.
    return text.replace("ae", "a").replace("oe", "o").replace("ue", "u")


def _names(**meanings: str) -> Names:
    found: Names = {}
    for meaning, names in meanings.items():
        for rank, name in enumerate([meaning, *names.split(",")]):
            found.setdefault(key(name), (meaning.rstrip("_"), rank))
    return found


def _keys(names: str) -> set[str]:
    return {key(name) for name in names.split(",")}


# In Odoo a manufacturing order holds work orders, which are its steps. Elsewhere a work order is the order.
_MANUFACTURING_ORDER = (
    "manufacturing order, production id, orden de fabricacion, orden de produccion, fertigungsauftrag"
)
_WORK_ORDER = "work order, orden de trabajo, arbeitsauftrag"
MANUFACTURING_ORDER, WORK_ORDER = _keys(_MANUFACTURING_ORDER), _keys(_WORK_ORDER)
_PER_PIECE = """time per piece, time per unit, time per part, run time per piece, run time per unit, run per piece,
    piece time, unit time, cycle time, per piece, per unit, tiempo por pieza, tiempo por unidad, tiempo unitario,
    tiempo de ciclo, tiempo ciclo, stückzeit, zeit je stück, zeit pro stück, zeit je einheit, taktzeit, te"""
PER_PIECE = _keys(_PER_PIECE)
_ANY_UNIT = "unit, units, uom, unit of measure, unidad, einheit"  # which may as well be the quantity's
ANY_UNIT, STEP = _keys(_ANY_UNIT), _keys("step, paso, fase, schritt")
STEP_PREFIXES = {"", *STEP, *_keys("op, oper, operation, operacion, ag, vorgang, seq, nr, no")}
ALWAYS_MINUTES = _keys("expected duration, duration expected")
_MACHINE = """machine id, machine no, machine name, machine center no, machine center, machine centre, workstation,
    work center no, work center, work centre no, work centre, workcenter id, resource, station, ARBPL,
    maquina, centro de trabajo, puesto de trabajo, n centro trabajo, estacion de trabajo, puesto, recurso,
    maschine, arbeitsplatz, arbeitsplatznr, arbeitsplatzgruppennr, ressource"""
_DURATION = """total duration, total time, expected duration, duration expected, expected time required, time required,
    operation time, processing time, process time, planned time, estimated time, time, est,
    estimated,
    duracion, duracion total, duracion esperada, duracion prevista, tiempo total, tiempo de proceso, tiempo,
    dauer, gesamtdauer, erwartete dauer, gesamtzeit, vorgabezeit, zeit"""
_CALENDAR = "calendar id, shift pattern, calendario, kalender, schichtmodell"
_MACHINE_OR_RESOURCE = f"{_MACHINE}, machine or resource, person, persona"
_NEEDS = {
    "setter": "set up by, preparador, ajustador, einrichter",
    "operator": "operators, operario, operador, bediener, werker",
    "tool": "tools, tooling, fixture, mould, mold, herramienta, utillaje, molde, werkzeug, vorrichtung",
    "needs": "other needs, necesita, benötigt",
}
INCLUDED_SETUP = key("of which setup")  # a header that leaves no doubt that the duration holds it
NO_STEP = _keys("none, nothing, no step, no steps, start, ninguno, ninguna, nada, keine, keiner, kein, nichts")
SIZES = _keys("size, batch size, load size, batch capacity, load capacity, tamaño, größe, chargengröße")
_FROM, _TO = "start, begin, desde, de, inicio, von, beginn", "until, end, hasta, a, fin, bis, nach, ende"

OPERATIONS = _names(
    job=f"""job id, job no, job number, {_MANUFACTURING_ORDER}, mo, prod order no, production order no,
        production order, {_WORK_ORDER}, work order no, work order id, work order number, wo, wo no, AUFNR,
        order, order id, order no, order number, shop order, orden, n orden, n de orden, numero de orden,
        n orden produccion, of, ot, pedido, trabajo, auftrag, auftragsnummer, auftragsnr, auftrag nr, fa nr,
        reference""",
    job_name="""order name, product, item name, production item, item, item no, part, part no, part number, MAKTX,
        MATNR, PLNBEZ, producto, articulo, pieza, produkt, artikel, artikelnummer, teil""",
    release="""release date, released, earliest start, earliest start date, not before, available from, GSTRP,
        basic start date, liberacion, fecha de liberacion, fecha de lanzamiento, inicio mas temprano, disponible desde,
        freigabe, freigabedatum, frühester start, eckstarttermin""",
    due="""due date, deadline, date deadline, expected delivery date, delivery date, promised date, required date,
        need date, due by, GLTRP, basic finish date, fecha de entrega, fecha entrega, entrega, fecha limite,
        fecha de vencimiento, fecha vencimiento, vencimiento, plazo, liefertermin, lieferdatum, fälligkeitsdatum,
        fälligkeit, fällig, fällig am, endtermin, eckendtermin, termin, frist""",
    weight="job weight, tardiness weight, importance, importancia, ponderacion, gewichtung",
    after="""after jobs, depends on, waits for, predecessors, despues de, depende de, nach auftrag, vorgänger,
        after orders""",
    job_metadata="order metadata",
    sequence="""sequence id, sequence no, seq, seq no, op seq, operation sequence, secuencia, reihenfolge, folge,
        sequenz""",
    operation_id="""operation no, operation number, operation nr, op no, op id, op number, step no, step number,
        step id, VORNR, n operacion, n de operacion, numero de operacion, vorgangsnummer, vorgangsnr,
        arbeitsgangnr, ag nr""",
    operation="""op, step, schritt, activity, operation activity, task, process, operacion, paso, fase, vorgang,
        arbeitsgang, ag""",
    name="""operation name, step name, operation description, operation short text, description, LTXA1, descripcion,
        nombre, bezeichnung, beschreibung, kurztext, kurztext vorgang""",
    machine=_MACHINE,
    alternatives="alternative machines, alternativas, maquinas alternativas, alternativen, ausweichmaschinen",
    duration=_DURATION,
    unit=f"time unit, duration unit, unidad de tiempo, zeiteinheit, {_ANY_UNIT}",
    setup="""setup time, VGW01, preparacion, tiempo de preparacion, tiempo preparacion, rüstzeit, rüsten, tr,
        of which setup""",
    setup_unit="setup time unit, setup time unit of meas code, VGE01, rüstzeiteinheit, rüstzeiteinheitencode",
    run=f"""{_PER_PIECE}, run time, machine time, VGW02, tiempo de ejecucion, tiempo ejecucion, tiempo de maquina,
        bearbeitungszeit, maschinenzeit, laufzeit""",
    run_unit="run time unit, run time unit of meas code, VGE02, bearbeitungszeiteinheitencode",
    quantity="""input quantity, operation quantity, MGVRG, qty, qty to manufacture, original production quantity,
        order quantity, order qty, quantity to produce, pieces, pcs, GAMNG, cantidad, cant, piezas, unidades,
        vorgangsmenge, menge, auftragsmenge, stückzahl, anzahl""",
    lot_size="base quantity, base qty, BMSCH, tamaño de lote, tamaño lote, cantidad base, basismenge, losgröße",
    family="setup family, setup group, changeover family, familia, familie, rüstfamilie, rüstgruppe",
    interruptible="may pause, can pause, interrumpible, unterbrechbar",
    lag="lag time, wait time, wait after, cooling time, espera, tiempo de espera, tiempo espera, liegezeit, wartezeit",
    lag_unit="wait time unit, wait time unit of meas code, wartezeiteinheitencode",
    transport="move time, transport time, tiempo de transporte, transportzeit",
    transport_unit="move time unit, move time unit of meas code, transportzeiteinheitencode",
    lag_calendar="wait calendar, calendario de espera, liegezeitkalender",
    step_release="""operation release, material date, material available, liberacion de la operacion, fecha de material,
        vorgangsfreigabe, materialtermin""",
    status="operation status, step status, estado, estado de la operacion, vorgangsstatus",
    remaining="remaining time, time left, time remaining, restante, tiempo restante, restzeit, restdauer",
    finished_at="finished, done at, completed at, terminado el, fin real, fertig am, istende",
    pinned_start="pinned, pin, fixed start, inicio fijo, inicio fijado, fester start, fixierter start",
    metadata="operation metadata",
    is_alternative="alternative row, es alternativa, ist alternative",
    # Not "Previous operation", "Transfer batch", "Size" or "Batch size", which exports have in other senses.
    follows_steps="""follows step, follows operations, follows operation, after steps, after step, after operations,
        sigue a los pasos, despues de los pasos, folgt auf vorgänge, nach vorgängen""",
    transfer_lots="number of transfer lots, numero de lotes de transferencia, anzahl transportlose",
    space_in_load="size in load, espacio en la carga, platz in der charge",
    **_NEEDS,
)
SHOP_SHEETS = {
    "machines": _names(
        machine=f"{_MACHINE}, id, name, nombre",
        group="machine group, grupo, gruppe, maschinengruppe",
        calendar=_CALENDAR,
        initial_family="current family, familia inicial, anfangsfamilie",
        count="copies, number of machines, numero de maquinas, anzahl, anzahl maschinen",
        space_per_load="space in load, espacio por carga, platz je charge, platz pro charge",
        **_NEEDS,
    ),
    "resources": _names(
        resource="""resource id, id, person or tool, name, person, employee, worker, tool, recurso, nombre, persona,
            empleado, ressource, mitarbeiter""",
        skills="skill, habilidades, competencias, qualifikationen, fähigkeiten",
        count="copies, quantity, cantidad, anzahl",
        calendar=f"{_CALENDAR}, shift, turno, schicht",
    ),
    "shifts": _names(calendar=_CALENDAR, days="day, weekdays, dias, dia, tage, wochentage", from_=_FROM, to=_TO),
    "holidays": _names(
        calendar=_CALENDAR, date=f"holiday, day, fecha, festivo, datum, feiertag, from, {_FROM}", to=_TO
    ),
    "downtime": _names(machine=_MACHINE_OR_RESOURCE, from_=_FROM, to=_TO),
    "overtime": _names(machine=_MACHINE_OR_RESOURCE, calendar=_CALENDAR, from_=_FROM, to=_TO),
    "changeovers": _names(
        machine=_MACHINE,
        from_="from family, de, desde, de familia, von, von familie",
        to="to family, a, hasta, a familia, nach, zu, nach familie",
        duration=f"{_DURATION}, changeover, setup time, rüstzeit",
    ),
}
SHEETS = _names(
    operations="orders, jobs, routings, work orders, operaciones, ordenes, vorgänge, arbeitsgänge, aufträge",
    machines="work centers, work centres, workstations, maquinas, maschinen, arbeitsplätze",
    resources="people and tools, recursos, ressourcen",
    shifts="calendars, turnos, calendarios, schichten, kalender",
    holidays="festivos, feriados, feiertage",
    downtime="maintenance, paradas, mantenimiento, stillstand, stillstände, ausfallzeiten, wartung",
    overtime="extra shifts, horas extra, horas extras, überstunden, mehrarbeit, sonderschichten",
    changeovers="setups, cambios, rüstzeiten, rüstmatrix",
    settings="ajustes, configuracion, einstellungen",
    help="notes, readme, ayuda, hilfe",
)
SETTINGS = _names(
    name="nombre",
    start="inicio, beginn",
    timezone="zona horaria, zeitzone",
    time_unit="unit, units, unidad de tiempo, zeiteinheit",
    exact="exact text",
)
UNITS = _names(
    second="s, sec, secs, seconds, seg, segundo, segundos, sek, sekunde, sekunden",
    minute="m, min, mins, minutes, minuto, minutos, minuten",
    hour="h, hr, hrs, hours, hur, hora, horas, std, stunde, stunden",
    day="d, days, dia, dias, tag, tage",
)
STATUSES = _names(
    open="not started, abierta, abierto, pendiente, offen",
    running="in progress, started, en curso, läuft, in arbeit",
    done="finished, complete, completed, terminada, terminado, hecho, fertig, erledigt",
)
TRUTHS = _names(yes="y, true, 1, x, si, s, verdadero, ja, j, wahr", no="n, false, 0, falso, nein, falsch")
TOTALS = _keys(
    "total, totals, subtotal, grand total, sum, suma, totales, summe, gesamt, gesamtsumme, ergebnis, gesamtergebnis"
)
WEEKDAYS_BY_LANGUAGE = (
    ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"),
    ("lunes", "martes", "miercoles", "jueves", "viernes", "sabado", "domingo"),
    ("montag", "dienstag", "mittwoch", "donnerstag", "freitag", "samstag", "sonntag"),
)
MONTHS = (
    "january enero januar janner",
    "february febrero februar",
    "march marzo marz maerz mrz",
    "april abril",
    "may mayo mai",
    "june junio juni",
    "july julio juli",
    "august agosto",
    "september septiembre setiembre",
    "october octubre oktober",
    "november noviembre",
    "december diciembre dezember",
)


def meaning(names: Names, name: str) -> str | None:
    found = names.get(key(name))
    return found[0] if found else None

"""Weighs the clues: every way to read a table, the likeliest first."""

from collections.abc import Mapping

from cmdesigner.files.tables.finding.chart_shapes import chart_reading
from cmdesigner.files.tables.finding.clues import CLUES, GUESS, HEADING, NAMES, Clue
from cmdesigner.files.tables.finding.columns import Column, Columns, Known
from cmdesigner.files.tables.finding.kinds import CHARTS, KINDS, MAY_REPEAT, STOPS
from cmdesigner.files.tables.finding.table import Reading, Table
from cmdesigner.files.tables.sheets.timestamps import has_clock
from cmdesigner.files.tables.words.headings import Role

# The roles that the user gave, by column. None keeps a column from being read.
Told = Mapping[int, Role | None]

# What a second clue adds, as a share of its points.
_SECOND_CLUE = 0.25
# Most kinds may have these, so they do not tell one kind from another.
_COMMON = (*KINDS["demand"].roles[1:], "other name", "unit")
# Of several columns with such a heading, any could be meant, which is asked.
_DOUBLED = ("machine", "length", "width", "size", "x", "y", "demand", "batch size", "trips", "route", "weight")
# A heading with such a word explains a second column of machines.
_SPARE = {"machine", "alternative"}


def readings(table: Table, known: Known, told: Told, kind: str | None = None) -> list[Reading]:
    """With a kind, its one reading, however poor."""
    columns = Columns(table, known)
    chart = chart_reading(columns, told, kind) if kind in (None, *CHARTS) else None
    if kind:
        return [chart or _reading(kind, columns, told)]
    found = [chart] if chart else []
    for name in (name for name in KINDS if name not in CHARTS):
        reading = _reading(name, columns, told)
        if not KINDS[name].lacks(reading.roles) and _is_whole(name, columns):
            found.append(reading)
    fitting = [each for each in found if all(each.roles[column] == role for column, role in told.items())]
    return sorted(fitting, key=lambda reading: (reading.is_guess, -reading.points))


def _reading(kind: str, columns: Columns, told: Told) -> Reading:
    """Gives each role in turn to the free column with the most points."""
    clues, own = CLUES.get(kind, {}), KINDS[kind].roles
    roles = {index: role if role in own else None for index, role in told.items()}
    columns.found = {role: columns[index] for index, role in roles.items() if role}
    points = dict.fromkeys(columns.found, float(HEADING))
    for role in (role for role in dict.fromkeys([*clues, *own]) if role not in points):
        free = [each for each in columns if each.index not in roles and (role in clues or role in each.meanings)]
        weighed = {each: _weigh(each, columns, role, clues.get(role, [Clue(HEADING, [role], ())])) for each in free}
        if candidates := [each for each in free if weighed[each][0]]:
            best = max(candidates, key=lambda each: (weighed[each][0], _preference(role, each, columns), weighed[each]))
            columns.found[role], points[role] = best, weighed[best][0]
            tied = [each for each in candidates if weighed[each] == weighed[best] and role in _DOUBLED]
            tied = [each for each in tied if role in each.meanings or each.names_machines]
            tied = [] if (kind, role) == ("machines", "machine") else tied  # these are its other names
            taken = _steps(best, candidates, free) if role == "step" else candidates if role in MAY_REPEAT else tied
            roles |= dict.fromkeys((column.index for column in (best, *taken)), role)
    for column in columns[1:] if kind == "routes" else ():
        # Stops may go on to the right of their heading.
        if not column.heading and roles.get(column.index - 1) in ("route", "step"):
            roles.setdefault(column.index, "step")
    needed = [points[role] for role in points if role in KINDS[kind].needs.replace("|", ", ").split(", ")]
    total = sum(value for role, value in points.items() if role not in _COMMON or (kind, role) == ("flows", "trips"))
    # Machines that a reading leaves unexplained speak against it.
    strange = [each for each in columns.headed("?") if each.names_machines and each not in columns.found.values()]
    total -= NAMES * sum(roles.get(each.index) in (None, "machine") and not each.ideas & _SPARE for each in strange)
    return Reading(kind, [roles.get(column.index) for column in columns], total, min(needed, default=0) <= GUESS)


def _weigh(column: Column, columns: Columns, role: Role, clues: list[Clue]) -> tuple[float, int, int]:
    """The points, and then how early the best clue and its meaning are listed."""
    fitting = []
    for number, (points, meanings, tests) in enumerate(clues):
        rank = next((n for n, meaning in enumerate(meanings) if meaning == "*" or meaning in column.meanings), None)
        if rank is not None and all(test(column, columns) for test in tests):
            fitting.append((points, -number, -rank))
    if not fitting or (role not in (*STOPS, "other name", *column.meanings) and column.names_machines):
        return 0, 0, 0
    (points, number, rank), *others = sorted(fitting, reverse=True)
    second = others[0][0] if others and points > HEADING else 0
    return points + _SECOND_CLUE * second * (second > GUESS), number, rank


def _preference(role: Role, column: Column, columns: Columns) -> tuple[float, ...]:
    """Among columns with the same points."""
    if role == "time":
        return column.mostly(has_clock), column.has_dates, "start" in column.ideas
    if role == "time of day":
        offset = column.index - columns.found["time"].index
        return offset > 0, "end" not in column.ideas, -abs(offset)
    if role == "sequence":
        # SAP's "Sequence" is the same for all of a part's operations, and elsewhere it is what orders them.
        return "sequence" in column.ideas and column.is_varied, len(column.distinct)
    # A number names a thing better than its name does, and that better than its description.
    vague = [idea in column.ideas for idea in ("family", "type", "description", "name")]
    if role in ("part", "order", "cell"):
        return *(not each for each in vague), len(column.distinct) if role != "cell" else 0
    # Of a machine's names, the one that the other tables use.
    return role == "machine" and column.has_machines, not (any(vague[:3]) and role in column.meanings)


def _steps(best: Column, candidates: list[Column], free: list[Column]) -> list[Column]:
    """Those headed like the best, though the last may be empty or hold machines that are not listed."""
    family = [column for column in free if column.family == best.family]
    # Beside "Op 1" and "Op 2", a column of machines headed "Bottleneck" is no step.
    is_series = len({column.heading for column in family}) > 1
    return family + [each for each in candidates if not is_series or (each.has_machines and "step" in each.ideas)]


def _is_whole(kind: str, columns: Columns) -> bool:
    """Whether the columns that were found make such a table."""
    found = columns.found
    if kind == "machines":
        of_visits = columns.headed("part", "order", "sequence", "time") and not found["machine"].is_key
        return not of_visits and ("length" in found or "cell" in found or found["machine"].is_key)
    if kind == "operations":
        return "sequence" in found or not found["part"].is_key
    if kind == "routes":
        once = "part" not in found or found["part"].is_key or not columns.headed("sequence", "time", "machine")
        return once and ("route" in found or "step" in found["step"].meanings or "part" in found)
    if kind == "flows":
        headed = found["from"].meanings & {"from", "~from"} or found["to"].meanings & {"to", "~to"}
        is_counted = not found.keys().isdisjoint(("trips", "demand", "time", "period"))
        return bool(headed or is_counted) or any(each.has_figures for each in columns.headed("?", "other"))
    if kind == "demand":
        return found["part"].has_parts or not found.keys().isdisjoint(_COMMON)
    return kind != "settings" or len(found) > 1 or len(columns.table.rows) == 1

"""The plant's tables: their columns, and how a row of values becomes part of the plant."""

from collections.abc import Container, Sequence
from typing import Any, ClassVar

from cmdesigner.gui.tables.fields import Field
from cmdesigner.model.editing.aisles import aisles_of, usual_width, with_aisles_changed
from cmdesigner.model.editing.entries import RATING_WEIGHTS, rating_weight, with_stations
from cmdesigner.model.records.aisle import Aisle
from cmdesigner.model.records.base import Record
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.items import Closeness, Dock, Flow, Machine, Obstacle, PairGap, Part
from cmdesigner.model.records.layout import SIDES, Relation
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.text.quantities import convert_length

Values = dict[str, Any]
# What stands in each of the table's rows before an edit and after it. None where a row is added or removed.
Edited = Sequence[tuple[Any, Any]]

_NAME = Field("name", "Name")
_X, _Y = Field("x", "x", "length", "Of the centre"), Field("y", "y", "length", "Of the centre")
_SIZES = Field("length", "Length", "length", "Along x"), Field("width", "Width", "length", "Along y")
CLEAR_SIDES = {
    "front": "towards lower y",
    "back": "towards higher y",
    "left": "towards lower x",
    "right": "towards higher x",
}


class Spec:
    """A list of the plant, by its key, whose entries are records with a column for each field."""

    key: ClassVar[str]
    noun: ClassVar[str]
    record: ClassVar[type[Record]]
    fields: ClassVar[tuple[Field, ...]]
    # A new row joins the plant once these are filled in.
    needs: ClassVar[tuple[str, ...]] = ("name",)
    # Whether its rows can be selected on the floor too, under the same key.
    selects: ClassVar[bool] = False
    # Whether it lists what is on the floor, which may be today's, and not the plant's.
    of_the_floor: ClassVar[bool] = False

    def items(self, plant: Plant) -> Sequence[Any]:
        return getattr(plant, self.key)

    def values(self, item: Any) -> Values:
        return item.fields()

    def selection_key(self, number: int, item: Any) -> Any:
        """What a `Selection` calls the entry."""
        return item.name

    def identity(self, item: Any) -> tuple[Any, ...]:
        """What tells an entry from the others, whatever else of it changes."""
        values = self.values(item)
        return tuple(values[key] for key in self.needs)

    def defaults(self, plant: Plant) -> Values:
        return {}

    def item(self, values: Values, typed: Values, plant: Plant) -> Any:
        """`typed` holds those of the `values` that the user has just entered."""
        return self.record.parse(values)

    def stored(self, plant: Plant, rows: Edited) -> Plant:
        return plant.replace(**{self.key: [new for _, new in rows if new]})


def from_metres(count: float, plant: Plant) -> float:
    """A default length, in the plant's unit."""
    return round(convert_length(count, "m", plant.units.length or "m"), 1)


def _fates(rows: Edited) -> dict[str, str | None]:
    return {old.name: new and new.name for old, new in rows if old and (not new or new.name != old.name)}


def _under_old_names(rows: Edited) -> list[Any]:
    return [
        new if not old or (new and new.name == old.name) else (new or old).replace(name=old.name) for old, new in rows
    ]


class Machines(Spec):
    key, noun, record, selects = "machines", "machine", Machine, True
    fields: ClassVar[tuple[Field, ...]] = (
        _NAME,
        *_SIZES,
        Field("cell", "Cell", "cell", "Type a new name to start a new cell"),
        Field("rotatable", "Turns", "truth", "The search may turn it in quarter turns"),
    )

    def values(self, item: Machine) -> Values:
        values = item.fields()
        pin = values.pop("pinned")
        values |= {f"pinned {key}": pin and getattr(pin, key) for key in ("x", "y", "angle")}
        for port in ("input", "output"):
            values |= {f"{port} {axis}": offset or None for axis, offset in values.pop(port).fields().items()}
        return values

    def defaults(self, plant: Plant) -> Values:
        size, cell = from_metres(2, plant), plant.machines[-1].cell if plant.machines else "Cell 1"
        return {"length": size, "width": size, "cell": cell, "size_assumed": True}

    def item(self, values: Values, typed: Values, plant: Plant) -> Machine:
        fields = {key: value for key, value in values.items() if " " not in key}
        fields |= {port: {axis: values.get(f"{port} {axis}") or 0 for axis in "xy"} for port in ("input", "output")}
        x, y = values.get("pinned x"), values.get("pinned y")
        cleared = any(typed.get(key, 0) is None for key in ("pinned x", "pinned y"))
        if not cleared and (x, y, values.get("pinned angle")) != (None, None, None):
            # What is not given is as it stands now.
            now = plant.layout and plant.layout.machines.get(values["name"])
            place = now.fields() if now else {"x": plant.floor.length / 2, "y": plant.floor.width / 2}
            angle = values.get("pinned angle")
            given = {"x": x, "y": y, "angle": None if angle is None else int(angle)}
            fields["pinned"] = place | {key: value for key, value in given.items() if value is not None}
        return Machine.parse(fields | ({"size_assumed": False} if typed.keys() & {"length", "width"} else {}))

    def stored(self, plant: Plant, rows: Edited) -> Plant:
        names = [new.name for _, new in rows if new]
        if len(set(names)) < len(names):
            # The plant words this refusal.
            plant.replace(machines=[new for _, new in rows if new])
        changed = with_stations(plant, _under_old_names(rows), _fates(rows))
        pins = {
            new.name: new.pinned for old, new in rows if new and new.pinned and (not old or old.pinned != new.pinned)
        }
        return changed.with_layout(changed.layout.moved(pins)) if changed.layout and pins else changed


class Pins(Machines):
    fields = (
        _NAME,
        *(Field(f"pinned {axis}", f"Pin {axis}", "length", "It stands exactly here", optional=True) for axis in "xy"),
        Field("pinned angle", "Pin angle", "choice", "Anticlockwise", ("0", "90", "180", "270"), True),
    )


class MoveCosts(Machines):
    fields = (_NAME, Field("move_cost", "Move cost", "number", "Left empty, it is the cost set for all", optional=True))


class Ports(Machines):
    fields = (
        _NAME,
        *(
            Field(f"{port} {axis}", f"{port.capitalize()} {axis}", "length", "From the centre, unturned", optional=True)
            for port in ("input", "output")
            for axis in "xy"
        ),
    )


class ClearSpace(Machines):
    fields = (
        _NAME,
        *(
            Field(f"clear {side}", side.capitalize(), "length", f"Free space {where}, unturned", optional=True)
            for side, where in CLEAR_SIDES.items()
        ),
    )

    def values(self, item: Machine) -> Values:
        return super().values(item) | {f"clear {side}": getattr(item.keep_clear, side) or None for side in CLEAR_SIDES}

    def item(self, values: Values, typed: Values, plant: Plant) -> Machine:
        depths = {side: values.get(f"clear {side}") or 0 for side in CLEAR_SIDES}
        return super().item(values | {"keep_clear": depths}, typed, plant)


class Parts(Spec):
    key, noun, record, selects = "parts", "part", Part, True
    fields = (
        _NAME,
        Field("route", "Route", "route", "The machines and docks that it visits, such as Saw > Lathe > Mill"),
        Field("demand", "Demand", "number", "Pieces in the period that costs are for"),
        Field("batch_size", "Batch", "number", "Pieces moved in one trip"),
        Field("cost_factor", "Factor", "number", "More than 1 for a part that is dearer to move"),
    )

    def defaults(self, plant: Plant) -> Values:
        return {"route": (), "demand": 1}


class Flows(Spec):
    key, noun, record, needs = "flows", "flow", Flow, ("source", "target")
    selects = True
    fields = (Field("source", "From", "station"), Field("target", "To", "station"), Field("trips", "Trips", "number"))

    def defaults(self, plant: Plant) -> Values:
        return {"trips": 1}

    def selection_key(self, number: int, item: Flow) -> tuple[str, str]:
        return item.source, item.target


class Docks(Spec):
    key, noun, record, selects = "docks", "dock", Dock, True
    fields = (_NAME, _X, _Y)

    def defaults(self, plant: Plant) -> Values:
        return {"x": 0, "y": plant.floor.width / 2}

    def stored(self, plant: Plant, rows: Edited) -> Plant:
        return with_stations(plant, plant.machines, _fates(rows), docks=[new for _, new in rows if new])


class Obstacles(Spec):
    key, noun, record, selects = "obstacles", "obstacle", Obstacle, True
    fields = (
        *(_NAME, _X, _Y, *_SIZES),
        Field(
            "blocks",
            "Blocks",
            "choice",
            "A column blocks machines, and may stand in a cell. An office blocks cells",
            ("machines", "cells"),
        ),
    )

    def defaults(self, plant: Plant) -> Values:
        size = from_metres(0.5, plant)
        return {"x": plant.floor.length / 2, "y": plant.floor.width / 2, "length": size, "width": size}

    def selection_key(self, number: int, item: Obstacle) -> int:
        return number


class Aisles(Spec):
    """The plant's own, and after them those that were laid."""

    key, noun, record, selects, of_the_floor = "aisles", "aisle", Aisle, True, True
    needs = ("name", "start x", "start y", "end x", "end y")
    fields = (
        _NAME,
        *(
            Field(f"{end} {axis}", f"{title} {axis}", "length", "Of the centre line, which runs along x or y")
            for end, title in (("start", "From"), ("end", "To"))
            for axis in "xy"
        ),
        Field("width", "Width", "length"),
        Field("one_way", "One\nway", "truth", "Trips go only from its first end to its second"),
    )

    def items(self, plant: Plant) -> Sequence[Aisle]:
        return aisles_of(plant)

    def selection_key(self, number: int, item: Aisle) -> int:
        return number

    def values(self, item: Aisle) -> Values:
        ends = {f"{end} {axis}": getattr(getattr(item, end), axis) for end in ("start", "end") for axis in "xy"}
        return item.fields() | ends

    def defaults(self, plant: Plant) -> Values:
        return {"width": usual_width(plant), "one_way": False}

    def item(self, values: Values, typed: Values, plant: Plant) -> Aisle:
        """One box at a time could never move an aisle sideways, so there its other end follows."""
        for axis in "xy" if "start" in values and len(typed) == 1 else ():
            keys = f"start {axis}", f"end {axis}"
            if (key := next(iter(typed))) in keys and getattr(values["start"], axis) == getattr(values["end"], axis):
                values = values | dict.fromkeys(keys, typed[key])
        start, end = ((values[f"{end} x"], values[f"{end} y"]) for end in ("start", "end"))
        return Aisle.between(values["name"], start, end, values["width"], values["one_way"])

    def stored(self, plant: Plant, rows: Edited) -> Plant:
        changed = with_aisles_changed(plant, {number: new for number, (old, new) in enumerate(rows) if old})
        added = [new for old, new in rows if not old]
        return changed.replace(aisles=[*changed.aisles, *added]) if added else changed


def _kind_of(plant: Plant, values: Values) -> str:
    """Machines win a tie of names, unless the row is already one of cells."""
    fits: dict[str, Container[str]] = {"machine": plant.machine_by_name, "cell": plant.cells}
    for kind in (values.get("kind", "machine"), *fits):
        if values["a"] in fits[kind] and values["b"] in fits[kind]:
            return kind
    raise InputError(f"{values['a']} and {values['b']} must be two machines or two cells.")


class Wishes(Spec):
    key, noun, record, needs = "closeness", "wish", Closeness, ("a", "b")
    fields = (
        *(Field("a", "Between", "station"), Field("b", "And", "station")),
        Field(
            "rating",
            "Rating",
            "choice",
            "A absolutely necessary, E especially important, I important, O ordinary, U unimportant, X keep apart",
            (*RATING_WEIGHTS, "X"),
            True,
        ),
        Field("weight", "Weight", "number", "Weight × distance is minimised along with the handling cost"),
    )

    def values(self, item: Closeness) -> Values:
        return {"a": item.between[0], "b": item.between[1], "rating": item.rating, "weight": item.weight}

    def defaults(self, plant: Plant) -> Values:
        return {"weight": 1}

    def item(self, values: Values, typed: Values, plant: Plant) -> Closeness | PairGap:
        between, rating = (values["a"], values["b"]), values.get("rating")
        if rating == "X":
            return PairGap.parse({"between": between, "x": values["distance"], "y": values["distance"]})
        if rating and "weight" not in typed and "rating" in typed:
            return Closeness.parse({"between": between, "rating": rating, "weight": rating_weight(plant, rating)})
        rating = rating if "weight" not in typed or "rating" in typed else None
        return Closeness.parse({"between": between, "rating": rating, "weight": values["weight"]})

    def stored(self, plant: Plant, rows: Edited) -> Plant:
        apart = {frozenset(new.between): new for _, new in rows if isinstance(new, PairGap)}
        gaps = [
            *(gap for gap in plant.clearances.machine_pairs if frozenset(gap.between) not in apart),
            *apart.values(),
        ]
        wishes = [new for _, new in rows if isinstance(new, Closeness)]
        return plant.replace(closeness=wishes, clearances=plant.clearances.replace(machine_pairs=gaps))


class Gaps(Spec):
    key, noun, record, needs = "gaps", "gap", PairGap, ("a", "b")
    fields = (
        *(Field("a", "Between", "machine or cell"), Field("b", "And", "machine or cell")),
        *(Field(axis, f"Gap {axis}", "length", "The two keep the x gap or the y gap") for axis in "xy"),
    )

    def items(self, plant: Plant) -> list[tuple[str, PairGap]]:
        gaps = plant.clearances
        return [*(("machine", gap) for gap in gaps.machine_pairs), *(("cell", gap) for gap in gaps.cell_pairs)]

    def values(self, item: tuple[str, PairGap]) -> Values:
        kind, gap = item
        return {"kind": kind, "a": gap.between[0], "b": gap.between[1], "x": gap.x, "y": gap.y}

    def defaults(self, plant: Plant) -> Values:
        return plant.clearances.machine.fields()

    def item(self, values: Values, typed: Values, plant: Plant) -> tuple[str, PairGap]:
        return _kind_of(plant, values), PairGap.parse(
            {"between": (values["a"], values["b"]), "x": values["x"], "y": values["y"]}
        )

    def stored(self, plant: Plant, rows: Edited) -> Plant:
        lists = {f"{kind}_pairs": [new[1] for _, new in rows if new and new[0] == kind] for kind in ("machine", "cell")}
        return plant.replace(clearances=plant.clearances.replace(**lists))


class Locks(Spec):
    key, noun, record, needs = "locks", "lock", Relation, ("a", "side", "b")
    fields = (
        Field("a", "This", "machine or cell"),
        Field("side", "Stays", "choice", "", SIDES),
        Field("b", "That", "machine or cell"),
    )

    def item(self, values: Values, typed: Values, plant: Plant) -> Relation:
        return Relation.parse(values | {"kind": _kind_of(plant, values)})

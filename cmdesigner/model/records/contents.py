"""The keys of a plant file, each valid by itself."""

from typing import Annotated

from pydantic import Field

from cmdesigner.model.records.aisle import Aisles, NewAisles
from cmdesigner.model.records.base import Name, Record
from cmdesigner.model.records.items import (
    Alternative,
    Clearances,
    Closeness,
    Dock,
    Floor,
    Flow,
    Handling,
    Machine,
    Moving,
    Obstacle,
    Part,
    Underlay,
    Units,
)
from cmdesigner.model.records.layout import Layout, Relation
from cmdesigner.model.records.picture import Picture
from cmdesigner.model.records.table_choice import TableChoice
from cmdesigner.model.records.vehicle import Vehicle

MAX_MACHINES = 2_000
MAX_OBSTACLES = 2_000
MAX_PARTS = 200_000


class Contents(Record):
    name: Name = "Untitled plant"
    units: Units = Units()
    floor: Floor
    clearances: Clearances = Clearances()
    handling: Handling = Handling()
    vehicle: Vehicle | None = None
    docks: tuple[Dock, ...] = ()
    obstacles: Annotated[tuple[Obstacle, ...], Field(max_length=MAX_OBSTACLES)] = ()
    aisles: Aisles = ()
    new_aisles: NewAisles | None = None
    machines: Annotated[tuple[Machine, ...], Field(max_length=MAX_MACHINES)] = ()
    parts: Annotated[tuple[Part, ...], Field(max_length=MAX_PARTS)] = ()
    flows: tuple[Flow, ...] = ()
    closeness: tuple[Closeness, ...] = ()
    locks: tuple[Relation, ...] = ()
    cell_colours: dict[str, Annotated[int, Field(strict=True, ge=0)]] = Field(default_factory=dict)
    moving: Moving | None = None
    layout: Layout | None = None
    baseline: Layout | None = None
    alternatives: tuple[Alternative, ...] = ()
    underlay: Underlay | None = None
    picture: Picture | None = None
    import_choices: tuple[TableChoice, ...] = ()

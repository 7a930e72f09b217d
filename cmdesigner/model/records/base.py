"""The base of every immutable, validated piece of a plant, and the types of its fields."""

import re
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, ValidationError

from cmdesigner.model.records.field_errors import explain
from cmdesigner.model.records.input_error import InputError

# Rules hold to this many length units.
TOLERANCE = 1e-5
# Beyond these, doubles no longer hold the rules to their tolerance.
MAX_LENGTH = 1e8
MAX_AMOUNT = 1e15
MIN_POSITIVE = 1e-9
MAX_NAME_CHARACTERS = 500

_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def _readable(name: str) -> str:
    if not name.strip():
        raise ValueError("is empty")
    if _UNPRINTABLE.search(name):
        raise ValueError("holds a control character")
    return name


def _not_vanishing(value: float) -> float:
    if value < MIN_POSITIVE:
        raise ValueError(f"must be at least {MIN_POSITIVE:g}, not {value:g}")
    return value


Name = Annotated[str, Field(max_length=MAX_NAME_CHARACTERS), AfterValidator(_readable)]
Coordinate = Annotated[float, Field(strict=True, ge=-MAX_LENGTH, le=MAX_LENGTH)]
Distance = Annotated[float, Field(strict=True, ge=0, le=MAX_LENGTH)]
Size = Annotated[float, Field(strict=True, gt=0, le=MAX_LENGTH), AfterValidator(_not_vanishing)]
Amount = Annotated[float, Field(strict=True, ge=0, le=MAX_AMOUNT)]
PositiveAmount = Annotated[float, Field(strict=True, gt=0, le=MAX_AMOUNT), AfterValidator(_not_vanishing)]
Angle = Literal[0, 90, 180, 270]
ANGLES: tuple[Angle, ...] = (0, 90, 180, 270)


class Record(BaseModel):
    """What a user typed goes through `parse` or `replace`, which explain a refusal."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, coerce_numbers_to_str=True, validate_by_name=True
    )

    @classmethod
    def parse(cls, fields: Any) -> Self:
        """Build one from a mapping of its fields, or raise `InputError`."""
        try:
            return cls.model_validate(fields)
        except ValidationError as error:
            raise InputError(explain(error, cls, fields)) from None

    def replace(self, **changes: Any) -> Self:
        """A validated copy with some fields changed, or `InputError`."""
        return self.parse(self.fields() | changes)

    def fields(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in type(self).model_fields}

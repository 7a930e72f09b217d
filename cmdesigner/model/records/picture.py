"""A scanned or photographed plan that lies beneath the floor."""

from typing import Annotated

from pydantic import AfterValidator, Field

from cmdesigner.model.records.base import Coordinate, Record, Size

# It is saved with every change, and must leave the plant file's 100 MB to the plant.
MAX_PICTURE_CHARACTERS = 8_000_000
# How PNG and JPEG files begin, in Base64.
_BEGINNINGS = ("iVBORw0KGg", "/9j/")


def _png_or_jpeg(image: str) -> str:
    if len(image) > MAX_PICTURE_CHARACTERS:
        raise ValueError(f"has more than the limit of {MAX_PICTURE_CHARACTERS:,} characters")
    if not image.startswith(_BEGINNINGS) or not image.isascii():
        raise ValueError("is not a PNG or JPEG file in Base64")
    return image


class Picture(Record):
    """Placed by its centre, about which it is turned anticlockwise by `turn` degrees."""

    x: Coordinate
    y: Coordinate
    length: Size
    width: Size
    turn: Annotated[float, Field(strict=True, ge=-360, le=360)] = 0
    image: Annotated[str, AfterValidator(_png_or_jpeg), Field(repr=False)]

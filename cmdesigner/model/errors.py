"""The two ways in which a request fails. Their messages are written for the user."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from cmdesigner.model.layout import Layout


class InputError(ValueError):
    """A file, an entry or an argument is wrong. The message names the place and the cause."""


class GeometryError(Exception):
    """No valid layout came of the request. `nearest_miss`, if there is one, breaks a rule."""

    def __init__(self, message: str, nearest_miss: Layout | None = None) -> None:
        super().__init__(message)
        self.nearest_miss = nearest_miss

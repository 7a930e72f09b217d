"""The way in which a sound request fails: the rules leave no layout."""

from cmdesigner.model.records.layout import Layout


class GeometryError(Exception):
    """No valid layout came of the request. `nearest_miss`, if there is one, breaks a rule."""

    def __init__(self, message: str, nearest_miss: Layout | None = None) -> None:
        super().__init__(message)
        self.nearest_miss = nearest_miss

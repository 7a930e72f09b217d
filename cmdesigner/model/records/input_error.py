"""The way in which a request fails before any layout is tried."""


class InputError(ValueError):
    """A file, an entry or an argument is wrong. The message names the place and the cause."""

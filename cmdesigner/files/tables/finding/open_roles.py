"""A table's columns, while their roles are being settled."""

from collections.abc import Callable

from cmdesigner.files.tables.sheets.sheet import Rows, is_number, text_of
from cmdesigner.files.tables.words.headings import Role, role_of
from cmdesigner.files.tables.words.vocabulary import ideas_of


class Columns:
    def __init__(self, headings: list[str], body: Rows, title: str) -> None:
        self.headings, self.body, self.title = headings, body, title
        self.roles = [role_of(heading) for heading in headings]
        if {"A", "C"} <= set(headings):
            # Letters in a run are names, and B is no breadth.
            self.roles = [None if len(heading) == 1 else role_of(heading) for heading in headings]

    def of(self, *roles: Role | None) -> list[int]:
        return [column for role in roles for column, own in enumerate(self.roles) if own == role]

    def texts(self, column: int) -> list[str]:
        return [text_of(row[column]) for row in self.body if row[column] != ""]

    def mostly(self, column: int, test: Callable[[str], object]) -> bool:
        texts = self.texts(column)
        return 2 * sum(bool(test(text)) for text in texts) > len(texts)

    def numeric(self, column: int) -> bool:
        return self.mostly(column, is_number)

    def worded(self, column: int) -> bool:
        return not self.numeric(column)

    def once_a_part(self, column: int) -> bool:
        owners = self.of("order", "part")[:1]
        keys = [(*(row[i] for i in owners + self.of("alternative", "revision")), row[column]) for row in self.body]
        return len(set(keys)) > 0.8 * len(keys)

    def assign(self, role: Role | None, columns: list[int]) -> None:
        for column in columns:
            self.roles[column] = role

    def rename(self, old: Role, new: Role | None, when: Callable[[int], bool] | None = None) -> None:
        self.assign(new, list(filter(when, self.of(old))) if when else self.of(old))

    def stand_in(self, wanted: Role, *candidates: Role | None, when: Callable[[int], bool] | None = None) -> None:
        """Without a column of the wanted role, the first candidate that passes takes it."""
        if wanted not in self.roles:
            self.assign(wanted, [column for column in self.of(*candidates) if not when or when(column)][:1])

    def keep_best(self, role: Role, rank: Callable[[int], int | tuple[int, ...]]) -> None:
        if self.roles.count(role) > 1:
            self.assign(None, sorted(self.of(role), key=rank)[1:])


def vagueness(heading: str) -> int:
    """A number names a thing better than its name does, and that better than its description."""
    ideas = ideas_of(heading)
    return max(
        (rank for rank, idea in enumerate(("name", "description", "type", "family"), 1) if idea in ideas), default=0
    )

"""Reads the tables of a web page or of Excel's old XML, which report servers save under the ending xls."""

import re
from html.parser import HTMLParser

from cmdesigner.files.tables.sheets.sheet import MAX_CELLS, Sheet, tidy_text
from cmdesigner.model.records.input_error import InputError

_LONGEST_SPAN = 1000
_LINES = ("p", "h1", "h2", "h3", "h4", "caption", "div")


def is_markup(text: str) -> bool:
    return text.lstrip()[:1] == "<" and re.search(r"(?i)<(\w+:)?table\b", text) is not None


def sheets_of_markup(file: str, text: str) -> list[Sheet]:
    parser = _Parser(file)
    parser.feed(text)
    parser.end_cell()
    return [sheet for sheet in parser.sheets if any(map(any, sheet.rows))]


class _Parser(HTMLParser):
    def __init__(self, file: str) -> None:
        super().__init__()
        self.sheets = [Sheet(file, "", [])]
        self._text: list[str] | None = None
        self._across = self._down = 1
        # By column, a cell that spans rows: its text, and the last row that it reaches.
        self._spanning: dict[int, tuple[str, int]] = {}
        self._in_table = False
        self._cells = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag, given = tag.rpartition(":")[2], {key.rpartition(":")[2]: value or "" for key, value in attrs}
        counts = {key: min(int(value[:9]), _LONGEST_SPAN) for key, value in given.items() if value.isdecimal()}
        rows = self.sheets[-1].rows
        if tag == "worksheet":
            self.sheets.append(Sheet(self.sheets[0].file, given.get("name", ""), []))
        elif tag in ("table", "tr", "row") or (tag in _LINES and (tag == "caption" or not self._in_table)):
            self.end_cell()
            if tag != "table" or any(map(any, rows[-1:])):
                rows.append([])
            if tag == "row" and "index" in counts:
                rows += [[] for _ in range(counts["index"] - len(rows))]
            self._in_table |= tag == "table"
            self._text, self._across, self._down = [] if tag in _LINES else None, 1, 1
        elif tag in ("td", "th", "cell") and rows:
            self.end_cell()
            while (span := self._spanning.get(len(rows[-1]))) and span[1] >= len(rows):
                rows[-1].append(span[0])
            rows[-1] += [""] * (counts.get("index", 0) - 1 - len(rows[-1]))
            self._text = []
            self._across = counts.get("colspan", counts.get("mergeacross", 0) + 1)
            self._down = counts.get("rowspan", counts.get("mergedown", 0) + 1)
        elif tag == "br":
            self.handle_data(" ")
        elif tag in ("comment", "script", "style"):
            self.end_cell()

    def handle_endtag(self, tag: str) -> None:
        tag = tag.rpartition(":")[2]
        if tag in ("td", "th", "cell", "tr", "table", "caption") or (tag in _LINES and not self._in_table):
            self.end_cell()
        if tag == "table":
            self._in_table = False
            self.sheets[-1].rows.append([])

    def handle_data(self, data: str) -> None:
        if self._text is not None:
            self._text.append(data)

    def end_cell(self) -> None:
        if self._text is None:
            return
        rows, text = self.sheets[-1].rows, " ".join(tidy_text("".join(self._text)).split())
        if self._down > 1:
            self._spanning[len(rows[-1])] = text, len(rows) + self._down - 1
        rows[-1] += [text, *[""] * (self._across - 1)]
        self._text, self._cells = None, self._cells + self._across
        if self._cells > MAX_CELLS:
            raise InputError(f"{self.sheets[0].file}: it has more than the limit of {MAX_CELLS:,} cells.")

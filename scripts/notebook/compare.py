"""Finds where a notebook's new outputs differ from those that it was saved with.

Printed text, tables and the labels of figures must be equal, but for a table's `seconds`. What a
figure draws may move by a rounding. Pictures are left out, since image results agree between
processors only within a tolerance; the notebooks print their scores.
"""

import base64
import re
from collections.abc import Iterator
from html.parser import HTMLParser
from itertools import zip_longest

from nbformat import NotebookNode

SVG_ADDRESS = "data:image/svg+xml;base64,"
NUMBER = re.compile(r"-?\d+(?:\.\d+)?")
COORDINATES = {"x", "y", "x1", "y1", "x2", "y2", "cx", "cy", "points", "d", "transform"}

# A piece of text, or a coordinate in a figure.
Token = str | float


class Reader(HTMLParser):
    """Collects the text and the coordinates of HTML or SVG, and of the figures within it."""

    def __init__(self, markup: str) -> None:
        super().__init__()
        self.tokens: list[Token] = []
        self.column = 0
        self.timed_column: int | None = None
        self.feed(markup)
        self.close()

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "tr":
            self.column = 0
        elif tag in ("td", "th"):
            self.column += 1
        for name, value in attrs:
            if value and value.startswith(SVG_ADDRESS):
                self.tokens += Reader(base64.b64decode(value[len(SVG_ADDRESS) :]).decode()).tokens
            elif value and name in COORDINATES:
                self.tokens += map(float, NUMBER.findall(value))

    def handle_endtag(self, tag: str) -> None:
        if tag == "table":
            self.timed_column = None

    def handle_data(self, data: str) -> None:
        if data == "seconds" and self.lasttag == "th":
            self.timed_column = self.column
        if data.strip() and self.column != self.timed_column:
            self.tokens.append(data.strip())


def tokens(cell: NotebookNode) -> Iterator[Token]:
    for output in cell.outputs:
        yield from output.get("text", "").splitlines()
        for kind, content in sorted(output.get("data", {}).items()):
            is_markup = kind in ("text/html", "image/svg+xml")
            yield from Reader(content).tokens if is_markup else str(content).splitlines()


def difference(saved: NotebookNode, new: NotebookNode) -> str | None:
    """The first difference between the outputs of two runs of a cell."""
    for old, now in zip_longest(tokens(saved), tokens(new), fillvalue="(nothing)"):
        if isinstance(old, str) and isinstance(now, str):
            if old != now:
                return f"saved: {old}\n  now:   {now}"
        elif isinstance(old, str) or isinstance(now, str) or abs(old - now) > 1:
            return "a figure has changed"
    return None

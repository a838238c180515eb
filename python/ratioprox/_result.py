"""What all results share: the command's JSON as attributes, warnings, and a view for Jupyter."""

import base64
import copy
import json
import warnings
from collections.abc import Callable, Iterable, Sequence
from html import escape
from typing import Any


class RatioproxWarning(UserWarning):
    """A reason to doubt an answer or its input. The result's `warnings` lists them too."""


def warn(sentences: Iterable[str]) -> None:
    """Warns in the name of whoever called our caller."""
    for sentence in sentences:
        warnings.warn(sentence, RatioproxWarning, stacklevel=3)


class Result:
    """The answer of a run, with each key of the command's `--json` as an attribute and an item.

    The key `lambda` is the attribute `lam`.
    """

    status: str
    method: str
    iterations: int
    seconds: float
    warnings: list[str]

    def __init__(self, report: Callable[[], str] | dict[str, Any]) -> None:
        # Writing the JSON can take longer than a small solve, so it waits until it is wanted.
        self._report = report

    def _keys(self) -> dict[str, Any]:
        report = self._report
        if not isinstance(report, dict):
            report = self._report = dict(json.loads(report()))
        return report

    def to_dict(self) -> dict[str, Any]:
        """The object that the command prints with `--json`."""
        return copy.deepcopy(self._keys())

    def __getitem__(self, key: str) -> Any:
        return self._keys()[key]

    def __contains__(self, key: str) -> bool:
        return key in self._keys()

    # Without this, Python would try to unpack a result by its items 0, 1, ...
    __iter__ = None

    def __getattr__(self, name: str) -> Any:
        key = "lambda" if name in ("lam", "lambda_") else name
        if name.startswith("_") or key not in self._keys():
            raise AttributeError(f"this {type(self).__name__} has no `{name}`")
        return self._keys()[key]

    def __dir__(self) -> list[str]:
        keys = ("lam" if key == "lambda" else key for key in self._keys())
        return sorted({*super().__dir__(), *keys})

    def __getstate__(self) -> dict[str, Any]:
        self._keys()
        return self.__dict__

    def _summary(self) -> dict[str, str]:
        """The keys that hold one value, the most telling first."""
        keys = {"method": self.method, "status": self.status} | self._keys()
        return {k: text(v) for k, v in keys.items() if isinstance(v, str | int | float)}

    def __repr__(self) -> str:
        summary = ", ".join(f"{key}={value}" for key, value in self._summary().items())
        return f"<{type(self).__name__}: {summary}>"

    def _details(self) -> str:
        """HTML to show below the summary."""
        return ""

    def _repr_html_(self) -> str:
        summary = self._summary()
        notes = [f"<p>{escape(note)}</p>" for note in self._keys().get("notes", [])]
        notes += [f"<p><b>Warning:</b> {escape(warning)}</p>" for warning in self.warnings]
        head = table([key.replace("_", " ") for key in summary], [list(summary.values())])
        return f"<div>{head}{''.join(notes)}{self._details()}</div>"


def text(value: object) -> str:
    if isinstance(value, float | complex):
        return f"{value:.4g}"
    return "" if value is None else str(value)


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    def line(tag: str, cells: Sequence[object]) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(text(cell))}</{tag}>" for cell in cells) + "</tr>"

    body = "".join(line("td", row) for row in rows)
    return f"<table><thead>{line('th', header)}</thead><tbody>{body}</tbody></table>"


def figure(description: str, svg: str) -> str:
    """An image element, since notebook viewers strip inline SVG."""
    data = base64.b64encode(svg.encode()).decode()
    return f'<img alt="{escape(description)}" src="data:image/svg+xml;base64,{data}">'

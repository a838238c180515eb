"""Keywords, signatures and help, all from the crate's declarations of methods and parameters."""

import inspect
import json
import textwrap
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from difflib import get_close_matches
from numbers import Real
from typing import Any, TypeVar

import numpy as np

from . import _arrays, _matrices, _native

Function = TypeVar("Function", bound=Callable[..., Any])

TYPES = {
    "switch": "bool",
    "count": "int",
    "number": "float",
    "numbers": "sequence of float",
    "labels": "sequence",
    "matrix": "matrix",
    "text": "str",
}


def _keyword(name: str) -> str:
    # Python reserves `lambda`, and scikit-learn the names that end in an underscore.
    return "lam" if name == "lambda" else name


@dataclass(frozen=True)
class Method:
    """A method's name, what it does, and the keywords that it takes."""

    name: str
    description: str
    parameters: tuple[str, ...]


@dataclass(frozen=True)
class Declaration:
    name: str
    kind: str
    words: list[str]
    help: str

    @property
    def keyword(self) -> str:
        return _keyword(self.name)

    @property
    def default(self) -> bool | None:
        return False if self.kind == "switch" else None

    def plain(self, value: Any) -> Any:
        """A bool, a float, a text, a list or a matrix. The crate judges whether it suits."""
        if isinstance(value, np.generic | np.ndarray) and value.ndim == 0:
            value = value.item()
        if isinstance(value, float | bool | str):
            return value
        if isinstance(value, Real):
            return float(value)
        if self.kind == "matrix":
            real, imaginary = _matrices.parts(f"the {self.name}", value)
            if imaginary is not None:
                raise ValueError(f"the {self.name} must be real, but it is complex")
            return real
        if self.kind == "labels" and isinstance(value, Iterable):
            return [str(label) for label in value]
        if self.kind == "numbers":
            if isinstance(value, tuple | list) and any(end is None for end in value):
                # A range with an open end, as the command spells it.
                return ":".join("" if end is None else str(end) for end in value)
            return _arrays.real(f"`{self.keyword}`", value).ravel().tolist()
        raise ValueError(f"`{self.keyword}` must be of type {TYPES[self.kind]}, not {value!r}")


class Table:
    """The methods of one function, and their parameters."""

    def __init__(self, described: dict[str, Any]) -> None:
        self.methods = [
            Method(line["name"], line["description"], tuple(map(_keyword, line["parameters"])))
            for line in described["methods"]
        ]
        self.declared = [Declaration(**line) for line in described["parameters"]]
        self._by_keyword = {declared.keyword: declared for declared in self.declared}
        if "lam" in self._by_keyword:
            self._by_keyword |= dict.fromkeys(["lambda", "lambda_"], self._by_keyword["lam"])
        self._own_keywords: list[str] = []

    def values(self, keywords: dict[str, Any]) -> dict[str, Any]:
        """The parameters that are given, under the crate's names."""
        values = {}
        for keyword, value in keywords.items():
            declared = self._by_keyword.get(keyword)
            if declared is None:
                raise ValueError(self._unknown(keyword))
            if value is None:
                continue
            if declared.name in values:
                raise ValueError(f"`{declared.keyword}` is given twice, under two names")
            values[declared.name] = declared.plain(value)
        return values

    def _unknown(self, keyword: str) -> str:
        known = self._own_keywords + [declared.keyword for declared in self.declared]
        near = get_close_matches(keyword, {*known, *self._by_keyword} - {"lambda"}, n=1)
        hint = f"; did you mean `{near[0]}`?" if near else "."
        return f"unknown keyword `{keyword}`{hint} Choose from: {', '.join(known)}"

    def signature(self, function: Callable[..., Any], without: str = "") -> inspect.Signature:
        """The function's signature, with each parameter in place of `**parameters`."""
        signature, by_keyword = inspect.signature(function), inspect.Parameter.KEYWORD_ONLY
        own = [p for p in signature.parameters.values() if p.kind != p.VAR_KEYWORD]
        added = [
            inspect.Parameter(declared.keyword, by_keyword, default=declared.default)
            for declared in self.declared
            if declared.keyword not in (without, *signature.parameters)
        ]
        bare = [parameter.replace(annotation=parameter.empty) for parameter in own]
        return signature.replace(parameters=bare + added)

    def filled(self, docstring: str | None, without: str = "") -> str:
        """The docstring, with its lines `{methods}` and `{parameters}` filled in."""
        methods = [_wrapped(f"- `{m.name}`: {m.description}", "      ") for m in self.methods]
        parameters = [
            f"{d.keyword} : {' or '.join([*map(repr, d.words), TYPES[d.kind]])}, optional\n"
            + _wrapped(d.help, "    ")
            for d in self.declared
            if d.keyword != without
        ]
        text = inspect.cleandoc(docstring or "").replace("    {methods}", "\n".join(methods))
        return text.replace("{parameters}", "\n".join(parameters))

    def documents(self, function: Function) -> Function:
        """Lets `help` and completion show the methods and parameters of a function."""
        own = inspect.signature(function).parameters.values()
        self._own_keywords = [p.name for p in own if p.kind == p.KEYWORD_ONLY]
        function.__signature__ = self.signature(function)  # type: ignore[attr-defined]
        function.__doc__ = self.filled(function.__doc__)
        return function


def _wrapped(text: str, indent: str) -> str:
    return textwrap.fill(text, 92, initial_indent="    ", subsequent_indent=indent)


TABLES = {name: Table(table) for name, table in json.loads(_native.declarations()).items()}


def methods(function: str = "recover") -> list[Method]:
    """The methods of `recover`, `deblur` or `reconstruct`.

    >>> import ratioprox
    >>> "lam" in next(m for m in ratioprox.methods() if m.name == "h2-apg").parameters
    True
    """
    if function not in TABLES:
        raise ValueError(f"unknown function `{function}`. Choose from: {', '.join(TABLES)}")
    return list(TABLES[function].methods)

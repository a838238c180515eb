"""Checks of the options that are single values."""

import os
from numbers import Real
from pathlib import Path
from typing import Any

import numpy as np

PathLike = str | os.PathLike[str]


def number(name: str, value: Any) -> float:
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, float | Real):
        raise ValueError(f"`{name}` must be a number, not {value!r}")
    return float(value)


def noise(value: Any) -> float | None:
    return None if value is None else number("noise", value)


def word(name: str, value: Any) -> str:
    if not isinstance(value, str):
        raise ValueError(f"`{name}` must be a name, not {value!r}")
    return value


def switch(name: str, value: Any) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise ValueError(f"`{name}` must be True or False, not {value!r}")
    return bool(value)


def plot(path: PathLike | None) -> str | None:
    """Refuses before the work a name that would fail after it."""
    if path is None:
        return None
    if not isinstance(path, str | os.PathLike) or Path(path).suffix.lower() != ".svg":
        raise ValueError(f"`plot` must name a file that ends in .svg, not {path!r}")
    if not Path(path).parent.is_dir():
        raise FileNotFoundError(f"{path}: its folder does not exist")
    return os.fspath(path)

"""Decorators that make a script a study's generator, method or scorer.

A spec names the script, as in `command = "python3 ridge.py"`, and `ridge.py` holds:

>>> import numpy as np
>>> from ratioprox import study
>>> @study.method
... def ridge(A, b, weight):
...     return np.linalg.solve(A.T @ A + weight * np.eye(A.shape[1]), A.T @ b)
>>> ridge(np.eye(2), np.array([2.0, 4.0]), weight=1.0)
array([1., 2.])

A function is given what it names: the job's arrays, the method's parameters, the keys of the grid,
`seed`, and `rng`, a NumPy generator with that seed. Where two share a name, a parameter wins over
an array, and an array over a key.

When a study starts the script, its first decorator takes over: it loads the whole script once more,
without any `if __name__ == "__main__"` part, and answers jobs until the study ends. Each job goes
to the function with its role. If several have that role, the script's first argument names one:
`python3 ours.py ridge`. Imported, or in a notebook, a function is left as it is.
"""

import contextlib
import inspect
import io
import json
import runpy
import sys
import time
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, NoReturn, TypeVar

import numpy as np

from ._arrays import numeric
from ._recover import Recovery
from ._result import Result

__all__ = ["generator", "method", "scorer"]

Function = TypeVar("Function", bound=Callable[..., Any])


class _Decorated(NamedTuple):
    role: str
    name: str
    function: Callable[..., Any]


# The script's `__name__` while it is loaded once more, and the functions that it then decorates.
_RELOADED = "__study__"
_decorated: list[_Decorated] = []


def generator(function: Function) -> Function:
    """Draws trials. It returns `(A, b, x)`, `(A, b, x, noise)` or a dict with those keys."""
    return _decorate(function, "generator")


def method(function: Function) -> Function:
    """Solves a trial, given `A`, `b` and `noise`, or for images `kernel`, `b` and `noise`.

    It returns x, a result of this package, or a dict with `x` and perhaps `iterations`. Only the
    function's own time counts as the method's.
    """
    return _decorate(function, "method")


def scorer(function: Function) -> Function:
    """Scores the answer `x`, given `truth`, `A` and `b`.

    It returns a dict with a number for each column, or one number for a column of its own name.
    """
    return _decorate(function, "scorer")


def _trial(value: Any, name: str, _: float) -> Mapping[str, Any]:
    if isinstance(value, Mapping):
        return value
    if not isinstance(value, tuple) or len(value) not in (3, 4):
        raise ValueError(f"`{name}` must return (A, b, x), (A, b, x, noise) or a dict of them")
    return dict(zip(["A", "b", "x", "noise"], value, strict=False))


def _answer(value: Any, name: str, seconds: float) -> Mapping[str, Any]:
    if value is None:
        raise ValueError(f"`{name}` must return x, but it returned None")
    if isinstance(value, Result):
        x = value.x if isinstance(value, Recovery) else value.image
        value = {"x": x, "iterations": value.iterations}
    return {"seconds": seconds, **(value if isinstance(value, Mapping) else {"x": value})}


def _scores(value: Any, name: str, _: float) -> Mapping[str, Any]:
    return value if isinstance(value, Mapping) else {name: value}


# What to store, from a function's value, its name and the seconds that it took.
_REPLIES = {"generator": _trial, "method": _answer, "scorer": _scores}


def _decorate(function: Function, role: str) -> Function:
    decorated = _Decorated(role, getattr(function, "__name__", role), function)
    caller = sys._getframe(2).f_globals
    if caller.get("__name__") == _RELOADED:
        _decorated.append(decorated)
    elif caller.get("__name__") == "__main__" and "__file__" in caller and _has_job():
        runpy.run_path(caller["__file__"], run_name=_RELOADED)
        _serve([decorated, *_decorated])
    return function


def _has_job() -> bool:
    """Waits for standard input, and takes nothing from it."""
    source = getattr(sys.stdin, "buffer", None)
    if "ipykernel" in sys.modules or not isinstance(source, io.BufferedReader) or source.isatty():
        return False
    return source.peek(1).startswith(b"{")


def _serve(functions: list[_Decorated]) -> NoReturn:
    for line in sys.stdin:
        _do(json.loads(line), functions)
        # `done` needs a line of its own, even if the function left one unfinished.
        print("\ndone", flush=True)
    sys.exit()


def _do(job: dict[str, Any], functions: list[_Decorated]) -> None:
    if not job["output"].endswith(".npz"):
        raise ValueError("the decorators exchange .npz files, so leave `format` out of the spec")
    given: dict[str, Any] = {}
    if job.get("input"):
        with np.load(job["input"]) as arrays:
            given = {name: a.item() if a.ndim == 0 else a for name, a in arrays.items()}
    role = "scorer" if "truth" in given else "method" if given else "generator"
    chosen = _choose(functions, role)
    arguments = _arguments(job, given, chosen)
    # What the function prints goes to the log, and cannot be mistaken for `done`.
    with contextlib.redirect_stdout(sys.stderr):
        started = time.perf_counter()
        value = chosen.function(**arguments)
        seconds = time.perf_counter() - started
    named = _REPLIES[role](value, chosen.name, seconds)
    stored: dict[str, Any] = {k: numeric(f"`{k}`", v) for k, v in named.items() if v is not None}
    np.savez(job["output"], **stored)


def _choose(functions: list[_Decorated], role: str) -> _Decorated:
    script, *words = sys.argv
    candidates = {own.name: own for own in functions if own.role == role}
    if not candidates:
        raise ValueError(f"{script} has no function decorated with `study.{role}`")
    names = ", ".join(candidates)
    if words and words[0].isidentifier():
        if words[0] not in candidates:
            raise ValueError(f"{script} has no {role} `{words[0]}`. Choose from: {names}")
        return candidates[words[0]]
    if len(candidates) > 1:
        raise ValueError(f"{script} has several {role}s, so name one after the script: {names}")
    return candidates.popitem()[1]


def _arguments(job: dict[str, Any], given: dict[str, Any], chosen: _Decorated) -> dict[str, Any]:
    offered = {"seed": job["seed"], "rng": np.random.default_rng(job["seed"])}
    offered |= job["setting"] | given | job["parameters"]
    name, declared = chosen.name, inspect.signature(chosen.function).parameters
    if any(parameter.kind == parameter.VAR_KEYWORD for parameter in declared.values()):
        return offered
    if unknown := sorted(job["parameters"].keys() - declared.keys()):
        raise ValueError(
            f"the spec gives the parameter `{unknown[0]}`, which `{name}` does not take"
        )
    for key, wanted in declared.items():
        is_needed = wanted.default is wanted.empty and wanted.kind != wanted.VAR_POSITIONAL
        if is_needed and key not in offered:
            raise ValueError(f"`{name}` takes `{key}`, but this job has only: {', '.join(offered)}")
    return {key: value for key, value in offered.items() if key in declared}

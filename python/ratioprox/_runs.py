"""The rows of a stored run, as a frame."""

import json
import os
import re
from importlib.util import find_spec
from pathlib import Path
from typing import Any, Literal

# Floats are read as text, since the parser of pandas before 3.1 can miss the last bit.
PANDAS_TYPES = {"int": "Int64", "float": "object", "text": "str"}


def read_run(
    folder: str | os.PathLike[str],
    experiment: str | None = None,
    *,
    library: Literal["pandas", "polars"] | None = None,
) -> Any:
    """Opens the rows that `ratioprox report` stored in a folder, one for each method on each trial.

    Parameters
    ----------
    folder : path
        The run's folder, which holds `manifest.json`.
    experiment : str, optional
        The id of one experiment, or of its tuning trials. By default all experiments are read,
        and if there are several the first column, `experiment`, tells them apart.
    library : "pandas" or "polars", optional
        The kind of frame. By default it is pandas, if that is installed.

    Examples
    --------
    >>> rows = read_run("report/out", "support")  # doctest: +SKIP
    >>> rows.groupby("method").relative_error.median()  # doctest: +SKIP
    """
    folder = Path(folder)
    records = _records(folder, experiment)
    if library is None:
        library = "pandas" if find_spec("pandas") or not find_spec("polars") else "polars"
    if library not in ("pandas", "polars"):
        raise ValueError(f"unknown library `{library}`. Choose from: pandas, polars")
    return (_pandas if library == "pandas" else _polars)(folder / "results", records)


def _records(folder: Path, experiment: str | None) -> dict[str, Any]:
    path = folder / "manifest.json"
    if not path.is_file():
        raise ValueError(f"{folder}: there is no finished run here: manifest.json is missing")
    try:
        records = json.loads(path.read_text(encoding="utf-8"))["experiments"]
        own = {record["spec"]["id"]: record for record in records}
        tuning = {r["tuning"]["spec"]["id"]: r["tuning"] for r in records if r.get("tuning")}
        # A run may come from a stranger, and its ids name files.
        if not own or not all(re.fullmatch(r"\w[\w.-]*", name) for name in own | tuning):
            raise ValueError("it has no experiment, or one whose id is no plain name")
    except (ValueError, KeyError, TypeError) as error:
        raise ValueError(f"{path}: not a manifest of ratioprox: {error}") from None
    if experiment is None:
        return own
    known = own | tuning
    if experiment not in known:
        raise ValueError(f"unknown experiment `{experiment}`. Choose from: {', '.join(known)}")
    return {experiment: known[experiment]}


def _pandas(results: Path, records: dict[str, Any]) -> Any:
    import pandas as pd

    def read(name: str) -> Any:
        # The CSV holds every digit, and pandas reads it without pyarrow.
        types = {column["name"]: column["type"] for column in records[name]["columns"]}
        frame = pd.read_csv(
            results / f"{name}.csv",
            dtype={column: PANDAS_TYPES[kind] for column, kind in types.items()},
            keep_default_na=False,
            na_values=[""],
        )
        for column, kind in types.items():
            if kind == "float":
                frame[column] = frame[column].astype("float64")
            if kind == "int" and not frame[column].hasnans:
                frame[column] = frame[column].astype("int64")
            if kind == "text" and frame[column].notna().any():
                # The apostrophe keeps a spreadsheet from taking the text for a formula.
                frame[column] = frame[column].str.replace(r"^'(?=\s*[-=+@])", "", regex=True)
        return frame

    if len(records) == 1:
        return read(*records)
    joined = pd.concat({name: read(name) for name in records}, names=["experiment", None])
    return joined.reset_index("experiment").reset_index(drop=True)


def _polars(results: Path, records: dict[str, Any]) -> Any:
    import polars as pl

    frames = {name: pl.read_parquet(results / f"{name}.parquet", glob=False) for name in records}
    if len(frames) == 1:
        return frames.popitem()[1]
    named = [f.select(pl.lit(name).alias("experiment"), pl.all()) for name, f in frames.items()]
    return pl.concat(named, how="diagonal_relaxed")

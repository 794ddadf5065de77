"""Penumbra from Python. All the work is done by the `penumbra` command; docs/python.md has examples."""

import csv
import json
import os
from collections.abc import Mapping
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from .arguments import arguments_of, plain
from .command import InputError, PenumbraError, PenumbraWarning, Progress, call

__all__ = ["InputError", "PenumbraError", "PenumbraWarning", "propagate", "run"]


def run(
    scenario: str | os.PathLike[str] | Mapping[str, Any] = "geo",
    *,
    out: str | os.PathLike[str] | None = None,
    progress: Progress = True,
    **keywords: Any,
) -> xr.Dataset:
    """Runs a preset, a file or a dict of scenario keys, and returns the map or the objects.

    Each keyword is a flag of the command, like `size="64x64"`, or a key of the scenario, like `forces={"degree": 8}`.
    The files and figures are kept only if `out` names a folder.
    `progress` is whether to show it, or a function that takes the share that is done.
    """
    is_dict = isinstance(scenario, Mapping)
    source = "-" if isinstance(scenario, Mapping) else os.fspath(scenario)
    text = json.dumps(scenario, default=plain) if is_dict else ""
    with TemporaryDirectory() as scratch:
        folder = Path(out or scratch)
        call(["run", *arguments_of({**keywords, "out": folder}), "--", source], text, progress)
        return _read(folder)


def propagate(states: ArrayLike, *, properties: Mapping[str, ArrayLike] | None = None, **keywords: Any) -> xr.Dataset:
    """Propagates an N x 6 array of positions in km and velocities in km/s, in GCRF. The result keeps the order of its rows.

    `properties` gives keys like `amr` or `mass_kg`, each as one value or as N. The other keywords are those of `run`.
    """
    array = np.atleast_2d(np.asarray(states, dtype=float))
    with TemporaryDirectory() as scratch:
        path = Path(scratch, "states.npy")
        np.save(path, array)
        if properties:
            keywords["properties"] = _write_table(Path(scratch, "properties.csv"), properties, len(array))
        return run(path, **keywords)


def _write_table(path: Path, properties: Mapping[str, ArrayLike], count: int) -> Path:
    for name, values in properties.items():
        if np.shape(values) not in [(), (count,)]:
            raise InputError(f"properties[{name!r}] has the shape {np.shape(values)}; give one value, or {count}")
    columns = [np.broadcast_to(values, count).tolist() for values in properties.values()]
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([["id", *properties], *zip(range(count), *columns, strict=True)])
    return path


def _read(folder: Path) -> xr.Dataset:
    """Where a history has a variable of the same name, it stands in for the last value."""
    name = next(name for name in ["map.nc", "objects.nc", "shard.nc"] if (folder / name).exists())
    ends = xr.load_dataset(folder / name)
    if not (folder / "history.nc").exists():
        return ends
    return ends.assign(xr.load_dataset(folder / "history.nc").data_vars)

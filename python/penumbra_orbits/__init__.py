"""Penumbra from Python. All the work is done by the `penumbra` command; docs/python.md has examples."""

import csv
import json
import os
from collections.abc import Callable, Mapping
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from .arguments import arguments_of, plain
from .command import InputError, PenumbraError, PenumbraWarning, Progress, call

__all__ = ["InputError", "PenumbraError", "PenumbraWarning", "evolve", "lifetime", "propagate", "run"]

Scenario = str | os.PathLike[str] | Mapping[str, Any]

_LIFETIME_NUMBERS = "perigee_height_km apogee_height_km ballistic_m2_kg ballistic_sigma within_5_years within_25_years".split()
_LIFETIME_TEXTS = "id name epoch ballistic_source averaging_limit range_limit manoeuvres problem".split()


def run(
    scenario: Scenario = "geo",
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
    return _result_of("run", scenario, out, progress, keywords, _read)


def lifetime(
    scenario: Scenario | None = None, *, out: str | os.PathLike[str] | None = None, progress: Progress = True, **keywords: Any
) -> xr.Dataset:
    """Says when each object re-enters. Give a scenario or a catalogue, or an orbit as the command's flags, like `height=550`."""
    return _result_of("lifetime", scenario, out, progress, keywords, _read_lifetimes)


def evolve(
    scenario: Scenario = "futures", *, out: str | os.PathLike[str] | None = None, progress: Progress = True, **keywords: Any
) -> xr.Dataset:
    """Runs futures of a population, and returns what `environment.nc` holds."""
    return _result_of("evolve", scenario, out, progress, keywords, lambda folder: xr.load_dataset(folder / "environment.nc"))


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


def _result_of(
    command: str,
    scenario: Scenario | None,
    out: str | os.PathLike[str] | None,
    progress: Progress,
    keywords: Mapping[str, Any],
    read: Callable[[Path], xr.Dataset],
) -> xr.Dataset:
    source = [] if scenario is None else ["--", "-" if isinstance(scenario, Mapping) else os.fspath(scenario)]
    text = json.dumps(scenario, default=plain) if isinstance(scenario, Mapping) else ""
    with TemporaryDirectory() as scratch:
        folder = Path(out or scratch)
        call([command, *arguments_of({**keywords, "out": folder}), *source], text, progress)
        return read(folder)


def _read_lifetimes(folder: Path) -> xr.Dataset:
    """The columns of lifetimes.csv along `object`, and each rule's verdict."""
    forecast = json.loads((folder / "lifetimes.json").read_text(encoding="utf-8"))
    objects = forecast.pop("lifetimes")
    columns = {name: np.array([one.get(name) for one in objects], dtype=float) for name in _LIFETIME_NUMBERS}
    columns |= {name: np.array([one.get(name) or "" for one in objects]) for name in _LIFETIME_TEXTS}
    for part in ["p5", "p50", "p95"]:
        columns[f"years_{part}"] = np.array([one["years"][part] for one in objects], dtype=float)
        columns[f"date_{part}"] = np.array([(one["dates"][part] or "NaT").rstrip("Z") for one in objects], dtype="datetime64[ms]")
    verdicts = [{rule["name"]: rule["verdict"] for rule in one.get("disposal", {}).get("rules", [])} for one in objects]
    for name in sorted({name for verdict in verdicts for name in verdict}):
        columns[f"verdict_{name.lower()}"] = np.array([verdict.get(name, "") for verdict in verdicts])
    attributes = {name: value if type(value) in (int, float) else json.dumps(value) for name, value in forecast.items()}
    return xr.Dataset({name: ("object", values) for name, values in columns.items()}, attrs=attributes)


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

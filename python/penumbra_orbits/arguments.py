"""Python's keywords as the command's arguments."""

import json
import os
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

# The keys at the top of a scenario that are no tables, and have no flag.
_SCENARIO_KEYS = "changes deviation frame gali_order indicators objects regions seed starts system time until".split()


def plain(value: Any) -> Any:
    """A path, a date or a value of NumPy's, as JSON can hold it."""
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if getattr(getattr(value, "dtype", None), "kind", "") == "M":
        value = np.asarray(value).astype(str)
    return np.asarray(value).tolist() if hasattr(value, "dtype") else str(value)


def _toml(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_toml(key)} = {_toml(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_toml, value)) + "]"
    return json.dumps(value, ensure_ascii=False)


def _overrides(key: str, value: Any) -> Iterator[str]:
    """A table is set key by key, so that the scenario keeps its other keys."""
    if isinstance(value, Mapping):
        for name, item in value.items():
            yield from _overrides(f"{key}.{name}" if key else name, item)
    else:
        yield f"--set={key}={_toml(json.loads(json.dumps(value, default=plain)))}"


def arguments_of(keywords: Mapping[str, Any]) -> Iterator[str]:
    for name, given in keywords.items():
        flag = name.replace("_", "-")
        value = plain(given) if hasattr(given, "dtype") and name not in _SCENARIO_KEYS else given
        if value is None:
            continue
        if name in _SCENARIO_KEYS or isinstance(value, Mapping):
            yield from _overrides("" if name == "set" else name, value)
        elif value is True:
            yield f"--{flag}"
        elif isinstance(value, list | tuple) and name in ("size", "contours"):
            yield f"--{flag}={('x' if name == 'size' else ',').join(map(str, value))}"
        elif value is not False:
            yield from (f"--{flag}={item}" for item in (value if isinstance(value, list | tuple) else [value]))

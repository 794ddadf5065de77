"""Finds and calls the command, and turns what it says into progress, warnings and exceptions."""

import json
import os
import re
import shutil
import subprocess
import sys
import warnings
from collections.abc import Callable, Iterable
from importlib import metadata
from pathlib import Path
from tempfile import TemporaryDirectory, TemporaryFile
from urllib.parse import urlparse
from urllib.request import url2pathname

Progress = bool | Callable[[float], object]

_SECONDS_TO_STOP = 30
_BAD_INPUT = 2
# Windows allows a command 8,191 characters, which an axis of an array may pass.
_LONGEST_COMMAND = 6000
_BAR = re.compile(r"\[[#-]+\] +(\d+)%")


class PenumbraError(RuntimeError):
    """The command failed, or could not be found."""


class InputError(PenumbraError, ValueError):
    """The command refused a scenario, a file or a keyword."""


class PenumbraWarning(UserWarning):
    """The command warned that a result may be wrong."""


def _source_folders() -> list[Path]:
    """Where this package lies, and where pip installed it from (PEP 610)."""
    folders = [Path(__file__).resolve().parents[1]]
    for distribution in metadata.distributions(name="penumbra-orbits"):
        url = urlparse(json.loads(distribution.read_text("direct_url.json") or "{}").get("url", ""))
        if url.scheme == "file":
            folders.append(Path(url2pathname(url.path)))
    return folders


def _command() -> list[str]:
    node = shutil.which("node")
    for folder in _source_folders():
        main = folder.parent / "dist" / "cli" / "main.js"
        if node and main.exists():
            return [node, str(main)]
    on_path = shutil.which("penumbra")
    if on_path is None:
        raise PenumbraError("the command was not found; install Node and run `npm ci` in the clone, or put penumbra on the path")
    return [on_path]


def _follow(lines: Iterable[str], progress: Progress) -> tuple[list[str], list[str]]:
    """Shows the progress, and returns the warnings and the lines of an error."""
    cautions: list[str] = []
    failure: list[str] = []
    for line in (text.rstrip("\n") for text in lines):
        bar = _BAR.match(line)
        if failure or line.startswith("error: "):
            failure.append(line.removeprefix("error: "))
        elif line.startswith("warning: "):
            cautions.append(line.removeprefix("warning: "))
        elif callable(progress):
            if bar:
                progress(int(bar[1]) / 100)
        elif progress:
            print(f"\r{line:79}", end="" if bar and bar[1] != "100" else "\n", file=sys.stderr, flush=True)
    return cautions, failure


def _stop(process: subprocess.Popen[str], stop_file: Path) -> None:
    """An interrupted notebook must not leave the run going. On Windows `terminate` would leave no time for a checkpoint."""
    stop_file.touch()
    try:
        process.communicate(timeout=_SECONDS_TO_STOP)
    except subprocess.TimeoutExpired:
        process.terminate()


def call(arguments: list[str], standard_input: str, progress: Progress) -> None:
    with TemporaryFile() as given, TemporaryDirectory() as folder:
        stop_file = Path(folder, "stop")
        environment = {**os.environ, "PENUMBRA_PROGRESS_SECONDS": "0.5", "PENUMBRA_STOP_FILE": str(stop_file)}
        if sum(map(len, arguments)) > _LONGEST_COMMAND:
            environment["PENUMBRA_ARGUMENTS_FILE"] = str(Path(folder, "arguments.json"))
            Path(folder, "arguments.json").write_text(json.dumps(arguments), encoding="utf-8")
            arguments = []
        given.write(standard_input.encode())
        given.seek(0)
        with subprocess.Popen(
            [*_command(), *arguments],
            stdin=given,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            env=environment,
        ) as process:
            try:
                cautions, failure = _follow(process.stderr or [], progress)
            except BaseException:
                _stop(process, stop_file)
                raise
    for caution in cautions:
        warnings.warn(caution, PenumbraWarning, stacklevel=4)
    if process.returncode != 0:
        message = "\n".join(failure) or f"the command ended with status {process.returncode}"
        raise (InputError if process.returncode == _BAD_INPUT else PenumbraError)(message)

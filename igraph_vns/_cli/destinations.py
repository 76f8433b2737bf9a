"""Where results go, such that none is lost and no file is ever half written."""

from __future__ import annotations

import contextlib
import os
import shutil
import sys
import uuid
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from igraph_vns._cli.messages import tell
from igraph_vns._cli.outputs import PICTURES, render

# Programs would fail to open a CSV under these names.
_OTHER_ENDINGS = "xlsx xls ods parquet gz bz2 xz zip gml gexf net jpg jpeg gif tif tiff eps html"
_INPUTS = {
    "file": "the graph",
    "truth": "the file of --truth",
    "fixed": "the file of --fixed",
    "protected": "the file of --protected",
}


class Destinations:
    """It takes its options out of the dict, and checks every path at once."""

    def __init__(self, options: dict[str, Any], tables: tuple[str, ...] = ("graphml",)) -> None:
        to, picture, known = options.pop("to"), options.pop("plot"), ("csv", "json", *tables)
        self._kinds: dict[str, str] = {}
        for path in [*options.pop("outputs"), *filter(None, [picture])]:
            ending = Path(path).suffix[1:].lower()
            if path == picture and ending not in PICTURES:
                raise ValueError(f"{path}: a plot's name ends with .png, .svg or .pdf")
            if ending in _OTHER_ENDINGS.split() and to is None:
                endings = ", ".join(f".{kind}" for kind in (*known, *PICTURES))
                raise ValueError(f"cannot write {path}: the formats are {endings}")
            self._kinds[path] = ending if ending in (*known, "graphml", *PICTURES) else to or "csv"
        self.is_default = to is None and set(self._kinds.values()) <= set(PICTURES)
        if set(self._kinds.values()) <= set(PICTURES):
            self._kinds = {"-": to or "csv", **self._kinds}
        if to is not None and to not in self._kinds.values():
            raise ValueError(f"--to {to} contradicts the ending of -o; add '-o -' to get both")
        for path, kind in self._kinds.items():
            if kind in PICTURES and find_spec("matplotlib") is None:
                raise ValueError("plots need matplotlib: pip install 'igraph_vns[plot]'")
            if kind not in (*known, *PICTURES):
                raise ValueError(f"this command writes no {kind}")
            if path != "-":
                _check(path, options)

    def save_interim(self, result: Any) -> None:
        """To the files that a run can continue from."""
        files = {p: k for p, k in self._kinds.items() if k not in PICTURES and not _is_stream(p)}
        for path, kind in files.items():
            try:
                _replace(path, render(result, kind))
            except (OSError, ValueError) as error:
                tell(f"warning: could not save the best so far to {path}: {error}")

    def save(self, result: Any, shown: bytes | None = None, with_pictures: bool = True) -> None:
        """`shown` replaces the CSV on standard output, unless a format was asked for."""
        failures: list[OSError] = []
        is_saved = False
        for path, kind in sorted(self._kinds.items(), key=lambda item: item[1] in PICTURES):
            if kind in PICTURES and not with_pictures:
                continue
            try:
                is_shown = shown is not None and self.is_default and path == "-"
                _write(path, shown if shown is not None and is_shown else render(result, kind))
                is_saved |= kind not in PICTURES
            except BrokenPipeError as error:
                failures.append(error)
            except (OSError, ValueError) as error:
                reason = getattr(error, "strerror", None) or error
                failures.insert(0, OSError(f"could not write {path}: {reason}"))
        if failures and not is_saved and "-" not in self._kinds:
            tell("the result follows on standard output")
            _write("-", render(result, "csv"))
        if failures:
            raise failures[0]


def _is_stream(path: str) -> bool:
    """A pipe or a device, which can be written once and not replaced."""
    is_special = os.path.exists(path) and not os.path.isfile(path)
    return path == "-" or is_special or os.path.abspath(path).startswith(("/dev/std", "/dev/fd/"))


def _check(path: str, options: dict[str, Any]) -> None:
    if os.path.isdir(path) or path.endswith(("/", os.sep)) or not path:
        raise ValueError(f"cannot write {path!r}: it is a folder")
    if os.path.exists(path):
        for key, role in _INPUTS.items():
            if os.path.isfile(options.get(key) or "") and os.path.samefile(path, options[key]):
                raise ValueError(f"will not write over {path}: it is {role}")
        if not os.access(path, os.W_OK):
            raise ValueError(f"cannot write {path}: it is read-only")
    if not _is_stream(path):
        try:
            with contextlib.suppress(FileNotFoundError):
                os.stat(path)  # which refuses a name that is too long
            probe = _beside(path)
            probe.touch()
            probe.unlink()
        except OSError as error:
            raise ValueError(f"cannot write {path}: {error.strerror}") from None


def _write(path: str, content: bytes) -> None:
    if path == "-":
        sys.stdout.buffer.write(content)
        sys.stdout.buffer.flush()
    elif _is_stream(path):
        with open(path, "ab") as stream:
            stream.write(content)
    else:
        _replace(path, content)


def _replace(path: str, content: bytes) -> None:
    """A link is followed, and a file's permissions stay."""
    draft = _beside(path)
    try:
        with open(draft, "xb") as file:
            if os.path.exists(path):
                shutil.copymode(path, draft)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, os.path.realpath(path))
    finally:
        draft.unlink(missing_ok=True)


def _beside(path: str) -> Path:
    return Path(os.path.realpath(path)).with_name(f".igraph-vns-{uuid.uuid4().hex}")

"""From a file's bytes to its lines: compression, encoding and line ends."""

from __future__ import annotations

import codecs
import gzip
import zlib
from pathlib import Path

_MARKED_ENCODINGS = [
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16, whose mark it starts with
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]


def read_lines(path: str) -> list[str]:
    """The lines without their ends. After a final line end comes one empty line."""
    data = Path(path).read_bytes()
    if data.startswith(b"\x1f\x8b"):
        try:
            data = gzip.decompress(data)
        except (OSError, EOFError, zlib.error) as error:
            raise ValueError(f"the gzip data are damaged or cut short ({error})") from None
    # A byte that does not decode is harmless in a comment, and reported anywhere else.
    text = data.decode(_encoding_of(data), errors="replace").rstrip("\x1a")
    return text.replace("\r\n", "\n").replace("\r", "\n").split("\n")


def _encoding_of(data: bytes) -> str:
    for mark, encoding in _MARKED_ENCODINGS:
        if data.startswith(mark):
            return encoding
    if b"\0" in data[:2]:
        return "utf-16-be" if data[0] == 0 else "utf-16-le"
    return "utf-8-sig"

"""From a file to UTF-8 text with plain line ends: compression, encodings and their limits."""

from __future__ import annotations

import bz2
import codecs
import gzip
import io
import lzma
import re
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

_FREE_BYTES = 100_000_000  # to which any file may expand
_MOST_EXPANSION = 200  # and this many times its size beyond; real graphs reach a tenth of that

_OPENERS: dict[bytes, Callable[[Any], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9]1AY&SY": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
}
_MARKED_ENCODINGS = [
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16, whose mark it starts with
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_DECLARATION = re.compile(rb"""\s*<\?xml[^>]{0,200}?encoding=["']([\w.-]+)["']""")


def read_text(path: str, encoding: str | None) -> tuple[bytes, bool]:
    """The text, which ends with a newline; and whether its encoding is only a guess."""
    data = _expanded(Path(path).read_bytes())
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise ValueError("this is a zip archive or a workbook; unpack it, or save it as CSV")
    data, is_guessed = _as_utf8(data, encoding)
    if b"\r" in data:
        data = re.sub(rb"\r+\n", b"\n", data) if b"\r\r\n" in data else data.replace(b"\r\n", b"\n")
        data = data.replace(b"\r", b"\n")
    data = data.rstrip(b"\x1a\0")
    if b"\0" in data:
        raise ValueError(f"line {line_at(data, data.index(0))} holds a zero byte, so it is no text")
    return data if data.endswith(b"\n") else data + b"\n", is_guessed


def line_at(data: bytes, offset: int) -> int:
    return data.count(b"\n", 0, offset) + 1


def _expanded(data: bytes) -> bytes:
    opener = next((opener for magic, opener in _OPENERS.items() if re.match(magic, data)), None)
    if opener is None:
        return data
    limit, text = _FREE_BYTES + _MOST_EXPANSION * len(data), io.BytesIO()
    try:
        with opener(io.BytesIO(data)) as stream:
            while text.tell() <= limit and (chunk := stream.read(1 << 20)):
                text.write(chunk)
    except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
        raise ValueError(f"the compressed data are damaged or cut short ({error})") from None
    if text.tell() > limit:
        raise ValueError(
            f"its {len(data):,} bytes expand to more than the limit of {limit:,}; "
            "unpack it yourself if that is right"
        )
    return text.getvalue()


def _as_utf8(data: bytes, encoding: str | None) -> tuple[bytes, bool]:
    encoding = encoding or _evident_encoding(data)
    if encoding is None and data.isascii():
        return data, False
    try:
        return data.decode(encoding or "utf-8").replace("\ufeff", "").encode(), False
    except LookupError:
        raise ValueError(f"unknown encoding {encoding!r}") from None
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding or "utf-8", "replace").count("\n") + 1
        is_partly_utf8 = not data.decode("utf-8", "ignore").isascii()
        if encoding is not None or is_partly_utf8:
            raise ValueError(
                f"line {line} is not in {encoding or 'UTF-8, as others are'}; pass encoding="
            ) from None
    try:
        return data.decode("cp1252").encode(), True
    except UnicodeDecodeError:
        return data.decode("latin-1").encode(), True


def _evident_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKED_ENCODINGS:
        if data.startswith(mark):
            return encoding
    sample = data[:1000]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if 8 * max(even, odd) > len(sample) and 4 * min(even, odd) < max(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    declared = _DECLARATION.match(sample)
    # A file that was saved again keeps its declaration, so only one of a code page counts.
    if declared and not declared[1].lower().startswith(b"utf") and not _is_utf8(data):
        return declared[1].decode()
    return None


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True

"""From the bytes of a file to its lines."""

import codecs
import gzip
import re
import zlib
from pathlib import Path

import charset_normalizer

from .._limits import available_bytes, too_large
from .._messages import InputError, warn

# The most that reading takes, measured by benchmarks/reading.py. A row or a column costs the
# objects for its name, a cell its number and two copies, and a byte the text that it becomes.
_PER_LINE, _PER_CELL, _PER_BYTE, _PER_WIDE_BYTE = 600, 25, 3, 8
_PIECE_BYTES, _SAMPLE_BYTES = 2**24, 2**16
_TOO_BIG = "Convert it to h5ad on a larger machine, or split it."
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_lines(path: Path, encoding: str | None) -> list[str]:
    """Unzip, decode, and split at LF, CRLF or CR."""
    text = _decode(_read_bytes(path), path, encoding)
    if "\0" in text or "\x01" in text:
        raise InputError(f"{path} is not a text table. Save it as CSV, TSV or xlsx.")
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    lines = text.split("\n")
    lines[0], lines[-1] = lines[0].lstrip("\ufeff"), lines[-1].rstrip("\x1a")
    return lines


def bytes_needed(piece: bytes, is_first: bool = True) -> int:
    """The memory that it takes to read this piece of a table."""
    breaks, cells = max(piece.count(b"\n"), piece.count(b"\r")), _count_cells(piece)
    columns = cells // (breaks + 1) if is_first or not breaks else 0
    per_byte = _PER_BYTE if piece.isascii() else _PER_WIDE_BYTE  # one wide letter widens them all
    return per_byte * len(piece) + _PER_CELL * cells + _PER_LINE * (breaks + columns)


def _count_cells(piece: bytes) -> int:
    """By the commonest separator in a sample, as the real one is not known yet."""
    sample = piece[len(piece) // 2 :][:_SAMPLE_BYTES]
    return piece.count(max((b"\t", b";", b",", b"|", b" "), key=sample.count))


def _read_bytes(path: Path) -> bytes:
    with path.open("rb") as raw:
        is_zipped = raw.peek(2).startswith(b"\x1f\x8b")
        file = gzip.open(raw) if is_zipped else raw  # noqa: SIM115, as closing raw is enough
        pieces, needed, room = list[bytes](), 0.0, available_bytes()
        try:
            while piece := file.read(_PIECE_BYTES):
                needed += bytes_needed(piece, is_first=not pieces)
                pieces.append(piece)
                if needed > room and is_zipped:
                    raise InputError(f"{path} unzips to more than memory can hold. {_TOO_BIG}")
                if needed > room:
                    needed *= path.stat().st_size / raw.tell()  # the rest is likely the same
                    raise too_large(needed, room, f"Reading {path}", _TOO_BIG)
        except (gzip.BadGzipFile, EOFError, zlib.error) as error:
            raise InputError(f"{path} is damaged or cut short ({error}). Get it again.") from None
    return b"".join(pieces)


def _decode(data: bytes, path: Path, encoding: str | None) -> str:
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    head = data[:2000]
    if marked is None and head.count(0) > len(head) / 3:  # UTF-16 without its mark
        marked = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        return data.decode(marked or encoding or "utf-8")
    except LookupError:
        raise InputError(f"There is no encoding {encoding!r}. Try cp1252 or utf-8.") from None
    except UnicodeDecodeError as error:
        line = len(data[: error.start + 1].splitlines())
        if marked or encoding:
            raise InputError(
                f"{path}, row {line}: this is not {marked or encoding} text. "
                "Save the file as UTF-8, or set encoding."
            ) from None
    return _decode_legacy(data, path, line)


def _decode_legacy(data: bytes, path: Path, line: int) -> str:
    """No file marks its code page, so say which was assumed and what it gave."""
    mixed = data.decode("utf-8", "replace")
    n_stray = mixed.count("\ufffd")
    if len(mixed) - len(mixed.encode("ascii", "ignore")) - n_stray >= n_stray and "\0" not in mixed:
        warn(f"{path}, row {line}: a byte is not UTF-8, unlike the rest, and was read as \ufffd.")
        return mixed
    words = re.findall(rb"[^\s,;]{0,20}[\x80-\xff][^\s,;]{0,20}", data.splitlines()[line - 1])
    guess = "cp1252"
    # Detection is unreliable on a few accents, and needed only where whole words are not Latin.
    if foreign := re.findall(rb"[\x80-\xff]{3,}|[\x81\x8d\x8f\x90\x9d]", data):
        best = charset_normalizer.from_bytes(b" ".join(words + foreign[:2000])).best()
        guess = best.encoding if best else "latin-1"
    try:
        text = data.decode(guess)
    except UnicodeDecodeError:
        text = data.decode(guess := "latin-1")
    if "\0" not in text:
        warn(
            f"{path} is not UTF-8. Read as {guess}, row {line} has "
            f"{words[0].decode(guess, 'replace')!r}; if that is wrong, set encoding."
        )
    return text

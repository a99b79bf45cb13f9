"""Text that is not UTF-8. No file marks its code page, so a warning shows what was assumed."""

import re
from pathlib import Path

import charset_normalizer

from .._messages import warn

_WORD = re.compile(rb"[^\s,;\"]{0,20}[\x80-\xff][^\s,;\"]{0,20}")
# Not a few accents in Latin words: a run of other letters, a byte that cp1252 lacks, two Japanese
# characters, or one Chinese character that stands alone.
_NOT_LATIN = re.compile(
    rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]|(?:[\x81-\x98][@-\xfc]){2}|^[\xb0-\xff]{2}$"
)
# Detectors need sentences, but a sheet has only a few words. So these code pages are known by the
# bytes of their everyday characters; the first wins a tie.
_EVERYDAY = {
    "cp932": rb"[\x81-\x83\x88-\x98][@-\xfc]",  # kana, and the first level of kanji
    "gbk": rb"[\xa1-\xa3\xb0-\xd7][\xa1-\xfe]",  # the first level of GB 2312
    "cp949": rb"[\xb0-\xc8][\xa1-\xfe]",  # the usual Hangul
    "cp1251": b"[%b]" % "оеаинтсрвлкмдпуОЕАИНТСРВЛКМДПУ".encode("cp1251"),
}
_ENOUGH = 0.65  # of the bytes; the fifteen Russian letters above make up four fifths of a text
_MOST_WORDS = 2000


def decode_legacy(data: bytes, path: Path, line: int) -> str:
    """``line`` is the first that is not UTF-8."""
    mixed = data.decode("utf-8", "replace")
    n_stray = mixed.count("\ufffd")
    if len(mixed) - len(mixed.encode("ascii", "ignore")) - n_stray > n_stray and "\0" not in mixed:
        warn(f"{path}, row {line}: a byte is not UTF-8, unlike the rest, and was read as \ufffd.")
        return mixed
    lines = (text for text in data.splitlines() if not text.isascii())
    words = list(dict.fromkeys(word for text in lines for word in _WORD.findall(text)))
    words = words[:_MOST_WORDS]
    likely = _likely_pages(words) if any(map(_NOT_LATIN.search, words)) else ["cp1252"]
    page, *others = [page for page in likely if _decodes(data, page)] or ["latin-1"]
    text, word = data.decode(page), words[0]
    if "\0" not in text:
        readings = {word.decode(other, "replace"): other for other in [*others, page]}
        rivals = "".join(f" ({p} gives {w!r})" for w, p in readings.items() if p != page)
        warn(
            f"{path} is not UTF-8. Read as {page}, row {line} has "
            f"{word.decode(page, 'replace')!r}{rivals}; if that is wrong, set encoding."
        )
    return text


def _likely_pages(words: list[bytes]) -> list[str]:
    """The likeliest first."""
    text = b" ".join(words)
    n_high = len(re.findall(rb"[\x80-\xff]", text))
    shares = {
        page: 1 - len(re.findall(rb"[\x80-\xff]", re.sub(everyday, b"", text))) / n_high
        for page, everyday in _EVERYDAY.items()
    }
    pages = [page for page in _EVERYDAY if shares[page] >= _ENOUGH and _decodes(text, page)]
    best = charset_normalizer.from_bytes(text, cp_isolation=pages if pages else None).best()
    detected = [] if best is None else [best.encoding]
    return sorted(pages, key=lambda page: (-shares[page], page not in detected)) or detected


def _decodes(data: bytes, page: str) -> bool:
    try:
        data.decode(page)
    except UnicodeDecodeError:
        return False
    return True

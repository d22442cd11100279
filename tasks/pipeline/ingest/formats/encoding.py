"""Telling a text file's encoding, and turning it into UTF-8."""

import codecs
import re
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from wearout.tasks.foundations.errors import WearoutError
from wearout.tasks.pipeline.ingest.refusals import NotAnExport, Undecided, damaged
from wearout.tasks.pipeline.ingest.words import shown

_CHUNK_BYTES = 1 << 20
_EVIDENCE_BYTES = 100_000
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(rb"""(?i)<\?xml[^>]*encoding=["']([\w-]+)|<meta[^>]*charset=["']?([\w-]+)""")
_SIGNS = "°µ²½¼¾±§€£®©™·Øø\u00d7\u00a0\u00b4\u2018\u2019\u201c\u201d\u201e\u2013\u2014\u2026\u2022"
# Each code page with the letters of the languages written in it, the commonest first.
_LATIN_PAGES = {
    "cp1252": ["äöüßé", "àâçéèêëîïôùûüœäö", "áéíóúñüºª", "áàâãçéêíóôõúºª", "àèéìòù", "åäöæøé"],
    "cp1250": ["ąćęłńóśźż", "áčďéěíňóřšťúůýžäĺľôŕ", "áéíóöőúüű", "ăâîşţ", "čćđšž"],
    "cp1254": ["çğ\u0131İöşü"],
    "cp850": ["äöüßé", "àâçéèêëîïôùû", "áéíóúñü"],
    "mac_roman": ["äöüßé", "àâçéèêëîïôùû", "áéíóúñü"],
}
_OTHER_PAGES = ["cp1251", "cp932", "gbk", "cp949", "cp950", "cp1253", "cp1255", "cp1256", "cp874", "koi8_r", "cp866"]
_LEAST_COHERENCE = 0.3


@dataclass(frozen=True)
class Utf8File:
    path: Path
    notes: list[str] = field(default_factory=list)
    encoding_error: WearoutError | None = None


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("wearout-1252", _as_windows_1252)


def as_utf8(path: Path, name: str, setting: str | None, target: Path) -> Utf8File:
    """The file itself if it is UTF-8, else a copy at `target`."""
    with path.open("rb") as file:
        start = file.read(4096)
    if wide := _wide_encoding(start) or (setting if setting and len("a".encode(setting)) > 1 else None):
        return Utf8File(_convert(path, name, wide, target), [f"The encoding is {wide.upper()}."])
    if len(re.findall(rb"[\x01-\x08\x0e-\x19]", start)) > len(start) / 50 or start.count(0) > len(start) / 2:
        raise NotAnExport("it is not a table in a format that Wearout reads")
    if _is_utf8(path):
        return Utf8File(path)
    words = _foreign_words(path)
    as_unicode = words.decode("utf-8", "replace")
    strays = as_unicode.count("\ufffd")
    if start.startswith(codecs.BOM_UTF8) or len(re.findall("[\xa0-\xff\u2010-\u20ac]", as_unicode)) >= strays:
        note = "The file is UTF-8 with some stray bytes, which were read as Windows-1252."
        return Utf8File(_convert(path, name, "utf-8", target, "wearout-1252"), [note])
    if page := setting or _declared(start) or _latin_page(words) or _other_page(words):
        advice = "" if setting else " If letters look wrong, set encoding in wearout.toml."
        return Utf8File(_convert(path, name, page, target), [f"The encoding is {page}.{advice}"])
    return Utf8File(_convert(path, name, "latin-1", target), encoding_error=_unknown_page(name, words))


def _wide_encoding(start: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 and min(even, odd) < len(start) / 40:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _is_utf8(path: Path) -> bool:
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        with path.open("rb") as file:
            while chunk := file.read(_CHUNK_BYTES):
                if not chunk.isascii() or decoder.getstate()[0]:
                    decoder.decode(chunk)
        decoder.decode(b"", final=True)
    except UnicodeDecodeError:
        return False
    return True


def _foreign_words(path: Path) -> bytes:
    """The first words that are not ASCII."""
    words = b""
    with path.open("rb") as file:
        while len(words) < _EVIDENCE_BYTES and (chunk := file.read(_CHUNK_BYTES) + file.readline(_CHUNK_BYTES)):
            if not chunk.isascii():
                words += b" ".join(word for word in re.findall(rb"[@-\xff]+", chunk) if not word.isascii()) + b" "
    return words[: words.rfind(b" ", 0, _EVIDENCE_BYTES) + 1] or words[:_EVIDENCE_BYTES]


def _declared(start: bytes) -> str | None:
    found = _DECLARED.search(start)
    try:
        page = codecs.lookup((found[1] or found[2]).decode()).name if found else None
        "a".encode(page or "ascii")
    except LookupError:
        return None
    return None if page and page.startswith("utf") else "cp1252" if page in ("iso8859-1", "ascii") else page


def _latin_page(words: bytes) -> str | None:
    """The code page in which the accented letters are those of one language, or of Western Europe."""
    counts = Counter(byte for byte in words if byte > 127)
    in_runs = sum(
        map(len, re.findall(rb"(?:[\x80-\xff]{2}[@-~]?){2,}|[\x80-\xff]{3,}|(?:[\x81-\x9f][@-~]){3,}", words))
    )
    if in_runs > counts.total() / 2:
        return None

    def share(page: str, letters: str) -> float:
        allowed = set((letters + letters.upper() + _SIGNS).encode(page, "ignore"))
        return sum(count for byte, count in counts.items() if byte in allowed) / counts.total()

    shares = {page: max(share(page, letters) for letters in alphabets) for page, alphabets in _LATIN_PAGES.items()}
    best = max(shares, key=lambda page: shares[page])
    if shares[best] >= 0.95:
        return "cp1252" if shares["cp1252"] >= 0.95 else best
    return "cp1252" if share("cp1252", "".join(_LATIN_PAGES["cp1252"])) >= 0.9 else None


def _other_page(words: bytes) -> str | None:
    from charset_normalizer import from_bytes

    best = from_bytes(words, cp_isolation=_OTHER_PAGES).best()
    return best.encoding if best and best.coherence >= _LEAST_COHERENCE and len(set(words.split())) >= 10 else None


def _unknown_page(name: str, words: bytes) -> Undecided:
    example = b" ".join(words.split()[:3])
    readings = {page: example.decode(page, "replace") for page in ["cp1252", "cp1250", *_OTHER_PAGES[:5]]}
    fitting = {page: text for page, text in readings.items() if "\ufffd" not in text}
    examples = ", ".join(f"{shown(text)} in {page}" for page, text in fitting.items())
    return Undecided(
        f"{name} is not UTF-8, and its encoding cannot be told: some of its text reads {examples or 'as nothing'}",
        "encoding",
        tuple(fitting),
        'Save it as UTF-8, or name the right one under [site] in wearout.toml, such as encoding = "cp1251".',
    )


def _convert(path: Path, name: str, encoding: str, target: Path, errors: str = "strict") -> Path:
    decoder = codecs.getincrementaldecoder(encoding)("replace" if encoding == "cp1252" else errors)
    try:
        with path.open("rb") as source, target.open("w", encoding="utf-8", newline="") as copy:
            while chunk := source.read(_CHUNK_BYTES):
                copy.write(decoder.decode(chunk))
            copy.write(decoder.decode(b"", final=True))
    except UnicodeError as error:
        if encoding.startswith("utf-"):
            raise damaged(name, f"{encoding.upper()} text", error) from None
        raise WearoutError(
            f"{name} is not {encoding} text. Save it as UTF-8, or set its encoding in wearout.toml."
        ) from None
    return target

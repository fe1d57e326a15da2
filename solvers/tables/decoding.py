"""Bytes to text. A code page is not marked in its file, so it is judged by the words it gives."""

import codecs
import re
import unicodedata
from contextlib import suppress
from itertools import islice

from solvers.core.errors import Fault, InputError

CODE_PAGES = {
    "cp1252": "Western European (Windows)",
    "mac-roman": "Western European (Mac)",
    "cp1250": "Central European (Windows)",
    "cp1254": "Turkish (Windows)",
    "cp1257": "Baltic (Windows)",
    "cp850": "Western European (DOS)",
    "cp1251": "Cyrillic (Windows)",
    "cp1253": "Greek (Windows)",
    "cp1255": "Hebrew (Windows)",
    "cp1256": "Arabic (Windows)",
    "cp932": "Japanese (Shift JIS)",
    "gbk": "Simplified Chinese (GBK)",
    "big5": "Traditional Chinese (Big5)",
    "cp949": "Korean (Windows)",
    "latin-1": "Latin-1",
}

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WESTERN = ("àâæçéèêëîïôœùûüÿ", "äöüßé", "áéíñóúüªº", "áàâãçéêíóôõú", "àèéìòù", "åäöé", "æøåé")
# The letters beyond ASCII of each language that a page serves. A word keeps to one language.
_ALPHABETS = {
    "cp1252": _WESTERN,
    "mac-roman": _WESTERN,
    "cp1250": ("ąćęłńóśźż", "áäčďéěíľňóôřšťúůýž", "áéíóöőúüű", "ăâîşţ", "čćđšž"),
    "cp1254": ("çğıi̇öşü",),
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž", "äõöüšž"),
    "cp850": _WESTERN,
}
_SCRIPTS = {
    "cp1251": ("CYRILLIC",),
    "cp1253": ("GREEK",),
    "cp1255": ("HEBREW",),
    "cp1256": ("ARABIC",),
    "cp932": ("CJK", "HIRAGANA", "KATAKANA", "IDEOGRAPHIC", "FULLWIDTH"),
    "gbk": ("CJK", "IDEOGRAPHIC", "FULLWIDTH"),
    "big5": ("CJK", "IDEOGRAPHIC", "FULLWIDTH"),
    "cp949": ("HANGUL",),
}
_EVERYDAY = {"gbk": "gb2312", "cp949": "iso2022-kr", "cp932": "shift-jis"}
_PUNCTUATION = re.compile(r"[\s’–—…]|^[“‘«„¿¡]|[”»“°²³®™]$|(?<![^\W\d])[€£§×·•½±µ](?![^\W\d]{3})")
_FOREIGN_WORD = re.compile(rb"(?<![A-Za-z])[A-Za-z]{0,40}[\x80-\xff][\x40-\x7e\x80-\xff]{0,80}")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_WELL_FORMED = re.compile("[\xa0-\u017f\u2010-\u20ac]|[\u0370-\ud7ff]{2}")
_CONTROLS = "".join(map(chr, [*range(0x09), *range(0x0E, 0x20)]))
_CONTROL = re.compile(f"[{_CONTROLS}]")
_COLOUR_CODE = re.compile("\x1b\\[[0-9;]*m")
_WORDS_JUDGED = 300
_ENOUGH_FOR_STATISTICS = 200


def decode(name: str, data: bytes, encoding: str | None = None) -> tuple[str, list[str]]:
    """The text, and notes on how it was read. `encoding` is for files that are not Unicode."""
    try:
        text, notes = _decoded(name, data, encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        message = f"The file is damaged, or is not in the encoding {encoding or error.encoding}."
        raise InputError(Fault(message, name, line, parameter="encoding")) from error
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if any(character in text for character in _CONTROLS):  # Much faster than a pattern.
        text = _CONTROL.sub("", _COLOUR_CODE.sub("", text))
        notes.append("Removed control characters.")
    return text, notes


def _decoded(name: str, data: bytes, encoding: str | None) -> tuple[str, list[str]]:
    if wide := _wide_encoding(data):
        return data.decode(wide), []
    start = data[:4096].decode("latin-1")
    if len(_CONTROL.findall(start)) > 2 + len(start) / 20 or start.startswith(("%PDF", "{\\rtf")):
        raise InputError(Fault("This is not a table. Save it as CSV or as a workbook.", name))
    with suppress(UnicodeDecodeError):
        return data.decode("utf-8-sig"), []
    if encoding:
        return data.decode(encoding), []
    text = data.decode("utf-8", "surrogateescape")
    sample = text[: 2**20]
    if text[0] == "\ufeff" or len(_WELL_FORMED.findall(sample)) >= len(
        _STRAY_BYTE.findall(sample) or "?"
    ):
        mended = _STRAY_BYTE.sub(_as_western, text)
        return mended, [f"Read the bytes that are not UTF-8 as {CODE_PAGES['cp1252']}."]
    found = islice(_FOREIGN_WORD.finditer(data), 100 * _WORDS_JUDGED)
    foreign = list(dict.fromkeys(match[0] for match in found))[:_WORDS_JUDGED]
    page = _code_page(name, data, foreign)
    example = foreign[0].decode(page, "replace")
    note = f'Read as {CODE_PAGES[page]}, as in "{example}". If that is misspelt, set encoding.'
    return data.decode(page), [note]


def _as_western(stray: re.Match[str]) -> str:
    return stray[0].encode("utf-8", "surrogateescape").decode("cp1252", "replace")


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, by its mark or by the zero bytes in its separators and digits."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[:4096:2].count(0), data[1:4096:2].count(0)
    if max(even, odd) > 2 + min(len(data), 4096) / 20 and min(even, odd) < max(even, odd) / 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _code_page(name: str, data: bytes, foreign: list[bytes]) -> str:
    readings = {}
    for page in (*_ALPHABETS, *_SCRIPTS):
        try:
            readings[page] = [word.decode(page) for word in foreign]
        except UnicodeDecodeError:
            continue
    oddness = {page: _oddness_of_all(read, page) for page, read in readings.items()}
    ranked = sorted(oddness, key=oddness.__getitem__)
    best = [page for page in ranked if oddness[page] == oddness[ranked[0]]]
    if oddness[best[0]] <= len(foreign):
        if best[0] in _ALPHABETS or len(best) == 1:
            return best[0]
        if likely := _by_statistics(b" ".join(foreign), best):
            return likely
    choices = tuple(dict.fromkeys([*best, *ranked[:3]]))
    shown = " or ".join(f'"{readings[page][0]}" ({page})' for page in choices)
    line = data.count(b"\n", 0, data.find(foreign[0])) + 1
    message = f"The file's encoding is not clear: this could be {shown}."
    raise InputError(Fault(message, name, line, parameter="encoding", choices=choices))


def _oddness_of_all(foreign: list[str], page: str) -> float:
    """Western names come from many languages; a file in another page keeps to one, as a rule."""
    text = "".join(foreign)
    letters = {letter for letter in text.lower() if letter.isalpha() and not letter.isascii()}
    alphabets = _ALPHABETS.get(page, _WESTERN)
    mixed = alphabets is not _WESTERN and not any(letters <= set(each) for each in alphabets)
    everyday = _EVERYDAY.get(page, "utf-8")
    rare = text.encode(everyday, "ignore").decode(everyday) != text
    return sum(_oddness(word, page) for word in foreign) + (mixed + rare) / 2


def _oddness(text: str, page: str) -> int:
    """0 for words that a language of this code page could have, 1 if unusual, 3 if garbled."""
    worst = 0
    for word in _PUNCTUATION.sub(" ", re.sub(r"[@\[-`{-~]", " ", text)).split():
        letters = {letter for letter in word.lower() if not letter.isascii()}
        if not letters:
            continue
        latin = sum(letter.isascii() for letter in word)
        cased = word.isupper() or word[1:] == word[1:].lower() or word.startswith(("Mc", "Mac"))
        if page in _SCRIPTS:
            scripts = (unicodedata.name(letter, "") for letter in letters)
            fits = cased and all(script.startswith(_SCRIPTS[page]) for script in scripts)
            worst = max(worst, 3 if not fits else 2 if latin else 0)
        elif not (word.isalpha() and cased) or (len(word) > 2 and not latin):
            worst = 3
        elif not any(letters <= set(alphabet) for alphabet in _ALPHABETS[page]):
            worst = max(worst, 1)
    return worst


def _by_statistics(sample: bytes, pages: list[str]) -> str | None:
    """The page whose text has a language's letter frequencies, given enough text to tell."""
    if len(sample) < _ENOUGH_FOR_STATISTICS:
        return None
    from charset_normalizer import from_bytes

    match = from_bytes(sample, cp_isolation=pages).best()
    if match is None or match.coherence < 0.2:
        return None
    return next(
        (page for page in pages if codecs.lookup(page) == codecs.lookup(match.encoding)), None
    )

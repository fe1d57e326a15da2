"""The apostrophe that keeps a spreadsheet from running a CSV's text as a formula."""

import re

# A spreadsheet that expects semicolons or tabs splits a cell there, whatever its quotes say.
_WITHIN = r"(?<=[;\t\r\n])", r"""(?=['"]*[=+\-@])"""
_AT_THE_START = r"\A", r"(?='*[=+\-@])"
_UNGUARDED = re.compile("|".join(before + after for before, after in (_AT_THE_START, _WITHIN)))
_GUARD = re.compile("|".join(f"{before}'{after}" for before, after in (_AT_THE_START, _WITHIN)))
_SIGN = re.compile(r"[=+\-@]")
_PLAIN_NUMBER = re.compile(r"[+-]?\d+(\.\d+)?([eE][+-]?\d+)?")


def guarded(cell: str) -> str:
    if not _SIGN.search(cell) or _PLAIN_NUMBER.fullmatch(cell):
        return cell
    return _UNGUARDED.sub("'", cell)


def unguarded(cell: str) -> str:
    return _GUARD.sub("", cell) if "'" in cell else cell

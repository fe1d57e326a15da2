"""Running the command in this process, which is much quicker than starting one."""

import sys
from typing import NamedTuple

import pytest

from dashboard.cli import main


class Ran(NamedTuple):
    code: int
    out: str
    err: str


def run_command(capsys, *arguments):
    with pytest.MonkeyPatch.context() as patch, pytest.raises(SystemExit) as ended:
        patch.setattr(sys, "argv", ["matchboard", *map(str, arguments)])
        main()
    return Ran(ended.value.code or 0, *capsys.readouterr())

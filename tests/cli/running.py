"""Runs the command line in this process, as the console script does."""

import contextlib
import io
import json
from dataclasses import dataclass

import pytest

from cmdesigner.cli import main


@dataclass
class Finished:
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


def run(*arguments):
    out, err = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err), pytest.raises(SystemExit) as ended:
        main([str(argument) for argument in arguments])
    return Finished(ended.value.code, out.getvalue(), err.getvalue())

from typing import NamedTuple

import pytest

from algol_port.cli import main


class Done(NamedTuple):
    code: int
    out: str
    err: str


@pytest.fixture
def command(capsys, tmp_path, monkeypatch):
    """Runs a command line in an empty folder."""
    monkeypatch.chdir(tmp_path)
    return lambda line: Done(main(line.split()), *capsys.readouterr())


@pytest.fixture
def refusal(command):
    """Runs a command line that must be refused, and gives the cause."""

    def refused(line):
        code, out, err = command(line)
        assert (code, out, err.count("\n")) == (2, "", 1), err
        assert err.startswith("algol-port: ")
        return err

    return refused

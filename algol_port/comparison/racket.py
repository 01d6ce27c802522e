"""Running a program under Racket's Algol 60."""

import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

HOW_TO_GET = "install it with `apt install racket`, or from https://racket-lang.org"
TIMEOUT = 1800  # seconds; a slip in a listing can make a loop that never evaluates


class Printout(NamedTuple):
    output: str
    error: str | None  # why the program stopped early, if it did


def find() -> str:
    racket = shutil.which("racket")
    if racket is None:
        raise ValueError(f"running the Algol needs Racket, which is not on PATH: {HOW_TO_GET}")
    return racket


def run(program: str) -> Printout:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "program.rkt").write_text(program, encoding="utf-8")
        try:
            done = subprocess.run(
                [find(), "program.rkt"],
                cwd=folder,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                encoding="utf-8",
                timeout=TIMEOUT,
                check=False,
            )
        except subprocess.TimeoutExpired:
            return Printout("", f"it was still running after {TIMEOUT} seconds")
    if "collection not found" in done.stderr:
        raise ValueError("this Racket has no Algol 60: install it with `raco pkg install algol60`")
    if done.returncode == 0:
        return Printout(done.stdout, None)
    return Printout(done.stdout, done.stderr.partition("\n")[0] or f"status {done.returncode}")

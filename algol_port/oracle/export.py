"""The whole set of reference traces, with its manifest."""

import json
from collections.abc import Iterable
from hashlib import sha256
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from algol_port.methods import METHODS, OVER_EITHER_INNER, PROCEDURES
from algol_port.oracle import json_lines, reference, writing
from algol_port.problems import PROBLEMS, Problem

MAXFEV = 2000  # some 1971 runs never stop


class Entry(NamedTuple):
    method: str
    problem: Problem
    inner: str | None = None

    @property
    def name(self) -> str:
        return "_".join(filter(None, (self.method, self.inner, self.problem.name)))


def entries(method: str | None = None) -> list[Entry]:
    """Each procedure on each problem of its class, over each inner method that it has."""
    return [
        Entry(name, problem, inner)
        for name in PROCEDURES
        if method in (None, name)
        for inner in (("flepomin", "pow64") if name in OVER_EITHER_INNER else (None,))
        for problem in PROBLEMS.values()
        if METHODS[name].constrained == bool(problem.constraints)
    ]


def export(chosen: Iterable[Entry], version: str, options: dict[str, Any], folder: Path) -> int:
    """Nothing appears in `folder` until every trace is written. Returns their number."""
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise ValueError(f"{folder} exists already: name a new folder, or an empty one")
    folder = folder.resolve()
    folder.parent.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(
        prefix=".algol-port-", dir=folder if folder.exists() else folder.parent
    ) as name:
        draft = Path(name)
        traces = [_write(entry, version, options, draft) for entry in chosen]
        manifest = {"format": "algol-port-trace-set", "format_version": 1, "traces": traces}
        writing.write_lines(json.dumps(manifest, indent=1).splitlines(), draft / "manifest.json")
        folder.mkdir(exist_ok=True)
        for file in sorted(draft.iterdir(), key=lambda file: file.name == "manifest.json"):
            file.rename(folder / file.name)
    return len(traces)


def _write(entry: Entry, version: str, options: dict[str, Any], folder: Path) -> dict[str, Any]:
    problem = entry.problem
    arguments = {name: getattr(problem, name) for name in ("fun", "x0", "jac", "constraints")}
    options = {"maxfev": MAXFEV, **options, **({"inner": entry.inner} if entry.inner else {})}
    run = reference.run(entry.method, version, problem.name, arguments, options)
    files = {}
    for suffix in writing.FORMS:
        writing.save(run, path := folder / f"{entry.name}{suffix}")
        files[suffix[1:]] = {"name": path.name, "sha256": sha256(path.read_bytes()).hexdigest()}
    about = json.loads(json_lines.dump(run.about()))
    return {**about, "n": run.layout.n, "transcendental": problem.transcendental, "files": files}

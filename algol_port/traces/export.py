"""The whole set of reference traces, with its manifest."""

import json
from collections.abc import Iterable
from hashlib import sha256
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from algol_port.problems.pairings import Pairing
from algol_port.traces import json_lines, reference, writing

MAXFEV = 2000  # some 1971 runs never stop


def export(chosen: Iterable[Pairing], version: str, options: dict[str, Any], folder: Path) -> int:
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


def _write(entry: Pairing, version: str, options: dict[str, Any], folder: Path) -> dict[str, Any]:
    options = {"maxfev": MAXFEV, **options, **({"inner": entry.inner} if entry.inner else {})}
    run = reference.run(entry.method, version, entry.problem.name, entry.problem.arguments, options)
    name, files = "_".join(filter(None, (entry.method, entry.inner, entry.problem.name))), {}
    for suffix in writing.FORMS:
        writing.save(run, path := folder / f"{name}{suffix}")
        files[suffix[1:]] = {"name": path.name, "sha256": sha256(path.read_bytes()).hexdigest()}
    about = json.loads(json_lines.dump(run.about()))
    return {
        **about,
        "n": run.layout.n,
        "transcendental": entry.problem.transcendental,
        "files": files,
    }

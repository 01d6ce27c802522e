"""Writing the report into a folder, without harm to anything else that is there."""

import json
from collections.abc import Mapping
from hashlib import sha256
from pathlib import Path

# The digest of each file written before. A file that no longer has its digest is the user's.
LEDGER = ".algol-port-reproduce.json"


def write_files(folder: Path, files: Mapping[str, bytes]) -> None:
    """Write them all or, if one would replace someone else's work, none."""
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"--out needs a folder, but {folder} is a file")
    ledger = _read_ledger(folder / LEDGER)
    digests = {name: sha256(content).hexdigest() for name, content in files.items()}
    for name, digest in digests.items():
        if not _may_replace(folder / name, (digest, ledger.get(name))):
            raise _refusal(folder / name)
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        (folder / name).write_bytes(content)
    (folder / LEDGER).write_text(json.dumps({"written": ledger | digests}, indent=1), "utf-8")


def _may_replace(path: Path, digests: tuple[str | None, ...]) -> bool:
    if path.is_symlink() or path.is_dir():
        return False
    return not path.exists() or sha256(path.read_bytes()).hexdigest() in digests


def _read_ledger(path: Path) -> dict[str, str]:
    if path.is_symlink():
        raise _refusal(path)
    try:
        return dict(json.loads(path.read_bytes())["written"]) if path.exists() else {}
    except (ValueError, TypeError, KeyError):
        raise _refusal(path) from None


def _refusal(path: Path) -> ValueError:
    return ValueError(f"{path} is not as reproduce wrote it: move it, or choose another folder")

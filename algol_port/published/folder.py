"""Writing files into a folder, without harm to anything else that is there."""

import json
from collections.abc import Mapping
from hashlib import sha256
from pathlib import Path


def write_files(folder: Path, files: Mapping[str, bytes], command: str = "reproduce") -> None:
    """Write them all or, if one would replace someone else's work, none.

    A ledger in the folder keeps the digest of each file that `command` wrote. A file that has
    since changed is the user's.
    """
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file, not a folder")
    ledger = folder / f".algol-port-{command}.json"
    written = _read_ledger(ledger)
    if written is None:
        raise _refusal(ledger, command)
    digests = {name: sha256(content).hexdigest() for name, content in files.items()}
    for name, digest in digests.items():
        if not _may_replace(folder / name, (digest, written.get(name))):
            raise _refusal(folder / name, command)
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        (folder / name).write_bytes(content)
    ledger.write_text(json.dumps({"written": written | digests}, indent=1), "utf-8")


def _may_replace(path: Path, digests: tuple[str | None, ...]) -> bool:
    if path.is_symlink():
        return False
    if path.is_file():
        return sha256(path.read_bytes()).hexdigest() in digests
    return not path.exists()


def _read_ledger(path: Path) -> dict[str, str] | None:
    """None if something else has the ledger's name."""
    if path.is_symlink():
        return None
    try:
        return dict(json.loads(path.read_bytes())["written"]) if path.exists() else {}
    except (ValueError, TypeError, KeyError):
        return None


def _refusal(path: Path, command: str) -> ValueError:
    return ValueError(f"{path} is not as {command} wrote it: move it, or choose another folder")

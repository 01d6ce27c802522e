import shutil

import pytest

from algol_port import listings


@pytest.fixture
def plant(tmp_path, monkeypatch):
    """`plant(file, old, new)` makes one change in a copy of listings/, which the test then uses."""
    folder = shutil.copytree(listings.FOLDER, tmp_path / "listings")
    monkeypatch.setattr(listings, "FOLDER", folder)

    def change(file, old, new):
        path = folder / file
        text = path.read_text(encoding="utf-8")
        assert text.count(old) == 1
        path.write_text(text.replace(old, new), encoding="utf-8")

    return change

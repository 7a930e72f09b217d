"""The download for Windows has the packages that pyproject.toml asks for."""

import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]


def pins(*names):
    texts = ((ROOT / "windows/pins" / f"{name}.txt").read_text(encoding="utf-8") for name in names)
    return dict(line.split("==") for text in texts for line in text.splitlines() if not line.startswith("#"))


@pytest.mark.parametrize(
    ("wanted", "files"),
    [(PROJECT["dependencies"], ["packages"]), (PROJECT["optional-dependencies"]["test"], ["packages", "tests"])],
    ids=["product", "tests"],
)
def test_the_pins_cover_every_dependency(wanted, files):
    versions = pins(*files)
    unmet = [
        str(each)
        for each in map(Requirement, wanted)
        if (version := versions.get(canonicalize_name(each.name))) is None or version not in each.specifier
    ]
    assert not unmet, "run: python3 -m windows pin"

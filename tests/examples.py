"""Plants that tests of every package share."""

from pathlib import Path

from cmdesigner.files.plant_file import load

PLANTS = Path(__file__).parent / "plants"


def example(name):
    return load(PLANTS / f"{name}.json")

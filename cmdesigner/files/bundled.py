"""Finds the samples and resources: inside the package once installed, beside it in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent


def bundled_folder(name: str) -> Path:
    """The folder `resources` or `sample_plants`."""
    return _PACKAGE / name if (_PACKAGE / name).is_dir() else _PACKAGE.parent / name


def sample_paths() -> dict[str, Path]:
    return {path.stem: path for path in sorted(bundled_folder("sample_plants").glob("*.json"))}

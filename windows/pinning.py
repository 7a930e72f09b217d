"""Writes the exact versions that go into the download."""

import json
import subprocess

from windows.host import CACHE, PINS, PROJECT, PYTHON_VERSION, micromamba_create, pinned, tools

_HEADING = "# Written by `python3 -m windows pin`.\n"
# They come with conda-forge's Python, and the product has no use for them.
_UNWANTED = {"pip", "setuptools", "wheel", "packaging", "tk", "tzdata", "ca-certificates", "vcomp14"}


def pin(upgrade: bool) -> None:
    """Versions that are pinned already stay, unless pyproject.toml rules them out or `upgrade` is set."""
    both = _resolve([] if upgrade else pinned("packages") + pinned("tests"), "--extra", "test")
    packages = _resolve(both)
    _write("packages", packages)
    _write("tests", [line for line in both if line not in packages])
    if upgrade:
        plan = json.loads(micromamba_create(CACHE / "unused", "--dry-run", "--json", f"python={PYTHON_VERSION}"))
        found = (each for each in plan["actions"]["LINK"] if each["name"] not in _UNWANTED)
        _write("python", sorted(f"{each['name']}={each['version']}={each['build']}" for each in found))


def _resolve(preferred: list[str], *options: str) -> list[str]:
    uv, resolved = tools() / "bin/uv", CACHE / "resolved.txt"
    resolved.write_text("\n".join(preferred), encoding="utf-8")
    target = ["--python-platform", "x86_64-pc-windows-msvc", "--python-version", PYTHON_VERSION, "--only-binary=:all:"]
    files = [str(PROJECT / "pyproject.toml"), f"--constraint={PINS / 'limits.txt'}", f"--output-file={resolved}"]
    command = [str(uv), "pip", "compile", "--quiet", "--no-header", "--no-annotate", *target, *files, *options]
    subprocess.run(command, check=True)
    return resolved.read_text(encoding="utf-8").split()


def _write(name: str, lines: list[str]) -> None:
    (PINS / f"{name}.txt").write_text(_HEADING + "\n".join(lines) + "\n", encoding="utf-8")

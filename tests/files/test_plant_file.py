"""The plant file: what is saved comes back whole, and a failed save harms nothing."""

import errno
import json
import os
from pathlib import Path

import pytest

from cmdesigner import InputError, Plant, check, load, save
from cmdesigner.files.bundled import sample_paths
from tests.examples import PLANTS, example

VERSION_1 = Path(__file__).parent / "saved" / "version-1.json"
SAVED = sorted(VERSION_1.parent.glob("version-*.json"))


@pytest.mark.parametrize("path", SAVED, ids=lambda path: path.stem)
def test_a_saved_file_opens_whole(path, tmp_path):
    save(load(path), tmp_path / "again.json")
    assert json.loads((tmp_path / "again.json").read_bytes()) == json.loads(path.read_bytes())


def test_the_saved_files_use_every_key():
    assert {key for path in SAVED for key in json.loads(path.read_bytes())} == {"version", *Plant.model_fields}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_any_unicode_encoding_opens(encoding, tmp_path):
    (path := tmp_path / "plant.json").write_text(VERSION_1.read_text(encoding="utf-8"), encoding=encoding)
    assert load(path) == load(VERSION_1)


def test_names_match_in_any_case_and_are_written_as_the_table_spells_them(tmp_path):
    text = (PLANTS / "example.json").read_text(encoding="utf-8").replace('["M', '["  m')
    (path := tmp_path / "plant.json").write_text(text, encoding="utf-8")
    assert load(path).parts == example("example").parts


def test_a_full_disk_leaves_the_old_file(tmp_path, monkeypatch):
    def no_space(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    (path := tmp_path / "plant.json").write_text("old", encoding="utf-8")
    monkeypatch.setattr(os, "fsync", no_space)
    with pytest.raises(InputError, match="No space left"):
        save(example("example"), path)
    assert [each.read_text(encoding="utf-8") for each in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize("name", sample_paths())
def test_every_sample_is_solved(name):
    assert not check(load(name)).violations


def test_a_comma_too_many_is_named(tmp_path):
    (path := tmp_path / "plant.json").write_text('{"version": 1,\n"machines": [],}', encoding="utf-8")
    with pytest.raises(InputError, match=r"line 2.*no comma may stand before a closing bracket"):
        load(path)


def test_a_file_that_another_program_holds_is_waited_for_and_then_named(tmp_path, monkeypatch):
    target, plant, replace, refusals = tmp_path / "plant.json", load("paper-example"), Path.replace, [True] * 2

    def held(draft, to):
        if refusals and refusals.pop():
            raise PermissionError(13, "Access is denied")
        return replace(draft, to)

    monkeypatch.setattr(Path, "replace", held)
    save(plant, target)
    refusals += [True] * 99
    with pytest.raises(InputError, match="open in another program"):
        save(plant.replace(name="Changed"), target)
    assert load(target) == plant
    assert list(tmp_path.iterdir()) == [target]

"""The plant file: JSON, one table row to a line."""

import json
import os
import re
from pathlib import Path
from typing import Any

from cmdesigner.files.access import cause_of
from cmdesigner.files.atomic import write_atomically
from cmdesigner.files.bundled import sample_paths
from cmdesigner.model.records.contents import MAX_MACHINES, MAX_OBSTACLES, MAX_PARTS
from cmdesigner.model.records.field_errors import suggestion
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.plant import Plant

FORMAT_VERSION = 1
MAX_FILE_BYTES = 100_000_000
_MAX_ROWS = {"machines": MAX_MACHINES, "obstacles": MAX_OBSTACLES, "parts": MAX_PARTS}
_LINE_WIDTH = 100


def load(source: str | os.PathLike[str]) -> Plant:
    """Read a plant file, or the bundled sample of that name. Raises `InputError`."""
    path = Path(source)
    try:
        if not path.is_file():
            path = sample_paths().get(str(source), path)
        return _plant(_parse(_decode(_read(path))), default_name=path.stem)
    except FileNotFoundError:
        hint = suggestion(str(source), sample_paths())
        raise InputError(f"{source}: there is no such file or sample.{hint}") from None
    except OSError as error:
        raise InputError(f"{source}: cannot be read: {cause_of(error)}.") from None
    except InputError as error:
        raise InputError(f"{source}: {error}") from None


def save(plant: Plant, path: str | os.PathLike[str]) -> None:
    """Write the whole plant, or leave the old file as it was and raise `InputError`."""
    content = plant_bytes(plant)
    if len(content) > MAX_FILE_BYTES:
        raise InputError(f"{path}: cannot be written: a plant file may take at most 100 MB.")
    write_atomically(Path(path), content)


def plant_bytes(plant: Plant) -> bytes:
    """The content of the plant's file."""
    fields = plant.model_dump(mode="json", by_alias=True, exclude_defaults=True)
    ordered: dict[str, Any] = {"version": FORMAT_VERSION, "name": plant.name} | fields
    ordered.setdefault("machines", [])
    for key in ("layout", "baseline"):
        if key in ordered:
            places = ordered[key]["machines"]
            ordered[key]["machines"] = {name: at | {"angle": at.get("angle", 0)} for name, at in places.items()}
    return (_format(ordered, "") + "\n").encode("utf-8")


def _format(value: Any, indent: str) -> str:
    inner = indent + "  "
    if isinstance(value, list) and value and isinstance(value[0], dict | list):
        rows = ",\n".join(inner + json.dumps(row, ensure_ascii=False) for row in value)
        return f"[\n{rows}\n{indent}]"
    if indent:
        line = json.dumps(value, ensure_ascii=False)
        if not isinstance(value, dict) or len(line) <= _LINE_WIDTH:
            return line
    rows = ",\n".join(f"{inner}{json.dumps(k, ensure_ascii=False)}: {_format(v, inner)}" for k, v in value.items())
    return f"{{\n{rows}\n{indent}}}"


def _read(path: Path) -> bytes:
    with path.open("rb") as stream:
        # A pipe or a device states no size, so the read is bounded too.
        if path.stat().st_size > MAX_FILE_BYTES or len(content := stream.read(MAX_FILE_BYTES + 1)) > MAX_FILE_BYTES:
            raise InputError("the file is larger than the limit of 100 MB.")
    return content


def _decode(content: bytes) -> str:
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError("this is a workbook or an archive, not a plant file. Bring tables in with Import.")
    encoding = json.detect_encoding(content)
    try:
        return content.decode(encoding)
    except UnicodeDecodeError as error:
        line = content[: error.start].decode(encoding, errors="replace").count("\n") + 1
        raise InputError(f"line {line}: a character is not valid {error.encoding}. Save the file as UTF-8.") from None


def _parse(text: str) -> Any:
    if not text.strip():
        raise InputError("the file is empty.")
    try:
        return json.loads(text, object_pairs_hook=_group)
    except json.JSONDecodeError as error:
        cut_short = error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated")
        cause = "the file is cut short" if cut_short else f"this is not valid JSON ({error.msg.removesuffix(' at')})"
        if (
            re.match(r",\s*[]}]", text[text.rfind(",", 0, error.pos + 1) :])
            and text[error.pos : error.pos + 1] in ",]}"
        ):
            cause = cause if cut_short else "no comma may stand before a closing bracket"
        raise InputError(f"line {error.lineno}, column {error.colno}: {cause}.") from None
    except RecursionError:
        raise InputError("its brackets are nested too deeply for a plant file.") from None
    except InputError:
        raise
    except ValueError:
        raise InputError("a number in it has thousands of digits.") from None


def _group(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """A JSON object without its nulls, which mean "unset". A key given twice would silently lose a value."""
    group = dict(pairs)
    if len(group) < len(pairs):
        seen = set()
        for key, _ in pairs:
            if key in seen:
                owner = f' for "{group["name"]}"' if isinstance(group.get("name"), str) else ""
                raise InputError(f'"{key}" is given twice{owner}.')
            seen.add(key)
    return {key: value for key, value in pairs if value is not None}


def _plant(fields: Any, default_name: str) -> Plant:
    if not isinstance(fields, dict):
        raise InputError("this is not a plant file, which is one group of keys in { }.")
    version = fields.pop("version", None)
    if version is None:
        raise InputError(f'"version" is missing. A plant file starts with "version": {FORMAT_VERSION}.')
    if type(version) not in (int, float) or not version >= 1:
        raise InputError(f"version must be the number {FORMAT_VERSION}.")
    if version > FORMAT_VERSION:
        raise InputError(f"version {version} comes from a newer cmdesigner. Update cmdesigner to open it.")
    for key, limit in _MAX_ROWS.items():
        if isinstance(rows := fields.get(key), list) and len(rows) > limit:
            raise InputError(f"{key} has {len(rows):,} entries, and the limit is {limit:,}.")
    if not str(fields.get("name", "")).strip():
        fields["name"] = default_name
    return Plant.parse(fields)

"""Turns a pydantic error into a sentence that names the place and the cause."""

import difflib
import json
import typing
from collections.abc import Iterable
from typing import Any

from pydantic import BaseModel, ValidationError

_CAUSES = {
    "missing": "is missing",
    "greater_than": "must be greater than {gt:g}, not {value}",
    "greater_than_equal": "must be at least {ge:g}, not {value}",
    "less_than_equal": "must be at most {le:g}, not {value}",
    "finite_number": "must be a finite number, not {value}",
    "float_type": "must be a number, not {value}",
    "int_type": "must be a whole number, not {value}",
    "string_type": "must be text, not {value}",
    "string_unicode": "holds a broken character",
    "string_too_long": "is longer than {max_length} characters",
    "bool_type": "must be true or false, not {value}",
    "bool_parsing": "must be true or false, not {value}",
    "literal_error": "must be {expected}, not {value}",
    "tuple_type": "must be a list in [ ], not {value}",
    "dict_type": "must be a group of keys in {{ }}, not {value}",
    "model_type": "must be a group of keys in {{ }}, not {value}",
    "too_long": "has {actual_length:,} entries, and the limit is {max_length:,}",
    "value_error": "{error}",
}


def suggestion(word: str, known: Iterable[str]) -> str:
    """' Did you mean "…"?' if one of `known` is close to `word`, else nothing."""
    spellings = {name.casefold(): name for name in known}
    close = difflib.get_close_matches(word.strip().casefold(), spellings, n=1)
    return f' Did you mean "{spellings[close[0]]}"?' if close else ""


def explain(error: ValidationError, root: type[BaseModel], fields: Any) -> str:
    problems = error.errors(include_url=False)
    # A misspelt key also makes the right one go missing; the misspelling is the cause.
    problem = next((p for p in problems if p["type"] == "extra_forbidden"), problems[0])
    path = problem["loc"]
    if problem["type"] == "extra_forbidden":
        key = str(path[-1])
        place = _place(path[:-1], fields)
        return f'{place}{": " if place else ""}"{key}" is not a known key.{suggestion(key, _keys(root, path[:-1]))}'
    template = _CAUSES.get(problem["type"])
    cause = template.format(value=_shown(problem["input"]), **problem.get("ctx", {})) if template else problem["msg"]
    if not path:
        return cause if problem["type"] == "value_error" else f"The {root.__name__.lower()} {cause}."
    return f"{_place(path, fields)} {cause}."


def _shown(value: Any) -> str:
    if isinstance(value, dict | list | tuple):
        return "a group of keys" if isinstance(value, dict) else "a list"
    text = f"{value:g}" if isinstance(value, float) else json.dumps(value, ensure_ascii=False, default=str)
    return text if len(text) <= 40 else text[:40] + "…"


def _place(path: tuple[int | str, ...], value: Any) -> str:
    """Such as 'machine "Saw", length': list entries go by their name where they have one."""
    steps: list[str] = []
    for step in path:
        if isinstance(step, int):
            value = value[step] if isinstance(value, list | tuple) and step < len(value) else None
            name = value.get("name") if isinstance(value, dict) else None
            if isinstance(name, str | int) and str(name).strip():
                steps[-1] = f"{steps[-1].removesuffix('s')} {_shown(str(name))}"
            else:
                steps[-1] += f" entry {step + 1}"
        else:
            value = value.get(step) if isinstance(value, dict) else None
            steps.append(step)
    return ", ".join(steps)


def _keys(record: type[BaseModel], path: tuple[int | str, ...]) -> list[str]:
    """The keys of the record that `path` leads to."""
    for step in path:
        if isinstance(step, str) and step in record.model_fields:
            record = _record_within(record.model_fields[step].annotation) or record
    return [field.serialization_alias or name for name, field in record.model_fields.items()]


def _record_within(annotation: Any) -> type[BaseModel] | None:
    if not typing.get_args(annotation):
        return annotation if isinstance(annotation, type) and issubclass(annotation, BaseModel) else None
    return next(filter(None, map(_record_within, typing.get_args(annotation))), None)

"""Users' names in the forms that DXF allows."""

import re
from collections.abc import Iterable

_NOT_IN_BLOCK_NAMES = re.compile(r'[<>/\\":;?*|=`,^\s]')
_LONGEST_BLOCK_NAME = 200


def literal(text: str) -> str:
    """One line that CAD shows as typed. Left alone, %%d, ^J and \\U+0041 would be read as codes."""
    text = " ".join(text.split()).replace("^", "^ ")
    text = re.sub("%{2,}", lambda run: "%%%" * len(run[0]), text)
    return re.sub(r"\\(?=[UM]\+)", r"\\U+005C", text, flags=re.IGNORECASE)


def block_names(names: Iterable[str], taken: Iterable[str]) -> dict[str, str]:
    """A block name for each name: the same where DXF allows, and never twice the same in any letter case."""
    wanted = {name: _allowed(name) for name in names}
    used = {name.casefold() for name in taken}
    found = {}
    # A name that needs no change has the first claim to itself.
    for name in sorted(wanted, key=lambda name: wanted[name] != name):
        block, copy = wanted[name], 1
        while block.casefold() in used:
            copy += 1
            block = f"{wanted[name]} ({copy})"
        used.add(block.casefold())
        found[name] = block
    return found


def _allowed(name: str) -> str:
    name = name.strip()[:_LONGEST_BLOCK_NAME].strip()
    return _NOT_IN_BLOCK_NAMES.sub(lambda found: " " if found[0].isspace() else "_", name)

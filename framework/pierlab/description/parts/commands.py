"""A user's own OpenSees commands. They are plain data, so they are stored, sent to workers and exported with the rest."""

import re
from collections.abc import Sequence

from pierlab.description.parts.command_kinds import COMPUTING_KINDS
from pierlab.description.schema import BadValueError
from pierlab.errors import InputError, suggestion

Command = tuple[int | float | str, ...]
WHOLE_BRIDGE = "bridge"
TYPED = tuple(COMPUTING_KINDS)
UNTRUSTED = ("untrusted",)  # among a result file's commands, it keeps all of them from running
HOW_TO_TRUST = "If you trust whoever made the file, open it with --trusted, or trusted=True"
_UNTYPED = ("node", "fix", "mass", "equalDOF", "rigidLink", "fiber", "patch", "layer")
_LENGTHS = {"node": (3, 5, 6), "fix": (8,), "mass": (8,)}


def defined_tag(command: Command) -> int | float | str | None:
    """What stands where the command takes its new tag."""
    at = 1 if command[0] == "node" else 2 if command[0] in TYPED else len(command)
    return command[at] if at < len(command) else None


def unlisted(commands: Sequence[Command]) -> list[str]:
    """Those that may do more than compute."""
    return [f"{x[0]} {x[1]}" for x in commands if x[0] in TYPED and x[1] not in COMPUTING_KINDS[str(x[0])]]


def require_trusted(commands: Sequence[Command]) -> None:
    if UNTRUSTED in commands:
        raise InputError(
            f"commands: '{', '.join(unlisted(commands)):.100}' came from a result file, and is not known to only compute. "
            f"{HOW_TO_TRUST}"
        )


def check_commands(key: str, commands: Sequence[Command]) -> None:
    defined: set[str] = set()
    for index, command in enumerate(commands):
        if command == UNTRUSTED:
            continue
        place, name = f"{key}.{index}", str(command[0]) if command else ""
        if name not in (*TYPED, *_UNTYPED):
            raise BadValueError(place, f"'{name}' does not build a model; {suggestion(name, (*TYPED, *_UNTYPED))}")
        if len(command) not in _LENGTHS.get(name, (len(command),)):
            raise BadValueError(
                place, f"'{name}' has the wrong number of values; the model has 3 axes and 6 degrees of freedom"
            )
        if name == "node" or name in TYPED:
            tag = defined_tag(command)
            if not isinstance(tag, str) or not tag.startswith("$") or tag in defined:
                raise BadValueError(
                    place, "give a new name such as '$damper' for its tag, so that it clashes with none"
                )
            defined.add(tag)
        for word in (each for each in command if isinstance(each, str) and not each.startswith("@")):
            if word.startswith("$") and word not in defined:
                raise BadValueError(place, f"'{word}' is not defined yet; {suggestion(word, defined)}")
            if not re.fullmatch(r"[$-]?\w+", word, re.ASCII) or word.lower() in ("-file", "-filepath"):
                raise BadValueError(place, f"'{word}' is not a plain word")

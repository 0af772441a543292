"""Run a user's own commands on a model that has just been built."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from pierlab.builders.frame import Frame
from pierlab.description.parts.commands import TYPED, Command, defined_tag, require_trusted
from pierlab.engine.isolation import recent_log
from pierlab.errors import InputError, suggestion


def add_own_commands(frame: Frame, commands: Sequence[Command], nodes: Mapping[str, int]) -> None:
    """The frame must be the three-dimensional one."""
    require_trusted(commands)
    tags = {f"@{name}": node for name, node in nodes.items()}
    if commands:
        frame.domain.note("Added by the user")
    for command in commands:
        name, new = str(command[0]), str(defined_tag(command))
        if name in TYPED:
            tags[new] = frame.domain.new_tag(name)
        if unknown := [x for x in command if isinstance(x, str) and x.startswith("@") and x not in tags]:
            raise InputError(f"commands: there is no node '{unknown[0]}'; {suggestion(unknown[0], tags)}")
        values: list[Any] = [tags.get(x, x) if isinstance(x, str) else x for x in command[1:]]
        try:
            if name == "node":
                tags[new] = _add_node(frame, values[1:], relative=isinstance(command[2], str))
            elif name == "mass":  # OpenSees's own would replace the mass that is there
                frame.masses[values[0]] += np.array(values[1:], dtype=float)
            else:
                (frame.domain.constrain if name in ("equalDOF", "rigidLink") else frame.domain.run)(name, *values)
        except Exception as error:
            said = " ".join(recent_log().split()[-40:]) or str(error)
            raise InputError(f"commands: {command} was refused: {said}") from None


def _add_node(frame: Frame, values: list[Any], relative: bool) -> int:
    """At three coordinates, or at another node with an optional offset."""
    x, y, z = np.add(frame.places[values[0]], values[1:] or 0.0).tolist() if relative else values
    return frame.add_node((x, y, z))

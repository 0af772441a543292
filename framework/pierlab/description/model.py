"""A whole description: named materials, sections and piers."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Self, TypeVar

from pydantic import model_validator
from pydantic.json_schema import SkipJsonSchema

from pierlab.description import paths
from pierlab.description.bearings import Abutment, Bearing
from pierlab.description.bridge_checks import check_bridge, tributary_weight
from pierlab.description.bridges import Bridge, Deck
from pierlab.description.commands import WHOLE_BRIDGE, Command, check_commands
from pierlab.description.design import Design
from pierlab.description.foundation_checks import check_foundations
from pierlab.description.foundations import Foundation
from pierlab.description.layout import PierLayout, Solid
from pierlab.description.loads import Footbridge, Loads
from pierlab.description.materials import Concrete, Material, Rebar
from pierlab.description.piers import Limits, Pier
from pierlab.description.piles import Pile
from pierlab.description.schema import BadValueError, Part, require_named, validate
from pierlab.description.seismic import Seismic
from pierlab.description.shapes import Section
from pierlab.description.soils import Soil
from pierlab.description.uncertainty import Scatter
from pierlab.errors import InputError, require_choice
from pierlab.units import show

MaterialT = TypeVar("MaterialT", bound=Part)


class Model(Part):
    name: str = "Unnamed"
    materials: dict[str, Material]
    sections: dict[str, Section] = {}  # noqa: RUF012 (pydantic copies defaults)
    soils: dict[str, Soil] = {}  # noqa: RUF012
    piles: dict[str, Pile] = {}  # noqa: RUF012
    foundations: dict[str, Foundation] = {}  # noqa: RUF012
    piers: dict[str, Pier] = {}  # noqa: RUF012
    decks: dict[str, Deck] = {}  # noqa: RUF012
    bearings: dict[str, Bearing] = {}  # noqa: RUF012
    abutments: dict[str, Abutment] = {}  # noqa: RUF012
    bridge: Bridge | None = None
    seismic: Seismic | None = None
    design: Design = Design()
    loads: Loads | None = None
    footbridge: Footbridge | None = None
    limits: Limits = Limits()
    uncertainty: dict[str, Scatter] = {}  # noqa: RUF012
    assumed: dict[str, str] = {}  # noqa: RUF012
    commands: SkipJsonSchema[dict[str, tuple[Command, ...]]] = {}  # noqa: RUF012 (see `with_commands`)

    def material(self, name: str, kind: type[MaterialT]) -> MaterialT:
        material = self.materials[name]
        assert isinstance(material, kind)  # references are checked when the model is made
        return material

    def solid(self, section: str) -> Solid:
        return Solid(self.sections[section], self.material(self.sections[section].concrete, Concrete))

    def layout(self, pier: str | None = None) -> PierLayout:
        """The named pier, or the only one."""
        name = pick("pier", pier, self.piers)
        chosen = self.piers[name]
        cap = self.solid(chosen.cap.section) if chosen.cap else None
        weight = tributary_weight(self, name) if chosen.weight is None else chosen.weight
        return PierLayout(name, chosen, self.solid(chosen.columns.section), cap, weight or 0.0)

    def subject(self, pier: str | None = None) -> str | None:
        """The pier that a driver analyses, or None for the whole bridge."""
        return None if self.bridge and pier is None else pick("pier", pier, self.piers)

    def axial_capacity(self, section: str) -> tuple[float, float]:
        """The loads that yield the section in tension (negative) and squash it: 0.85 f'c (Ag − As) + fy As."""
        shape = self.sections[section]
        steel = shape.steel_area * self.material(shape.bars.steel, Rebar).expected_yield_strength
        return -steel, 0.85 * self.solid(section).concrete.expected_strength * (shape.area - shape.steel_area) + steel

    def value_at(self, path: str) -> Any:
        """The value, in SI, of a key such as "piers.P1.height"."""
        return paths.value_at(self.model_dump(), path)

    def with_values(self, changes: Mapping[str, Any]) -> "Model":
        """A checked copy with other values, such as `{"piers.P1.height": "9 m"}`."""
        data = self.model_dump()
        for path, value in changes.items():
            data["assumed"] = {key: why for key, why in data["assumed"].items() if not key.startswith(f"{path}.")}
            paths.set_value(data, path, value.model_dump() if isinstance(value, Part) else value)
        return validate(Model, data, self.name, from_file=False)

    def with_commands(self, commands: Iterable[Sequence[Any]], pier: str | None = None) -> "Model":
        """A copy in which these OpenSees commands follow pierlab's own, on the bridge or on one pier. Values are in SI.

        `"$name"` stands for a new tag, and `"@top"` for a node of the model; docs/extending.md lists them.
        """
        key = self.subject(pier) or WHOLE_BRIDGE
        added = [tuple(x.item() if hasattr(x, "item") else x for x in command) for command in commands]
        return self.with_values({"commands": self.commands | {key: (*self.commands.get(key, ()), *added)}})

    @model_validator(mode="after")
    def _check(self) -> Self:
        for key, commands in self.commands.items():
            if self.bridge and key != WHOLE_BRIDGE:
                raise BadValueError(f"commands.{key}", "in a bridge they go on the whole, with nodes such as '@P1 top'")
            require_named("commands", "pier", key, [WHOLE_BRIDGE] if self.bridge else self.piers)
            check_commands(f"commands.{key}", commands)
        for name, section in self.sections.items():
            self.require_material(f"sections.{name}.concrete", section.concrete, Concrete)
            self.require_material(f"sections.{name}.bars.steel", section.bars.steel, Rebar)
            if section.ties:
                self.require_material(f"sections.{name}.ties.steel", section.ties.steel, Rebar)
        check_bridge(self)
        for name, pier in self.piers.items():
            if pier.weight is None and tributary_weight(self, name) is None:
                raise BadValueError(f"piers.{name}.weight", "is missing; add it, or stand the pier in a bridge")
            for key, member in (("columns", pier.columns), ("cap", pier.cap)):
                if member:
                    require_named(f"piers.{name}.{key}.section", "section", member.section, self.sections)
            self._check_pier(self.layout(name))
        check_foundations(self)
        self._check_paths()
        return self

    def require_material(self, key: str, name: str, kind: type[Part]) -> None:
        of_kind = [known for known, material in self.materials.items() if isinstance(material, kind)]
        require_named(key, kind.__name__.lower(), name, of_kind)

    def _check_pier(self, layout: PierLayout) -> None:
        key, pier = f"piers.{layout.name}", layout.pier
        if layout.clear_height <= 0.1 * min(layout.column.section.extent):
            raise BadValueError(f"{key}.height", "leaves no clear column; it is measured to the cap's mid-depth")
        if pier.columns.count > 1 and layout.clear_span <= 0:
            width = show(layout.column_width, "length")
            raise BadValueError(f"{key}.columns.spacing", f"the columns, {width} wide, touch or overlap")
        if pier.cap and layout.cap_length < 2 * layout.column_offsets[-1]:
            raise BadValueError(f"{key}.cap.length", "is too short to reach the outer columns")
        if layout.base_load <= 0:
            raise BadValueError(f"{key}.weight", "is zero, and so is the concrete's unit weight: there is no mass")
        squash_load = self.axial_capacity(pier.columns.section)[1]
        if layout.base_load >= squash_load:
            raise BadValueError(
                f"{key}.weight",
                f"puts {show(layout.base_load, 'force')} on a column, above its squash load of "
                f"{show(squash_load, 'force')}; check the weight and its unit, or enlarge the section",
            )

    def _check_paths(self) -> None:
        data = self.model_dump() if self.uncertainty or self.assumed else {}
        for table, listed in (("uncertainty", self.uncertainty), ("assumed", self.assumed)):
            for path in listed:
                try:
                    value = paths.value_at(data, path)
                except InputError as error:
                    raise BadValueError(table, str(error)) from None
                if table == "uncertainty" and not paths.is_number(value):
                    raise BadValueError(table, f"{path} has no number to scatter; give it one in the description")


def pick(kind: str, name: str | None, named: Mapping[str, Any]) -> str:
    if name is not None:
        require_choice(kind, name, named)
        return name
    if not named:
        raise InputError(f"the description has no {kind}; add a [{kind}s.NAME] table")
    if len(named) > 1:
        raise InputError(f"the description has several {kind}s ({', '.join(named)}); choose one with --{kind}")
    return next(iter(named))

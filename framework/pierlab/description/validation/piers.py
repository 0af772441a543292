"""Checks of sections and piers that need the whole description."""

from pierlab.description.layout import PierLayout
from pierlab.description.parts.materials import Concrete, Rebar
from pierlab.description.parts.piers import Pier
from pierlab.description.schema import BadValueError, require_named
from pierlab.description.tables import Tables, layout_at, tributary_weight
from pierlab.units import show


def check_sections(model: Tables) -> None:
    for name, section in model.sections.items():
        model.require_material(f"sections.{name}.concrete", section.concrete, Concrete)
        model.require_material(f"sections.{name}.bars.steel", section.bars.steel, Rebar)
        if section.ties:
            model.require_material(f"sections.{name}.ties.steel", section.ties.steel, Rebar)


def check_piers(model: Tables) -> None:
    for name, pier in model.piers.items():
        if pier.weight is None and tributary_weight(model, name) is None:
            raise BadValueError(f"piers.{name}.weight", "is missing; add it, or stand the pier in a bridge")
        _check_names(model, f"piers.{name}", pier)
        supports = [at for at, x in enumerate(model.bridge.supports if model.bridge else ()) if x.pier == name]
        for layout in dict.fromkeys([model.layout(name), *(layout_at(model, at) for at in supports)]):
            _check_pier(model, layout)
            _check_ends(model, layout)


def _check_names(model: Tables, key: str, pier: Pier) -> None:
    columns = pier.columns
    named = {
        "columns.section": columns.section,
        "columns.top_section": columns.top_section,
        "columns.base.section": columns.base_section,
        "cap.section": pier.cap.section if pier.cap else None,
    }
    for place, name in named.items():
        if name is not None:
            require_named(f"{key}.{place}", "section", name, model.sections)
    if pier.cap and pier.cap.concrete:
        model.require_material(f"{key}.cap.concrete", pier.cap.concrete, Concrete)


def _check_ends(model: Tables, layout: PierLayout) -> None:
    key, columns = f"piers.{layout.name}.columns", layout.pier.columns
    if columns.flare_length and columns.flare_length > 0.8 * layout.shortest.clear_height:
        raise BadValueError(
            f"{key}.flare_length", "is over 80 % of the clear height; without it the whole column tapers"
        )
    if columns.splice and columns.splice.length > layout.shortest.clear_height:
        raise BadValueError(f"{key}.splice.length", "is longer than the column; check its unit")
    if layout.reduced_base and columns.base_section:
        pin, column = layout.reduced_base.section, layout.column.section
        if pin.area > column.area or any(x > y + 1e-9 for x, y in zip(pin.extent, column.extent, strict=True)):
            raise BadValueError(
                f"{key}.base.section", f"'{columns.base_section}' is larger than the column that stands on it"
            )
    for place, name in (
        ("base.section", layout.reduced_base and columns.base_section),
        ("top_section", columns.top_section),
    ):
        load = layout.head_load if place == "top_section" else layout.base_load
        if name and load >= (squash_load := model.axial_capacity(name)[1]):
            raise BadValueError(
                f"{key}.{place}",
                f"carries {show(load, 'force')}, above its squash load of {show(squash_load, 'force')}",
            )


def _check_pier(model: Tables, layout: PierLayout) -> None:
    key, pier = f"piers.{layout.name}", layout.pier
    if pier.columns.count > 1 and not (pier.cap or layout.is_monolithic):
        raise BadValueError(
            f"{key}.cap",
            f"is missing; {pier.columns.count} columns need a cap beam, or a monolithic support, to join them",
        )
    if layout.is_monolithic and pier.mass_height:
        raise BadValueError(
            f"{key}.mass_height", "has no meaning at a monolithic support, where height reaches the deck"
        )
    if layout.shortest.clear_height <= 0.1 * min(layout.column.section.extent):
        top = "deck" if layout.is_monolithic else "cap"
        raise BadValueError(f"{key}.height", f"leaves no clear column; it is measured to the {top}'s mid-depth")
    widest = max(layout.column.section.jacketed_extent[1], layout.at_top.column_width)
    if pier.columns.count > 1 and (pier.columns.spacing or 0.0) <= widest:
        raise BadValueError(f"{key}.columns.spacing", f"the columns, {show(widest, 'length')} wide, touch or overlap")
    if pier.cap and layout.cap_length < 2 * layout.column_offsets[-1]:
        raise BadValueError(f"{key}.cap.length", "is too short to reach the outer columns")
    if pier.joint.embedment and layout.joint_depth and pier.joint.embedment > 2 * layout.joint_depth:
        depth = show(2 * layout.joint_depth, "length")
        raise BadValueError(f"{key}.joint.embedment", f"is more than the joint's depth of {depth}; check its unit")
    if layout.cap and (pier.joint.width or 0.0) > 1.001 * layout.cap.section.extent[1]:
        raise BadValueError(f"{key}.joint.width", "is more than the cap's width; check its unit")
    if pier.cap and pier.cap.length and any(abs(x) > pier.cap.length / 2 for x in pier.cap.girders or ()):
        raise BadValueError(f"{key}.cap.girders", "one stands beyond the cap's end; places are from its middle")
    for name in ("vertical_stirrups", "horizontal_ties"):
        if (getattr(pier.joint, name) or 0.0) > 0.2 * layout.at_top.column.section.area:
            raise BadValueError(f"{key}.joint.{name}", "is over a fifth of the column's area; check its unit")
    if layout.base_load <= 0:
        raise BadValueError(f"{key}.weight", "is zero, and so is the concrete's unit weight: there is no mass")
    squash_load = model.axial_capacity(pier.columns.section)[1]
    if layout.base_load >= squash_load:
        raise BadValueError(
            f"{key}.weight",
            f"puts {show(layout.base_load, 'force')} on a column, above its squash load of "
            f"{show(squash_load, 'force')}; check the weight and its unit, or enlarge the section",
        )

"""Values that are possible but unusual: each may be meant, or may be a slip."""

from collections.abc import Iterator

from pierlab.description.parts.bearings import RubberBearing
from pierlab.description.parts.foundations import PileCap
from pierlab.description.parts.materials import Concrete, Rebar
from pierlab.description.pile_layout import closest_piles
from pierlab.description.tables import Tables, span_weight
from pierlab.units import show


def unusual_values(model: Tables) -> list[str]:
    return [
        *_materials(model),
        *_sections(model),
        *_piers(model),
        *_supports(model),
        *_soils(model),
        *_foundations(model),
        *_ageing(model),
    ]


def _materials(model: Tables) -> Iterator[str]:
    for name, material in model.materials.items():
        key = f"materials.{name}"
        if isinstance(material, Concrete):
            if not 15e6 <= material.strength <= 70e6:
                strength = show(material.strength, "stress")
                yield f"{key}.strength: {strength} is outside 15 to 70 MPa, where Mander's model is commonly used"
            if material.unit_weight and not 14e3 <= material.unit_weight <= 28e3:
                yield f"{key}.unit_weight: {material.unit_weight / 1e3:.3g} kN/m3 is unusual for concrete"
        elif isinstance(material, Rebar) and not 200e6 <= material.yield_strength <= 700e6:
            yield f"{key}.yield_strength: {show(material.yield_strength, 'stress')} is unusual for reinforcement"


def _sections(model: Tables) -> Iterator[str]:
    for name, section in model.sections.items():
        key = f"sections.{name}"
        ratio = section.steel_area / section.area
        if not 0.002 <= ratio <= 0.04:
            yield f"{key}.bars: the steel ratio is {ratio:.2%}, outside the usual 0.2 to 4 %"
        if section.least_bar_gap() < 0.02:
            yield f"{key}.bars: the clear gap between bars is only {show(section.least_bar_gap(), 'length')}"
        if section.cover > 0.2:
            yield f"{key}.cover: {show(section.cover, 'length')} is unusually thick"
        if max(section.extent) > 15:
            yield f"{key}: is {show(max(section.extent), 'height')} across, which is unusually large"
        if section.ties and section.ties.spacing > min(section.extent):
            yield f"{key}.ties.spacing: is more than the section's least dimension, so the ties confine little"


def _piers(model: Tables) -> Iterator[str]:
    for name in model.piers:
        layout = model.layout(name)
        key, column = f"piers.{name}", layout.column
        if layout.axial_ratio > 0.35:
            yield f"{key}.weight: the axial load is {layout.axial_ratio:.0%} of f'c Ag, high for a bridge column"
        if layout.deck_weight < 0.2 * layout.column_weight:
            yield f"{key}.weight: the deck weighs far less than a column; check the unit"
        depth, width = column.section.extent
        if min(layout.shear_span("longitudinal") / depth, layout.shear_span("transverse") / width) < 2:
            yield f"{key}.height: the shear span is under twice the section's size, so sections do not stay plane"
        if layout.pier.height > 25 * min(depth, width):
            yield f"{key}.height: is over 25 times the section's least dimension, which is unusually slender"
        if (
            (cap := layout.pier.cap)
            and cap.girders
            and abs(sum(cap.girders)) > 0.01 * len(cap.girders) * layout.cap_length
        ):
            yield f"{key}.cap.girders: they stand off centre. The checks allow for that, but every analysis centres the deck"
        if layout.pier.damping.ratio > 0.1:
            yield f"{key}.damping.ratio: {layout.pier.damping.ratio:g} is unusually high; 5 % is written 0.05"


def _supports(model: Tables) -> Iterator[str]:
    if (bridge := model.bridge) is None:
        return
    for name, abutment in model.abutments.items():
        if abutment.lateral_strength and abutment.lateral_strength > 5 * max(
            span_weight(model, x) for x in bridge.spans
        ):
            yield f"abutments.{name}.lateral_strength: is over five times a span's weight; check its unit"
    for at, support in enumerate(bridge.supports):
        cap = model.piers[support.pier].cap if support.pier else None
        lines = (model.bearings.get(name or "") for name in support.bearing_names)
        reach = max((2 * x.offsets[-1] for x in lines if isinstance(x, RubberBearing)), default=0.0)
        if cap and cap.length and reach > cap.length:
            yield f"bridge.supports.{at}: its line of bearings is longer than the cap under it"


def _soils(model: Tables) -> Iterator[str]:
    for name, soil in model.soils.items():
        static = sorted({layer.model for layer in soil.layers} - {"soft_clay", "api_sand"})
        if soil.loading == "cyclic" and static:
            yield (
                f"soils.{name}.loading: {' and '.join(static)} has no cyclic p-y curve here, so it keeps its static "
                "one; soften it with a p_multiplier"
            )


def _foundations(model: Tables) -> Iterator[str]:
    for name, foundation in model.foundations.items():
        if isinstance(foundation, PileCap) and (closest := closest_piles(model, foundation)):
            on_springs = [group for group in foundation.piles if model.piles[group.pile].fixity_depth is None]
            if closest.in_diameters < 5 and any(group.p_multiplier is None for group in on_springs):
                yield (
                    f"foundations.{name}.piles: piles {closest.in_diameters:.1f} diameters apart shadow each other, "
                    "but no p_multiplier is given, so each has the soil of a lone pile"
                )


def _ageing(model: Tables) -> Iterator[str]:
    corrosion = model.corrosion
    if corrosion and corrosion.exposure and not 0.4 <= (corrosion.water_cement_ratio or 0.0) <= 0.5:
        yield "corrosion.water_cement_ratio: is outside 0.4 to 0.5, so DuraCrete's tables are extrapolated"
    if corrosion and (corrosion.rate or 0.0) > 0.0005:
        yield "corrosion.rate: is over 0.5 mm a year, which is unusually fast"
    if corrosion and (corrosion.surface_chloride or 1.0) < 1:
        yield "corrosion.surface_chloride: is in per cent of the binder, and so little hardly ever starts rust"
    for index, change in enumerate(model.changes):
        for path in (x for x in model.uncertainty for changed in change.values if f"{x}.".startswith(f"{changed}.")):
            yield f"changes.{index}.values: from then on {path} is the same in every life, whatever its uncertainty"
    if model.costs and model.costs.discount_rate > 0.12:
        yield f"costs.discount_rate: {model.costs.discount_rate:g} is unusually high; 3 % is written 0.03"

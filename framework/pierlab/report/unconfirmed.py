"""The built-in values that a description relies on, and that were checked against no source."""

import math

from pierlab.description.demands.seismic import AashtoSeismic, RpoaSeismic
from pierlab.description.model import Model
from pierlab.description.parts.bearings import WalledAbutment
from pierlab.description.parts.hinges import Hinge
from pierlab.description.parts.materials import Concrete
from pierlab.description.parts.piers import ParkAng, ReducedBase
from pierlab.description.parts.piles import PipePile
from pierlab.description.parts.soils import Clay, Sand
from pierlab.description.sections.oblong import OblongSection

# Keys whose defaults are among them.
UNCONFIRMED_DEFAULTS = (
    "piers.*.hinge.alpha",
    "piers.*.park_ang.beta",
    "bridge.restitution",
    "bridge.*.restrainers.[amyu]*",
    "piles.*.fill_stiffness_factor",
    "soils.*.peak_slip",
    "materials.*_rust",
    "materials.*.least_rusted_share",
    "materials.*.rust_expansion",
)


def unconfirmed_values(model: Model) -> list[str]:
    """docs/unconfirmed.md lists them all."""
    columns = [pier.columns for pier in model.piers.values()]
    hinges = [each.hinge for each in columns if each.model == "hinge"]
    rules = {hinge.rule for hinge in hinges}
    can_hinge = any(each.model != "elastic" for each in columns)
    layers = [layer for soil in model.soils.values() for layer in soil.layers]
    used = {
        "Concrete's modulus is 5000 √f'c (MPa) where the description gives none.": any(
            isinstance(material, Concrete) and material.modulus is None for material in model.materials.values()
        ),
        "Takeda's α = 0.5 and β = 0 are taken as the usual values for columns.": any(
            hinge.rule == "takeda" and hinge.alpha == Hinge().alpha for hinge in hinges
        ),
        "Bar slip, shear strain, tension stiffening and cyclic steel take constants from the literature.": any(
            each.model != "elastic" and not each.hinge.is_by_code for each in columns
        ),
        "ASCE 41's effective stiffness is 0.3 to 0.7 of the gross.": any(
            each.hinge.is_by_code and each.stiffness_factor is None for each in columns
        ),
        "In ASCE 41-13 ties count half when wider apart than d / 2.": "asce41-13" in rules,
        "ASCE 41-17's equations for circular columns, and its limits for splices.": "asce41-17" in rules,
        "In damage levels, BC MoTI's two highest strains and Berry and Eberhard's factor for ties.": can_hinge,
        "Where the Park-Ang index is given, its β is 0.05.": can_hinge
        and any(pier.park_ang.beta == ParkAng().beta for pier in model.piers.values()),
        "Clay's strain at half its strength.": any(isinstance(x, Clay) and x.strain_50 is None for x in layers),
        "The p-y curve of stiff clay.": any(layer.model == "stiff_clay" for layer in layers),
        "Sand's friction on a pile: its angle, and its peak at 2.54 mm.": any(isinstance(x, Sand) for x in layers),
        "Terzaghi's rules for the subgrade modulus.": any(layer.model.startswith("terzaghi") for layer in layers),
        "A pipe's fill adds 0.4 of its gross EI.": any(
            isinstance(pile, PipePile) and pile.fill and pile.fill_stiffness_factor == 0.4
            for pile in model.piles.values()
        ),
    }
    used |= _of_failures(model) | _of_bridges(model) | _as_built(model) | _of_ageing(model)
    return [note for note, applies in used.items() if applies]


def _of_ageing(model: Model) -> dict[str, bool]:
    corrosion, costs, oldest = model.corrosion, model.costs, model.changed_by(math.inf)
    is_rusted = any(x.bars.area_loss or (x.ties and x.ties.area_loss) for x in model.sections.values())
    return {
        "DuraCrete's tables for the start of corrosion.": bool(corrosion and corrosion.exposure),
        "Vu and Stewart's rate of corrosion.": bool(corrosion and corrosion.rate is None),
        "Val and Melchers's pit.": bool(corrosion and corrosion.pitting_factor),
        "What rust takes from a bar's strength and ductility, and from the cover.": bool(corrosion) or is_rusted,
        "Hazus's days closed, and its cost of complete damage to a long bridge.": bool(
            costs and not (costs.days_closed and costs.repair_ratios)
        ),
        "Padgett and DesRoches's damage states of a jacketed column.": bool(
            costs and oldest.has_jackets and costs.limits.jacketed_ductility is None
        ),
    }


def _of_failures(model: Model) -> dict[str, bool]:
    columns = [
        x.columns for x in model.piers.values() if x.columns.model != "elastic" and not x.columns.hinge.is_by_code
    ]
    return {
        "A core outlasts its crushing strain by half, and a bar breaks when its strain range reaches εsu.": bool(
            columns
        )
        and model.limits.ultimate == "best_estimate",
        "EN 1998-3's crushing of a squat column's web.": any(each.shear_failure for each in columns),
        "Priestley, Seible and Calvi's strength of a lap splice, and ACI 318's development length.": any(
            each.splice for each in columns
        ),
        "The confinement, shear strength, stiffness and hinge length of a jacket.": model.changed_by(
            math.inf
        ).has_jackets,
    }


def _of_bridges(model: Model) -> dict[str, bool]:
    seismic, loads, sections = model.seismic, model.loads, model.sections.values()
    shapes = {section.shape for section in sections}
    return {
        "The rules for caps, joints, piles, seats and shear keys, and all clause numbers.": bool(seismic),
        "Caltrans's ductility limits and resistance factors.": bool(seismic and seismic.criteria == "caltrans"),
        "AASHTO's R factors.": isinstance(seismic, AashtoSeismic) and bool(seismic.importance),
        "AASHTO's overstrength factor of 1.4 for A615 bars.": bool(seismic and seismic.overstrength_factor == 1.4),
        "AASHTO's ductility limits for walls.": bool(seismic) and "wall" in shapes,
        "AASHTO's shear strength of sections that are not circular.": bool(loads or seismic)
        and any(section.round_hoops != 1 for section in sections),
        "AASHTO's least ties, except for round columns in zones 3 and 4.": bool(
            seismic and seismic.least_tie_ratio is None and seismic.criteria == "aashto"
        ),
        "A lap splice in a hinge loses 2d / 3 of its length, and splits at a strain of 0.002.": any(
            pier.columns.splice for pier in model.piers.values()
        ),
        "Spans that pound keep 0.65 of their speed.": bool(
            model.bridge
            and model.bridge.restitution == 0.65
            and (any(x.joint is not None for x in model.bridge.supports) or any(x.hinge for x in model.bridge.spans))
        ),
        "RPOA-2008's site parameters, η and spectra.": isinstance(seismic, RpoaSeismic),
        "The axles of the H10 and H5 vehicles.": bool(loads and isinstance(loads.vehicle, str)),
        "The wind's pressure from its speed, and its deflection limit.": bool(loads and loads.wind),
        "SETRA's ranges, load cases, crowd mass, damping and horizontal limits.": bool(model.footbridge),
    }


def _as_built(model: Model) -> dict[str, bool]:
    bridge, walls = model.bridge, [x for x in model.abutments.values() if isinstance(x, WalledAbutment)]
    seats = [*bridge.supports, *(span.hinge for span in bridge.spans)] if bridge else []
    return {
        "A reduced base's hinge length, and the strain that its concrete can take.": any(
            isinstance(pier.columns.base, ReducedBase) for pier in model.piers.values()
        ),
        "Interlocking hoops stand at most 0.75 of their diameter apart.": any(
            isinstance(section, OblongSection) and section.hoops is None for section in model.sections.values()
        ),
        "Pais and Kausel's stiffness of a footing that is not square.": any(
            x.type == "footing" for x in model.foundations.values()
        ),
        "The default properties of a restrainer cable.": any(seat and seat.restrainers for seat in seats),
        "On a skew, backfill is as wide as the deck and not as the wall.": bool(
            bridge
            and any(x.abutment and bridge.skew_at(x) for x in bridge.supports)
            and any(x.backwall_width is None for x in walls)
        ),
    }

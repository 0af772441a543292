"""A single column whose top is held against rotation by a spring, above a base that may turn."""

from dataclasses import dataclass


@dataclass(frozen=True)
class HeldColumn:
    height: float
    bending_stiffness: float
    arm: float  # from its top up to the load
    base_per_moment: float  # the foundation's rotation, as is the next
    base_per_shear: float

    def moment_ratio(self, spring: float, plastic_rotation: float) -> float:
        """The top moment over the base moment, once the end that hinges first has turned so far, per plastic moment.

        The top turns with the spring, θ = (Mt + V a) / k, and with the column, θ = θbase + (Mb − Mt) h / 2EI + θp.
        """
        if spring <= 0:
            return -self.arm / (self.arm + self.height)
        bending, reach = self.height / (2 * self.bending_stiffness), self.arm / self.height / spring
        by_shear = self.base_per_shear / self.height
        of_top, of_base = bending + 1 / spring + reach - by_shear, bending + self.base_per_moment + by_shear - reach
        if of_base < of_top:
            return min((of_base + plastic_rotation) / of_top, 1.0)
        return max(of_base / max(max(of_top, 0.0) + plastic_rotation, 1e-3 * of_base), 1.0)

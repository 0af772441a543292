"""Spans that pound: the contact between them, and the dashpot that gives it a coefficient of restitution."""

import math
from dataclasses import dataclass

import numpy as np

# Of the bars' mean L / EA. A stiffer contact leaves too much of the blow in the bars for any dashpot to take.
_FLEXIBILITY = 3.0
_TRIALS = np.linspace(0, 1.5, 301)


@dataclass(frozen=True)
class Impact:
    stiffness: float
    mass: float  # the reduced mass of the two bodies

    @classmethod
    def of_bars(cls, flexibilities: list[float], masses: list[float]) -> "Impact":
        """Each bar has its L / EA."""
        return cls(2 / _FLEXIBILITY / sum(flexibilities), 1 / sum(1 / mass for mass in masses))

    def dashpot(self, restitution: float, deck_damping: float) -> float:
        """As a factor on the stiffness. Bodies part with exp(−π ζ / √(1 − ζ²)) of their speed (Anagnostopoulos 1988).

        The bars give way too, each by L / 3EA, and `deck_damping` acts on that. So the dashpot is found for both in
        series, and adds only what the decks do not lose by themselves.
        """
        frequency = math.sqrt(self.stiffness / self.mass)
        decks = (
            1.5 * _FLEXIBILITY * np.array([deck_damping * frequency, 1.0])
        )  # polynomials in s, over the contact's stiffness

        def parting_speed(factor: float) -> float:
            contact = np.array([factor, 1.0])
            poles = np.roots(np.polyadd(np.polymul([1, 0, 0], contact + decks), np.polymul(contact, decks)))
            pole = poles[poles.imag.argmax()]
            return math.exp(math.pi * pole.real / pole.imag) if pole.imag > 0 else 0.0

        speeds = np.minimum.accumulate([parting_speed(factor) for factor in _TRIALS.tolist()])
        return float(np.interp(-restitution, -speeds, _TRIALS)) / frequency

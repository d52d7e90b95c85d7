"""What the network says of a symbol: its kind and, separately, each of its traits."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

# A strip shows SPACE pixels to a staff space, with the middle line halfway down.
SPACE = 8
HEIGHT = 12 * SPACE
STRIDE = 4

DURATIONS = [
    "quadruple_whole",
    "double_whole",
    "whole",
    "half",
    "quarter",
    "eighth",
    "sixteenth",
    "thirty_second",
    "sixty_fourth",
    "hundred_twenty_eighth",
]
# The note on each clef's bottom line, in diatonic steps above C0.
CLEFS = {"G2": 30, "G1": 32, "C1": 28, "C2": 26, "C3": 24, "C4": 22, "C5": 20, "F3": 20, "F4": 18, "F5": 16}
# A position counts lines and spaces up from the bottom line.
LOWEST, HIGHEST = -7, 15
DIGITS = [str(digit) for digit in range(10)]

TRAITS: dict[str, list[str]] = {
    "kind": ["blank", "note", "gracenote", "rest", "barline", "clef", "keySignature", "timeSignature", "multirest", "chord"],
    "position": [str(position) for position in range(LOWEST, HIGHEST + 1)],
    "duration": DURATIONS,
    "dots": ["0", "1", "2"],
    "accidental": ["none", "#", "b", "n", "x", "bb"],
    "fermata": ["no", "yes"],
    "tie": ["no", "yes"],
    "tied": ["no", "yes"],
    "clef": list(CLEFS),
    "key": [str(fifths) for fifths in range(-7, 8)],
    "hundreds": DIGITS,
    "tens": DIGITS,
    "units": DIGITS,
    "beat": ["C", "C/", "1", "2", "4", "8", "16", "32"],
}
LABELS = [f"{trait}:{value}" for trait, values in TRAITS.items() for value in values]
_COLUMNS = {label: column for column, label in enumerate(LABELS)}
_STARTS = np.cumsum([0, *map(len, TRAITS.values())]).tolist()
SPANS = list(zip(_STARTS, _STARTS[1:], strict=False))


@dataclass
class Symbol:
    """One symbol. A trait that is left out is unknown; "a|b" means either."""

    traits: dict[str, str]
    # The symbol's anchor, then its left, top, right and bottom, in staff spaces from the left end of the middle line.
    place: list[float] = field(default_factory=list)


def number(value: int) -> dict[str, str]:
    """Give the traits of a count of bars or beats."""
    return {"hundreds": str(value // 100 % 10), "tens": str(value // 10 % 10), "units": str(value % 10)}


def allowed(symbols: list[Symbol]) -> NDArray[np.bool_]:
    """Mark, for each symbol, the labels that it may have."""
    marks = np.zeros((len(symbols), len(LABELS)), dtype=np.bool_)
    for row, symbol in zip(marks, symbols, strict=True):
        for trait, values in symbol.traits.items():
            row[[_COLUMNS[f"{trait}:{value}"] for value in values.split("|")]] = True
    return marks


@dataclass
class Staff:
    """A straight staff and what is on it."""

    # Ink is bright, and the middle line lies halfway down.
    png: bytes
    space: float
    labels: NDArray[np.bool_]
    # Each symbol's place, where that is known.
    places: NDArray[np.float32] | None = None

"""The two alphabets of a staff, and the image of one sign."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Plane = NDArray[np.float32]  # 0 is paper and 1 is black

BLANK, BAR = "", "|"
DURATIONS = ["0", "1", "2", "2.", "4", "4.", "8", "8.", "16", "16.", "32", "32."]
SPECIALS = ["rep", "t2-2", "t3-2", "t4-4"]
RESTS = ["r1", "r2", "r4", "r8", "r16", "r32", "r64"]
LETTERS = ["c", "cis", "d", "dis", "e", "f", "fis", "g", "gis", "a", "b", "h"]
PITCHES = [
    *(letter + "," for letter in LETTERS if len(letter) == 1),
    *(letter + octave for octave in ("", "'", "''") for letter in LETTERS if letter + octave != "h''"),
    "c'''",
]
UPPER = [BLANK, BAR, *DURATIONS, *SPECIALS]
LOWER = [BLANK, BAR, *RESTS, *PITCHES]

_TALL = ("b", "d", "dis", "f", "fis", "h")


def letter_of(pitch: str) -> str:
    """Return a pitch without its octave."""
    return pitch.rstrip(",'")


def strokes_of(pitch: str) -> int:
    """Count a pitch's octave strokes. Ammerbach's octaves begin on h, which so has one more."""
    return pitch.count("'") + (letter_of(pitch) == "h" and not pitch.endswith(","))


def is_tall(pitch: str) -> bool:
    """Tell whether the octave strokes cross the letter rather than lie above it."""
    return letter_of(pitch) in _TALL


@dataclass(frozen=True)
class Glyph:
    """Ink at the scale of the cut-outs, with the value of each sign in it."""

    ink: Plane
    values: tuple[str, ...] = ()
    stems: tuple[float, ...] = ()  # where each value stands, from the left edge

    @property
    def width(self) -> int:
        """Return the width in pixels."""
        return int(self.ink.shape[1])

    @property
    def height(self) -> int:
        """Return the height in pixels."""
        return int(self.ink.shape[0])


def single(ink: Plane, value: str) -> Glyph:
    """Make a glyph of one sign."""
    return Glyph(ink, (value,), (ink.shape[1] / 2,))

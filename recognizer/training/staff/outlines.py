"""Outlines of music glyphs, from Verovio's drawings and from LilyPond's font."""

from functools import cache
from pathlib import Path

import numpy as np
from fontTools.pens.basePen import BasePen
from fontTools.svgLib.path import parse_path
from fontTools.ttLib import TTFont
from numpy.typing import NDArray

Points = NDArray[np.float64]
Point = tuple[float, float]

_T = np.linspace(0, 1, 9)[1:, None]
_CUBIC = np.hstack([(1 - _T) ** 3, 3 * _T * (1 - _T) ** 2, 3 * _T**2 * (1 - _T), _T**3])
_DIGITS = ["zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine"]
# LilyPond's name for each SMuFL glyph. The first set shares SMuFL's origins; the second is centred on the glyph it replaces.
_ALIGNED = {
    0xE050: "clefs.G",
    0xE05C: "clefs.C",
    0xE062: "clefs.F",
    0xE260: "accidentals.flat",
    0xE261: "accidentals.natural",
    0xE262: "accidentals.sharp",
    0xE263: "accidentals.doublesharp",
    0xE264: "accidentals.flatflat",
    0xE08A: "timesig.C44",
    0xE08B: "timesig.C22",
    0xE0A2: "noteheads.s0",
    0xE0A3: "noteheads.s1",
    0xE0A4: "noteheads.s2",
} | {0xE240 + 2 * flags + down: f"flags.{'ud'[down]}{flags + 3}" for flags in range(5) for down in range(2)}
_CENTRED = (
    {0xE4C0: "scripts.ufermata"}
    | {0xE080 + digit: name for digit, name in enumerate(_DIGITS)}
    | {0xE4E3 + value: f"rests.{value}" for value in range(7)}
)


class _Flattener(BasePen):
    def __init__(self) -> None:
        super().__init__(None)
        self.contours: list[list[Point]] = []

    def _moveTo(self, point: Point) -> None:
        self.contours.append([point])

    def _lineTo(self, point: Point) -> None:
        self.contours[-1].append(point)

    def _curveToOne(self, first: Point, second: Point, end: Point) -> None:
        self.contours[-1].extend(_CUBIC @ np.array([self.contours[-1][-1], first, second, end]))


def flatten(path: str) -> list[Points]:
    """Turn an SVG path into polygons."""
    pen = _Flattener()
    parse_path(path, pen)
    return [np.array(contour, dtype=np.float64) for contour in pen.contours]


@cache
def glyph(paths: tuple[str, ...], code: int = 0, emmentaler: Path | None = None, classical: bool = False) -> list[Points]:
    """Give a glyph's polygons, 250 units to a space and y downward; with a font, those of its like in that font."""
    own = [contour * (1, -1) for path in paths for contour in flatten(path)]
    name = _ALIGNED.get(code) or _CENTRED.get(code)
    name = "rests.2classical" if classical and name == "rests.2" else name  # a mirrored eighth rest, as in older prints
    if not emmentaler or not name:
        return own
    pen = _Flattener()
    TTFont(emmentaler).getGlyphSet()[name].draw(pen)
    other = [np.array(contour, dtype=np.float64) * (1, -1) for contour in pen.contours]
    old, new = np.vstack(own), np.vstack(other)
    if code in _CENTRED:
        return [contour + (old.min(0) + old.max(0) - new.min(0) - new.max(0)) / 2 for contour in other]
    if name.startswith("noteheads"):  # the stem was placed for the old width
        return [contour * (old[:, 0].max() / new[:, 0].max(), 1) for contour in other]
    return other

"""Signs that are drawn rather than cut out: blackletter type, octave strokes, grids and prose."""

import string
from functools import cache
from pathlib import Path

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

from .signs import Glyph, Plane, is_tall, letter_of, single, strokes_of

BLACK = 0.7  # of the cut-outs' ink
STROKE_STEP = 6.5


def line(plane: Plane, start: tuple[float, float], end: tuple[float, float], width: float, darkness: float) -> None:
    """Draw a level or upright stroke of any width, keeping darker ink beneath it."""
    (x0, y0), (x1, y1) = start, end
    if abs(x1 - x0) < abs(y1 - y0):
        line(plane.T, (y0, x0), (y1, x1), width, darkness)
        return
    left, right = max(round(x0), 0), min(round(x1), plane.shape[1])
    top, bottom = max(int(min(y0, y1) - width), 0), min(int(max(y0, y1) + width) + 2, plane.shape[0])
    if left >= right or top >= bottom:
        return
    away = np.abs(np.arange(top, bottom)[:, None] + 0.5 - np.linspace(y0, y1, right - left))
    area = plane[top:bottom, left:right]
    np.maximum(area, np.clip(width / 2 + 0.5 - away, 0, 1) * darkness, out=area)


def stroke_heights(pitch: str) -> list[float]:
    """Return how far below the top of its glyph each octave stroke of a pitch lies, lowest first."""
    count = strokes_of(pitch)
    top = 2 if is_tall(pitch) else count
    return [1.5 + STROKE_STEP * (top - 1 - i) for i in range(count)]


def raised(plain: Glyph, pitch: str, rng: np.random.Generator) -> Glyph:
    """Put octave strokes on a plain letter."""
    above = 0 if is_tall(pitch) or not strokes_of(pitch) else round(STROKE_STEP * strokes_of(pitch) + rng.uniform(-1, 2))
    ink = np.pad(plain.ink, ((above, 0), (int(rng.integers(1, 4)), int(rng.integers(1, 4)))))
    for y in stroke_heights(pitch):
        ends = y + rng.normal(0, 0.5, 2)
        line(
            ink,
            (rng.uniform(0, 2), ends[0]),
            (ink.shape[1] - rng.uniform(0, 2), ends[1]),
            rng.uniform(1.8, 3.6),
            ink.max() * rng.uniform(0.55, 1),
        )
    return single(ink, pitch)


def _trimmed(ink: Plane) -> Plane:
    x, y, width, height = cv2.boundingRect((ink > 0.1).astype(np.uint8))
    return ink[y : y + height, x : x + width]


@cache
def _face(font: Path) -> ImageFont.FreeTypeFont:
    """Open a font at the size of Ammerbach's type."""
    _, top, _, bottom = ImageFont.truetype(font, 100).getbbox("a")
    return ImageFont.truetype(font, round(2250 / (bottom - top)))


def _typeset(text: str, font: Path, width: int) -> Plane:
    image = Image.new("L", (width, 80))
    ImageDraw.Draw(image).text((10, 55), text, 255, _face(font), anchor="ls")
    return np.asarray(np.asarray(image) * (BLACK / 255), np.float32)


@cache
def _plain_letter(name: str, font: Path) -> Plane:
    ink = _typeset(name[0], font, 80)
    if len(name) > 1:
        x = int(np.flatnonzero(ink.max(0))[-1]) - 1
        tail = np.array([(x - 4, 35), (x + 2, 34), (x + 1, 56), (x + 3, 63), (x + 9, 64), (x + 13, 60), (x + 14, 55)], np.int32)
        cv2.polylines(ink, [tail], False, BLACK, 3)
    return _trimmed(ink)


def type_letter(pitch: str, font: Path, rng: np.random.Generator) -> Glyph:
    """Set a pitch in a font. Capitals are narrowed to the width of Ammerbach's."""
    if pitch.endswith(","):
        return single(np.asarray(cv2.resize(_plain_letter(pitch[0].upper(), font), (int(rng.integers(30, 40)), 38))), pitch)
    plain = single(_plain_letter(letter_of(pitch), font), pitch)
    return plain if pitch == "h" and rng.random() < 0.5 else raised(plain, pitch, rng)


def grid(values: list[str], rng: np.random.Generator) -> Glyph:
    """Draw durations of a crotchet or less, with their flags joined."""
    step, height, width, apart = rng.uniform(19, 32), int(rng.integers(48, 58)), rng.uniform(3, 5.5), rng.uniform(9.5, 13)
    stems = 3 + step * np.arange(len(values))
    ink = np.zeros((height, int(stems[-1]) + 24), np.float32)
    flags = [int(value.rstrip(".")).bit_length() - 2 for value in values]
    joined = rng.random() < 0.8
    for i, (value, x) in enumerate(zip(values, stems, strict=True)):
        line(ink, (x, 0), (x + rng.normal(0, 0.7), height - rng.uniform(0, 3)), width, BLACK)
        closes = joined and 0 < i == len(values) - 1 and flags[i] == flags[i - 1] and not value.endswith(".")
        reach = step if joined and i + 1 < len(values) else min(step - 5, 20)
        for flag in range(0 if closes else flags[i]):
            y = 3 + flag * apart
            line(ink, (x, y), (x + reach, y + rng.normal(0, 0.6)), width, BLACK)
        if value.endswith("."):
            centre = np.array([x + 11, min(5 + flags[i] * apart + rng.uniform(1, 7), height - 4)])
            corners = centre + np.array([(-4, 0), (0, -5), (4, 0), (0, 5)])
            cv2.fillConvexPoly(ink, corners.astype(np.int32), BLACK)
    return Glyph(ink[:, : np.flatnonzero(ink.max(0))[-1] + 1], tuple(values), tuple(stems))


def prose(font: Path, rng: np.random.Generator) -> Glyph:
    """Set a line of random words, with the letters of the scale as common as they are in German."""
    letters = list(string.ascii_lowercase + "eeeennniirrssttaadhhcg")
    words = ["".join(rng.choice(letters, rng.integers(2, 9))) for _ in range(9)]
    return Glyph(_typeset(" ".join(word.title() if rng.random() < 0.3 else word for word in words), font, 700))

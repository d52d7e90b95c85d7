"""Characters as ink: from typefaces, and from the hands of KuiSCIMA's four labelled editions."""

from collections import defaultdict
from functools import cache
from pathlib import Path

import cv2
import numpy as np

from .. import corpus, fonts
from ..corpus import Ink
from .scenes import Rng

PITCH_CHARACTERS = "合四一上尺工凡六五乙"
BRUSH_FACES, SONG_FACES = (0, 1, 2, 3), (5, 6, 7, 7, 7, 8)


def _weighted(glyph: Ink, stroke: float) -> Ink:
    """Bring a glyph to 64 by 52 pixels, and thicken it until its mean stroke is so wide."""
    ink = cv2.copyMakeBorder(cv2.resize(glyph, (58, 46)), 3, 3, 3, 3, cv2.BORDER_CONSTANT)
    for _ in range(3):
        grown = cv2.dilate(ink, cv2.getStructuringElement(cv2.MORPH_CROSS, (3, 3)))
        if 2.2 * float(ink.sum()) / max(float(grown.sum()) - float(ink.sum()), 1) >= stroke:
            break
        ink = grown
    return np.asarray(ink, np.uint8)


@cache
def _font_glyph(character: str, face: int) -> Ink:
    found = fonts.glyph(character, face)
    return found if found is not None else fonts.any_glyph("字", np.random.default_rng(0))


class Glyphs:
    """Gives a random form of a pitch character, or of any character."""

    def __init__(self, kuiscima: Path) -> None:
        self.written: list[Ink] = []
        self.written_pitches: dict[str, list[Ink]] = defaultdict(list)
        for name in corpus.EDITIONS:
            for page in corpus.edition(kuiscima, name):
                self._take(page)
        faces = [(character, fonts.glyph(character, face)) for character in PITCH_CHARACTERS for face in range(len(fonts.FACES))]
        self.printed_pitches: dict[str, list[Ink]] = defaultdict(list)
        for character, glyph in faces:
            if glyph is not None:
                self.printed_pitches[character] += [_weighted(glyph, stroke) for stroke in (5.5, 7)]

    def _take(self, page: corpus.Page) -> None:
        for index, zone in enumerate(page.zones):
            is_pitch = len(zone.value) == 1 and zone.value in PITCH_CHARACTERS
            if zone.kind != "text" or not zone.value or not (is_pitch or index % 8 == 0):
                continue
            x0, y0, x1, y1 = (max(int(edge), 0) for edge in zone.box)
            crop = page.ink[y0:y1, x0:x1]
            x, y, width, height = cv2.boundingRect((crop > 127).astype(np.uint8))
            if width > 24 and height > 24:
                trimmed = crop[y : y + height, x : x + width].copy()
                self.written.append(trimmed)
                if is_pitch:
                    self.written_pitches[zone.value].append(_weighted(trimmed, 6))

    def pitch(self, character: str, rng: Rng) -> Ink:
        """Return a pitch character from a typeface or, where there are enough of it, from a real hand."""
        written = self.written_pitches[character]
        forms = written if rng.random() < min(len(written) / 60, 0.35) else self.printed_pitches[character]
        return forms[rng.integers(len(forms))]

    def character(self, character: str, brushed: bool, rng: Rng) -> Ink:
        """Return the character in a typeface, or some other character from a real page."""
        if rng.random() < 0.4 and character not in "一句讀韻":
            return self.written[rng.integers(len(self.written))]
        faces = BRUSH_FACES if brushed else SONG_FACES
        return _font_glyph(character, faces[rng.integers(len(faces))])


def stamp(ink: Ink, glyph: Ink, centre: tuple[float, float], size: tuple[float, float], turn: float = 0, slant: float = 0) -> None:
    """Print a glyph at a size, turned anticlockwise about its centre."""
    reach = int(0.5 * np.hypot(*size)) + 2
    left, top = max(int(centre[0]) - reach, 0), max(int(centre[1]) - reach, 0)
    region = ink[top : max(int(centre[1]) + reach, 0), left : max(int(centre[0]) + reach, 0)]
    if not region.size:
        return
    cos, sin, (height, width) = np.cos(turn), np.sin(turn), glyph.shape
    linear = np.array([[cos, sin + slant], [-sin, cos]]) * (size[0] / width, size[1] / height)
    shift = np.array([centre[0] - left, centre[1] - top]) - linear @ (width / 2 - 0.5, height / 2 - 0.5)
    np.maximum(region, cv2.warpAffine(glyph, np.column_stack((linear, shift)), region.shape[::-1]), out=region)

"""Sets characters and groups of notes on a sheet, and records where each went."""

from dataclasses import dataclass

import cv2
import numpy as np

from . import strokes
from .glyphs import Glyphs, stamp
from .scenes import HELD, Note, Rng, Scenes

EM = 96  # the width of a lyric character on a canvas, in pixels
Point = tuple[float, float]


@dataclass(frozen=True)
class Placed:
    """A sign on a canvas. The link is a beat mark's note, or the note before a note (itself, if it is the first)."""

    label: str
    centre: Point
    size: Point
    link: Point


class Canvas:
    """A sheet in one hand, before any wear."""

    def __init__(self, width: int, height: int, upright: bool, scenes: Scenes, glyphs: Glyphs, rng: Rng) -> None:
        self.ink = np.zeros((height, width), np.uint8)
        self.upright, self.scenes, self.glyphs, self.rng = upright, scenes, glyphs, rng
        self.notes: list[Placed] = []
        self.marks: list[Placed] = []
        self.characters: list[Placed] = []
        self.note_size = rng.uniform(29, 37) if upright else rng.uniform(33, 50)
        self.tilt, self.descent = rng.uniform(0.5, 1.0), rng.uniform(0.7, 1.1)

    def character(self, centre: Point, size: Point, label: str = "large", character: str = "") -> None:
        """Set a character, by default any from the scenes."""
        rng = self.rng
        character = character or self.scenes.characters[rng.integers(len(self.scenes.characters))]
        glyph = self.glyphs.character(character, not self.upright, rng)
        height, width = glyph.shape
        fit = rng.uniform(0.9, 1.06, 2) / max(width, height)
        size = (size[0] * width * fit[0], size[1] * height * fit[1])
        if rng.random() < 0.7:  # the weight of a woodblock
            glyph = np.asarray(cv2.dilate(glyph, np.ones((2, 3), np.uint8)), np.uint8)
        stamp(self.ink, glyph, centre, size, rng.normal(0, 0.015))
        self.characters.append(Placed(label, centre, (size[0], max(size[1], 0.25 * size[0])), centre))

    def _pitch(self, pitch: str, centre: Point, size: Point, pen: Point, turn: float) -> None:
        rng, (x, y), (width, height) = self.rng, centre, size
        cos, sin = np.cos(turn), np.sin(turn)
        if pitch.endswith("+"):
            aside = (x - 0.34 * width * cos, y + 0.34 * width * sin)
            strokes.draw(self.ink, strokes.CARVED["亻"][0], aside, (0.32 * width, height - pen[0]), pen, turn, rng)
            x, y, width, height = x + 0.17 * width * cos, y - 0.17 * width * sin, 0.66 * width, height * rng.uniform(0.8, 1)
        if pitch.endswith("-"):
            along, down = 0.42 * width, 0.62 * height
            tip = (x + along * cos + down * sin, y - along * sin + down * cos)
            strokes.draw(self.ink, strokes.TAIL, tip, (0.3 * width, 0.45 * height), pen, turn, rng)
        if pitch[0] != "一" and rng.random() < 0.35:
            stamp(self.ink, self.glyphs.pitch(pitch[0], rng), (x, y), (width * 1.05, height * 1.05), turn, rng.normal(0, 0.06))
            return
        shapes = (strokes.CARVED if self.upright or rng.random() < 0.3 else strokes.CURSIVE)[pitch[0]]
        strokes.draw(self.ink, shapes[rng.integers(len(shapes))], (x, y), (width - pen[0], height - pen[0]), pen, turn, rng)

    def _mark(self, beat: str, centre: Point, note: Point, form: int, scale: float, pen: Point) -> None:
        shape, width, height = (strokes.CARVED_MARKS if self.upright else strokes.BRUSHED_MARKS)[beat][form]
        stretch = self.rng.uniform(0.88, 1.14, 2) * scale * EM / 100
        size = (width * stretch[0], height * stretch[1])
        strokes.draw(self.ink, shape, centre, size, pen, self.rng.normal(0, 0.07 if self.upright else 0.15), self.rng)
        self.marks.append(Placed(beat, centre, (size[0] + pen[0], size[1] + pen[0]), note))

    def stack(self, notes: list[Note], x: float, top: float, narrow: bool = False) -> float:
        """Set notes one above another, as Jiugong Dacheng does, and return where they end."""
        rng = self.rng
        step = min(self.note_size * rng.uniform(0.72, 0.92), rng.uniform(90, 118) / len(notes)) * (0.9 if narrow else 1)
        hair = rng.uniform(3.1, 4.7) * (0.88 if narrow or len(notes) > 4 else 1)
        pen = (hair, hair * rng.uniform(1.05, 1.5))
        breadth = self.note_size * (rng.uniform(0.66, 0.85) if narrow else rng.uniform(0.93, 1.07))
        gap, lean = rng.uniform(-3.5, 1.5) + (28 - 6 * len(notes)) / 7 * (len(notes) < 4), rng.normal(0, 0.7)
        before: Point | None = None
        free = -1e9  # how far down the marks so far reach
        for note in notes:
            wide, tall = {"工": (0.92, 0.8), "四": (0.86, 0.88), "尺": (1, 1.08), "一": (1, 0.5), "合": (1.05, 1.12)}.get(
                note.pitch, (1, 1)
            )
            wide, tall = (1.14, 1.05) if note.pitch.endswith("+") else (wide, tall)
            size = (breadth * wide * rng.uniform(0.9, 1.1), step * tall * rng.uniform(0.88, 1.1))
            x += lean
            centre = (x + rng.normal(0, 1.1), top + size[1] / 2)
            weight = rng.uniform(0.85, 1.15) * (rng.uniform(1, 1.45) if note.pitch == "四" else 1)
            self._pitch(note.pitch, centre, size, (pen[0] * weight, pen[1] * weight), rng.normal(0.02, 0.04))
            if rng.random() < 0.1:
                self._chip((centre[0] + rng.normal(0, 7), centre[1] + rng.normal(0, 6)))
            self.notes.append(Placed(note.pitch, centre, size, before or centre))
            for beat in note.beats:
                free = self._carved_mark(beat, (x + breadth / 2, top), size[1], centre, free, before is None, note is notes[-1])
            before, top = centre, top + size[1] + gap + rng.normal(0, 1.1) + (5 if note.pitch[-1] in "-一" else 0)
            top -= rng.uniform(0, 4) * (note.pitch[0] in "尺六")  # the next note is tucked between the legs
            top = max(top, free - 0.6 * step)
        return max(top, free)

    def _chip(self, at: Point) -> None:
        """Break a splinter off the block."""
        cv2.circle(self.ink, (int(at[0]), int(at[1])), int(self.rng.integers(2, 5)), (0,), -1)

    def _carved_mark(self, beat: str, corner: Point, height: float, note: Point, free: float, first: bool, last: bool) -> float:
        rng = self.rng
        form = int(rng.integers(len(strokes.CARVED_MARKS[beat])))
        form = 2 if beat == "5" and not last and rng.random() < 0.8 else form
        tall = strokes.CARVED_MARKS[beat][form][2] + 3
        x, y = corner[0] + rng.normal(6.5, 2.4), corner[1] + rng.normal(1.5 if first else 6, 3)
        if beat in HELD:
            x, y = (x + 4, corner[1] + height + rng.normal(1, 3)) if tall < 10 else (x + 1, corner[1] + height * rng.uniform(0.35, 0.8))
        y = max(y, free + tall / 2 + rng.uniform(0, 4))
        hair = rng.uniform(2.5, 4.4) if rng.random() < 0.92 or beat == "4" else 6.5  # a hollow mark may fill with ink
        self._mark(beat, (x, y), note, form, rng.uniform(0.85, 1.35 if beat == "1" else 1.15), (hair, min(hair * 1.35, 5.5)))
        if beat in "3478" and rng.random() < 0.25:
            self._chip((x + rng.choice((-6, 6)) * rng.random(), y + rng.choice((-0.42, 0.42)) * tall))
        return y + tall / 2

    def group(self, x: float, top: float, double: bool) -> float:
        """Set a syllable's notes upright, in one stack or two, and return where they end."""
        notes = self.scenes.group(self.rng, True)
        if not double:
            return self.stack(notes[:6], x, top)
        notes = (notes + self.scenes.group(self.rng, True) + self.scenes.group(self.rng, True))[: self.rng.integers(5, 10)]
        half, apart = min(len(notes) - 1, int(self.rng.integers(4, 6))), self.rng.uniform(18, 23)
        return max(self.stack(notes[:half], x + apart, top, True), self.stack(notes[half:], x - apart, top + self.rng.uniform(0, 6), True))

    def diagonal(self, x: float, y: float) -> None:
        """Set a syllable's notes down and to the right from a point, as the later books do."""
        rng, side = self.rng, self.note_size
        hair = side * rng.uniform(0.085, 0.15)
        pen, descent = (hair, hair * rng.uniform(1.1, 1.45)), self.descent + rng.normal(0, 0.06)
        before: Point | None = None
        for note in self.scenes.group(rng, False):
            size = (side * rng.uniform(0.9, 1.2), side * rng.uniform(0.65, 0.95) * (0.8 if note.pitch == "四" else 1))
            self._pitch(note.pitch, (x, y), size, pen, self.tilt + rng.normal(0, 0.12))
            self.notes.append(Placed(note.pitch, (x, y), (sum(size) * 0.55, sum(size) * 0.58), before or (x, y)))
            before, along = (x, y), 0.0
            for beat in note.beats:
                along = max(along, 0.55) if beat in HELD else along
                out = 0.25 if beat == "5" else 0
                at = (x + side * (0.25 + along + out + rng.normal(0, 0.1)), y + side * (-0.78 + along + rng.normal(0, 0.08)))
                form = int(rng.integers(len(strokes.BRUSHED_MARKS[beat])))
                self._mark(beat, at, before, form, side / 41, pen)
                along += 0.45
            if rng.random() < 0.1:
                strokes.draw(self.ink, strokes.BREATH, (x - 0.1 * side, y + 0.8 * side), (0.35 * side, 0.25 * side), pen, 0, rng)
            stride = side * (rng.uniform(0.95, 1.3) + max(along - 0.9, 0))
            x, y = x + stride * np.cos(descent), y + stride * np.sin(descent)
            if rng.random() < 0.06:  # the dot that repeats a note stands in line, and is no beat mark
                strokes.draw(self.ink, "d 0,0 100,100", (x - 0.2 * side, y - 0.2 * side), (4, 5), pen, 0, rng)
                x, y = x + 0.4 * side * np.cos(descent), y + 0.4 * side * np.sin(descent)

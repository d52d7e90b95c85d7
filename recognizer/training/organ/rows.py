"""Composes short rows of tablature, and keeps the place of every sign."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeVar

import cv2
import numpy as np

from . import drawn
from .cutouts import Cutouts
from .signs import BAR, PITCHES, RESTS, SPECIALS, Glyph, Plane, is_tall, letter_of, strokes_of

SCALE = 2 / 3  # the network's pixels to one of the cut-outs'
WIDTH, HEIGHT, VOICES = 352, 400, 3
_REST_SHARES = [0.2, 0.2, 0.22, 0.22, 0.1, 0.03, 0.03]
_GRID_VALUES = ["4", "4.", "8", "8.", "16", "16.", "32", "32."]
_GRID_SHARES = [0.15, 0.08, 0.2, 0.08, 0.2, 0.08, 0.18, 0.03]
# Letters that the strokes cross are the hardest to tell apart, and so come twice as often.
_PITCHES = PITCHES + [pitch for pitch in PITCHES if is_tall(pitch) and not pitch.endswith(",")]
_RUNS = [_PITCHES + 6 * [pitch for pitch in _PITCHES if strokes_of(pitch) == strokes] for strokes in (1, 2)]

Box = tuple[float, float, float, float]
T = TypeVar("T")


@dataclass(frozen=True)
class Mark:
    """A sign where it was printed."""

    value: str
    x: float
    box: Box


@dataclass
class Staff:
    """The two lines of a voice."""

    foot: float
    upper: list[Mark] = field(default_factory=list)
    lower: list[Mark] = field(default_factory=list)


@dataclass(frozen=True)
class Habits:
    """How one compositor sets a voice. Lengths are in pixels of the cut-outs."""

    rise: float  # from the foot of the letters to the foot of the durations
    lift: float  # of letters that have no descender
    letter_gap: float
    group_gap: float
    jitter: float
    runs_on: bool
    font: Path | None


class Row:
    """A row in the network's pixels, filled from left to right."""

    def __init__(self, cutouts: Cutouts, fonts: list[Path], size: float, rng: np.random.Generator) -> None:
        self.cutouts, self.fonts, self.size, self.rng = cutouts, fonts, size, rng
        self.unit = SCALE * size
        self.across = self.unit * rng.uniform(0.93, 1.07)
        self.ink: Plane = np.zeros((HEIGHT, WIDTH), np.float32)
        self.text = np.zeros(WIDTH, np.float32)  # 1 where words stand in place of music
        pitch = rng.uniform(106, 138) * self.unit
        self.staves = [Staff(HEIGHT / 2 + 36 + (voice - 1) * pitch + rng.normal(0, 1)) for voice in range(VOICES)]
        self.top = self.staves[0].foot - rng.uniform(106, 150) * self.unit
        self.bottom = self.staves[-1].foot + rng.uniform(3, 40) * self.unit
        self.habits = [self._habits() for _ in self.staves]
        self._compose()

    def _habits(self) -> Habits:
        rng = self.rng
        return Habits(
            rise=float(np.clip(rng.normal(51, 4), 42, 62)),
            lift=[0, 10, 10, rng.uniform(0, 12)][rng.integers(4)],
            letter_gap=rng.uniform(-2, 5) if rng.random() < 0.6 else rng.uniform(3, 14),
            group_gap=rng.uniform(2, 16) if rng.random() < 0.8 else rng.uniform(15, 70),
            jitter=rng.uniform(0.3, 2.5),
            runs_on=rng.random() < 0.3,
            font=self._any(self.fonts) if self.fonts and rng.random() < 0.07 else None,
        )

    def _any(self, choices: list[T]) -> T:
        return choices[self.rng.integers(len(choices))]

    def _compose(self) -> None:
        rng = self.rng
        if rng.random() < 0.03:
            self._prose()
            return
        x = rng.uniform(0, 8)
        if rng.random() < 0.1:
            x = self._border() + rng.uniform(0, 30)
        for y in (self.top, self.bottom):
            if rng.random() < 0.75:
                drawn.line(self.ink, (x * rng.integers(2), y), (WIDTH, y + rng.normal(0, 1)), rng.uniform(1.2, 5), rng.uniform(0.4, 0.9))
        while x < WIDTH - 12:
            if x > 8 or rng.random() < 0.3:
                x = self._divider(x)
            end = min(x + rng.uniform(60, 330), WIDTH - 2)
            for staff, habits in zip(self.staves, self.habits, strict=True):
                if rng.random() < 0.97:
                    self._fill(staff, habits, x, end)
            x = end + rng.uniform(1, 6)

    def _paste(self, ink: Plane, left: float, top: float, across: float, down: float, lean: float = 0) -> Box:
        """Print ink with its upper left corner at a point, a little lighter or darker than it was."""
        rng = self.rng
        height, width = ink.shape
        box = (left, top, left + width * across, top + height * down)
        x0, y0, x1, y1 = max(int(left) - 3, 0), max(int(top) - 3, 0), min(int(box[2]) + 4, WIDTH), min(int(box[3]) + 4, HEIGHT)
        if x0 < x1 and y0 < y1:
            shear, tilt = rng.normal(0, lean, 2) * (1, 0.6)
            shift = (left - x0 + (across - 1 - shear * height) / 2, top - y0 + (down - 1 - tilt * width) / 2)
            warped = cv2.warpAffine(ink, np.array([[across, shear, shift[0]], [tilt, down, shift[1]]]), (x1 - x0, y1 - y0))
            area = self.ink[y0:y1, x0:x1]
            area += np.minimum(warped * rng.uniform(0.75, 1.2), 1) * (1 - area)
        return box

    def _print(self, glyph: Glyph, left: float, foot: float, stretch: float = 1) -> Box:
        """Print a sign with its own wear: inked more or less heavily, and a little out of shape."""
        rng, ink = self.rng, glyph.ink
        wear = rng.random()
        if wear < 0.4:
            spread = (cv2.dilate if wear < 0.22 else cv2.erode)(ink, cv2.getStructuringElement(cv2.MORPH_CROSS, (3, 3)))
            ink = ink + (spread - ink) * np.float32(rng.uniform(0.1, 0.8 if wear < 0.22 else 0.55))
        down = self.unit * rng.uniform(0.93, 1.07)
        return self._paste(ink, left, foot - glyph.height * down, self.across * stretch, down, 0.02 * min(40 / glyph.width, 1))

    def _divider(self, x: float) -> float:
        """Print what stands between two bars, and return where the next begins."""
        rng = self.rng
        kind = rng.random()
        if kind < 0.8:
            x = self._bar_line(x)
        if kind < 0.05 or kind > 0.95:
            x = self._title(x)
        elif kind > 0.68:
            x = self._special(x + rng.uniform(0, 8))
            if rng.random() < 0.4:
                x = self._bar_line(x + rng.uniform(2, 10))
        return x

    def _bar_line(self, x: float) -> float:
        rng = self.rng
        if x > WIDTH - 8:
            return x
        top, bottom = self.top + rng.uniform(-3, 10), self.bottom + rng.uniform(-8, 3)
        feet = np.array([staff.foot - 50 * self.unit for staff in self.staves])
        if rng.random() < 0.25:
            lean = rng.normal(0, 1.5)
            drawn.line(self.ink, (x + 3, top), (x + 3 + lean, bottom), rng.uniform(1.2, 4.5), rng.uniform(0.4, 0.9))
            places = x + 3 + lean * (feet - top) / (bottom - top)
        else:
            ink = self._any(self.cutouts.glyphs["m"]).ink
            length = min(int((bottom - top) / self.unit * rng.choice([1, 1, 2.5])), len(ink))
            ink = ink[rng.integers(len(ink) - length + 1) :][:length]
            middles = [float(part.sum(0).argmax()) for part in np.array_split(ink, VOICES)]
            across = self.unit * rng.uniform(0.6, 1.1)
            left = x + 3 - min(middles) * across
            self._paste(ink, left, top, across, (bottom - top) / length)
            places = left + (np.array(middles) + 0.5) * across
        for staff, at in zip(self.staves, places, strict=True):
            mark = Mark(BAR, at, (at - 3, staff.foot - 105 * self.unit, at + 3, staff.foot))
            staff.upper.append(mark)
            staff.lower.append(mark)
        return float(places.max() + rng.uniform(3, 10))

    def _special(self, x: float) -> float:
        rng = self.rng
        value = SPECIALS[rng.choice(4, p=[0.35, 0.25, 0.25, 0.15])]
        end, rise, everywhere = x, rng.uniform(36, 100), rng.random() < 0.6
        for staff in self.staves if everywhere else [self._any(self.staves)]:
            glyph = self._any(self.cutouts.glyphs[value] or self.cutouts.glyphs["rep"])
            if x + glyph.width * self.across < WIDTH:
                box = self._print(glyph, x, staff.foot - (rise - glyph.height / 2) * self.unit)
                staff.upper.append(Mark(glyph.values[0], (box[0] + box[2]) / 2, box))
                end = max(end, box[2])
        return end + rng.uniform(2, 10)

    def _title(self, x: float) -> float:
        ink = self._any(self.cutouts.glyphs["t"]).ink
        unit = self.unit * self.rng.uniform(0.75, 1.15)
        box = self._paste(ink, x, self.top + self.rng.uniform(-50, 60), unit, unit)
        self.text[int(x) : int(box[2])] = 1
        return box[2] + 4

    def _prose(self) -> None:
        y, unit = 0.0, self.unit * self.rng.uniform(0.8, 1.4)
        leading = self.rng.uniform(42, 75) * unit
        while y < HEIGHT and self.fonts:
            self._paste(drawn.prose(self.fonts[int(leading) % len(self.fonts)], self.rng).ink, 0, y, unit, unit)
            y += leading
        self.text[:] = bool(self.fonts)

    def _border(self) -> float:
        """Print the edge of the book, which is no bar line."""
        ink = self._any(self.cutouts.borders)
        return self._paste(ink[self.rng.integers(len(ink) - 700) :][:700], self.rng.uniform(-20, 15), 0, self.unit, 0.6)[2]

    def _letter(self, pitch: str, habits: Habits) -> Glyph:
        rng, known = self.rng, self.cutouts.glyphs
        if habits.font:
            return drawn.type_letter(pitch, habits.font, rng)
        # Pitches with few cut-outs borrow the plain letter's. Every h has a stroke already.
        borrows = "'" in pitch and letter_of(pitch) != "h" and rng.random() < 4 / (4 + len(known[pitch]))
        if borrows and self.fonts:
            return drawn.raised(self._any(known[letter_of(pitch)]), pitch, rng)
        return self._any(known[pitch] or known["g"])

    def _letters(self, count: int, habits: Habits) -> list[Glyph]:
        choices = _RUNS[self.rng.integers(2)] if habits.runs_on else _PITCHES
        return [self._letter(self._any(choices), habits) for _ in range(count)]

    def _durations(self, habits: Habits) -> Glyph:
        rng = self.rng
        if self.fonts and rng.random() < (0.5 if habits.font else 0.08):
            values = [_GRID_VALUES[i] for i in rng.choice(8, rng.integers(1, 5), p=_GRID_SHARES)]
            return drawn.grid(values if rng.random() < 0.5 else [values[0].rstrip(".")] * len(values), rng)
        group = self._any(self.cutouts.groups)
        return group if len(group.values) == 1 or rng.random() < 0.7 else self._any(self.cutouts.groups)

    def _fill(self, staff: Staff, habits: Habits, x: float, end: float) -> None:
        failures = 0
        while failures < 4 and x + 12 < end:
            after = self._rest(staff, x, end) if self.rng.random() < 0.15 else self._notes(staff, habits, x, end)
            if after is None:
                failures += 1
            else:
                x = after + habits.group_gap * self.rng.uniform(0.5, 1.5) * self.unit

    def _rest(self, staff: Staff, x: float, end: float) -> float | None:
        known = self.cutouts.glyphs
        glyph = self._any(known[RESTS[self.rng.choice(7, p=_REST_SHARES)]] or known["r4"])
        if x + glyph.width * self.across > end:
            return None
        lift = self.rng.uniform(0, 22) if glyph.width > 50 else self.rng.normal(1, 2)
        box = self._print(glyph, x, staff.foot - lift * self.unit)
        staff.lower.append(Mark(glyph.values[0], (box[0] + box[2]) / 2, box))
        return box[2]

    def _notes(self, staff: Staff, habits: Habits, x: float, end: float) -> float | None:
        """Print a group of durations over its letters if there is room, and return where it ends."""
        rng, group = self.rng, self._durations(habits)
        if x + max(group.width, 20 * len(group.values)) * self.across > end:
            return None
        letters = self._letters(len(group.values), habits)
        stretches = rng.uniform(0.9, 1.1, len(letters))
        widths = np.array([letter.width for letter in letters]) * stretches * self.across
        gap = habits.letter_gap * self.across
        below, stretch = widths.sum() + gap * (len(letters) - 1), rng.uniform(0.93, 1.1)
        if len(letters) > 1 and rng.random() < 0.2:
            stretch = float(np.clip(below / (group.width * self.across), 1, 1.9))
        above = group.width * self.across * stretch
        width, share = max(above, below), self._any([0, 0.5, 0.5, rng.random()])
        if x + width > end:
            return None
        # A sign left out now and then keeps each head from guessing at what the other sees.
        if rng.random() > 0.015:
            lift = rng.uniform(0, 25 if group.values == ("1",) else 8) if group.values[0] in ("0", "1") else 0
            foot = staff.foot - (habits.rise + lift + rng.normal(0, habits.jitter)) * self.unit
            box = self._print(group, x + (width - above) * share, foot, stretch)
            stems = [box[0] + stem * self.across * stretch for stem in group.stems]
            edges = [box[0], *(stem - 2 for stem in stems[1:]), box[2]]
            staff.upper += [Mark(value, stems[i], (edges[i], box[1], edges[i + 1], box[3])) for i, value in enumerate(group.values)]
        left = x + (width - below) * share
        for letter, letter_stretch, letter_width in zip(letters, stretches, widths, strict=True):
            if rng.random() > 0.01:
                self._pitch(staff, habits, letter, left, letter_stretch)
            left += letter_width + gap
        return float(x + width)

    def _pitch(self, staff: Staff, habits: Habits, letter: Glyph, left: float, stretch: float) -> None:
        rng, pitch = self.rng, letter.values[0]
        lift = habits.lift * (0.4 if pitch.endswith(",") else letter_of(pitch) in ("a", "b", "c", "d", "e"))
        box = self._print(letter, left, staff.foot - (lift + rng.normal(0, habits.jitter)) * self.unit, stretch)
        if habits.runs_on and staff.lower and 0 < left - staff.lower[-1].x < 60 * self.unit:
            before = staff.lower[-1]
            for y0, y1 in zip(drawn.stroke_heights(before.value), drawn.stroke_heights(pitch), strict=False):
                start, end = (before.box[2] - 3, before.box[1] + y0 * self.unit), (left + 3, box[1] + y1 * self.unit)
                if abs(start[1] - end[1]) < 3:
                    drawn.line(self.ink, start, end, rng.uniform(1.3, 2.3), rng.uniform(0.4, 0.75))
        staff.lower.append(Mark(pitch, (box[0] + box[2]) / 2, box))

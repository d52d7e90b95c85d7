"""Ages composed rows, and cuts them into the network's inputs and targets."""

from dataclasses import dataclass
from pathlib import Path

import cv2
import numpy as np
from numpy.typing import NDArray

from .cutouts import Cutouts
from .rows import HEIGHT, WIDTH, Mark, Row, Staff
from .signs import BAR, LOWER, UPPER, Plane

# These match recognizer/internal/organ/strip.go.
STRIP, FOOT, FRAME = 96, 84, 4
LENGTH_UNIT = 16  # pixels to one unit of the network's measures
MEASURES = 11  # a box for each line, then the foot of the letters, the size of the type, and text
IGNORED = -100
FRAMES = WIDTH // FRAME


@dataclass
class Strip:
    """One staff and all that the network should say of it."""

    ink: Plane
    lines: list[list[int]]
    frames: NDArray[np.int64]  # the class at each frame of each line
    measures: Plane  # NaN where there is nothing to measure


def _field(rng: np.random.Generator, cell: int) -> Plane:
    """Return smooth noise of unit strength."""
    coarse = rng.standard_normal((HEIGHT // cell + 2, WIDTH // cell + 2), np.float32)
    return np.asarray(cv2.resize(coarse, (WIDTH, HEIGHT), interpolation=cv2.INTER_LINEAR))


def _blurred(plane: Plane, sigma: float) -> Plane:
    return np.asarray(cv2.GaussianBlur(plane, (0, 0), sigma))


def _aged(row: Row, verso: Row, rng: np.random.Generator) -> Plane:
    """Distort a row and print it unevenly on stained paper, with another showing through."""
    x, y = np.meshgrid(np.arange(WIDTH, dtype=np.float32), np.arange(HEIGHT, dtype=np.float32))
    wobble = rng.uniform(0, 0.65)
    ink = np.asarray(cv2.remap(row.ink, x + wobble * _field(rng, 9), y + wobble * _field(rng, 9), cv2.INTER_LINEAR))
    ink *= np.clip(1 + rng.uniform(0, 0.2) * _field(rng, 5) + rng.uniform(0, 0.15) * _field(rng, 40), 0.3, 1.3)
    sheet = row.cutouts.papers[rng.integers(len(row.cutouts.papers))]
    top, left = rng.integers(sheet.shape[0] - HEIGHT * 3 // 2), rng.integers(sheet.shape[1] - WIDTH * 3 // 2)
    paper = cv2.resize(sheet[top : top + HEIGHT * 3 // 2, left : left + WIDTH * 3 // 2], (WIDTH, HEIGHT)) * rng.uniform(0.3, 1.5)
    if rng.random() < 0.65:
        back = np.roll(verso.ink[:, ::-1], rng.integers(HEIGHT), 0)
        paper += _blurred(back, rng.uniform(0.3, 1.8)) * rng.uniform(0.05, 0.36)
    if rng.random() < 0.3:
        paper += np.clip(_field(rng, int(rng.integers(15, 90))) - 0.7, 0, rng.uniform(0.2, 1)) * rng.uniform(0.1, 0.3)
    for _ in range(rng.integers(25) if rng.random() < 0.3 else 0):
        cv2.circle(paper, (int(rng.integers(WIDTH)), int(rng.integers(HEIGHT))), int(rng.integers(2)), rng.uniform(0.2, 0.7), -1)
    return np.asarray(paper + ink * (1 - paper), np.float32)


def _scanned(ink: Plane, rng: np.random.Generator) -> Plane:
    """Give a strip the faults of a scanner, and the tone that the Go reader gives a page."""
    if rng.random() < 0.5:
        ink = _blurred(ink, rng.uniform(0.3, 0.95))
    ink = np.asarray(np.maximum(ink + rng.standard_normal(ink.shape, np.float32) * rng.uniform(0, 0.035), 0) / 0.55, np.float32)
    if rng.random() < 0.04:
        return np.asarray(np.clip((ink - rng.uniform(0.45, 0.6)) * 5 + 0.5, 0, 1), np.float32)  # a black and white scan
    return np.asarray(np.minimum(ink ** rng.uniform(0.8, 1.3) * rng.uniform(0.7, 1.3), 1.6), np.float32)


def _mark_frames(marks: list[Mark], alphabet: list[str], top: int, frames: NDArray[np.int64], boxes: Plane) -> None:
    centres = (np.arange(FRAMES) + 0.5) * FRAME
    for mark in marks:
        away = np.abs(centres - mark.x) / FRAME
        frames[(away < 1.1) & (frames == 0)] = IGNORED
        frames[away <= 0.55] = alphabet.index(mark.value)
        boxes[away < 1.1] = mark.box
    boxes[:, 0::2] -= centres[:, None]
    boxes[:, 1::2] -= top + STRIP / 2
    boxes /= LENGTH_UNIT


def _cut(row: Row, staff: Staff, aged: Plane, astray: bool, rng: np.random.Generator) -> Strip:
    top = round(staff.foot - FOOT + (rng.uniform(-20, 20) if astray else rng.normal(0, 2.5)))
    top = min(max(top, 0), HEIGHT - STRIP)
    frames, measures = np.zeros((2, FRAMES), np.int64), np.full((FRAMES, MEASURES), np.nan, np.float32)
    lines = []
    for i, (marks, alphabet) in enumerate(((staff.upper, UPPER), (staff.lower, LOWER))):
        inside = [mark for mark in marks if mark.x < WIDTH]
        _mark_frames(inside, alphabet, top, frames[i], measures[:, 4 * i : 4 * i + 4])
        lines.append([alphabet.index(mark.value) for mark in inside])
    measures[frames[1] > LOWER.index(BAR), 8:10] = (staff.foot - top - FOOT) / LENGTH_UNIT, 4 * np.log(row.size)
    measures[:, 10] = row.text[::FRAME]
    return Strip(_scanned(aged[top : top + STRIP], rng), lines, frames, measures)


def batch(cutouts: Cutouts, fonts: list[Path], rows: int, astray: float, rng: np.random.Generator) -> list[Strip]:
    """Compose strips. A share of them are cut astray, as a first guess at a page's layout cuts them."""
    strays = rng.random(rows) < astray
    sizes = np.exp([rng.uniform(-0.25, 0.2) if stray else rng.normal(0, 0.04) for stray in strays])
    composed = [Row(cutouts, fonts, float(size), rng) for size in sizes]
    strips = []
    for i, row in enumerate(composed):
        aged = _aged(row, composed[i - 1], rng)
        strips += [_cut(row, staff, aged, bool(strays[i]), rng) for staff in row.staves]
    return strips

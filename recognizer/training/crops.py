"""Cuts a zone to the classifiers' input, plainly or as another hand might have written it.

The plain cut must match crop.go.
"""

from dataclasses import dataclass
from functools import cache

import cv2
import numpy as np
from numpy.typing import NDArray

from .corpus import Box, Ink

SIDE = 48  # of the input, in pixels
FILL = 44  # what the zone's longer side takes of it
MARGIN = 0.05  # kept around a box, as a share of its longer side
FINE = 2 * SIDE  # crops are drawn at twice the size and then averaged down

Floats = NDArray[np.float32]


@dataclass(frozen=True)
class Sample:
    """A labelled box on some ink."""

    ink: Ink
    box: Box
    value: str


def whole(ink: Ink, value: str) -> Sample:
    """Make a sample of a trimmed drawing."""
    return Sample(ink, (-1, -1, ink.shape[1] + 1, ink.shape[0] + 1), value)


def _frame(box: Box) -> tuple[float, float, float, float, float, float]:
    """Return the centre and size of the padded box, and the size it takes in the fine crop."""
    x0, y0, x1, y1 = box
    pad = 2 * MARGIN * max(x1 - x0, y1 - y0)
    width, height = x1 - x0 + pad, y1 - y0 + pad
    longer = max(width, height)
    # The square root halves the difference between squat and tall hands, yet leaves a flat stroke flat.
    across, down = (2 * FILL * (side / longer) ** 0.5 for side in (width, height))
    return (x0 + x1) / 2, (y0 + y1) / 2, width, height, across, down


def _finish(fine: Floats, across: float, down: float) -> Floats:
    left, top = int((FINE - across) / 2 + 0.5), int((FINE - down) / 2 + 0.5)
    fine[:top] = fine[FINE - top :] = 0
    fine[:, :left] = fine[:, FINE - left :] = 0
    return np.asarray(cv2.resize(fine, (SIDE, SIDE), interpolation=cv2.INTER_AREA), np.float32)


def plain(sample: Sample) -> Floats:
    """Cut the sample as the recognizer does."""
    x, y, width, height, across, down = _frame(sample.box)
    step_x, step_y, half = width / across, height / down, (FINE - 1) / 2
    matrix = np.array([[step_x, 0, x - 0.5 - half * step_x], [0, step_y, y - 0.5 - half * step_y]])
    fine = cv2.warpAffine(sample.ink, matrix, (FINE, FINE), flags=cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP)
    return _finish(fine.astype(np.float32) / 255, across, down)


@cache
def _fields() -> tuple[Floats, Floats, Floats]:
    """Return the fine crop's coordinates, and banks of smooth displacements and of grain."""
    rng = np.random.default_rng(0)

    def noise(cells: int) -> Floats:
        coarse = rng.standard_normal((cells, cells)).astype(np.float32)
        return np.asarray(cv2.resize(coarse, (FINE, FINE), interpolation=cv2.INTER_CUBIC), np.float32)

    axis = np.arange(FINE, dtype=np.float32) - (FINE - 1) / 2
    bends = np.stack([noise(3) + 0.6 * noise(5) + 0.25 * noise(9) for _ in range(512)])
    grain = np.stack([0.7 * noise(4) + 0.5 * noise(12) + 0.5 * noise(36) for _ in range(512)])
    return axis, bends, grain


def _add_marks(fine: Floats, rng: np.random.Generator, across: float, down: float) -> None:
    """Add what strays into boxes: a reader's circle or dot, or a ruled line."""
    kind, side, along = rng.random(), rng.choice((-1, 1, 1)), rng.uniform(-0.5, 0.6)
    x, y = int(FINE / 2 + side * across * rng.uniform(0.45, 0.6)), int(FINE / 2 + along * down)
    if kind < 0.35:
        cv2.circle(fine, (x, y), int(rng.integers(8, 16)), (1.0,), int(rng.integers(2, 6)))
    elif kind < 0.6:
        cv2.circle(fine, (x, y), int(rng.integers(2, 6)), (1.0,), -1)
    else:
        cv2.line(fine, (x, 0), (x + int(rng.integers(-2, 3)), FINE), (1.0,), int(rng.integers(1, 5)))


def varied(sample: Sample, rng: np.random.Generator, strength: float = 1.0) -> Floats:
    """Cut the sample with a shifted box, a slant, bent strokes, another brush and worn ink."""
    axis, bends, grain = _fields()
    x0, y0, x1, y1 = sample.box
    random = (rng.standard_normal(9).clip(-2.2, 2.2) * strength).tolist()
    bend, blur, level, wear, sharpness, marked = rng.random(6).tolist()
    slack = 0.035 * max(x1 - x0, y1 - y0)
    x0, y0, x1, y1 = x0 + slack * random[0], y0 + slack * random[1], x1 + slack * random[2], y1 + slack * random[3]
    x, y, width, height, across, down = _frame((x0, y0, max(x1, x0 + 2), max(y1, y0 + 2)))
    across, down = min(across * (1 + 0.06 * random[4]), FINE), min(down * (1 + 0.06 * random[5]), FINE)

    first, second, third = rng.integers(len(bends), size=3)
    turn, reach = 0.05 * random[6], strength * (0.8 + 2.2 * bend)
    u = bends[first] * reach + axis[None, :] + axis[:, None] * (turn + 0.05 * random[7])
    v = bends[second] * reach + axis[:, None] + axis[None, :] * (0.05 * random[8] - turn)
    cut = cv2.remap(sample.ink, u * (width / across) + (x - 0.5), v * (height / down) + (y - 0.5), cv2.INTER_LINEAR)
    fine = cut.astype(np.float32) * (1 / 255)

    if blur > 0.2:  # a blur cut at a low level thickens strokes, at a high level thins them
        soft = cv2.GaussianBlur(fine, (9, 9), 0.6 + 1.6 * blur)
        soft *= 1 + grain[third] * (0.3 * wear * strength)
        cutoff = (0.14 + 0.5 * level) * float(soft.max()) / (1 + 0.3 * wear)
        inked = np.clip((soft - cutoff) * (3 + 9 * sharpness) + 0.5, 0, 1) * (soft > 0.03)
        if inked.sum() > 0.55 * fine.sum():  # else the hairlines of a Song face would vanish
            fine = inked.astype(np.float32)
    if marked < 0.12:
        _add_marks(fine, rng, across, down)
    return _finish(fine, across, down)

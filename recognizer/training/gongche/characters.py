"""Trains the detector of characters on gongche pages. To it the notes, the frame and the fold are paper."""

from pathlib import Path

import cv2
import numpy as np
from torch import Tensor

from .. import detection
from ..fit import fit
from ..networks import Detector
from . import pages, wear
from .canvas import EM
from .glyphs import Glyphs
from .scenes import Rng, Scenes

KINDS = ["large", "small"]
SHEET_CHARACTER = 54  # the width of a character on the sheets that detection cuts its windows from
PAGES = 160


def _sheet(upright: bool, scenes: Scenes, glyphs: Glyphs, rng: Rng) -> detection.Sheet:
    canvas, scale = pages.page(upright, scenes, glyphs, rng), SHEET_CHARACTER / EM
    ink = np.asarray(cv2.resize(wear.worn(canvas.ink, rng), None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA), np.uint8)
    centres = np.array([placed.centre for placed in canvas.characters]).reshape(-1, 2)
    halves = np.array([placed.size for placed in canvas.characters]).reshape(-1, 2) / 2 + 2
    kinds = np.array([KINDS.index(placed.label) for placed in canvas.characters], np.int64)
    return detection.Sheet(ink, (np.c_[centres - halves, centres + halves] * scale).astype(np.float32), kinds)


def train(steps: int, scenes: Scenes, glyphs: Glyphs, file: Path) -> Detector:
    """Return the detector, going on from the checkpoint in file."""
    generator = np.random.default_rng(0)
    sheets = [_sheet(index % 2 == 0, scenes, glyphs, generator) for index in range(PAGES)]
    model = Detector(len(KINDS))

    def loss_at(rng: Rng) -> Tensor:
        return detection._loss(model, [sheets[index] for index in rng.integers(PAGES, size=6)], rng)

    fit(model, loss_at, steps, 6e-3, file)
    return model

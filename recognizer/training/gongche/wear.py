"""Wears a canvas as a woodblock, a reprint and a black-and-white scanner would."""

from functools import cache

import cv2
import numpy as np

from ..corpus import Ink
from ..crops import Floats
from .scenes import Rng

FIELD = 1536


@cache
def _noise(grain: int) -> Floats:
    coarse = np.random.default_rng(grain).standard_normal((FIELD // grain,) * 2).astype(np.float32)
    return np.asarray(cv2.resize(coarse, (FIELD, FIELD), interpolation=cv2.INTER_CUBIC), np.float32)


def _patch(grain: int, shape: tuple[int, ...], rng: Rng) -> Floats:
    top, left = (int(rng.integers(FIELD - side)) for side in shape)
    return _noise(grain)[top : top + shape[0], left : left + shape[1]]


def worn(ink: Ink, rng: Rng) -> Ink:
    """Swell and starve the strokes in patches, roughen their edges, and add specks and blots."""
    height, width = ink.shape
    ink = ink.copy()
    for _ in range(rng.poisson(width * height / 9000 * rng.random())):
        at, radius = (int(rng.integers(width)), int(rng.integers(height))), min(int(rng.exponential(0.9)) + 1, 4)
        cv2.circle(ink, at, radius, (255,), -1)
    soft = cv2.GaussianBlur(ink.astype(np.float32) * (1 / 255), (7, 7), rng.uniform(0.9, 1.7))
    level = rng.uniform(0.32, 0.55) + _patch(48, ink.shape, rng) * rng.uniform(0.03, 0.1)
    level += _patch(8, ink.shape, rng) * rng.uniform(0.03, 0.11) + _patch(3, ink.shape, rng) * rng.uniform(0.02, 0.09)
    return np.asarray((soft > np.maximum(level, 0.13)) * np.uint8(255), np.uint8)


def scanned(ink: Ink, scale: float, rng: Rng) -> Floats:
    """Reduce a canvas by way of a scan that may be coarser than the result, with ink as 1."""
    height, width = ink.shape
    coarse = min(rng.uniform(0.36, 0.58), 0.5)
    scan = cv2.resize(ink, (int(width * coarse), int(height * coarse)), interpolation=cv2.INTER_AREA)
    result = cv2.resize(scan, (int(width * scale), int(height * scale))).astype(np.float32) * (1 / 255)
    return np.asarray(np.clip((result - 0.5) * rng.uniform(1, 1.4) + 0.5, 0, 1) * rng.uniform(0.9, 1), np.float32)

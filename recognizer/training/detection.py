"""Trains the detector on windows cut from real and synthetic pages."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

import cv2
import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor
from torch.nn import functional

from . import corpus, pretrain, sheets
from .crops import Floats
from .drawings import Rng
from .fit import fit, stack
from .networks import Detector

KINDS = ["text", "suzipu", "lulupu", "jianzipu"]
CHARACTER = 24  # the width in pixels to which the recognizer scales a page's characters
CELL = 4
WINDOW = 176
START_STEPS, STEPS = 400, 1800


@dataclass(frozen=True)
class Sheet:
    """A page made ready for cutting windows."""

    ink: corpus.Ink
    boxes: Floats
    kinds: NDArray[np.int64]


def _sheet(page: corpus.Page) -> Sheet:
    def inked(zone: corpus.Zone) -> bool:  # boxes without a reading mark gaps, but also illegible characters
        x0, y0, x1, y1 = (max(int(edge), 0) for edge in zone.box)
        return bool(zone.value) or page.ink[y0:y1, x0:x1].sum() > 40 * (x1 - x0) * (y1 - y0)

    zones = list({zone.box: zone for zone in page.zones if inked(zone)}.values())
    boxes = np.array([zone.box for zone in zones], np.float32).reshape(-1, 4)
    return Sheet(page.ink, boxes, np.array([KINDS.index(zone.kind) for zone in zones], np.int64))


@cache
def _synthetic(data: Path) -> list[Sheet]:
    rng, practice = np.random.default_rng(0), pretrain.samples(corpus.practice(data), "suzipu")
    return [_sheet(sheets.unrelated(rng) if index % 6 == 0 else sheets.song(practice, rng)) for index in range(240)]


def _add_marks(ink: corpus.Ink, boxes: Floats, rng: Rng) -> None:
    """Add a reader's circles and dots at the lower right of characters."""
    for _, y0, x1, y1 in boxes[rng.random(len(boxes)) < 0.25].tolist():
        centre = int(x1 + rng.uniform(0, 7)), int(y1 - rng.uniform(0, 0.6) * (y1 - y0))
        radius, width = (rng.integers(4, 10), 2) if rng.random() < 0.5 else (rng.integers(2, 5), -1)
        cv2.circle(ink, centre, int(radius), (255,), width)


def _window(sheet: Sheet, rng: Rng) -> tuple[Floats, Floats]:
    """Cut a window at a random scale and slant, and return it with the boxes in its pixels."""
    height, width = sheet.ink.shape
    centre = rng.uniform(0.08, 0.92, 2) * (width, height)
    if len(sheet.boxes) and rng.random() < 0.7:
        centre = sheet.boxes[rng.integers(len(sheet.boxes)), :2] + rng.normal(0, 50, 2)
    scale = 2 * CHARACTER / 54 * np.exp(rng.normal(0, 0.13) + rng.normal(0, (0.05, 0.11)))
    turn = rng.normal(0, 0.015)
    linear = np.array([[1, -turn], [turn + rng.normal(0, 0.015), 1]]) * scale[:, None]
    shift = WINDOW - linear @ centre
    edge = float(rng.choice((0, 0, 0, 255)))
    fine = np.asarray(cv2.warpAffine(sheet.ink, np.c_[linear, shift], (2 * WINDOW,) * 2, borderValue=(edge,)), np.uint8)
    middles = (sheet.boxes[:, :2] + sheet.boxes[:, 2:]) / 2 @ linear.T + shift
    halves = (sheet.boxes[:, 2:] - sheet.boxes[:, :2]) / 2 * scale
    boxes = np.c_[middles - halves, middles + halves].astype(np.float32)
    if rng.random() < 0.2:
        _add_marks(fine, boxes[sheet.kinds == 0], rng)
    ink = fine.astype(np.float32) / 255
    if rng.random() < 0.6:  # another brush, as in crops.varied
        soft = cv2.GaussianBlur(ink, (5, 5), rng.uniform(0.6, 1.3))
        ink = np.clip((soft - rng.uniform(0.22, 0.62)) * 5 + 0.5, 0, 1).astype(np.float32)
    window = cv2.resize(ink, (WINDOW, WINDOW), interpolation=cv2.INTER_AREA) * rng.uniform(0.8, 1)
    if rng.random() < 0.2:
        window = np.maximum(window, (rng.random(window.shape) < 0.004) * rng.random())
    return window.astype(np.float32), boxes / 2


def _targets(boxes: Floats, kinds: NDArray[np.int64]) -> Floats:
    """Return, for each cell: closeness to a centre, the four box terms, the kind, and how much the cell counts."""
    side = WINDOW // CELL
    target = np.zeros((7, side, side), np.float32)
    target[6] = 1
    axis = np.arange(side, dtype=np.float32) + 0.5
    for (x0, y0, x1, y1), kind in zip((boxes / CELL).tolist(), kinds.tolist(), strict=True):
        x, y, width, height = (x0 + x1) / 2, (y0 + y1) / 2, x1 - x0, y1 - y0
        if x1 < 0 or y1 < 0 or x0 > side or y0 > side:
            continue
        rows, columns = slice(max(int(y) - 3, 0), max(int(y) + 4, 0)), slice(max(int(x) - 3, 0), max(int(x) + 4, 0))
        dx, dy, near = x - axis[None, columns], y - axis[rows, None], target[:, rows, columns]
        heat = np.exp(-0.5 * ((dx / max(0.17 * width, 0.8)) ** 2 + (dy / max(0.15 * height, 0.8)) ** 2))
        closer = heat > near[0]
        for plane, value in enumerate((heat, dx, dy, np.log(width * CELL / 16), np.log(height * CELL / 16), kind)):
            np.copyto(near[plane], value, where=closer)
        if min(x0, y0) < -1 or max(x1, y1) > side + 1:  # cut by the window, so its centre cannot be told
            near[6] = 0
    return target


def _loss(model: Detector, batch: list[Sheet], rng: Rng) -> Tensor:
    windows = [_window(sheet, rng) for sheet in batch]
    target = torch.from_numpy(np.stack([_targets(boxes, s.kinds) for (_, boxes), s in zip(windows, batch, strict=True)]))
    cells = model(stack([window for window, _ in windows]))
    heat, counts = target[:, 0], target[:, 6]
    misses = functional.binary_cross_entropy_with_logits(cells[:, 0], heat, reduction="none")
    found = misses * (cells[:, 0].sigmoid() - heat).abs()
    weight = heat * (heat > 0.2)
    placed = ((cells[:, 1:5] - target[:, 1:5]).abs() * torch.tensor([0.5, 0.5, 2, 2])[:, None, None]).sum(1)
    named = functional.cross_entropy(cells[:, 5:], target[:, 5].long(), reduction="none")
    total: Tensor = (counts * (2 * found + weight * (placed + 0.5 * named))).sum() / (100 * len(batch))
    return total


def train(data: Path, work: Path, left_out: str) -> Detector:
    """Return the detector that has seen every edition but left_out, training it if need be."""

    def synthetic(count: int, rng: Rng) -> list[Sheet]:
        return [_synthetic(data)[index] for index in rng.integers(len(_synthetic(data)), size=count)]

    torch.manual_seed(0)
    model = Detector(len(KINDS))
    fit(model, lambda rng: _loss(model, synthetic(8, rng), rng), START_STEPS, 6e-3, work / "detector-start.pt")

    real = [_sheet(page) for name in corpus.EDITIONS if name != left_out for page in corpus.edition(data, name)]
    weights = np.array([(1, 3, 3, 5)[sheet.kinds.max(initial=0)] for sheet in real])  # pages with music count for more

    def loss_at(rng: Rng) -> Tensor:
        chosen = rng.choice(len(real), 8, p=weights / weights.sum())
        return _loss(model, [real[index] for index in chosen] + synthetic(2, rng), rng)

    fit(model, loss_at, STEPS, 4e-3, work / f"detector-{left_out}.pt")
    return model

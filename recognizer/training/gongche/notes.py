"""The note reader: a network that finds and names every pitch and beat mark in a strip beside the lyrics."""

from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from ..crops import Floats
from ..fit import fit, stack
from ..networks import Residual, convolution
from . import pages, wear
from .canvas import Placed
from .glyphs import Glyphs
from .scenes import BEATS, SCALE, Rng, Scenes

# These match recognizer/internal/gongche/signs.go.
SCALE_DOWN = 0.5  # from a canvas to the input, where a lyric character is 48 pixels wide
CELL = 2
UNIT = 8
GEOMETRY = 7  # planes before a layer's classes: presence, offset, logarithms of the size, and link
LAYERS = (SCALE, BEATS)
PLANES = sum(GEOMETRY + len(labels) for labels in LAYERS)

WIDTH, HEIGHT, BATCH = 112, 88, 6


class NoteReader(nn.Module):
    """Gives each cell of 2 by 2 pixels two layers of planes, one for pitches and one for beat marks."""

    def __init__(self) -> None:
        super().__init__()
        self.fine = nn.Sequential(
            convolution(1, 24, 2, 5),
            convolution(24, 32),
            convolution(32, 64, 2),
            Residual(convolution(64, 64)),
            Residual(convolution(64, 64)),
        )
        self.coarse = nn.Sequential(convolution(64, 96, 2), Residual(convolution(96, 96)), convolution(96, 64, size=1))
        self.merge = nn.Sequential(Residual(convolution(64, 64)), Residual(convolution(64, 64)))
        self.head = nn.Conv2d(64, 4 * PLANES, 1)
        bias = torch.zeros(PLANES, 4)
        bias[[0, GEOMETRY + len(SCALE)]] = -4
        self.head.load_state_dict({"bias": bias.flatten(), "weight": self.head.weight * 0.1})

    def forward(self, strip: Tensor) -> Tensor:
        fine = self.fine(strip)
        merged = self.merge(fine + functional.interpolate(self.coarse(fine), scale_factor=2.0))
        return functional.pixel_shuffle(self.head(merged), 2)


def _layer_loss(cells: Tensor, windows: list[list[Placed]], labels: list[str]) -> Tensor:
    rows = [(i, labels.index(s.label), *s.centre, *s.size, *s.link) for i, signs in enumerate(windows) for s in signs]
    table = torch.tensor(rows, dtype=torch.float32).reshape(-1, 8)
    window, label = table[:, 0].long(), table[:, 1].long()
    centre, size, link = (table[:, i : i + 2] * SCALE_DOWN / CELL for i in (2, 4, 6))
    count, _, height, width = cells.shape
    limit = torch.tensor([width, height])

    around = torch.cartesian_prod(torch.arange(-2, 3), torch.arange(-2, 3))
    near = centre.floor().long()[:, None] + around
    offset = centre[:, None] - near - 0.5
    inside = ((near >= 0) & (near < limit)).all(2)
    closeness = torch.exp(-0.5 * (offset / torch.tensor([1.2, 1.0])).square().sum(2)) * inside
    index = (window[:, None] * height + near[..., 1].clamp(0, height - 1)) * width + near[..., 0].clamp(0, width - 1)
    heat = torch.zeros(count * height * width).scatter_reduce(0, index.flatten(), closeness.flatten(), "amax")
    # A sign that the window cuts badly counts neither way.
    whole = ((centre > 0.3 * size) & (centre < limit - 0.3 * size)).all(1)
    counts = torch.ones_like(heat).index_fill(0, index[~whole].flatten(), 0)

    flat = cells.permute(0, 2, 3, 1).reshape(len(heat), -1)
    misses = functional.binary_cross_entropy_with_logits(flat[:, 0], heat, reduction="none")
    found = (counts * misses * (flat[:, 0].sigmoid() - heat).abs()).sum()
    sign, cell = torch.nonzero((closeness > 0.25) & whole[:, None], as_tuple=True)
    said = flat[index[sign, cell]]
    wanted = torch.cat((offset[sign, cell], (size[sign] * CELL / UNIT).log(), (link - centre)[sign] * CELL / UNIT), 1)
    placed = ((said[:, 1:GEOMETRY] - wanted).abs() * torch.tensor([0.2, 0.2, 0.5, 0.5, 0.25, 0.25])).sum(1)
    named = functional.cross_entropy(said[:, GEOMETRY:], label[sign], reduction="none", label_smoothing=0.02)
    return (2 * found + (closeness[sign, cell] * (placed + named)).sum()) / (100 * count)


def window(upright: bool, scenes: Scenes, glyphs: Glyphs, rng: Rng) -> tuple[Floats, list[Placed], list[Placed]]:
    """Generate an input, with its pitches and its beat marks."""
    fill = pages.upright_window if upright else pages.diagonal_window
    canvas = fill(int(WIDTH / SCALE_DOWN), int(HEIGHT / SCALE_DOWN), scenes, glyphs, rng)
    return wear.scanned(wear.worn(canvas.ink, rng), SCALE_DOWN, rng), canvas.notes, canvas.marks


def train(model: NoteReader, upright: bool, steps: int, scenes: Scenes, glyphs: Glyphs, file: Path) -> None:
    """Train a reader for one layout, going on from the checkpoint in file."""

    def loss_at(rng: np.random.Generator) -> Tensor:
        images, notes, marks = zip(*(window(upright, scenes, glyphs, rng) for _ in range(BATCH)), strict=True)
        pitches, beats = model(stack(list(images))).split([GEOMETRY + len(labels) for labels in LAYERS], 1)
        return _layer_loss(pitches, list(notes), SCALE) + _layer_loss(beats, list(marks), BEATS)

    fit(model, loss_at, steps, 5e-3, file)

"""The staff reader: a shared convolutional trunk and a CTC head for each line."""

import torch
from torch import Tensor, nn
from torch.nn import functional

from .signs import LOWER, PITCHES, UPPER, letter_of, strokes_of
from .strips import IGNORED, MEASURES, STRIP, Strip


def _layer(inputs: int, outputs: int, kernel: tuple[int, int], stride: tuple[int, int] = (1, 1), spread: int = 1) -> nn.Sequential:
    padding = ((kernel[0] - 1) // 2, (kernel[1] - 1) // 2 * spread)
    return nn.Sequential(
        nn.Conv2d(inputs, outputs, kernel, stride, padding, (1, spread), bias=False), nn.BatchNorm2d(outputs), nn.ReLU(inplace=True)
    )


def _factors() -> Tensor:
    """Map classes to the parts they share, so that a rare pitch learns from its letter and its strokes."""
    parts = [
        {value, f"letter {letter_of(value)}", f"strokes {strokes_of(value)}"} if value in PITCHES and "," not in value else {value}
        for value in LOWER
    ]
    names = sorted(set[str]().union(*parts))
    return torch.tensor([[float(name in own) for own in parts] for name in names])


class StaffReader(nn.Module):
    """Gives both lines' log probabilities and the measures for every four columns of a strip."""

    factors: Tensor

    def __init__(self) -> None:
        super().__init__()
        self.register_buffer("factors", _factors())
        self.edges = nn.Sequential(_layer(1, 16, (4, 4), (2, 2)), _layer(16, 40, (4, 4), (2, 2)))
        self.strokes = _layer(40, 40, (3, 3))
        self.shapes = nn.Sequential(_layer(40, 64, (3, 3), (2, 1)), _layer(64, 96, (3, 3), (2, 1)))
        self.columns = _layer(96 * STRIP // 16, 160, (1, 1))
        self.context = nn.ModuleList(_layer(160, 160, (1, 3), spread=spread) for spread in (1, 2, 4))
        self.upper_head = nn.Linear(160, len(UPPER))
        self.lower_head = nn.Linear(160, len(self.factors))
        self.measure_head = nn.Linear(160, MEASURES)

    def forward(self, strips: Tensor) -> tuple[Tensor, Tensor, Tensor]:
        """Read a batch of strips."""
        features = self.edges(strips)
        features = self.shapes(features + self.strokes(features))
        features = self.columns(features.flatten(1, 2).unsqueeze(2))
        for layer in self.context:
            features = features + layer(features)
        frames = features.squeeze(2).transpose(1, 2)
        return self.upper_head(frames).log_softmax(2), (self.lower_head(frames) @ self.factors).log_softmax(2), self.measure_head(frames)


def loss(outputs: tuple[Tensor, Tensor, Tensor], strips: list[Strip]) -> Tensor:
    """Add to the two CTC losses what only a generator knows: the frame and the box of each sign."""
    *heads, measured = outputs
    count, frames, _ = measured.shape
    wanted = torch.stack([torch.from_numpy(strip.measures) for strip in strips])
    known = ~wanted[..., :-1].isnan()
    total = (
        2
        * functional.smooth_l1_loss(measured[..., :-1][known], wanted[..., :-1][known], beta=0.1, reduction="sum")
        / known.sum().clamp(min=1)
    )
    total = total + 0.3 * functional.binary_cross_entropy_with_logits(measured[..., -1], wanted[..., -1])
    for i, head in enumerate(heads):
        lines = [torch.tensor(strip.lines[i], dtype=torch.long) for strip in strips]
        lengths = torch.tensor([len(line) for line in lines])
        sequence = functional.ctc_loss(
            head.transpose(0, 1), torch.cat(lines), torch.full((count,), frames), lengths, reduction="sum", zero_infinity=True
        )
        classes = torch.stack([torch.from_numpy(strip.frames[i]) for strip in strips])
        placed = functional.cross_entropy(
            head.flatten(0, 1), classes.flatten(), ignore_index=IGNORED, reduction="sum", label_smoothing=0.002
        )
        total = total + (sequence + placed) / (count * 16)
    return total

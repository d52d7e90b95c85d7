"""The networks: a classifier that reads crops and a detector that finds them."""

from collections.abc import Callable

import torch
from torch import Tensor, nn
from torch.nn import functional

EMBEDDING = 256


def convolution(inputs: int, outputs: int, stride: int = 1, size: int = 3) -> nn.Sequential:
    """Return a convolution with batch normalisation and ReLU."""
    return nn.Sequential(nn.Conv2d(inputs, outputs, size, stride, size // 2, bias=False), nn.BatchNorm2d(outputs), nn.ReLU(inplace=True))


class Residual(nn.Module):
    """Adds a layer's output to its input."""

    def __init__(self, layer: nn.Module) -> None:
        super().__init__()
        self.layer = layer

    def forward(self, x: Tensor) -> Tensor:
        return torch.add(x, self.layer(x))


class Classifier(nn.Module):
    """Maps 48-pixel crops to an embedding, and that to logits."""

    def __init__(self, outputs: int) -> None:
        super().__init__()
        self.trunk = nn.Sequential(
            convolution(1, 24, 2, 5),
            convolution(24, 48, 2),
            Residual(convolution(48, 48)),
            convolution(48, 96, 2),
            Residual(convolution(96, 96)),
            convolution(96, 192, 2),
            nn.Flatten(),
            nn.Linear(192 * 9, EMBEDDING, bias=False),
            nn.BatchNorm1d(EMBEDDING),
        )
        self.head = nn.Linear(EMBEDDING, outputs)

    def forward(self, crops: Tensor) -> tuple[Tensor, Tensor]:
        embedding = self.trunk(crops)
        return self.head(embedding), embedding


class Reader(nn.Module):
    """A classifier with named labels, whose logits may be sums over the parts of a sign."""

    def __init__(self, labels: list[str], parts: Callable[[str], list[str]] | None) -> None:
        super().__init__()
        self.labels, self.temperature = labels, 1.0
        # Training favours rare labels. The lean would undo that, and the trust says how much of it to apply.
        self.lean, self.trust = torch.zeros(len(labels)), 0.0
        self.makeup: Tensor | None = None
        if parts:
            row = {part: index for index, part in enumerate(sorted({part for label in labels for part in parts(label)}))}
            self.makeup = torch.zeros(len(row), len(labels))
            for column, label in enumerate(labels):
                self.makeup[[row[part] for part in parts(label)], column] = 1
        self.network = Classifier(len(labels if self.makeup is None else self.makeup))
        for parameter in self.network.head.parameters():
            nn.init.zeros_(parameter)

    def forward(self, crops: Tensor) -> tuple[Tensor, Tensor]:
        logits, embedding = self.network(crops)
        if self.makeup is not None:
            logits = logits @ self.makeup
        return (logits + self.trust * self.lean) / self.temperature, embedding


class Detector(nn.Module):
    """Finds the centres of signs on a page whose sides are multiples of 16.

    Each cell of 4 by 4 pixels gets the logit of holding a centre, the box's offset in cells and the logarithms of its
    width and height in units of 16 pixels, and a logit for each kind of sign.
    """

    def __init__(self, kinds: int) -> None:
        super().__init__()
        self.fine = nn.Sequential(convolution(1, 16, 2, 5), convolution(16, 32, 2))
        self.middle = nn.Sequential(convolution(32, 48, 2), Residual(convolution(48, 48)))
        self.coarse = nn.Sequential(
            convolution(48, 64, 2),
            Residual(convolution(64, 64)),
            # The rest of a column tells what a doubtful sign is; the columns beside it tell the margin from the text.
            Residual(nn.Sequential(nn.Conv2d(64, 64, (9, 1), padding=(4, 0), bias=False), nn.BatchNorm2d(64), nn.ReLU())),
            Residual(convolution(64, 64)),
            convolution(64, 48, size=1),
        )
        self.merge_middle = convolution(48, 32)
        self.merge_fine = convolution(32, 24)
        self.head = nn.Conv2d(24, 5 + kinds, 1)
        self.head.load_state_dict({"bias": torch.tensor([-3.0] + [0.0] * (4 + kinds))}, strict=False)

    def forward(self, page: Tensor) -> Tensor:
        fine = self.fine(page)
        middle = self.middle(fine)
        middle = self.merge_middle(middle + functional.interpolate(self.coarse(middle), scale_factor=2.0))
        cells: Tensor = self.head(self.merge_fine(fine + functional.interpolate(middle, scale_factor=2.0)))
        return cells

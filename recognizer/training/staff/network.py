"""The MCRR network: residual convolutions, fusion of their levels, and bidirectional simple recurrent units."""

from typing import Any

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor, nn
from torch.nn import functional

from .symbols import HEIGHT, LABELS, SPANS

_WIDTH = 192
# An exported unit remembers 2**_DOUBLINGS frames, which is 256 staff spaces.
_DOUBLINGS = 9


def _layer(inputs: int, outputs: int, kernel: tuple[int, int], stride: tuple[int, int] = (1, 1), spread: int = 1) -> nn.Sequential:
    padding = ((kernel[0] - 1) // 2, (kernel[1] - 1) // 2 * spread)
    return nn.Sequential(
        nn.Conv2d(inputs, outputs, kernel, stride, padding, (1, spread), bias=False), nn.BatchNorm2d(outputs), nn.ReLU(inplace=True)
    )


class _Level(nn.Module):
    """Halves the height, then adds a residual convolution."""

    def __init__(self, inputs: int, outputs: int, kernel: tuple[int, int], across: int) -> None:
        super().__init__()
        self.reduce, self.residual = _layer(inputs, outputs, kernel, (2, across)), _layer(outputs, outputs, (3, 3))

    def forward(self, features: Tensor) -> Tensor:
        reduced: Tensor = self.reduce(features)
        return reduced.add(self.residual(reduced))


def _accumulate(keep: NDArray[np.float32], add: NDArray[np.float32]) -> NDArray[np.float32]:
    state = add.copy()
    for frame in range(1, len(state)):
        state[frame] += keep[frame] * state[frame - 1]
    return state


class _Recurrence(torch.autograd.Function):
    """Computes c[t] = keep[t] * c[t - 1] + add[t] without a graph node for each frame."""

    @staticmethod
    def forward(ctx: Any, keep: Tensor, add: Tensor) -> Tensor:
        state = torch.from_numpy(_accumulate(keep.detach().numpy(), add.detach().numpy()))
        ctx.save_for_backward(keep, state)
        return state

    @staticmethod
    def backward(ctx: Any, *gradients: Tensor) -> tuple[Tensor, Tensor]:
        keep, state = ctx.saved_tensors
        total = torch.from_numpy(_accumulate(keep.detach().roll(-1, 0).flip(0).numpy(), gradients[0].flip(0).numpy())).flip(0)
        return total * functional.pad(state[:-1], (0, 0, 0, 0, 1, 0)), total


def _scan(keep: Tensor, add: Tensor) -> Tensor:
    """Compute the same recurrence by doubling, since ONNX's loops are slow."""
    for doubling in range(_DOUBLINGS):
        reach = 2**doubling
        earlier = (0, 0, 0, 0, reach, 0)
        add = add + keep * functional.pad(add, earlier)[:-reach]
        keep = keep * functional.pad(keep, earlier)[:-reach]
    return add


class _BiSRU(nn.Module):
    """Simple recurrent units in both directions, with a highway. Frames come first."""

    def __init__(self) -> None:
        super().__init__()
        self.norm, self.gates = nn.LayerNorm(_WIDTH), nn.Linear(_WIDTH, 3 * _WIDTH)
        self.memory = nn.Parameter(torch.linspace(-1, 3, _WIDTH // 2).repeat(2))
        self.mix = nn.Linear(_WIDTH, _WIDTH)

    @staticmethod
    def _turn(frames: Tensor) -> Tensor:
        return torch.cat([frames[..., : _WIDTH // 2], frames[..., _WIDTH // 2 :].flip(0)], 2)

    def forward(self, frames: Tensor) -> Tensor:
        candidate, forget, reset = self.gates(self.norm(frames)).float().chunk(3, 2)
        keep = (forget + self.memory).sigmoid()
        recur = _Recurrence.apply if self.training else _scan
        state = self._turn(recur(self._turn(keep), self._turn((1 - keep) * candidate)))
        return frames.add(self.mix(reset.sigmoid() * state))


class Reader(nn.Module):
    """Gives, for every four columns of a strip, each trait's log probabilities and the box of the symbol there."""

    def __init__(self) -> None:
        super().__init__()
        self.edges = _layer(1, 16, (4, 4), (2, 2))
        self.levels = nn.ModuleList([_Level(16, 32, (4, 4), 2), _Level(32, 64, (3, 3), 1), _Level(64, 96, (3, 3), 1)])
        # Each finer level is folded to the height of the coarsest, so that fusing it loses no staff position.
        self.lateral = nn.ModuleList([_layer(32, 96, (4, 1), (4, 1)), _layer(64, 96, (2, 1), (2, 1))])
        self.lateral[0][0].padding = (0, 0)
        self.columns = _layer(96 * (HEIGHT // 16 + 1), _WIDTH, (1, 1))
        self.context = nn.ModuleList(_layer(_WIDTH, _WIDTH, (1, 3), spread=spread) for spread in (1, 3))
        self.recurrent = nn.Sequential(_BiSRU(), _BiSRU())
        self.hidden = nn.Sequential(nn.LayerNorm(_WIDTH), nn.Linear(_WIDTH, 256), nn.ReLU())
        self.head = nn.Linear(256, len(LABELS) + 4)

    def forward(self, strips: Tensor) -> tuple[Tensor, Tensor]:
        """Read a batch of strips."""
        fine = self.levels[0](self.edges(strips))
        middle = self.levels[1](fine)
        fused = self.levels[2](middle) + self.lateral[0](fine) + self.lateral[1](middle)
        # The strongest response at any height tells a shape wherever it stands.
        rows = torch.cat([fused, functional.max_pool2d(fused, (HEIGHT // 16, 1))], 2)
        features = self.columns(rows.permute(0, 3, 2, 1).flatten(2).unsqueeze(1).permute(0, 3, 1, 2))
        for layer in self.context:
            features = features + layer(features)
        frames = self.recurrent(features.squeeze(2).permute(2, 0, 1).float().contiguous())
        scores = self.head(self.hidden(frames)).float().transpose(0, 1)
        return torch.cat([scores[..., start:end].log_softmax(2) for start, end in SPANS], 2), scores[..., len(LABELS) :]

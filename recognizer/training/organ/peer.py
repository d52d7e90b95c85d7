"""Writes the network of Schneider et al. with random weights, as the peer for the speed benchmark."""

import argparse
from pathlib import Path

import torch
from torch import Tensor, nn

from .export import write


def _block(inputs: int, filters: int) -> nn.Sequential:
    return nn.Sequential(
        nn.Conv2d(inputs, filters, 3, padding=1), nn.ReLU(), nn.Conv2d(filters, filters, 3, padding=1), nn.ReLU(), nn.MaxPool2d(2)
    )


class CharacterSequencePair(nn.Module):
    """The paper's shape. Its 512 recurrent units are taken as 256 each way, the quicker reading."""

    def __init__(self) -> None:
        super().__init__()
        self.blocks = nn.Sequential(_block(1, 64), _block(64, 128))
        self.dense = nn.Linear(4096, 1024)
        self.paths = nn.ModuleList(nn.GRU(1024, 256, 2, batch_first=True, bidirectional=True) for _ in range(2))
        self.heads = nn.ModuleList(nn.Linear(512, labels + 2) for labels in (15, 52))

    def forward(self, staff: Tensor) -> tuple[Tensor, ...]:
        """Read a staff of 2000 by 128 pixels."""
        columns = self.dense(self.blocks(staff).flatten(1, 2).transpose(1, 2)).relu()
        return tuple(head(path(columns)[0]).softmax(2) for path, head in zip(self.paths, self.heads, strict=True))


def main() -> None:
    """Run the command."""
    parser = argparse.ArgumentParser(prog="python -m training.organ.peer", description=__doc__)
    parser.add_argument("file", type=Path)
    torch.set_num_threads(1)
    write(CharacterSequencePair().eval(), parser.parse_args().file, 128, ["upper", "lower"])


if __name__ == "__main__":
    main()

"""Trains the reader of organ tablature, going on from whatever the work folder already holds."""

import argparse
import difflib
import logging
from collections import Counter
from pathlib import Path

import cv2
import numpy as np
import torch
from torch import Tensor

from ..fit import fit, stack
from . import cutouts, export, network, strips
from .signs import LOWER, UPPER, Plane

log = logging.getLogger(__name__)


@torch.no_grad()
def validate(model: network.StaffReader, data: Path, papers: list[Plane]) -> None:
    """Log the misreadings of rows composed from the validation cut-outs alone, which include no paper."""
    unseen, rng = cutouts.load(data, ["validation"]), np.random.default_rng(0)
    unseen.papers = papers
    errors, signs = Counter[str](), 0
    for _ in range(25):
        batch = strips.batch(unseen, [], 4, 0, rng)
        for i, (head, alphabet) in enumerate(zip(model(stack([strip.ink for strip in batch])), (UPPER, LOWER), strict=False)):
            for strip, path in zip(batch, head.argmax(2), strict=True):
                read, truth = [alphabet[c] for c in path.unique_consecutive() if c], [alphabet[c] for c in strip.lines[i]]
                signs += len(truth)
                edits = difflib.SequenceMatcher(None, truth, read).get_opcodes()
                errors.update(f"{' '.join(truth[a:b])}>{' '.join(read[c:d])}" for kind, a, b, c, d in edits if kind != "equal")
    log.info("validation: %d errors in %d signs: %s", errors.total(), signs, errors.most_common(25))


def main() -> None:
    """Run the command."""
    parser = argparse.ArgumentParser(prog="python -m training.organ", description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that holds note/, duration/, rest/, special/ and backgrounds/")
    parser.add_argument("work", type=Path, help="the folder for the checkpoint and the model")
    parser.add_argument("--fonts", type=Path, nargs="+", required=True, help="blackletter font files")
    parser.add_argument("--steps", type=int, default=2600)
    parser.add_argument("--validate", action="store_true", help="keep the validation cut-outs out of training, and measure on them")
    arguments = parser.parse_args()
    logging.basicConfig(level=logging.INFO, format="%(asctime)s %(message)s", datefmt="%H:%M:%S")
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    torch.manual_seed(0)
    cv2.setNumThreads(0)
    arguments.work.mkdir(parents=True, exist_ok=True)
    known = cutouts.load(arguments.data, ["training"] if arguments.validate else ["training", "validation"])
    model = network.StaffReader()

    def loss_at(rng: np.random.Generator) -> Tensor:
        batch = strips.batch(known, arguments.fonts, 4, 0.15, rng)
        return network.loss(model(stack([strip.ink for strip in batch])), batch)

    fit(model, loss_at, arguments.steps, 4e-3, arguments.work / "organ.pt")
    export.write(model, arguments.work / "organ.onnx", strips.STRIP, ["upper", "lower", "measures"])
    if arguments.validate:
        validate(model, arguments.data, known.papers)


if __name__ == "__main__":
    main()

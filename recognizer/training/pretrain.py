"""Trains the trunk that every fold starts from, on typefaces and practice signs: it sees no edition's ink."""

from functools import cache
from pathlib import Path

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from . import corpus, crops, fonts, spelling
from .fit import fit, stack
from .networks import Classifier

STEPS = 2600


@cache
def characters(data: Path) -> list[str]:
    """List the common characters, then the others that the editions use."""
    common = fonts.common_characters()
    zones = (zone for name in corpus.EDITIONS for page in corpus.edition(data, name) for zone in page.zones)
    used = {zone.value for zone in zones if zone.kind == "text" and len(zone.value) == 1}
    return common + sorted(used - set(common))


def samples(pages: list[corpus.Page], kind: str) -> list[crops.Sample]:
    """List the labelled zones of one kind."""
    return [crops.Sample(p.ink, z.box, z.value) for p in pages for z in p.zones if z.kind == kind and z.value]


def pretrained(data: Path, work: Path) -> Classifier:
    """Return the shared starting point, training it if need be. Its classes are the characters, then suzipu."""
    known = characters(data)
    drawable = [index for index, character in enumerate(known) if fonts.drawable(character)]
    practice = samples(corpus.practice(data), "suzipu")
    torch.manual_seed(0)
    model = Classifier(len(known) + len(spelling.SUZIPU))

    def loss_at(rng: np.random.Generator) -> Tensor:
        labels = rng.choice(drawable, 180).tolist()
        batch = [crops.whole(fonts.any_glyph(known[label], rng), known[label]) for label in labels]
        for index in rng.integers(len(practice), size=12):
            batch.append(practice[index])
            labels.append(len(known) + spelling.SUZIPU.index(practice[index].value))
        logits, _ = model(stack([crops.varied(sample, rng) for sample in batch]))
        return functional.cross_entropy(logits, torch.tensor(labels), label_smoothing=0.05)

    fit(model, loss_at, STEPS, 4e-3, work / "pretrained.pt")
    return model

"""What each classifier reads, what it is taught on, and its training for one fold."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from itertools import product
from pathlib import Path

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from . import corpus, crops, drawings, fonts, pretrain, spelling
from .crops import Sample
from .drawings import Rng
from .fit import fit, stack
from .networks import Classifier, Reader

Source = Callable[[Rng], Sample]


@dataclass(frozen=True)
class Recipe:
    """How to train one classifier."""

    labels: list[str]
    parts: Callable[[str], list[str]] | None  # a label's logit is the sum of its parts'; None gives each its own
    real: int  # samples from the editions in a batch
    power: float  # below one, it favours their rare labels
    others: list[tuple[Source, int]]  # with how many samples each gives to a batch
    steps: int
    rate: float
    strength: float = 1.0
    smoothing: float = 0.02


def _pick(pool: list[Sample], power: float = 1.0) -> Source:
    """Draw from a pool; a power below one favours its rare labels."""
    _, label_of, counts = np.unique([sample.value for sample in pool], return_inverse=True, return_counts=True)
    ladder = np.cumsum(counts[label_of] ** (power - 1.0))
    return lambda rng: pool[int(np.searchsorted(ladder, rng.random() * ladder[-1]))]


def _draw(labels: list[str], draw: Callable[[str, Rng], corpus.Ink]) -> Source:
    def source(rng: Rng) -> Sample:
        label = labels[rng.integers(len(labels))]
        return crops.whole(draw(label, rng), label)

    return source


def _suzipu(data: Path, _: list[Sample]) -> Recipe:
    def parts(label: str) -> list[str]:
        pitch, _, secondary = label.partition(":")
        return ["pitch " + pitch, "secondary " + secondary, label]

    practice = pretrain.samples(corpus.practice(data), "suzipu")
    sources = [(_pick(practice), 12), (_draw(spelling.SUZIPU, drawings.suzipu), 8)]
    return Recipe(spelling.SUZIPU, parts, 76, 0.7, sources, 900, 2e-3, 1.2)


def _lulupu(_: Path, __: list[Sample]) -> Recipe:
    labels = list(spelling.LULU.values())
    sources = [(_draw(labels, drawings.lulupu), 20)]
    return Recipe(labels, lambda label: [label[0], f"high {label[-1] == '清'}", label], 44, 0.7, sources, 250, 1.5e-3, 1.2, 0.01)


def _jianzipu_parts(label: str) -> list[str]:
    pluck = drawings.PLUCK.fullmatch(label)
    if not pluck:
        return [label]
    left, stroke, string = pluck.groups("")
    return ["finger " + left[:1], "hui " + left[1:], "stroke " + stroke, "string " + string]


def _jianzipu(_: Path, real: list[Sample]) -> Recipe:
    places = [*map(str, range(1, 14)), *(f"{hui}-{hui + 1}" for hui in range(1, 10)), "外"]
    lefts = ["", "散", *map("".join, product("大食中名", places))]
    labels = {"".join(parts) for parts in product(lefts, "挑打勾抹剔歷擘涓", "1234567")}
    sources: list[tuple[Source, int]] = [(lambda rng: crops.whole(*drawings.jianzipu(rng)), 24)]
    return Recipe(sorted(labels | {sample.value for sample in real}), _jianzipu_parts, 40, 0.6, sources, 300, 2e-3, 0.9, 0)


def _text(data: Path, real: list[Sample]) -> Recipe:
    # A character that only the left-out edition uses is unknown to its fold.
    known = set(fonts.common_characters()) | {sample.value for sample in real}
    labels = [character for character in pretrain.characters(data) if character in known]
    sources = [(_draw(list(filter(fonts.drawable, labels)), fonts.any_glyph), 80)]
    return Recipe(labels, None, 112, 0.6, sources, 700, 2e-3, 0.8, 0.05)


RECIPES = {"suzipu": _suzipu, "lulupu": _lulupu, "jianzipu": _jianzipu, "text": _text}


@cache
def labelled(data: Path, edition: str, kind: str) -> list[Sample]:
    """List an edition's zones of one kind, without the few text boxes that hold two characters."""
    return [s for s in pretrain.samples(corpus.edition(data, edition), kind) if kind != "text" or len(s.value) == 1]


def train(data: Path, work: Path, kind: str, left_out: str) -> Reader:
    """Return the classifier that has seen every edition but left_out, training it if need be."""
    real = [sample for name in corpus.EDITIONS if name != left_out for sample in labelled(data, name, kind)]
    recipe = RECIPES[kind](data, real)
    start = pretrain.pretrained(data, work)
    model = Reader(recipe.labels, recipe.parts)
    model.network.trunk.load_state_dict(start.trunk.state_dict())
    if kind == "text":
        _inherit_head(model.network, start, pretrain.characters(data), recipe.labels)
    number = {label: index for index, label in enumerate(recipe.labels)}
    sources = [(_pick(real, recipe.power), recipe.real), *recipe.others]
    model.lean = _lean(recipe, torch.tensor([number[sample.value] for sample in real]))

    def loss_at(rng: Rng) -> Tensor:
        batch = [source(rng) for source, count in sources for _ in range(count)]
        logits, _ = model(stack([crops.varied(sample, rng, recipe.strength) for sample in batch]))
        truth = torch.tensor([number[sample.value] for sample in batch])
        return functional.cross_entropy(logits, truth, label_smoothing=recipe.smoothing)

    # Characters are still being learnt when a fold stops, so the one model that is shipped gets twice as long.
    steps = recipe.steps * (2 if kind == "text" and left_out not in corpus.EDITIONS else 1)
    fit(model, loss_at, steps, recipe.rate, work / f"{kind}-{left_out}.pt")
    return model


def _lean(recipe: Recipe, real: Tensor) -> Tensor:
    """Return the logarithm of how much commoner each label is in a source than it was in training."""
    counts, even = real.bincount(minlength=len(recipe.labels)).float(), 1 / len(recipe.labels)
    drawn = sum(count for _, count in recipe.others)
    favoured = counts**recipe.power
    trained = (recipe.real * favoured / favoured.sum() + drawn * even) / (recipe.real + drawn)
    # A tenth is kept for labels at large, since other books use other characters.
    lean: Tensor = ((0.9 * counts / counts.sum() + 0.1 * even) / trained).log()
    return lean


def _inherit_head(network: Classifier, start: Classifier, theirs: list[str], ours: list[str]) -> None:
    row = {label: index for index, label in enumerate(theirs)}
    rows = [row[label] for label in ours]
    network.head.load_state_dict({name: value[rows] for name, value in start.head.state_dict().items()})

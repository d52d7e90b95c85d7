"""The baseline of Chen and Sheu (2014): four grid features, with nearest neighbour, Bayes and a genetic search.

The paper's own cutting fails on touching notes, so here the signs are cut where our reader finds them, and only those are
counted that it finds in the labelled number. Like the paper, it learns from some pages of a book and is tried on others.
"""

import argparse
import json
import re
from collections.abc import Callable
from pathlib import Path

import cv2
import numpy as np
import onnxruntime

from ..corpus import Ink, read_ink
from ..crops import Floats
from .scenes import BEATS, SCALE, Rng

GRID, SIDE = 16, 64
NEAR = (0.9, 1.1)
POPULATION, GENERATIONS, SELECTION, CROSSOVER, MUTATION = 200, 300, 0.5, 0.6, 0.05

Example = tuple[Floats, str, str]  # the four features, the label, and our reader's answer


def features(ink: Ink) -> Floats:
    """Return, for each cell: its ink, the ink on its upper and on its right edge, and for the outer cells the way to the first ink."""
    sign = cv2.resize(ink, (SIDE, SIDE)) > 127
    step = SIDE // GRID
    cells = sign.reshape(GRID, step, GRID, step)
    margins = np.zeros((GRID, GRID))
    for outer, lines in ((np.s_[:, 0], sign), (np.s_[:, -1], sign[:, ::-1]), (np.s_[0], sign.T), (np.s_[-1], sign.T[:, ::-1])):
        margins[outer] = lines[step // 2 :: step].argmax(1)
    return np.stack([cells.sum((1, 3)), cells[:, 0].sum(2), cells[..., -1].sum(1), margins]).reshape(4, -1).astype(np.float32)


def distances(feature: int, signs: Floats, prototypes: Floats) -> Floats:
    """Return the paper's distance from each sign to each prototype, from 0 to 1."""
    sign, prototype = signs[:, None], prototypes[None]
    if feature == 0:
        return np.asarray((sign != prototype.round()).mean(2), np.float32)
    if feature == 3:
        alike = (sign >= NEAR[0] * prototype) & (sign <= NEAR[1] * prototype)
        return np.asarray(1 - alike.mean(2), np.float32)
    return np.asarray(np.abs(sign - prototype).mean(2) / (SIDE // GRID), np.float32)


def genetic(likeness: Floats, rng: Rng) -> list[int]:
    """Evolve a class for each sign; an individual is as fit as its signs are like their classes' prototypes."""
    signs, classes = likeness.shape
    population = rng.integers(classes, size=(POPULATION, signs))

    def ranked() -> Floats:
        return np.asarray(population[np.argsort(-likeness[np.arange(signs), population].sum(1))])

    for _ in range(GENERATIONS):
        parents = ranked()[: int(SELECTION * POPULATION)].astype(np.int64)
        mothers, fathers = (parents[rng.integers(len(parents), size=POPULATION - len(parents))] for _ in range(2))
        crossed = (np.arange(signs) > rng.integers(signs, size=(len(mothers), 1))) & (rng.random((len(mothers), 1)) < CROSSOVER)
        children = np.where(crossed, fathers, mothers)
        children = np.where(rng.random(children.shape) < MUTATION, rng.integers(classes, size=children.shape), children)
        population = np.concatenate((parents, children))
    return [int(gene) for gene in ranked()[0]]


def rates(learn: list[Example], trial: list[Example]) -> dict[str, list[float]]:
    """Return each classifier's share of right answers, feature by feature."""
    classes = sorted({label for _, label, _ in learn})
    prototypes = np.stack([np.mean([grid for grid, label, _ in learn if label == name], 0) for name in classes])
    priors = np.array([sum(label == name for _, label, _ in learn) for name in classes]) / len(learn)
    signs, rng, column = np.stack([grid for grid, _, _ in trial]), np.random.default_rng(0), 40
    classifiers: dict[str, Callable[[Floats], list[int]]] = {
        "nearest neighbour": lambda far: list(far.argmin(1)),
        "Bayes": lambda far: list(((1 - far) * priors).argmax(1)),
        "genetic search": lambda far: [gene for at in range(0, len(far), column) for gene in genetic(1 - far[at : at + column], rng)],
    }
    return {
        name: [
            float(np.mean([classes[answer] == label for answer, (_, label, _) in zip(classify(far), trial, strict=True)]))
            for far in (distances(feature, signs[:, feature], prototypes[:, feature]) for feature in range(4))
        ]
        for name, classify in classifiers.items()
    }


def _sightings(reader: onnxruntime.InferenceSession, ink: Ink, width: float) -> list[list[tuple[float, float, Ink, str]]]:
    """Return the centre, cut and class of each pitch, and of each beat mark, that the reader finds on a page."""
    scale = 48 / width
    page: Ink = np.asarray(cv2.resize(ink, None, fx=scale, fy=scale), np.uint8)
    page = np.pad(page, [(0, -side % 8) for side in page.shape])
    cells = reader.run(None, {"strip": page[None, None].astype(np.float32) / 255})[0][0]
    layers = []
    for planes, labels in ((cells[: 7 + len(SCALE)], SCALE), (cells[7 + len(SCALE) :], BEATS)):
        found = []
        for row, column in np.argwhere((planes[0] == cv2.dilate(planes[0], np.ones((5, 5)))) & (planes[0] > -0.85)):
            said = planes[:, row, column]
            (x, y), half = (np.array([column, row]) + 0.5 + said[1:3]) * 2, np.exp(said[3:5]) * 4
            left, top, right, bottom = (max(round(edge), 0) for edge in (x - half[0], y - half[1], x + half[0], y + half[1]))
            found.append((x / scale, y / scale, page[top : bottom + 1, left : right + 1], labels[said[7:].argmax()]))
        layers.append(found)
    return layers


def examples(reader: onnxruntime.InferenceSession, image: Path, matched: Path) -> tuple[list[Example], list[Example]]:
    """Cut the labelled pitches and beat marks of an upright page."""
    syllables = [s for s in json.loads((matched / f"{image.name}.json").read_text(encoding="utf-8")) if s["label"] and s["notes"]]
    width = float(np.median([s["text"]["box"][2] - s["text"]["box"][0] for s in syllables]))
    layers = _sightings(reader, read_ink(image), width)
    cut: tuple[list[Example], list[Example]] = ([], [])
    for syllable in syllables:
        boxes = np.array([note["box"] for note in syllable["notes"]])
        (left, top), (right, bottom) = boxes[:, :2].min(0), boxes[:, 2:].max(0)
        if np.ptp(boxes[:, 0]) > 0.27 * width:  # two stacks do not read from the top down
            continue
        for found, pattern, slack, kept in zip(layers, (r"[^\d+-][+-]?", r"\d"), (0, 0.12 * width), cut, strict=True):
            inside = [sign for sign in found if left < sign[0] < right + slack and top - slack < sign[1] < bottom + slack]
            labels = re.findall(pattern, syllable["label"])
            if len(inside) == len(labels):
                kept += [(features(ink), label, answer) for (_, _, ink, answer), label in zip(inside, labels, strict=True)]
    return cut


def main() -> None:
    """Run the command."""
    parser = argparse.ArgumentParser(prog="python -m training.gongche.baseline", description=__doc__)
    parser.add_argument("model", type=Path, help="gongche.onnx")
    parser.add_argument("matched", type=Path, help="the folder that TestGongcheOnRealPages wrote with -gongche.signs")
    parser.add_argument("learn", type=Path, help="the page to take prototypes from")
    parser.add_argument("trial", type=Path, nargs="+", help="the pages to measure on")
    arguments = parser.parse_args()
    reader = onnxruntime.InferenceSession(arguments.model)
    learn, *trials = (examples(reader, image, arguments.matched) for image in [arguments.learn, *arguments.trial])
    for layer, name in enumerate(("pitches", "beat marks")):
        trial = [example for page in trials for example in page[layer]]
        print(f"{name}: {len(learn[layer])} to learn from, {len(trial)} to try")
        for classifier, shares in rates(learn[layer], trial).items():
            print(f"  {classifier}: mean {np.mean(shares):.1%} of", ", ".join(f"{share:.1%}" for share in shares))
        print(f"  our reader: {np.mean([label == answer for _, label, answer in trial]):.1%}")


if __name__ == "__main__":
    main()

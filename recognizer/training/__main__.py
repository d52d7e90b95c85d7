"""Trains every fold and the shipped models, going on from whatever the work folder already holds."""

import argparse
import logging
from pathlib import Path

import cv2
import torch

from . import calibration, corpus, detection, export, measure, readers

log = logging.getLogger(__name__)
NONE = "none"  # the fold that leaves out no edition: the shipped models
FOLDS = [*corpus.EDITIONS, NONE]


def train_readers(data: Path, work: Path, kind: str) -> None:
    """Train one kind of classifier for each fold, calibrate it and write it."""
    models = {fold: readers.train(data, work, kind, fold) for fold in FOLDS}
    trials = {name: calibration.trial(models[name], readers.labelled(data, name, kind)) for name in corpus.EDITIONS}
    for fold, model in models.items():
        # A fold is calibrated on the other folds' trials, never on its own.
        calibration.calibrate(model, [trial for name, trial in trials.items() if name != fold])
        export.reader(model, work / f"without-{fold}" / f"{kind}.onnx")
        log.info("%s without %s: trust %.2f, temperature %.2f", kind, fold, model.trust, model.temperature)
        if fold in trials:
            log.info("  misreads %.2f %%", 100 - 100 * trials[fold].under(model.trust, 1)[1].mean())


def main() -> None:
    """Run the command."""
    parser = argparse.ArgumentParser(prog="python -m training", description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that holds KuiSCIMA/ and artificial_suzipu_dataset/")
    parser.add_argument("work", type=Path, help="the folder for checkpoints and models")
    parser.add_argument("--only", nargs="+", choices=[*readers.RECIPES, "detector"], help="train just these models")
    parser.add_argument("--measure", type=Path, metavar="VARIORUM", help="then print the figures, using this built program")
    arguments = parser.parse_args()
    logging.basicConfig(level=logging.INFO, format="%(asctime)s %(message)s", datefmt="%H:%M:%S")
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    cv2.setNumThreads(0)
    arguments.work.mkdir(parents=True, exist_ok=True)
    for kind in arguments.only or [*readers.RECIPES, "detector"]:
        if kind != "detector":
            train_readers(arguments.data, arguments.work, kind)
            continue
        for fold in FOLDS:
            model = detection.train(arguments.data, arguments.work, fold)
            export.detector(model, arguments.work / f"without-{fold}" / "detector.onnx")
    if arguments.measure:
        print(measure.table(arguments.measure.resolve(), arguments.data, arguments.work.resolve()))


if __name__ == "__main__":
    main()

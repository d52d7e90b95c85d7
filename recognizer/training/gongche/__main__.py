"""Trains the three models that read gongche, going on from whatever the work folder already holds."""

import argparse
import logging
from pathlib import Path

import cv2
import torch

from .. import export
from . import characters, glyphs, notes, scenes

UPRIGHT_STEPS, DIAGONAL_STEPS, CHARACTER_STEPS = 1300, 800, 700


def write_notes(model: notes.NoteReader, file: Path) -> None:
    """Write a note reader, with its pitches and then its beat marks as labels."""
    export._write(model, file, 64, {"strip": {2: "height", 3: "width"}, "cells": {2: "rows", 3: "columns"}}, scenes.SCALE + scenes.BEATS)


def write_characters(model: torch.nn.Module, file: Path) -> None:
    """Write the detector of characters."""
    export._write(model, file, 64, {"page": {2: "height", 3: "width"}, "cells": {2: "rows", 3: "columns"}}, characters.KINDS)


def main() -> None:
    """Run the command."""
    parser = argparse.ArgumentParser(prog="python -m training.gongche", description=__doc__)
    parser.add_argument("scenes", type=Path, help="a folder of typed scenes (*.gcn.txt)")
    parser.add_argument("kuiscima", type=Path, help="the folder that holds KuiSCIMA/")
    parser.add_argument("work", type=Path, help="the folder for checkpoints and models")
    arguments = parser.parse_args()
    logging.basicConfig(level=logging.INFO, format="%(asctime)s %(message)s", datefmt="%H:%M:%S")
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    torch.manual_seed(0)
    cv2.setNumThreads(0)
    work, typed, forms = arguments.work, scenes.read(arguments.scenes), glyphs.Glyphs(arguments.kuiscima)
    work.mkdir(parents=True, exist_ok=True)

    model = notes.NoteReader()
    notes.train(model, True, UPRIGHT_STEPS, typed, forms, work / "upright.pt")
    write_notes(model, work / "gongche.onnx")
    notes.train(model, False, DIAGONAL_STEPS, typed, forms, work / "diagonal.pt")
    write_notes(model, work / "gongche-diagonal.onnx")
    write_characters(characters.train(CHARACTER_STEPS, typed, forms, work / "characters.pt"), work / "gongche-characters.onnx")


if __name__ == "__main__":
    main()

"""Writes a model in the form that docs/organ.md describes."""

import json
import warnings
from pathlib import Path

import onnx
import torch
from torch import nn

from .signs import LOWER, UPPER


def write(model: nn.Module, file: Path, height: int, outputs: list[str]) -> None:
    """Write a network that reads strips of a height and of any width."""
    axes = {"strip": {3: "width"}} | {name: {1: "frames"} for name in outputs}
    with warnings.catch_warnings(action="ignore"):
        example = (torch.zeros(1, 1, height, 64),)
        torch.onnx.export(
            model, example, file, input_names=["strip"], output_names=outputs, dynamic_axes=axes, opset_version=17, dynamo=False
        )
    graph = onnx.load(file)
    onnx.helper.set_model_props(graph, {"variorum.format": "1", "variorum.labels": json.dumps(UPPER + LOWER)})
    onnx.save(graph, file)

"""Writes the model in the form that docs/staff.md describes."""

import json
import warnings
from pathlib import Path

import onnx
import torch
from torch import nn

from .symbols import HEIGHT, LABELS


def write(model: nn.Module, file: Path) -> None:
    """Write a network that reads strips of any width."""
    outputs = ["traits", "boxes"]
    axes = {"strip": {3: "width"}} | {name: {1: "frames"} for name in outputs}
    with warnings.catch_warnings(action="ignore"):
        example = (torch.zeros(1, 1, HEIGHT, 64),)
        torch.onnx.export(
            model.eval(), example, file, input_names=["strip"], output_names=outputs, dynamic_axes=axes, opset_version=17, dynamo=False
        )
    graph = onnx.load(file)
    onnx.helper.set_model_props(graph, {"variorum.format": "1", "variorum.labels": json.dumps(LABELS)})
    onnx.save(graph, file)

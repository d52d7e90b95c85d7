"""Writes models as ONNX files in the form that docs/recognition.md describes."""

import json
import warnings
from pathlib import Path

import onnx
import torch
from torch import nn

from . import crops, detection
from .networks import Detector, Reader


def _halve(graph: onnx.GraphProto) -> None:
    """Store the weights at half precision. The runtime widens them again as it loads the model."""
    for weights in graph.initializer:
        if weights.data_type == onnx.TensorProto.FLOAT and len(weights.dims) > 1:
            name, values = weights.name, onnx.numpy_helper.to_array(weights)
            weights.CopyFrom(onnx.numpy_helper.from_array(values.astype("float16"), name + ".half"))
            graph.node.insert(0, onnx.helper.make_node("Cast", [weights.name], [name], to=onnx.TensorProto.FLOAT))


def _write(model: nn.Module, file: Path, side: int, axes: dict[str, dict[int, str]], labels: list[str]) -> None:
    file.parent.mkdir(parents=True, exist_ok=True)
    name, *outputs = axes
    with warnings.catch_warnings(action="ignore"):
        example = (torch.zeros(1, 1, side, side),)
        torch.onnx.export(model, example, file, input_names=[name], output_names=outputs, dynamic_axes=axes, opset_version=17, dynamo=False)
    graph = onnx.load(file)
    _halve(graph.graph)
    onnx.helper.set_model_props(graph, {"variorum.format": "1", "variorum.labels": json.dumps(labels, ensure_ascii=False)})
    onnx.save(graph, file)


def reader(model: Reader, file: Path) -> None:
    """Write a classifier, with its temperature folded into the logits."""
    _write(model, file, crops.SIDE, {name: {0: "signs"} for name in ("crops", "logits", "embedding")}, model.labels)


def detector(model: Detector, file: Path) -> None:
    """Write the detector."""
    _write(model, file, 64, {"page": {2: "height", 3: "width"}, "cells": {2: "rows", 3: "columns"}}, detection.KINDS)

"""The losses: CTC for every staff, and for an engraved one also what is known of each frame."""

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from .strips import Strip
from .symbols import LABELS, SPACE, SPANS, STRIDE

_KINDS = SPANS[0][1]
# Which trait each label belongs to.
_MEMBERS = torch.tensor([[float(start <= label < end) for start, end in SPANS] for label in range(len(LABELS))])
_SMOOTHING = 0.004


def _placed(scores: Tensor, boxes: Tensor, strip: Strip) -> Tensor:
    """Teach each symbol's kind at its anchor, its traits and box there and on either side, and blank elsewhere."""
    assert strip.places is not None
    anchors = strip.places[:, 0] * SPACE / STRIDE
    near = np.clip(anchors.astype(np.int64)[:, None] + (-1, 0, 1), 0, len(scores) - 1)
    distance = np.abs(near + 0.5 - anchors[:, None])
    wanted = strip.labels.astype(np.float32)
    known = wanted @ _MEMBERS.numpy()
    wanted += _SMOOTHING * (known / _MEMBERS.numpy().sum(0)) @ _MEMBERS.numpy().T
    weights = np.clip(1.5 - distance, 0, 1)[..., None] * 0.6 * wanted[:, None]
    weights[:, :, :_KINDS] = 0
    weights[:, 1, :_KINDS] = 0.5 * wanted[:, :_KINDS]
    target = np.zeros(scores.shape, dtype=np.float32)
    target[:, 0] = 0.3
    target[near[distance < 1], 0] = 0
    for side in range(3):
        target[near[:, side]] += weights[:, side]
    centres = (near + 0.5) * STRIDE / SPACE
    edges = strip.places[:, None, 1:] - centres[..., None] * np.array([1, 0, 1, 0])
    misplaced = functional.smooth_l1_loss(boxes[torch.from_numpy(near)], torch.from_numpy(edges).float(), beta=0.2, reduction="sum")
    return 0.04 * misplaced - (scores * torch.from_numpy(target)).sum()


def _unplaced(scores: Tensor, strip: Strip) -> Tensor:
    """Give the CTC loss of whole symbols, each the product of its known traits."""
    labels = torch.from_numpy(strip.labels).float()
    chances = torch.einsum("tl,slk->tsk", scores.exp(), labels[:, :, None] * _MEMBERS)
    emitted = torch.cat([scores[:, :1], ((chances + 1e-9).log() * (labels @ _MEMBERS > 0)).sum(2)], 1)
    count = len(labels)
    total = functional.ctc_loss(emitted, torch.arange(1, count + 1), (len(scores),), (count,), reduction="sum", zero_infinity=True)
    # PyTorch's gradient takes the classes to add up to one, which these do not.
    surplus = emitted.exp().sum()
    return total - surplus + surplus.detach()


def loss(scores: Tensor, boxes: Tensor, strips: list[Strip]) -> Tensor:
    """Give the loss for each symbol of a batch."""
    kinds = [torch.from_numpy(strip.labels[:, :_KINDS].argmax(1)) for strip in strips]
    lengths = [len(sequence) for sequence in kinds]
    total = functional.ctc_loss(
        scores[..., :_KINDS].transpose(0, 1),
        torch.cat(kinds),
        [scores.shape[1]] * len(strips),
        lengths,
        reduction="sum",
        zero_infinity=True,
    )
    for own, box, strip in zip(scores.unbind(), boxes.unbind(), strips, strict=True):
        total = total + (_unplaced(own, strip) if strip.places is None else _placed(own, box, strip))
    return total / sum(lengths)

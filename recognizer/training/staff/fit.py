"""Trains the network in resumable runs."""

import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import torch

from . import shards
from .losses import loss
from .network import Reader
from .strips import Strip, Wear
from .symbols import HEIGHT

_BATCH, _BATCHES_SORTED = 8, 16
# The share of the batches that each kind of staff gets, where there is any.
_SHARES = {"generated": 0.8, "corpus": 0.08, "lilypond": 0.05, "real": 0.07}


def _batches(work: Path, wear: Wear) -> Iterator[list[Strip]]:
    """Draw staves and batch them by width. The folder is read again now and then, as engraving may still go on."""
    rng = wear.rng
    while True:
        kinds = {kind: staves for kind in _SHARES if (staves := shards.load(work, f"{kind}-*.staves"))}
        for _ in range(40):
            chosen = rng.choices(list(kinds), [_SHARES[kind] for kind in kinds], k=_BATCH * _BATCHES_SORTED)
            strips = sorted((wear(rng.choice(kinds[kind])) for kind in chosen), key=lambda strip: strip.image.shape[1])
            for start in rng.sample(range(0, len(strips), _BATCH), _BATCHES_SORTED):
                yield strips[start : start + _BATCH]


def _stack(strips: list[Strip]) -> torch.Tensor:
    width = -(-max(strip.image.shape[1] for strip in strips) // 64) * 64  # few shapes, as each has its own compiled kernels
    images = np.zeros((len(strips), HEIGHT, width, 1), dtype=np.float32)
    for image, strip in zip(images, strips, strict=True):
        image[:, : strip.image.shape[1], 0] = strip.image
    return torch.from_numpy(images).permute(0, 3, 1, 2)


def _matrix(weights: torch.Tensor) -> torch.Tensor:
    return weights.permute(0, 2, 3, 1).flatten(1) if weights.dim() == 4 else weights


def restore(work: Path) -> Reader:
    """Give the network as the last run left it, or a new one."""
    model = Reader()
    if (work / "staff.pt").exists():
        model.load_state_dict(torch.load(work / "staff.pt"))
    return model


def fit(work: Path, minutes: float, rates: tuple[float, float], seed: int, fonts: list[Path]) -> None:
    """Train for some minutes, while the learning rate goes from the first of the rates to the second."""
    torch.manual_seed(seed)
    torch.set_flush_denormal(True)
    model = restore(work).to(memory_format=torch.channels_last).train()
    inner = [weights for name, weights in model.named_parameters() if weights.dim() > 1 and not name.startswith(("edges", "head"))]
    # Muon takes matrices, so it is given views of the convolutions' weights.
    views = [_matrix(weights.data) for weights in inner]
    optimizers = [
        torch.optim.Muon(views, weight_decay=0.05, adjust_lr_fn="match_rms_adamw"),
        torch.optim.AdamW(
            [weights for weights in model.parameters() if all(weights is not other for other in inner)], weight_decay=0, fused=True
        ),
    ]
    start, losses = time.monotonic(), []
    for step, strips in enumerate(_batches(work, Wear(seed, fonts)), 1):
        done = (time.monotonic() - start) / (60 * minutes)
        with torch.autocast("cpu", torch.bfloat16):
            scores, boxes = model(_stack(strips))
        total = loss(scores, boxes, strips)
        model.zero_grad()
        total.backward()
        torch.nn.utils.clip_grad_norm_(model.parameters(), 2.0, foreach=True)
        for view, weights in zip(views, inner, strict=True):
            view.grad = _matrix(weights.grad)
        for optimizer in optimizers:
            optimizer.param_groups[0]["lr"] = min(step / 40, 1) * (rates[0] + (rates[1] - rates[0]) * min(done, 1))
            optimizer.step()
        losses.append(total.item())
        if step % 200 == 0 or done >= 1:
            print(f"{step * _BATCH} staves, {done * minutes:.1f} min, loss {np.mean(losses[-200:]):.3f}", flush=True)
            torch.save(model.state_dict(), work / "staff.partial")
            (work / "staff.partial").replace(work / "staff.pt")
        if done >= 1:
            return

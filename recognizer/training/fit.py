"""The optimisation loop that every model shares."""

import logging
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn

from .crops import Floats

log = logging.getLogger(__name__)


def stack(images: list[Floats]) -> Tensor:
    """Make a batch of one-channel images."""
    return torch.from_numpy(np.stack(images))[:, None].contiguous(memory_format=torch.channels_last)


def _optimisers(model: nn.Module, rate: float) -> list[torch.optim.Optimizer]:
    # Orthogonalised updates reach a given loss in far fewer steps than Adam's, and steps are what a CPU lacks.
    inner = [p for name, p in model.named_parameters() if p.ndim > 1 and p.shape[1] > 1 and "head" not in name]
    rest = [p for p in model.parameters() if not any(p is q for q in inner)]
    return [Orthogonal(inner, rate), torch.optim.AdamW(rest, rate, (0.9, 0.99), weight_decay=0.02, fused=True)]


class Orthogonal(torch.optim.Optimizer):
    """Muon (Jordan et al., 2024) in single precision; PyTorch's own needs bfloat16 and takes no convolutions."""

    def __init__(self, parameters: list[nn.Parameter], rate: float) -> None:
        super().__init__(parameters, {"lr": rate})

    @torch.no_grad()
    def step(self, closure: None = None) -> None:  # type: ignore[override]
        """Move each weight matrix along its whitened momentum."""
        for group in self.param_groups:
            for weight in group["params"]:
                momentum = self.state[weight].setdefault("momentum", torch.zeros_like(weight))
                momentum.lerp_(weight.grad, 0.1)
                update = weight.grad.lerp(momentum, 0.9).reshape(len(weight), -1)
                gram = update @ update.T
                gram.diagonal().add_(1e-3 * gram.diagonal().mean() + 1e-20)
                # One Cholesky solve gives orthonormal rows for a fraction of the cost of the usual iteration.
                whitened = torch.linalg.solve_triangular(torch.linalg.cholesky(gram), update, upper=False)
                weight.mul_(1 - 0.05 * group["lr"])
                weight.add_(whitened.reshape(weight.shape), alpha=-0.2 * group["lr"] * max(update.shape) ** 0.5)


def fit(model: nn.Module, loss_at: Callable[[np.random.Generator], Tensor], steps: int, rate: float, file: Path) -> None:
    """Train for so many steps, going on from the checkpoint in file if there is one."""
    model.to(memory_format=torch.channels_last)  # type: ignore[call-overload]
    optimisers, done = _optimisers(model, rate), 0
    if file.exists():
        saved = torch.load(file)
        model.load_state_dict(saved["model"])
        done = saved["step"]
        for optimiser, state in zip(optimisers, saved["optimisers"], strict=True):
            optimiser.load_state_dict(state)
    model.train()
    losses, started = [], time.process_time()
    for step in range(done, steps):
        # Seeding each step makes a resumed run the same as an unbroken one.
        torch.manual_seed(step)
        loss = loss_at(np.random.default_rng([step, *file.stem.encode()]))
        model.zero_grad()
        loss.backward()  # type: ignore[no-untyped-call]
        for optimiser in optimisers:
            optimiser.param_groups[0]["lr"] = rate * min((step + 1) / 30, 1, (steps - step) / (0.6 * steps))
            optimiser.step()
        losses.append(loss.item())
        if (step + 1) % 100 == 0 or step + 1 == steps:
            states = [optimiser.state_dict() for optimiser in optimisers]
            torch.save({"model": model.state_dict(), "optimisers": states, "step": step + 1}, file.with_suffix(".new"))
            file.with_suffix(".new").replace(file)
            log.info("%s %d/%d loss %.3f, %.0f s", file.stem, step + 1, steps, np.mean(losses), time.process_time() - started)
            losses.clear()
    model.eval()

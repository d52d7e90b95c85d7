"""Temperature scaling, fitted on hands that a model has not seen."""

from dataclasses import dataclass

import torch
from torch import Tensor
from torch.nn import functional

from . import crops
from .fit import stack
from .networks import Reader


@dataclass(frozen=True)
class Trial:
    """A fold's logits on the edition that it left out. Labels that it does not know are -1."""

    logits: Tensor
    truth: Tensor

    def error(self) -> float:
        """Return the share of wrong readings."""
        return float((self.logits.argmax(1) != self.truth).float().mean())


@torch.no_grad()
def trial(model: Reader, samples: list[crops.Sample]) -> Trial:
    """Read the samples."""
    number = {label: index for index, label in enumerate(model.labels)}
    batches = (stack([crops.plain(s) for s in samples[start : start + 256]]) for start in range(0, len(samples), 256))
    return Trial(torch.cat([model(batch)[0] for batch in batches]), torch.tensor([number.get(s.value, -1) for s in samples]))


def temperature(trials: list[Trial]) -> float:
    """Return the temperature under which confidence best predicts whether a reading is right."""
    # Only the leading logits matter, and the text model has thousands.
    leading = torch.cat([t.logits.topk(17).values for t in trials])
    right = torch.cat([t.logits.argmax(1) == t.truth for t in trials]).float()
    candidates = torch.logspace(-0.5, 0.5, 101).tolist()

    def loss(candidate: float) -> float:
        return float(functional.binary_cross_entropy((leading / candidate).softmax(1)[:, 0].clamp(max=1 - 1e-5), right))

    return float(min(candidates, key=loss))

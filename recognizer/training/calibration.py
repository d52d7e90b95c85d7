"""Temperature scaling, fitted on hands that a model has not seen."""

from dataclasses import dataclass

import torch
from torch import Tensor
from torch.nn import functional

from . import crops
from .fit import stack
from .networks import Reader

LEADING = 17  # only the leading logits matter, and the text model has thousands


@dataclass(frozen=True)
class Trial:
    """A fold's leading logits on the edition that it left out, with their leans and whether each is the true label's."""

    logits: Tensor
    leans: Tensor
    true: Tensor

    def under(self, trust: float, temperature: float) -> tuple[Tensor, Tensor]:
        """Return each reading's confidence, and 1 where it is right."""
        confidence, chosen = ((self.logits + trust * self.leans) / temperature).softmax(1).max(1)
        return confidence, self.true.gather(1, chosen[:, None])[:, 0].float()


@torch.no_grad()
def trial(model: Reader, samples: list[crops.Sample]) -> Trial:
    """Read the samples with a model that is not yet calibrated."""
    number = {label: index for index, label in enumerate(model.labels)}
    batches = (stack([crops.plain(s) for s in samples[start : start + 256]]) for start in range(0, len(samples), 256))
    logits, labels = map(torch.cat, zip(*(model(batch)[0].topk(LEADING) for batch in batches), strict=True))
    truth = torch.tensor([number.get(sample.value, -1) for sample in samples])
    return Trial(logits, model.lean[labels], labels == truth[:, None])


def calibrate(model: Reader, trials: list[Trial]) -> None:
    """Set the trust in label frequencies that reads best, then the temperature that best predicts a right reading."""
    pooled = Trial(*(torch.cat(parts) for parts in zip(*((t.logits, t.leans, t.true) for t in trials), strict=True)))
    model.trust = max((0.0, 0.25, 0.5, 0.75, 1.0), key=lambda trust: float(pooled.under(trust, 1)[1].sum()))

    def loss(temperature: float) -> float:
        confidence, right = pooled.under(model.trust, temperature)
        return float(functional.binary_cross_entropy(confidence.clamp(max=1 - 1e-5), right))

    model.temperature = min(torch.logspace(-0.4, 0.4, 41).tolist(), key=loss)

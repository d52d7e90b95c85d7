"""The command line: python -m recognizer.training.staff STEP --work DIR."""

import argparse
from itertools import count, islice
from pathlib import Path
from random import Random

import cv2
import torch

from . import corpus, lilypond, real, shards
from .engrave import engrave
from .export import write
from .fit import fit, restore
from .melodies import compose
from .symbols import Staff

_SHARD = 1000
_TEXT_FONTS = ("C059-*.otf", "P052-*.otf", "NimbusRoman-*.otf", "NimbusSans-*.otf")
_ENGRAVED = ("generated", "corpus", "lilypond")


def _engrave(kind: str, staves: int, emmentaler: Path, rng: Random) -> list[Staff]:
    if kind == "lilypond":
        return lilypond.engrave(staves, rng)
    melodies = corpus.melodies(rng) if kind == "corpus" else (compose(rng) for _ in count())
    return list(islice(engrave(melodies, emmentaler, rng), staves))


def main() -> None:
    """Run one step of the training."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("step", choices=[*_ENGRAVED, "real", "fit", "export"])
    parser.add_argument("--work", type=Path, required=True, help="the folder for staves and the checkpoint")
    parser.add_argument("--data", type=Path, default=Path("../shared/data/staff"), help="the folder that holds primus/ and photos/")
    parser.add_argument("--share", type=Path, default=Path("/usr/share"), help="a folder that holds LilyPond's and the URW fonts")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=_SHARD, help="staves to engrave")
    parser.add_argument("--minutes", type=float, default=30)
    parser.add_argument("--rates", type=float, nargs=2, default=(2e-3, 0), help="the first and the last learning rate")
    parser.add_argument("--out", type=Path, default=Path("recognizer/models/staff.onnx"))
    args = parser.parse_args()
    torch.set_num_threads(1)
    cv2.setNumThreads(1)
    if args.step == "real":
        real.split(args.data, args.work)
        shards.save(real.tuning(args.work), args.work / "real-1.staves")
    elif args.step in _ENGRAVED:
        emmentaler = next(args.share.glob("lilypond/**/emmentaler-20.otf"))
        for seed, done in enumerate(range(0, args.count, _SHARD), args.seed):
            staves = _engrave(args.step, min(_SHARD, args.count - done), emmentaler, Random(seed))
            shards.save(staves, args.work / f"{args.step}-{seed}.staves")
    elif args.step == "fit":
        fonts = sorted(font for name in _TEXT_FONTS for font in args.share.glob(f"fonts/**/{name}"))
        fit(args.work, args.minutes, args.rates, args.seed, fonts)
    else:
        write(restore(args.work), args.out)


if __name__ == "__main__":
    main()

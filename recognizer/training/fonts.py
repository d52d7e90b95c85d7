"""Draws characters in the typefaces that Debian packages."""

from functools import cache

import numpy as np
from fontTools.ttLib import TTFont
from PIL import Image, ImageDraw, ImageFont

from .corpus import Ink

# File and index in its collection. Brush-like faces come first; Japanese and Korean ones bring older character forms.
FACES = [
    ("truetype/arphic/ukai.ttc", 2),
    ("truetype/cns11643/TW-Kai-98_1.ttf", 0),
    ("truetype/cwtex/cwkai.ttf", 0),
    ("truetype/lxgw-wenkai/LXGWWenKai-Regular.ttf", 0),
    ("truetype/cwtex/cwfs.ttf", 0),
    ("truetype/cwtex/cwming.ttf", 0),
    ("truetype/hanazono/HanaMinA.ttf", 0),
    ("opentype/noto/NotoSerifCJK-Bold.ttc", 1),
    ("opentype/noto/NotoSerifCJK-Regular.ttc", 3),
]
EM = 60


@cache
def _face(face: int) -> tuple[ImageFont.FreeTypeFont, frozenset[int]]:
    path, index = "/usr/share/fonts/" + FACES[face][0], FACES[face][1]
    covered = frozenset(TTFont(path, fontNumber=index, lazy=True).getBestCmap())
    return ImageFont.truetype(path, EM, index=index, layout_engine=ImageFont.Layout.BASIC), covered


@cache
def glyph(character: str, face: int) -> Ink | None:
    """Draw a character trimmed to its ink, or return None if the face lacks it."""
    font, covered = _face(face)
    if ord(character) not in covered:
        return None
    image = Image.new("L", (EM * 3 // 2, EM * 3 // 2))
    ImageDraw.Draw(image).text((EM * 3 // 4, EM * 3 // 4), character, 255, font, anchor="mm")
    bounds = image.getbbox()
    return np.asarray(image.crop(bounds)) if bounds else None


def any_glyph(character: str, rng: np.random.Generator) -> Ink:
    """Draw a character in a random face that has it."""
    for face in rng.permutation(len(FACES)):
        drawn = glyph(character, int(face))
        if drawn is not None:
            return drawn
    raise KeyError(f"no typeface has {character}")


def drawable(character: str) -> bool:
    """Tell whether any face has the character."""
    return any(glyph(character, face) is not None for face in range(len(FACES)))


def _encodes(character: str, codec: str) -> bytes:
    return character.encode(codec, "ignore")


@cache
def common_characters() -> list[str]:
    """List Big5's frequent characters, and those of its rare ones that Japan or Korea also standardised."""
    chosen = []
    for character in map(chr, range(0x4E00, 0x9FA6)):
        big5 = _encodes(character, "big5")
        if big5 and (big5 < b"\xc6\xa1" or _encodes(character, "shift_jis") or len(_encodes(character, "euc_kr")) == 2):
            chosen.append(character)
    return chosen

"""Measures each fold on the edition that it left out, through the program's own commands."""

import json
import shutil
import subprocess
from collections import defaultdict
from pathlib import Path
from statistics import mean
from typing import Any

from . import corpus

CORRECTIONS = 200


def _run(program: Path, *arguments: object) -> str:
    return subprocess.run([program, *map(str, arguments)], check=True, stdout=subprocess.PIPE, text=True).stdout


def _read(program: Path, folder: Path, kind: str, pages: list[corpus.Page]) -> list[tuple[corpus.Page, corpus.Zone, Any]]:
    """Read the pages' zones of one kind, and return each with its reading."""
    named = {"kind": "text"} if kind == "text" else {"notation": kind}
    zones = [[zone for zone in page.zones if zone.kind == kind and zone.value] for page in pages]
    asked = [{"image": str(page.path), "signs": [named | {"box": z.box} for z in own]} for page, own in zip(pages, zones, strict=True)]
    (folder / "zones.json").write_text(json.dumps({"pages": asked}))
    answer = json.loads(_run(program, "recognize", "--source", folder, "--zones", folder / "zones.json"))["pages"]
    return [
        (page, zone, sign)
        for page, own, read in zip(pages, zones, answer, strict=True)
        for zone, sign in zip(own, read["signs"], strict=True)
    ]


def _adaptation(program: Path, data: Path, work: Path, name: str, kind: str) -> tuple[float, float]:
    """Correct the least confident signs on the odd pages, train, and return the even pages' error before and after."""
    folder = work / "adapted"
    witness = folder / "sources" / name
    shutil.rmtree(folder, ignore_errors=True)
    (witness / "works").mkdir(parents=True)
    (witness / "pages").mkdir()
    shutil.copy(work / f"without-{name}" / f"{kind}.onnx", folder)
    (folder / "config.yaml").write_text(f"format: 1\nrecognition:\n  models:\n    {kind}: {kind}.onnx\n")
    (witness / "witness.yaml").write_text("format: 1\n")
    pages = [page for page in corpus.edition(data, name) if any(zone.kind == kind and zone.value for zone in page.zones)]

    def error() -> float:
        return mean(zone.value != sign["value"] for _, zone, sign in _read(program, folder, kind, pages[1::2]))

    before = error()
    lines = ["format: 1", "[lyrics]"] if kind == "text" else ["format: 1", f"notation: {kind}", "[music]"]
    for page, zone, _ in sorted(_read(program, folder, kind, pages[::2]), key=lambda read: read[2]["confidence"])[:CORRECTIONS]:
        shutil.copyfile(page.path, witness / "pages" / page.path.name)
        place = ",".join(str(max(edge, 0)) for edge in zone.box)
        lines.append(f"{'' if kind == 'text' else '_ '}{zone.value} {page.path.stem}@{place}")
    (witness / "works" / "checked.txt").write_text("\n".join(lines) + "\n", encoding="utf-8")
    _run(program, "train", "--source", folder)
    return before, error()


def _figures(report: Any, way: str) -> dict[str, float]:
    shares = {}
    for score in report["scores"]:
        kind = score["notation"]
        shares[f"{kind}, {way}: error"] = score["error_rate"]
        shares[f"{kind}, {way}: calibration error"] = score["calibration_error"]
        if kind == "text":
            shares[f"{kind}, {way}: error, allowing other forms"] = score["error_rate"] - score.get("forms", 0) / score["signs"]
        for key in ("errors_in_least_confident_tenth", "variants_read_correctly"):
            if score[key]["of"]:
                shares[f"{kind}, {way}: {key.replace('_', ' ')}"] = score[key]["count"] / score[key]["of"]
    if layout := report.get("layout"):
        parts = {key: layout[key] for key in ("paired", "ordered", "breaks")} | layout["roles"]
        shares |= {f"layout: {key}": share["count"] / share["of"] for key, share in parts.items()}
    return shares


def table(program: Path, data: Path, work: Path) -> str:
    """Return the figures as a Markdown table, in per cent. The full reports are left beside the models."""
    _run(program, "import", "kuiscima", data, "--source", work / "edition")
    rows: dict[str, dict[str, float]] = defaultdict(dict)
    for name in corpus.EDITIONS:
        figures: dict[str, float] = {}
        models = work / f"without-{name}"
        for way, flags in (("boxes", []), ("pages", ["--pages"])):
            options = ["--source", work / "edition", "--models", models, "--against", "lu", "--format", "json", *flags]
            report = _run(program, "evaluate", name, *options)
            (models / f"{way}.json").write_text(report, encoding="utf-8")
            figures |= _figures(json.loads(report)["witnesses"][0], way)
        for kind in ("suzipu", "text"):
            before, after = _adaptation(program, data, work, name, kind)
            figures |= {f"{kind}, train: error before": before, f"{kind}, train: error then": after}
        for row, value in figures.items():
            rows[row][name] = value
    lines = [["%", *corpus.EDITIONS, "mean"], ["---"] * (len(corpus.EDITIONS) + 2)]
    for row, values in sorted(rows.items()):
        cells = [f"{100 * values[name]:.2f}" if name in values else "" for name in corpus.EDITIONS]
        lines.append([row, *cells, f"{100 * mean(values.values()):.2f}"])
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)

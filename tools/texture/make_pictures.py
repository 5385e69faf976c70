#!/usr/bin/python3
"""Renders the side-by-side pictures of docs/textures.md, as variations of the scenes in scenes/textures."""
import argparse
import json
import subprocess
import tempfile
from pathlib import Path
from typing import Any, NamedTuple

from PIL import Image, ImageDraw

ROOT = Path(__file__).resolve().parents[2]
SCENES = ROOT / "scenes" / "textures"
Keys = dict[str, Any]


class Sheet(NamedTuple):
    scene: str
    columns: int
    size: tuple[int, int]
    panels: dict[str, Keys]  # from a label to the paths and values that --set changes
    zoom: int = 1


def image(name: str, **keys: Any) -> Keys:
    return {"type": "image", "file": str(SCENES / "images" / name), **keys}


def showing(texture: Keys) -> Keys:
    return {"textures.sample": texture}


def varying(key: str, values: str, texture: Keys) -> dict[str, Keys]:
    return {value: showing(texture | {key: value}) for value in values.split()}


CHECKER = {"type": "checker", "size": 0.25}
INK = ["#23354d", "#f0e6d2"]
PEBBLES = image("pebbles.jpg", size=2, projection="triplanar")
PATTERNS: dict[str, Keys] = {
    **{name: {"type": name, "size": 0.3, "projection": "cube", "colors": INK}
       for name in ("checker", "stripes", "grid", "dots")},
    "brick": {"type": "brick", "size": 0.5, "projection": "cube"},
    "gradient": {"type": "gradient", "size": 1.4, "offset": [-0.7, 0], "colors": INK},
    **{name: {"type": name, "size": 0.35, "colors": INK} for name in ("noise", "fbm", "ridged", "voronoi")},
    **{f"voronoi, feature: {name}": {"type": "voronoi", "feature": name, "size": 0.3, "colors": INK}
       for name in ("edges", "cells")},
    "marble": {"type": "marble", "size": 0.7},
    "wood": {"type": "wood"},
    "ramp of fbm": {"type": "ramp", "input": {"type": "fbm", "size": 0.7},
                    "stops": [[0.3, "#123a6b"], [0.5, "#3f8fc0"], [0.5, "#d9c98f"], [0.56, "#4f8a3c"], [0.8, 1]]},
    "warp of stripes": {"type": "warp", "by": {"type": "fbm", "octaves": 3}, "amount": 0.7,
                        "texture": {"type": "stripes", "size": 0.2, "colors": INK}},
}
SHEETS = {
    "one_ray.png": Sheet("floor", 3, (200, 130), {
        "1 ray, no filter": showing(CHECKER | {"filter": "none"}),
        "16 rays, no filter": showing(CHECKER | {"filter": "none"}) | {"image.samples": 16},
        "1 ray, filtered": showing(CHECKER)}, zoom=2),
    "patterns.jpg": Sheet("swatch", 4, (300, 210), {name: showing(keys) for name, keys in PATTERNS.items()}),
    "projections.jpg": Sheet("swatch", 3, (400, 280), {
        name: showing(image("card.png", magnify="nearest", projection=name, size=size))
        for name, size in [("planar", 0.5), ("cylindrical", [0.125, 0.6]), ("spherical", [0.125, 0.25]),
                           ("cube", 0.5), ("triplanar", 0.5), ("biplanar", 0.5)]}),
    "minify.jpg": Sheet("floor", 3, (400, 220), varying(
        "minify", "anisotropic ewa summed_area ripmap trilinear none", image("pebbles.jpg", size=2))),
    "magnify.jpg": Sheet("flat", 5, (240, 240), varying(
        "magnify", "nearest bilinear smoothstep quintic bicubic", image("card.png", size=3, offset=-1, wrap="clamp"))),
    "wrap.jpg": Sheet("flat", 4, (240, 240), varying(
        "wrap", "repeat mirror clamp border", image("card.png", magnify="nearest", border=0.1))),
    "tilings.jpg": Sheet("flat", 5, (240, 300), varying(
        "tiling", "plain offset voronoi virtual hex", image("pebbles.jpg", size=0.6))),
    "effects.jpg": Sheet("swatch", 3, (400, 280), {
        "pixelate": showing(PEBBLES | {"pixelate": {"size": 0.1, "angle": 45}}),
        "blur": showing(PEBBLES | {"blur": {"length": 0.4, "angle": 30}}),
        "under": showing(image("leaf.png", size=0.5, projection="cube", under={"type": "fbm", "colors": INK})),
        "bump": {"materials.sample": {"color": "#c98a5e",
                                      "bump": {"texture": {"type": "voronoi", "size": 0.15}, "amount": 0.05}}},
        "normal_map": {"materials.sample": {
            "color": PEBBLES, "normal_map": image("pebbles_normal.jpg", size=2, projection="triplanar")}},
        "post: pixelate": {"post": [{"type": "pixelate", "size": 10, "angle": 30}], **showing({"type": "wood"})}}),
}


def panel(program: Path, sheet: Sheet, label: str) -> Image.Image:
    width, height = sheet.size
    changes = [f"--set={path}={json.dumps(value)}" for path, value in sheet.panels[label].items()]
    with tempfile.TemporaryDirectory() as folder:
        file = f"{folder}/panel.png"
        subprocess.run([str(program), "render", str(SCENES / f"{sheet.scene}.yaml"), "-o", file, "--quiet",
                        "--size", f"{width}x{height}", *changes], check=True)
        picture = Image.open(file).convert("RGB").resize((width * sheet.zoom, height * sheet.zoom), 0)
    draw = ImageDraw.Draw(picture)
    draw.rectangle((0, picture.height - 16, draw.textlength(label) + 9, picture.height), fill="white")
    draw.text((5, picture.height - 13), label, fill="black")
    return picture


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=ROOT / "build" / "isomarch")
    program = parser.parse_args().program
    folder = ROOT / "docs" / "images" / "textures"
    folder.mkdir(parents=True, exist_ok=True)
    for name, sheet in SHEETS.items():
        panels = [panel(program, sheet, label) for label in sheet.panels]
        across, down = panels[0].width + 4, panels[0].height + 4
        whole = Image.new("RGB", (across * sheet.columns - 4, down * (len(panels) // sheet.columns) - 4), "white")
        for index, picture in enumerate(panels):
            whole.paste(picture, (index % sheet.columns * across, index // sheet.columns * down))
        whole.save(folder / name, quality=84, optimize=True)


if __name__ == "__main__":
    main()

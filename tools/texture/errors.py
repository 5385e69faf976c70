#!/usr/bin/python3
"""Prints how one filtered ray compares with sixteen unfiltered ones, for every texture filter.

The scene is a floor seen diagonally at a grazing angle, and the truth is 1024 samples a pixel with filtering off.
The exit status is 1 when a default filter loses.
"""
import argparse
import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import numpy.typing as npt

ROOT = Path(__file__).resolve().parents[2]
Texture = dict[str, Any]
Picture = npt.NDArray[np.float32]

PROCEDURALS: dict[str, Texture] = {
    **{name: {"type": name, "size": 0.5} for name in ("checker", "grid", "stripes", "brick", "dots")},
    **{name: {"type": name} for name in ("fbm", "ridged", "voronoi", "marble", "wood")},
    "ramp of fbm": {"type": "ramp", "input": {"type": "fbm"}, "stops": [[0.5, 0], [0.52, 1]]},
}
IMAGE_FILTERS: list[Texture] = [
    *({"minify": name} for name in ("ewa", "trilinear", "ripmap", "summed_area")),
    *({"mip_filter": name} for name in ("lanczos", "gaussian", "box")),
    *({"max_anisotropy": most} for most in (4, 64)),
]


def render(program: Path, texture: Texture, samples: int, size: str) -> tuple[Picture, float]:
    """The floor's colours, and the seconds that they took."""
    scene = {
        "camera": {"position": [0, 1, 0], "target": [2.3, 0, -2]},  # the horizon is at the top edge
        "background": 0,
        "lights": [],
        "objects": [{"type": "plane", "material": {"color": 0, "emission": texture}}],
    }
    with tempfile.TemporaryDirectory() as folder:
        picture = Path(folder) / "floor.pfm"
        command = [str(program), "render", "-", "-o", str(picture), "--size", size, "--samples", str(samples),
                   "--set", "camera.fov=36", "--stats", "-", "--quiet"]
        stats = subprocess.run(command, input=json.dumps(scene), stdout=subprocess.PIPE, text=True, check=True).stdout
        return np.frombuffer(picture.read_bytes().split(b"\n", 3)[3], "<f4"), json.loads(stats)["seconds"]["render"]


def compare(program: Path, size: str, name: str, texture: Texture, off: Texture, variants: list[Texture]) -> bool:
    """Prints a texture's rows, and returns whether its default filter wins."""
    truth = render(program, texture | off, 1024, size)[0]

    def measure(keys: Texture, samples: int) -> tuple[float, float]:
        picture, seconds = render(program, texture | keys, samples, size)
        return float(np.sqrt(np.mean((picture - truth) ** 2))), seconds

    one = measure(off, 1)[0]
    sixteen, sixteen_seconds = measure(off, 16)
    errors = []
    default: Texture = {}
    for keys in [default, *variants]:
        error, seconds = measure(keys, 1)
        errors.append(error)
        label = ", ".join(f"`{key}: {value}`" for key, value in keys.items()) or "default"
        print(f"| {name} | {label} | {one:.4f} | {sixteen:.4f} | {error:.4f} | {seconds / sixteen_seconds:.2f} |",
              flush=True)
    return errors[0] < sixteen


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--program", type=Path, default=ROOT / "build" / "isomarch")
    parser.add_argument("--photo", type=Path, default=ROOT / "scenes/textures/images/pebbles.jpg")
    parser.add_argument("--size", default="192x108")
    parser.add_argument("--only", nargs="+", choices=[*PROCEDURALS, "image"], default=[*PROCEDURALS, "image"])
    options = parser.parse_args()

    print("| texture | filter | 1 ray, unfiltered | 16 rays, unfiltered | 1 ray, filtered | time over 16 rays' |")
    print("|---|---|---|---|---|---|")
    wins = []
    for name in options.only:
        if name == "image":
            photo = {"type": "image", "file": str(options.photo.resolve()), "size": 2}
            wins.append(compare(options.program, options.size, name, photo, {"minify": "none"}, IMAGE_FILTERS))
        else:
            variants = [{"filter": "supersample"}] if name in ("checker", "fbm") else []
            wins.append(compare(options.program, options.size, name, PROCEDURALS[name], {"filter": "none"}, variants))
    return 0 if all(wins) else 1


if __name__ == "__main__":
    sys.exit(main())

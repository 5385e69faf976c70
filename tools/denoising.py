#!/usr/bin/python3
"""Measure the denoisers on scenes/still-life.yaml: their error against 512 samples, and their time.

`tools/benchmark denoising` runs this, and writes its table into docs/lighting.md. The row for Open Image Denoise
appears only if the program can load it.
"""
import argparse
import json
import subprocess
import tempfile
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image

ROOT = Path(__file__).resolve().parents[1]
SCENE = ROOT / "scenes/still-life.yaml"
SIZE = "240x135"
RUNS = 3
Levels = NDArray[np.float64]


def read(picture: Path) -> Levels:
    with Image.open(picture) as image:
        return np.asarray(image.convert("RGB"), dtype=np.float64)


def render(program: Path, size: str, samples: int, denoise: str, seed: int = 0) -> tuple[Levels, float]:
    """The picture in 8-bit levels, and the seconds that it took."""
    with tempfile.TemporaryDirectory() as folder:
        picture = Path(folder) / "picture.png"
        report = subprocess.check_output(
            [str(program), "render", str(SCENE), "-o", str(picture), "--size", size, "--samples", str(samples),
             "--set", f"image.denoise={denoise}", "--set", f"image.seed={seed}", "--quiet", "--stats", "-"])
        return read(picture), json.loads(report)["seconds"]["render"]


def has_oidn(program: Path) -> bool:
    check = [str(program), "check", str(SCENE), "--set", "image.denoise=oidn"]
    return subprocess.run(check, capture_output=True, check=False).returncode == 0


def measure(program: Path, size: str = SIZE, reference: Path | None = None) -> list[list[str]]:
    # With the same seed, the reference would share its first samples with the pictures that it judges.
    truth = read(reference) if reference else render(program, size, 512, "false", seed=1)[0]
    rows = [["samples", "`denoise`", "RMS error, in 8-bit levels", "render"]]
    for samples, denoise in [(16, "false"), (64, "false"), (16, "true")] + [(16, "oidn")] * has_oidn(program):
        runs = [render(program, size, samples, denoise) for _ in range(RUNS if samples == 16 else 1)]
        error = np.sqrt(np.mean((runs[0][0] - truth) ** 2))
        rows.append([str(samples), f"`{denoise}`", f"{error:.2f}", f"{min(seconds for _, seconds in runs):.2f} s"])
    return rows


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--program", type=Path, default=ROOT / "build/isomarch")
    parser.add_argument("--size", default=SIZE)
    parser.add_argument("--reference", type=Path, help="a PNG of 512 samples to use, instead of rendering one")
    arguments = parser.parse_args()
    for row in measure(arguments.program, arguments.size, arguments.reference):
        print(f"| {' | '.join(row)} |")


if __name__ == "__main__":
    main()

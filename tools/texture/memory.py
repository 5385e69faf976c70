#!/usr/bin/python3
"""Prints the time and peak memory of a render with an 8-bit 8192 x 8192 texture. The goal is under 1 GB."""
import argparse
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from os import wait4
from pathlib import Path

import numpy as np
from PIL import Image

ROOT = Path(__file__).resolve().parents[2]
SIDE = 8192


def write_image(file: str, channels: int) -> None:
    tile = np.random.default_rng(1).integers(0, 256, (64, 64, channels), dtype=np.uint8)
    Image.fromarray(np.tile(tile, (SIDE // 64, SIDE // 64, 1))).save(file, compress_level=1)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=ROOT / "build" / "isomarch")
    program = parser.parse_args().program
    peaks = []
    for name, channels in (("RGB", 3), ("RGBA", 4)):
        with tempfile.TemporaryDirectory() as folder:
            # A child's peak starts from its parent's, so the image is made in another process.
            with ProcessPoolExecutor(1) as pool:
                pool.submit(write_image, f"{folder}/large.png", channels).result()
            start = time.monotonic()
            render = subprocess.Popen([str(program), "render", str(ROOT / "scenes/textures/floor.yaml"), "--quiet",
                                       "-o", f"{folder}/out.png", f"--set=textures.sample.file={folder}/large.png"])
            _, status, usage = wait4(render.pid, 0)
            if status != 0:
                return 2
            peaks.append(usage.ru_maxrss * 1024)
            print(f"{name}: {peaks[-1] / 1e6:.0f} MB, {time.monotonic() - start:.1f} s")
    return 0 if max(peaks) < 1e9 else 1


if __name__ == "__main__":
    sys.exit(main())

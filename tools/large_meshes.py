#!/usr/bin/python3
"""Measure the whole run, loading included, of pictures of large meshes at 1280 x 720.

`tools/benchmark mesh_files` runs this, and writes its table into docs/mesh-files.md.
Each time is the best of three runs.
"""
import argparse
import json
import subprocess
import tempfile
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

ROOT = Path(__file__).resolve().parents[1]
RUNS = 3
Points = NDArray[np.float64]


def knot(along: int, around: int) -> Points:
    """A grid of points on a tube about a trefoil."""
    def centre(t: Points) -> Points:
        return np.stack([(2 + np.cos(3 * t)) * np.cos(2 * t), (2 + np.cos(3 * t)) * np.sin(2 * t), np.sin(3 * t)], -1)

    t, angle = np.linspace(0, 2 * np.pi, along + 1), np.linspace(0, 2 * np.pi, around + 1)[:, None]
    ahead, behind = centre(t + 1e-3) - centre(t), centre(t - 1e-3) - centre(t)
    normal, binormal = (v / np.linalg.norm(v, axis=1, keepdims=True) for v in (ahead + behind, np.cross(behind, ahead)))
    return centre(t)[:, None] + 0.45 * (normal[:, None] * np.cos(angle) + binormal[:, None] * np.sin(angle))


def rock(columns: int, noise: float) -> Points:
    """A grid of points on a ball with bumps of two sizes, and with noise in each point as a scanner leaves it."""
    u, v = np.meshgrid(np.linspace(0, 2 * np.pi, columns + 1), np.linspace(0, np.pi, columns // 2 + 1), indexing="ij")
    ball = np.stack([np.sin(v) * np.cos(u), np.cos(v), np.sin(v) * np.sin(u)], -1)
    grain = noise * np.random.default_rng(1).normal(size=u.shape) * np.sin(v)
    grain[-1] = grain[0]
    bumps = 0.15 * np.sin(ball * [9, 7, 8]).prod(-1) + 0.02 * np.sin(ball * [40, 37, 43]).prod(-1)
    return ball * (1 + bumps + grain)[..., None]


def write_stl(file: Path, grid: Points) -> int:
    a, b, c, d = grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]
    triangles = np.stack([a, b, c, a, c, d], 2).reshape(-1, 3, 3)
    facets = np.zeros(len(triangles), [("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
    facets["corners"] = triangles
    file.write_bytes(bytes(80) + len(facets).to_bytes(4, "little") + facets.tobytes())
    return len(facets)


def run(program: Path, mesh: Path) -> tuple[float, float, float]:
    """The seconds in all, the seconds of loading, and the megabytes."""
    result = subprocess.run(["/usr/bin/time", "-f", "%e %M", str(program), "render", str(mesh), "--quiet",
                             "-o", str(mesh.with_suffix(".png")), "--stats", "-"],
                            check=True, capture_output=True, text=True)
    seconds, kilobytes = map(float, result.stderr.split()[-2:])
    return seconds, json.loads(result.stdout)["seconds"]["load"], kilobytes / 1024


def measure(program: Path, runs: int = RUNS) -> list[list[str]]:
    rows = [["mesh", "triangles", "whole run", "of which loading", "memory"]]
    grids = [("a knot", knot(200, 25)), ("the same knot", knot(2500, 200)), ("a bumpy ball", rock(1000, 0)),
             ("that ball, rough at the scale of a pixel", rock(1000, 0.001))]
    with tempfile.TemporaryDirectory() as folder:
        mesh = Path(folder, "mesh.stl")
        for name, grid in grids:
            count = write_stl(mesh, grid)
            seconds, loading, megabytes = min(run(program, mesh) for _ in range(runs))
            rows.append([name, f"{count:,}", f"{seconds:.1f} s", f"{loading:.2f} s", f"{megabytes:.0f} MB"])
    return rows


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("program", type=Path, nargs="?", default=ROOT / "build/isomarch")
    parser.add_argument("--runs", type=int, default=RUNS)
    arguments = parser.parse_args()
    for row in measure(arguments.program, arguments.runs):
        print(" | ".join(row))


if __name__ == "__main__":
    main()

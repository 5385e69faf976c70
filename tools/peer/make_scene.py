#!/usr/bin/python3
"""Write a benchmark scene to standard output: `make_scene.py KIND [COUNT] [SEED]`.

blobs N   N spheres, boxes and tori, smoothly joined; the layout widens with N
carved N  one block with N shapes smoothly cut out of it
bulb      a power-8 Mandelbulb: one costly leaf, nothing to prune
mandelbox, menger, still_life   the GLSL file of that name, with no bounds or step size given
"""
import random
import sys
from pathlib import Path

import yaml


def shape(rng: random.Random, index: int, at: list[float], size: float) -> dict:
    def some(low: float, high: float) -> float:
        return round(size * rng.uniform(low, high), 3)

    place: dict = {"translate": [round(x, 3) for x in at]}
    turned = {**place, "rotate": [rng.randrange(360) for _ in range(3)]}
    return [
        {"type": "sphere", "radius": some(0.35, 0.6), **place},
        {"type": "box", "size": [some(0.5, 1) for _ in range(3)], "round": some(0.04, 0.1), **turned},
        {"type": "torus", "radius": some(0.35, 0.55), "tube": some(0.1, 0.18), **turned},
    ][index % 3]


def subject(kind: str, count: int, rng: random.Random) -> tuple[dict, float]:
    """The object and the half-width of the ground that it covers."""
    if kind == "bulb":
        return {"type": "mandelbulb", "power": 8, "iterations": 8, "translate": [0, 1.15, 0]}, 0.9
    shader = Path(__file__).resolve().with_name(f"{kind}.glsl")
    if shader.exists():
        return {"type": "glsl", "file": str(shader), "translate": [0, 1, 0]}, 1.3
    if kind == "carved":
        cuts = [shape(rng, i, [rng.uniform(-2, 2), rng.uniform(0.6, 1.7), rng.uniform(-2, 2)], 2.6 / count ** (1 / 3))
                for i in range(count)]
        block = {"type": "box", "size": [4, 1.5, 4], "round": 0.1, "translate": [0, 0.75, 0]}
        return {"type": "subtract", "smooth": 0.04, "children": [block, *cuts]}, 2.0
    half = 0.55 * count ** 0.5
    parts = [shape(rng, i, [rng.uniform(-half, half), rng.uniform(0.4, 1.4), rng.uniform(-half, half)], 1)
             for i in range(count)]
    return {"type": "union", "smooth": 0.2, "children": parts}, half


def main() -> None:
    kind, count, seed = (sys.argv[1:] + ["1", "1"])[:3]
    body, half = subject(kind, int(count), random.Random(int(seed)))
    reach = half + 1
    print(yaml.safe_dump({
        "version": 1,
        "image": {"width": 1280, "height": 720, "samples": 1},
        "camera": {"position": [round(reach * k, 3) for k in (0.9, 1.0, 1.9)], "target": [0, 0.8, 0], "fov": 40},
        "march": {"max_distance": round(40 * reach)},
        "background": [0.5, 0.65, 0.9],
        "lights": [
            {"type": "sun", "direction": [-0.5, 0.7, 0.4], "intensity": 0.9, "softness": 0.06, "shadow_distance": 20},
            {"type": "ambient", "color": [0.15, 0.18, 0.25]}],
        "textures": {"tiles": {"type": "checker", "size": 0.5, "colors": [[0.8, 0.8, 0.8], [0.25, 0.25, 0.25]]}},
        "materials": {"floor": {"color": "tiles"}, "clay": {"color": [0.8, 0.35, 0.2]}},
        "objects": [{"type": "plane", "material": "floor"}, {**body, "material": "clay"}],
    }, sort_keys=False, default_flow_style=None, width=200), end="")


if __name__ == "__main__":
    main()

"""The scenes of `tools/benchmark outlines`: shapes of very many pieces."""
import math
import random
import textwrap
from typing import Any, Callable

Scene = dict[str, Any]
WORDS = "the quick brown fox jumps over a lazy dog while Sphinx of black quartz judges my vow".split()


def on_floor(shape: Scene, position: list[float], target: list[float]) -> Scene:
    return {"camera": {"position": position, "target": target, "fov": 38},
            "objects": [{"type": "plane"}, {**shape, "material": {"color": "#c04020"}}]}


def page() -> Scene:
    choose = random.Random(1).choice
    words: list[str] = []
    while sum(map(len, words)) < 2000:
        words.append(choose(WORDS))
    profile = {"type": "text", "text": textwrap.fill(" ".join(words), 100)}
    return on_floor({"type": "extrude", "height": 0.2, "translate": [0, 0.1, 0], "profile": profile},
                    [0, 42, 30], [0, 0, 15])


def gear() -> Scene:
    angles = (2 * math.pi * i / 100_000 for i in range(100_000))
    points = [[(1 + 0.04 * math.sin(60 * a)) * wave(a) for wave in (math.cos, math.sin)] for a in angles]
    profile = {"type": "polygon", "points": points}
    return on_floor({"type": "extrude", "height": 0.4, "profile": profile}, [0, 2, 2.2], [0, 0, 0])


def knot() -> Scene:
    angles = (2 * math.pi * i / 5000 for i in range(5000))
    points = [[(2 + math.cos(23 * a)) * math.cos(7 * a), 1.1 + math.sin(23 * a),
               (2 + math.cos(23 * a)) * math.sin(7 * a)] for a in angles]
    return on_floor({"type": "tube", "points": points, "closed": True, "radius": 0.1}, [0, 6, 7], [0, 0.7, 0])


SCENES: dict[str, Callable[[], Scene]] = {
    "a page of 2,000 extruded letters": page,
    "a polygon of 100,000 corners": gear,
    "a knotted tube through 5,000 points": knot,
}

#!/usr/bin/python3
"""Mesh a scene the usual Python way: `skimage_peer.py SCENE STL CELL X0,Y0,Z0,X1,Y1,Z1`.

The field is computed with numpy, in blocks of 32 x 32 x 32 cells, on a thread for each CPU. A block is skipped if the
field at its centre proves it empty, and scikit-image's marching cubes does the rest. It knows only the shapes that the
benchmark uses. It prints the seconds from the loaded scene to the closed file, and the mesh's volume, as JSON.
"""
import itertools
import json
import os
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from functools import reduce
from pathlib import Path
from typing import Any

import numpy as np
import yaml
from skimage.measure import marching_cubes

BLOCK = 32
Array = Any


def length(*parts: Array) -> Array:
    return np.sqrt(sum(part * part for part in parts))


def box(*beyond: Array) -> Array:
    return length(*(np.maximum(part, 0) for part in beyond)) + np.minimum(reduce(np.maximum, beyond), 0)


def smooth_minimum(a: Array, b: Array, k: float) -> Array:
    return np.minimum(a, b) - np.maximum(k - np.abs(a - b), 0) ** 2 / (4 * k) if k > 0 else np.minimum(a, b)


def gyroid(node: dict, p: Array) -> Array:
    frequency = 2 * np.pi / node["size"]
    (sx, sy, sz), (cx, cy, cz) = np.sin(p * frequency), np.cos(p * frequency)
    level = sx * cy + sy * cz + sz * cx
    slope = length(cx * cy - sz * sx, cy * cz - sx * sy, cz * cx - sy * sz, 0.54 ** 0.5 * level)
    return np.abs(level) / (frequency * slope) - node["thickness"] / 2


def field(node: dict, p: Array) -> Array:
    """`p` holds x, y and z as three rows of 32-bit floats."""
    if "translate" in node:
        p = p - np.array(node["translate"], np.float32)[:, None]
    if "rotate" in node:
        (sx, sy, sz), (cx, cy, cz) = np.sin(np.radians(node["rotate"])), np.cos(np.radians(node["rotate"]))
        turn = (np.array([[cz, -sz, 0], [sz, cz, 0], [0, 0, 1]]) @ np.array([[cy, 0, sy], [0, 1, 0], [-sy, 0, cy]])
                @ np.array([[1, 0, 0], [0, cx, -sx], [0, sx, cx]]))
        p = turn.T.astype(np.float32) @ p
    x, y, z = p
    children = (field(child, p) for child in node.get("children", []))
    rounding = node.get("round", 0)
    match node["type"]:
        case "sphere":
            return length(x, y, z) - node["radius"]
        case "box":
            return box(*(np.abs(part) - (side / 2 - rounding) for part, side in zip(p, node["size"]))) - rounding
        case "torus":
            return length(length(x, z) - node["radius"], y) - node["tube"]
        case "cylinder":
            return box(length(x, z) - node["radius"], np.abs(y) - node["height"] / 2)
        case "gyroid":
            return gyroid(node, p)
        case "repeat":
            spacing = np.array(node["spacing"], np.float32)[:, None]
            last = np.array(node["count"], np.float32)[:, None] - 1
            copy = np.clip(np.round(p / np.maximum(spacing, 1e-9) + last / 2), 0, last)
            return field(node["child"], p - (copy - last / 2) * spacing)
        case "union":
            return reduce(lambda a, b: smooth_minimum(a, b, node.get("smooth", 0)), children)
        case "intersect":
            return reduce(np.maximum, children)
        case "subtract":
            return reduce(lambda a, b: np.maximum(a, -b), children)
    raise ValueError(f"no {node['type']} here")


def mesh(solid: dict, cell: float, low: Array, high: Array) -> Array:
    """Triangles, indexed [triangle, corner, axis]."""
    starts = np.array(list(itertools.product(*map(np.arange, low - 1.5 * cell, high + cell, [BLOCK * cell] * 3))))
    centres = (starts + BLOCK * cell / 2).T.astype(np.float32)
    starts = starts[np.abs(field(solid, centres)) <= 3 ** 0.5 * BLOCK * cell / 2]
    offsets = np.indices([BLOCK + 1] * 3).reshape(3, -1) * cell

    def mesh_block(start: Array) -> Array:
        values = field(solid, (start[:, None] + offsets).astype(np.float32)).reshape([BLOCK + 1] * 3)
        if values.min() >= 0 or values.max() <= 0:
            return np.empty((0, 3, 3), np.float32)
        vertices, faces = marching_cubes(values, 0)[:2]
        return (vertices * cell + start).astype(np.float32)[faces]

    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        return np.concatenate(list(pool.map(mesh_block, starts)))


def write_stl(file: Path, triangles: Array) -> None:
    records = np.zeros(len(triangles), [("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("unused", "<u2")])
    normals = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
    records["normal"] = normals / np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-30)
    records["corners"] = triangles
    with file.open("wb") as stl:
        stl.write(bytes(80) + len(records).to_bytes(4, "little"))
        records.tofile(stl)


def main() -> None:
    scene, output, cell, bounds = sys.argv[1:]
    solid = yaml.safe_load(Path(scene).read_text())["objects"][-1]
    low, high = np.array(bounds.split(","), float).reshape(2, 3)
    start = time.perf_counter()
    triangles = mesh(solid, float(cell), low, high)
    write_stl(Path(output), triangles)
    seconds = time.perf_counter() - start
    volume = np.einsum("ij,ij", triangles[:, 0].astype(float), np.cross(triangles[:, 1], triangles[:, 2])) / 6
    print(json.dumps({"seconds": seconds, "triangles": len(triangles), "volume": volume}))


if __name__ == "__main__":
    main()

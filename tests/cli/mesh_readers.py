"""Readers of the five mesh formats, written from their specifications."""
import io
import json
import struct
import zipfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np

Array = Any


@dataclass
class Mesh:
    """Each array is indexed [triangle, corner, component]. Colours are sRGB, from 0 to 1."""
    corners: Array
    normals: Array = None
    colors: Array = None

    def area_vectors(self) -> Array:
        a, b, c = self.corners.astype(float).transpose(1, 0, 2)
        return np.cross(b - a, c - a) / 2

    def volume(self) -> float:
        return float(np.sum(self.area_vectors() * (self.corners[:, 0] - self.corners[0, 0])) / 3)

    def welded(self) -> Array:
        return np.unique(self.corners.reshape(-1, 3) + 0, axis=0, return_inverse=True)[1].reshape(-1, 3)

    def is_closed(self) -> bool:
        """Whether each edge is used once in each direction, and each triangle has an area."""
        start = self.welded().astype(np.int64)
        end = np.roll(start, 1, axis=1)
        forward, backward = (np.sort((a << 32 | b).ravel()) for a, b in ((start, end), (end, start)))
        return bool((forward == backward).all() and np.diff(forward).all() and self.area_vectors().any(axis=1).all())

    def euler_characteristic(self) -> int:
        return int(self.welded().max()) + 1 - len(self.corners) // 2


def srgb(linear: Array) -> Array:
    linear = np.asarray(linear, float)
    return np.where(linear < 0.0031308, 12.92 * linear, 1.055 * linear ** (1 / 2.4) - 0.055)


def read_stl(file: Path) -> Mesh:
    data = file.read_bytes()
    records = np.frombuffer(data, [("normal", "<f4", (1, 3)), ("corners", "<f4", (3, 3)), ("spare", "<u2")], offset=84)
    assert len(records) == struct.unpack_from("<I", data, 80)[0]
    return Mesh(records["corners"], records["normal"].repeat(3, axis=1))


def read_ply(file: Path) -> Mesh:
    header, body = file.read_bytes().split(b"end_header\n", 1)
    lines = [line.split() for line in header.decode().splitlines()]
    counts = {line[1]: int(line[2]) for line in lines if line[0] == "element"}
    types = {"float": "<f4", "uchar": "u1"}
    layout = [(line[2], types[line[1]]) for line in lines if line[0] == "property" and line[1] != "list"]
    vertices = np.frombuffer(body, layout, counts["vertex"])
    faces = np.frombuffer(body, [("count", "u1"), ("at", "<i4", 3)], offset=vertices.nbytes)
    assert len(faces) == counts["face"] and (faces["count"] == 3).all()
    corners, normals, colors = (np.stack([vertices[name] for name in names.split()], axis=1)[faces["at"]]
                                for names in ("x y z", "nx ny nz", "red green blue"))
    return Mesh(corners, normals, colors / 255)


def read_obj(file: Path) -> Mesh:
    lists: dict[str, list] = {"v": [], "vn": [], "f": [], "color": []}
    materials, color = {}, [0.8] * 3
    for key, *values in map(str.split, file.read_text().splitlines()):
        if key == "mtllib":
            for block in file.with_name(*values).read_text().split("newmtl ")[1:]:
                materials[block.split()[0]] = list(map(float, block.split("Kd")[1].split()[:3]))
        elif key == "usemtl":
            color = materials[values[0]]
        elif key == "f":
            lists["f"].append([list(map(int, value.split("//"))) for value in values])
            lists["color"].append([color] * 3)
        elif key in lists:
            lists[key].append(values)
    faces = np.array(lists["f"]) - 1
    vertices = np.array(lists["v"], np.float32)[faces[..., 0]]
    colors = vertices[..., 3:] if vertices.shape[2] > 3 else srgb(lists["color"])
    return Mesh(vertices[..., :3], np.array(lists["vn"], float)[faces[..., 1]], colors)


def read_3mf(file: Path) -> Mesh:
    with zipfile.ZipFile(io.BytesIO(file.read_bytes())) as archive:
        ElementTree.fromstring(archive.read("[Content_Types].xml"))
        target = ElementTree.fromstring(archive.read("_rels/.rels"))[0].attrib["Target"]
        model = ElementTree.fromstring(archive.read(target.lstrip("/")))
    names = [each.get("displaycolor") or each.attrib["color"]
             for each in model.findall(".//{*}base") + model.findall(".//{*}color")]
    palette = np.array([list(bytes.fromhex(name[1:])) for name in names]) / 255
    vertices = np.array([[each.get(axis) for axis in "xyz"] for each in model.findall(".//{*}vertex")], np.float32)
    faces = np.array([[each.get(key, 0) for key in ("v1", "v2", "v3", "p1")]
                      for each in model.findall(".//{*}triangle")], int)
    return Mesh(vertices[faces[:, :3]], None, palette[faces[:, [3] * 3]])


def read_glb(file: Path) -> Mesh:
    data = file.read_bytes()
    magic, version, size, text_size, kind = struct.unpack_from("<4sIII4s", data)
    assert (magic, version, size, kind, text_size % 4) == (b"glTF", 2, len(data), b"JSON", 0)
    index = json.loads(data[20:20 + text_size])
    binary = data[28 + text_size:]

    def values(number: int) -> Array:
        accessor = index["accessors"][number]
        width = {"SCALAR": 1, "VEC3": 3, "VEC4": 4}[accessor["type"]]
        found = np.frombuffer(binary, {5123: "<u2", 5125: "<u4", 5126: "<f4"}[accessor["componentType"]],
                              accessor["count"] * width, index["bufferViews"][accessor["bufferView"]]["byteOffset"])
        if "min" in accessor:
            assert found.reshape(-1, 3).min(axis=0).tolist() == accessor["min"]
        return found.reshape(-1, width) / 65535 if accessor.get("normalized") else found.reshape(-1, width)

    parts = []
    for primitive in index["meshes"][0]["primitives"]:
        faces = values(primitive["indices"]).reshape(-1, 3)
        at = {name: values(number)[faces] for name, number in primitive["attributes"].items()}
        color = index["materials"][primitive["material"]]["pbrMetallicRoughness"]["baseColorFactor"]
        colors = at.get("COLOR_0", np.ones((*faces.shape, 4))) * color
        parts.append((at["POSITION"], at["NORMAL"], srgb(colors[..., :3])))
    return Mesh(*map(np.concatenate, zip(*parts)))


READERS = {"stl": read_stl, "obj": read_obj, "ply": read_ply, "3mf": read_3mf, "glb": read_glb}


def read_mesh(file: Path) -> Mesh:
    return READERS[file.suffix[1:].lower()](file)

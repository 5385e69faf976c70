"""One solid, written in each of the ways that tools save meshes.

It is an L-shaped plate: [0, 2] x [0, 2] without the square from (1, 1) to (2, 2), and from z = 0 to z = 1.
"""
import base64
import json
import struct

OUTLINE = [(2, 1), (1, 1), (1, 2), (0, 2), (0, 0), (2, 0)]  # a fan from its first corner would cover the notch
VERTICES = [(x, y, z) for z in (0, 1) for x, y in OUTLINE]
SIDES = [[i, (i + 1) % 6, (i + 1) % 6 + 6, i + 6] for i in range(6)]
POLYGONS = [[0, 5, 4, 3, 2, 1], [6, 7, 8, 9, 10, 11], *SIDES]
TRIANGLES = [[face[0], face[i - 1], face[i]] for face in [[1, 0, 5, 4, 3, 2], [7, 8, 9, 10, 11, 6], *SIDES]
             for i in range(2, len(face))]


def words(numbers) -> str:
    return " ".join(map(str, numbers))


def text_stl(scale: float = 1) -> str:
    facets = "".join(" facet normal 0 0 0\n  outer loop\n"
                     + "".join(f"   vertex {words(f'{scale * c:e}' for c in VERTICES[i])}\n" for i in face)
                     + "  endloop\n endfacet\n" for face in TRIANGLES)
    return f"solid an L\n{facets}endsolid an L\n"


def binary_stl(header: bytes = b"") -> bytes:
    facets = [struct.pack("<12fH", 0, 0, 0, *(c for i in face for c in VERTICES[i]), 0) for face in TRIANGLES]
    return header.ljust(80) + struct.pack("<I", len(facets)) + b"".join(facets)


def obj(corner=lambda index: index + 1) -> str:
    vertices = "".join(f"v {words(vertex)}\n" for vertex in VERTICES)
    faces = "".join(f"f {words(map(corner, face))}\n" for face in POLYGONS)
    return f"# an L\nmtllib absent.mtl\no L\n{vertices}vt 0 0\nvn 0 0 1\nusemtl none\ns off\n{faces}"


def ply(form: str = "ascii") -> bytes:
    header = (f"ply\nformat {form} 1.0\ncomment an L\nelement vertex {len(VERTICES)}\nproperty float x\n"
              "property uchar red\nproperty double y\nproperty short z\n"
              f"element face {len(POLYGONS)}\nproperty list uchar int vertex_indices\nproperty list int float uv\n"
              "end_header\n").encode()
    rows = [("fBdh", [x, 10, y, z]) for x, y, z in VERTICES]
    rows += [(f"B{len(face)}iif", [len(face), *face, 1, 0]) for face in POLYGONS]
    if form == "ascii":
        return header + "".join(f"{words(values)}\n" for _, values in rows).encode()
    order = ">" if "big" in form else "<"
    return header + b"".join(struct.pack(order + layout, *values) for layout, values in rows)


def gltf_buffer() -> bytes:
    """Its vertices are padded, and are placed so that the nodes of gltf() bring them back."""
    stored = [((y - 1) / 2, (3 - x) / -4, z - 5) for x, y, z in VERTICES]
    return (b"".join(struct.pack("<4f", *vertex, 9) for vertex in stored)
            + b"".join(struct.pack("<3H", *face) for face in TRIANGLES))


def gltf(uri: str | None = None) -> dict:
    size, start = len(gltf_buffer()), 16 * len(VERTICES)
    return {
        "asset": {"version": "2.0"},
        "scene": 1,
        "scenes": [{"nodes": [2]}, {"nodes": [0]}],
        "nodes": [{"matrix": [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 3, 1, 0, 1], "children": [1]},
                  {"translation": [0, 0, 5], "rotation": [0, 0, 0.5 ** 0.5, 0.5 ** 0.5], "scale": [2, -4, 1],
                   "mesh": 0},
                  {"mesh": 0}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "indices": 1},
                                   {"attributes": {"POSITION": 0}, "mode": 1}]}],
        "accessors": [{"bufferView": 0, "componentType": 5126, "count": len(VERTICES), "type": "VEC3"},
                      {"bufferView": 1, "componentType": 5123, "count": 3 * len(TRIANGLES), "type": "SCALAR"}],
        "bufferViews": [{"buffer": 0, "byteLength": start, "byteStride": 16},
                        {"buffer": 0, "byteOffset": start, "byteLength": size - start}],
        "buffers": [{"byteLength": size, **({"uri": uri} if uri else {})}],
    }


def glb() -> bytes:
    text = json.dumps(gltf()).encode()
    chunks = [(b"JSON", text + b" " * (-len(text) % 4)), (b"BIN\0", gltf_buffer())]
    body = b"".join(struct.pack("<I", len(data)) + kind + data for kind, data in chunks)
    return b"glTF" + struct.pack("<II", 2, 12 + len(body)) + body


def every_form() -> dict[str, bytes]:
    embedded = "data:application/octet-stream;base64," + base64.b64encode(gltf_buffer()).decode()
    return {
        "text.stl": text_stl().encode(),
        "windows.STL": b"\xef\xbb\xbf" + text_stl().upper().replace("\n", "\r\n").encode(),
        "binary.stl": binary_stl(),
        "solid.stl": binary_stl(b"solid but binary"),
        "padded.stl": binary_stl(b"solid but binary") + b"\n",
        "plain.obj": obj().encode(),
        "negative.obj": obj(lambda index: f"{index - len(VERTICES)}/-1/1").replace("\n", "\r\n").encode(),
        "continued.obj": obj(lambda index: f"\\\n{index + 1}//1").encode(),
        "wide.obj": obj().encode("utf-16"),
        "text.ply": ply(),
        "windows.ply": ply().replace(b"\n", b"\r\n"),
        "little.ply": ply("binary_little_endian"),
        "big.ply": ply("binary_big_endian"),
        "embedded.gltf": json.dumps(gltf(embedded)).encode(),
        "binary.glb": glb(),
    }

"""The `mesh` shape: its files, its errors, and its pictures."""
import json
import struct

import numpy as np

import mesh_files
from program import ProgramTest

# Points, and their distances from the L.
KNOWN = {"1.3,1.4,0.5": 0.3, "1.2,1.3,1.1": 0.05 ** 0.5, "0.5,0.6,0.25": -0.25, "0.9,0.9,0.5": -0.02 ** 0.5,
         "5,-4,0.5": 5}

CUBE = "".join(f"v {x} {y} {z}\n" for x in (-0.5, 0.5) for y in (-0.5, 0.5) for z in (-0.5, 0.5)) + (
    "f 1 2 4 3\nf 5 7 8 6\nf 1 5 6 2\nf 3 4 8 7\nf 1 3 7 5\nf 2 6 8 4\n")


class MeshTest(ProgramTest):
    def expect_the_plate(self, name):
        for point, distance in KNOWN.items():
            self.assertAlmostEqual(self.json("probe", name, "--point", point)["distance"], distance, places=5)

    def test_every_form_of_file_gives_the_same_solid(self):
        for name, contents in mesh_files.every_form().items():
            with self.subTest(name):
                self.expect_the_plate(self.write(name, contents))

    def test_a_gltf_reads_the_file_beside_it(self):
        self.write("models/l.gltf", mesh_files.gltf("an%20l.bin"))
        self.refused("check", "models/l.gltf", saying=r"l\.gltf: .*buffers\.0\.uri: cannot read 'models/an l\.bin'")
        self.write("models/an l.bin", mesh_files.gltf_buffer())
        self.expect_the_plate("models/l.gltf")

    def test_fit_centres_and_scales(self):
        scene = {"objects": [{"type": "mesh", "file": self.write("l.obj", mesh_files.obj()), "fit": 8}]}
        self.assertAlmostEqual(self.probe(scene, "--point=-5,0,0")["distance"], 1, places=5)
        self.assertAlmostEqual(self.probe(scene, "--point=-2,-2,5")["distance"], 3, places=5)

    def test_a_broken_file_is_named_with_the_place_and_the_cause(self):
        stl, gltf = mesh_files.binary_stl(b"solid"), mesh_files.gltf()
        cases = {
            "empty.stl": (b"", "the file is empty"),
            "short.stl": (stl[:200], "byte 200: the file is cut short, after 2 of its 20 triangles"),
            "nan.stl": (stl[:146] + struct.pack("<f", np.nan) + stl[150:], "triangle 2, at byte 134: .* not a finite"),
            "comma.stl": (mesh_files.text_stl().replace(".", ","), "line 4: expected a number, found '1,0.*comma"),
            "open.stl": (mesh_files.text_stl().split("endsolid")[0], "line 141: the file is cut short"),
            "index.obj": (CUBE + "f 1 2 9\nf 1 2 3\n", "line 15: there is no vertex 9: the file has 8"),
            "zero.obj": (CUBE + "f 0 1 2\n", "line 15: there is no vertex 0"),
            "points.obj": ("v 0 0 0\n", "it has points, but no faces"),
            "line.obj": ("v 0 0 0\nv 1 0 0\nv 2 0 0\nf 1 2 3\n", "none of its triangles has any area"),
            "short.ply": (mesh_files.ply("binary_big_endian")[:-9], r"byte \d+, in 'face' 8 of 8: the file is cut"),
            "type.ply": (mesh_files.ply().replace(b"double", b"real"), "line 7: expected the type of a property"),
            "short.glb": (mesh_files.glb()[:-4], r"byte \d+: the file is cut short"),
            "syntax.gltf": ('{"asset":\n [}', "line 2, column 3"),
            "cycle.gltf": ({**gltf, "nodes": [{"children": [0]}]}, r"nodes\.0: .* its own ancestor"),
            "draco.gltf": ({**gltf, "extensionsRequired": ["KHR_draco_mesh_compression"]}, "without compression"),
            "picture.png": (b"\x89PNG\r\n\x1a\n\0\0", "it is not STL, OBJ, PLY, glTF or GLB"),
        }
        for name, (contents, cause) in cases.items():
            with self.subTest(name):
                self.write("scene.yaml", f"objects:\n  - {{type: mesh, file: {self.write(name, contents)}}}\n")
                self.refused("check", "scene.yaml", saying=rf"^scene\.yaml:2:24: objects\.0\.file: {name}: .*{cause}")
        self.refused("render", "short.stl", saying=r"^short\.stl: cannot be read as STL: byte 200")
        self.refused("render", "absent.stl", saying=r"^cannot read 'absent\.stl'")

    def test_a_bare_file_looks_the_same_at_any_scale(self):
        pictures = []
        for scale in (1, 1e-6, 1e6):
            self.write("l.stl", mesh_files.text_stl(scale))
            self.assertEqual(self.isomarch("render", "l.stl", "--size", "96x64", "--quiet").stderr, "")
            pictures.append(self.picture("l.png"))
        is_solid = pictures[0][..., 0] > pictures[0][..., 2]
        self.assertGreater(is_solid.mean(), 0.08)
        self.assertFalse(is_solid[[0, -1]].any() or is_solid[:, [0, -1]].any())
        for picture in pictures[1:]:
            self.assertLess(np.abs(picture - pictures[0]).mean(), 0.1)
        self.isomarch("turntable", "l.stl", "--size", "16x16", "--count", "2", "-o", "turn/#.png")
        self.assertEqual(len(self.contents("turn")), 2)

    def test_it_blends_cuts_shells_and_refracts_as_a_box_does(self):
        def picture(cube):
            ball = {"type": "sphere", "radius": 0.45, "translate": [0.4, 0.5, 0.4]}
            objects = [
                {"type": "plane", "translate": [0, -0.6, 0], "material": {"color": {"type": "checker"}}},
                {"type": "union", "smooth": 0.3, "children": [cube, ball], "translate": [-1.6, 0, 0]},
                {"type": "subtract", "children": [{"type": "shell", "thickness": 0.1, "child": cube}, ball]},
                {**cube, "translate": [1.6, 0, 0], "rotate": [0, 30, 0],
                 "material": {"transmission": 1, "roughness": 0}},
            ]
            return self.render({"image": {"width": 160, "height": 80, "samples": 1}, "objects": objects,
                                "camera": {"position": [1, 2, 4], "target": 0}})
        error = np.abs(picture({"type": "mesh", "file": self.write("cube.obj", CUBE)}) - picture({"type": "box"}))
        self.assertLess(error.mean(), 0.001)
        self.assertLess((error > 0.03).mean(), 0.001)

    def test_a_flush_cutter_leaves_the_shadows_that_an_extrusion_does(self):
        def picture(*cutters):
            slab = {"type": "box", "size": [4, 1, 4]}
            return self.render({"image": {"width": 160, "height": 90, "samples": 1},
                                "camera": {"position": [0.3, 2.3, 1.5], "target": 0},
                                "objects": [{"type": "subtract", "children": [slab, *cutters]}]})
        # The L leaves a corner of the slab standing within its box.
        ell = {"type": "mesh", "file": self.write("l.obj", mesh_files.obj()), "rotate": [-90, 0, 0]}
        outline = {"type": "polygon", "points": [[x - 1, y - 1] for x, y in mesh_files.OUTLINE]}
        expected = picture({"type": "extrude", "profile": outline})
        for placement in ({"translate": [-1, -0.5, 1]}, {"fit": 4, "scale": 0.5}, {"fit": 2, "scale": [1, 1, 1.01]}):
            with self.subTest(placement):
                self.assertLess((np.abs(picture({**ell, **placement}) - expected) > 0.03).mean(), 0.001)

    def test_resume_sees_a_change_to_a_file_beside_the_mesh(self):
        def kept():
            return self.stats("render", "l.gltf", "--size", "16x16", "--resume")["frames_kept"]
        self.write("l.gltf", json.dumps(mesh_files.gltf("l.bin")))
        self.write("l.bin", mesh_files.gltf_buffer())
        self.assertEqual([kept(), kept()], [0, 1])
        self.write("l.bin", struct.pack("<f", 3) + mesh_files.gltf_buffer()[4:])
        self.assertEqual(kept(), 0)

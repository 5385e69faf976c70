"""`isomarch mesh`."""
import math
import re
import resource
import shutil
import signal
import subprocess
import unittest

import numpy as np

from mesh_readers import READERS, read_mesh
from program import BALL, PATIENCE_SECONDS, ROOT, ProgramTest

ORANGE, BLUE = np.array([255, 128, 0]) / 255, np.array([0, 64, 255]) / 255

# An orange cube with a side of 2, and beside it a blue ball with a radius of 1.
PAIR = {"objects": [
    {"type": "box", "name": "cube", "size": 2, "translate": [-1.5, 0, 0], "material": {"color": "#ff8000"}},
    {"type": "sphere", "name": "ball", "translate": [1.5, 3, 0], "material": {"color": "#0040ff"}},
]}
BALL_VOLUME = 4 * math.pi / 3


class MeshTest(ProgramTest):
    def mesh(self, scene, *arguments, name="mesh.stl"):
        """The mesh of a scene or of a file, which must be closed."""
        file = self.write("meshed.yaml", scene) if isinstance(scene, dict) else scene
        resolution = () if "--cell" in arguments else ("--resolution", 48)
        self.messages = self.isomarch("mesh", file, "-o", name, *resolution, *arguments).stderr
        mesh = read_mesh(self.folder / name)
        self.assertTrue(mesh.is_closed())
        return mesh


class Formats(MeshTest):
    def test_all_hold_the_same_triangles_with_their_normals_and_colours(self):
        reference = self.mesh(PAIR)
        self.assertAlmostEqual(reference.volume(), 8 + BALL_VOLUME, delta=0.02)
        for extension in READERS:
            with self.subTest(extension):
                mesh = self.mesh(PAIR, name=f"a pair.{extension.upper()}")
                np.testing.assert_array_equal(*(np.unique(each.corners, axis=0) for each in (mesh, reference)))
                on_cube = mesh.corners[:, 0, 0] < 0
                if mesh.colors is not None:
                    self.assertLess(np.abs(mesh.colors - np.where(on_cube[:, None, None], ORANGE, BLUE)).max(), 0.003)
                if mesh.normals is not None:
                    faces = mesh.area_vectors() / np.linalg.norm(mesh.area_vectors(), axis=1, keepdims=True)
                    self.assertLess(np.abs(mesh.normals - faces[:, None])[on_cube].max(), 0.001)
                    error = np.abs(mesh.normals - (mesh.corners - [1.5, 3, 0]))[~on_cube]
                    self.assertLess(error.mean(), 0.05 if extension == "stl" else 0.01)

    def test_textures_are_kept_where_triangles_are_merged(self):
        checker = {"type": "checker", "size": 1, "colors": ["#ff8000", "#0040ff"]}
        slab = {"objects": [{"type": "box", "size": [2, 0.5, 2], "material": {"color": checker}}]}
        unmerged = len(self.mesh(slab).corners)
        for extension in ("obj", "ply", "3mf", "glb"):
            with self.subTest(extension):
                mesh = self.mesh(slab, "--tolerance", 0.01, name=f"slab.{extension}")
                self.assertLess(len(mesh.corners), unmerged / 3)
                upward = mesh.area_vectors()[:, 1].clip(0)
                x, _, z = mesh.corners.mean(axis=1).T
                means = [np.average(mesh.colors.mean(axis=1), axis=0, weights=upward * side)
                         for side in (x * z > 0, x * z < 0)]
                np.testing.assert_allclose(sorted(means, key=lambda color: color[0]), [BLUE, ORANGE], atol=0.1)

    def test_files_do_not_depend_on_the_threads(self):
        for extension in READERS:
            for threads in (1, 3):
                self.isomarch("mesh", self.write("pair.yaml", PAIR), "--resolution", 160, "--threads", threads,
                              "-o", f"{threads}/pair.{extension}")
        self.assertEqual(self.contents("1"), self.contents("3"))

    @unittest.skipUnless(shutil.which("admesh"), "admesh is not installed")
    def test_admesh_finds_nothing_to_repair(self):
        bulb = self.write("bulb.yaml", {"objects": [{"type": "mandelbulb"}]})
        for scene in (ROOT / "scenes/machined-part.yaml", ROOT / "scenes/docs/meshes/bracket.yaml", bulb):
            for tolerance in (0, 0.005):
                self.isomarch("mesh", scene, "-o", "part.stl", "--resolution", 80, "--tolerance", tolerance)
                report = subprocess.check_output(["admesh", self.folder / "part.stl"], text=True)
                counts = re.findall(r"(?:disconnected facets|Degenerate facets|fixed|removed|added|reversed|"
                                    r"Backwards edges) *: *(\d+)", report)
                self.assertEqual(counts, ["0"] * 8, report)

    @unittest.skipUnless(shutil.which("blender"), "Blender is not installed")
    def test_blender_opens_the_glb(self):
        triangles = len(self.mesh(PAIR, name="pair.glb").corners)
        # Debian 12's importer asks numpy for an alias that it no longer has.
        script = ("import bpy, numpy; numpy.bool = bool; bpy.ops.import_scene.gltf(filepath='pair.glb'); "
                  "mesh = bpy.context.selected_objects[0].data; "
                  "print('found', len(mesh.polygons), len(mesh.materials), mesh.validate())")
        printed = subprocess.check_output(["blender", "--background", "--factory-startup", "--python-expr", script],
                                          cwd=self.folder, text=True, timeout=PATIENCE_SECONDS)
        self.assertIn(f"found {triangles} 2 False", printed)


class Options(MeshTest):
    def test_summary_and_statistics(self):
        result = self.isomarch("mesh", self.write("pair.yaml", PAIR), "--object", "cube", "--tolerance", 0.01,
                               "--cell", 0.1)
        self.assertRegex(result.stderr, r"^pair.stl: 12 triangles, volume 8, area 24, size 2 x 2 x 2, cell 0.1, in ")
        stats = self.stats("mesh", "pair.yaml", "--resolution", 50, "--quiet")
        mesh = read_mesh(self.folder / "pair.stl")
        self.assertEqual(stats["triangles"], len(mesh.corners))
        self.assertAlmostEqual(stats["volume"], mesh.volume(), places=5)
        self.assertAlmostEqual(stats["area"], 24 + 4 * math.pi, delta=0.05)
        self.assertAlmostEqual(stats["cell"], 0.1)

    def test_z_may_be_up(self):
        x, y, z = self.mesh(PAIR).corners.T
        np.testing.assert_array_equal(self.mesh(PAIR, "--up", "z").corners.T, [x, -z, y])

    def test_time_and_overrides(self):
        growing = {"objects": [{"type": "box", "size": {"keys": [[0, 1], [2, 3]]}}]}
        self.assertAlmostEqual(self.mesh(growing, "--time", 2).volume(), 27, places=3)
        self.assertAlmostEqual(self.mesh(growing, "--set", "objects.0.size=2").volume(), 8, places=3)

    def test_a_sweep_makes_a_file_for_each_value(self):
        self.write("block.yaml", {"params": {"width": 1, "depth": 1},
                                  "objects": [{"type": "box", "size": ["=width", 1, "=depth"]}]})
        self.isomarch("mesh", "block.yaml", "--resolution", 16, "--param", "depth=2", "--sweep", "width=1,3")
        for width in (1, 3):
            self.assertAlmostEqual(read_mesh(self.folder / f"block_{width}.stl").volume(), 2 * width, places=3)
        self.refused("mesh", "block.yaml", "--sweep", "width=1,3", "-o", "one.stl", saying="both be written")

    def test_endless_objects_need_bounds(self):
        scene = {"objects": [{"type": "plane", "name": "floor"}, {"type": "sphere"},
                             {"type": "box", "translate": [9, 0, 0], "visible": {"camera": False}}]}
        self.assertAlmostEqual(self.mesh(scene).volume(), BALL_VOLUME, delta=0.01)
        self.assertRegex(self.messages, "objects.2 is hidden.*\n.*'floor' is endless")
        cut = self.mesh(scene, "--bounds", "-2,-1,-2,2,2,2")
        self.assertAlmostEqual(cut.volume(), 16 + BALL_VOLUME / 2, delta=0.01)
        self.assertNotIn("endless", self.messages)

    def test_a_lone_endless_solid_is_not_said_to_be_left_out(self):
        shader = self.write("floor.glsl", "float map(vec3 p) { return p.y; }")
        self.refused("mesh", shader, saying=r"\Aisomarch: floor.glsl: the solid is endless")

    def test_thin_walls_get_a_warning(self):
        shell = {"objects": [{"type": "shell", "thickness": 0.05, "child": {"type": "sphere"}}]}
        self.mesh(shell, "--cell", 0.06, "--quiet")
        self.assertRegex(self.messages, "^isomarch: warning: .*thinner than a cell")
        self.assertEqual(self.mesh(shell, "--cell", 0.04, "--quiet").euler_characteristic(), 4)
        self.assertEqual(self.messages, "")


class ReadBack(MeshTest):
    SOURCE = {"type": "subtract", "rotate": [20, 30, 0], "children": [
        {"type": "union", "smooth": 0.3, "children": [{"type": "box", "size": [2, 1, 1.5]},
                                                      {"type": "sphere", "radius": 0.6, "translate": [0.5, 0.6, 0]}]},
        {"type": "cylinder", "radius": 0.22, "height": 1, "translate": [-0.68, 0, 0]}]}
    VIEW = {"image": {"width": 120, "height": 90, "samples": 4}, "background": 0,
            "camera": {"position": [0, 2.5, 4], "target": [0, 0, 0]},
            "lights": [{"type": "sun", "direction": [1, 2, 1.5]}, {"type": "ambient", "intensity": 0.2}]}

    def test_a_mesh_renders_like_its_source(self):
        source = self.render({**self.VIEW, "objects": [self.SOURCE]})
        self.assertGreater(source.mean(), 0.1)
        for extension in ("stl", "obj", "ply", "glb"):
            with self.subTest(extension):
                name = f"part.{extension}"
                self.mesh({"objects": [self.SOURCE]}, "--cell", 0.025, "--tolerance", 0.0005, name=name)
                error = np.abs(self.render({**self.VIEW, "objects": [{"type": "mesh", "file": name}]}) - source)
                self.assertLess(error.mean(), 0.002)
                self.assertLess((error > 0.1).mean(), 0.002)

    def test_a_mesh_shape_is_meshed_again(self):
        first = self.mesh({"objects": [self.SOURCE]}, name="first.stl")
        second = self.mesh("first.stl", "--cell", 0.03)
        self.assertAlmostEqual(second.volume() / first.volume(), 1, delta=0.001)
        self.assertEqual(second.euler_characteristic(), 0)
        self.refused("mesh", "first.stl", saying="a file that the scene reads")


class Shaders(MeshTest):
    def shader(self, expression, *arguments):
        return self.mesh(self.write("shape.glsl", f"float map(vec3 p) {{ return {expression}; }}"), *arguments)

    def test_functions_that_are_no_true_distances(self):
        for expression in ("length(p) - 1.", "30. * (length(p) - 1.)", "dot(p, p) - 1.", "0.02 * (length(p) - 1.)",
                           "min(length(p) - 1., 0.2)", "(length(p) - 1.) * (1. + 200. * max(p.x - 0.8, 0.))"):
            with self.subTest(expression):
                mesh = self.shader(expression)
                self.assertAlmostEqual(mesh.volume(), BALL_VOLUME, delta=0.01)
                self.assertEqual(mesh.euler_characteristic(), 2)

    def test_a_wrong_lipschitz_bound_loses_nothing(self):
        code = "float map(vec3 p) { p.x = abs(p.x) - 2.; return 50. * (length(p) - 0.5); }"
        mesh = self.mesh({"objects": [{"type": "glsl", "code": code, "lipschitz": 1, "bounds": 6}]}, "--cell", 0.04)
        self.assertAlmostEqual(mesh.volume(), BALL_VOLUME / 4, delta=0.002)

    def test_a_flush_cut_is_open(self):
        mesh = self.shader("max(max(length(p.xz) - 1., abs(p.y) - 0.5), -max(length(p.xz) - 0.5, abs(p.y) - 0.5))")
        self.assertEqual(mesh.euler_characteristic(), 0)
        self.assertAlmostEqual(mesh.volume(), 0.75 * math.pi, delta=0.003)

    def test_a_function_that_is_never_negative_gets_a_wall_of_one_cell(self):
        self.assertAlmostEqual(self.shader("abs(length(p) - 1.)", "--cell", 0.05).volume(), 0.2 * math.pi, delta=0.01)

    def test_a_part_that_is_zero_inside_is_kept_beside_one_that_is_negative(self):
        box = "length(max(abs(p) - 0.5, 0.))"
        beside = self.shader(f"min({box}, length(p - vec3(2, 0, 0)) - 1.)", "--cell", 0.025)
        self.assertAlmostEqual(beside.volume(), 1 + BALL_VOLUME, delta=0.04)
        on_floor = self.shader(f"min({box}, p.y + 0.5)", "--bounds", "-1,-1,-1,1,1,1")
        self.assertAlmostEqual(on_floor.volume(), 3, delta=0.04)
        self.assertEqual(on_floor.euler_characteristic(), 2)


class Failures(MeshTest):
    def test_bad_solids_and_options_leave_no_file(self):
        ball = {"type": "sphere"}
        for objects, arguments, saying in [
            ([], (), "empty"),
            ([{"type": "subtract", "children": [ball, ball]}], ("--resolution", 32), "empty"),
            ([{"type": "subtract", "children": [ball, {**ball, "radius": 2}]}], (), "empty"),
            ([{"type": "intersect", "children": [ball, {**ball, "translate": [3, 0, 0]}]}], (), "empty"),
            ([ball], ("--bounds", "2,2,2,3,3,3"), "empty within --bounds"),
            ([{"type": "plane"}], (), "endless; give --bounds"),
            ([{"type": "gyroid"}], (), "endless; give --bounds"),
            ([{"type": "glsl", "code": "float map(vec3 p) { return length(p.xz) - 1.; }"}], (), "endless"),
            ([ball], ("--cell", 50), "thinner than a cell"),
            ([ball], ("--resolution", 4097), "--resolution 4097: .* to 4096"),
            ([ball], ("--cell", "1e-4"), "20000 cells .* limit is 4096"),
            ([{**ball, "translate": [1e6, 0, 0]}], (), "32-bit floats"),
            ([ball], ("--cell", 0), "--cell 0"),
            ([ball], ("--cell", 1, "--resolution", 9), "cannot be used together"),
            ([ball], ("--tolerance", -1), "--tolerance -1"),
            ([ball], ("--bounds", "0,0,0,1,1"), "expected 6 numbers"),
            ([ball], ("--bounds", "0,0,0,1,-1,1"), "must be less"),
            ([ball], ("--up", "x"), "expected y or z"),
            ([{**ball, "name": "ball"}], ("--object", "bal"), "did you mean 'ball'"),
            ([ball], ("-o", "ball.fbx"), r"ball.fbx: .*\.3mf"),
            ([ball], ("--stats", "bad.stl"), "the mesh's own name"),
            ([ball], ("--stats", "bad.yaml"), "a file that the scene reads"),
        ]:
            with self.subTest(objects=objects, arguments=arguments):
                self.refused("mesh", self.write("bad.yaml", {"objects": objects}), *arguments, saying=saying)
                self.assertEqual(self.files(), ["bad.yaml"])

    def test_a_failed_write_keeps_the_old_file(self):
        self.write("ball.yaml", BALL)
        for extension in READERS:
            name = self.write(f"{extension}/ball.{extension}", "old")
            self.refused("mesh", "ball.yaml", "--resolution", 48, "-o", name, status=3, saying=name,
                         preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (20000, 20000)))
            self.assertEqual((self.files(extension), self.read(name)), ([f"ball.{extension}"], b"old"))

    def test_an_interrupt_leaves_no_file(self):
        scene = self.write("bulb.yaml", {"objects": [{"type": "plane"}, {"type": "mandelbulb"}]})
        process = self.start("mesh", scene, "--resolution", 1500, "--threads", 1)
        self.assertIn("endless", process.stderr.readline())
        process.send_signal(signal.SIGINT)
        self.assertEqual(process.wait(PATIENCE_SECONDS), 128 + signal.SIGINT)
        self.assertEqual(self.files(), ["bulb.yaml"])

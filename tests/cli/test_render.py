"""`render` for one picture: its options, its messages and its failures."""
import json
import os
import pty
import resource
import signal

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal
from program import BALL, ENDLESS, STILL_LIFE, ProgramTest


class Options(ProgramTest):
    def test_default_output_and_summary(self):
        result = self.isomarch("render", self.write("in/my.ball.yaml", BALL))
        self.assertEqual(self.files(), ["in", "my.ball.png"])
        self.assertEqual(result.stdout, "")
        self.assertRegex(result.stderr, r"my.ball.png: 33x25 in .* s")
        assert_array_equal(self.picture("my.ball.png")[12, 16], [188, 137, 255])
        self.assertEqual(self.isomarch("render", "in/my.ball.yaml", "--quiet").stderr, "")

    def test_the_extension_picks_the_format_and_folders_are_made(self):
        self.write("ball.yaml", BALL)
        marks = {"PNG": b"\x89PNG", "jpg": b"\xff\xd8", "jpeg": b"\xff\xd8", "hdr": b"#?", "pfm": b"PF", "exr": b"v/1"}
        for extension, mark in marks.items():
            self.isomarch("render", "ball.yaml", "-o", f"a/b/out.{extension}")
            self.assertTrue(self.read(f"a/b/out.{extension}").startswith(mark), extension)

    def test_bmp_and_tga_hold_the_pixels_of_the_png(self):
        self.write("ball.yaml", BALL)
        for transparent, channels in ("false", 3), ("true", 4):
            # Tall enough for several bands, and cropped so that it is not symmetric.
            options = ("render", "ball.yaml", "--set", f"image.transparent={transparent}", "--size", "301x400",
                       "--region", "0,0,201,300")
            self.isomarch(*options, "-o", "a.png")
            self.assertEqual(self.picture("a.png").shape, (300, 201, channels))
            for name in "a.bmp", "a.tga":
                self.isomarch(*options, "-o", name)
                assert_array_equal(self.picture(name), self.picture("a.png"), name)

    def test_bmp_and_tga_take_layers_frames_and_resume(self):
        self.write("ball.yaml", BALL)
        for kind in "bmp", "tga":
            options = ("turntable", "ball.yaml", "--count", "2", "--aov", "depth", "-o", f"{kind}/#.{kind}", "--resume")
            self.isomarch(*options)
            assert_array_equal(self.picture(f"{kind}/1.{kind}")[12, 16], [188, 137, 255])
            self.assertEqual(self.picture(f"{kind}/1.depth.png").shape[:2], (25, 33))
            self.assertEqual(self.stats(*options)["frames_kept"], 2)

    def test_bits_and_layers(self):
        self.write("ball.yaml", BALL)
        self.isomarch("render", "ball.yaml", "-o", "png/a.png", "--bits=16", "--aov=Normal, depth", "--aov=albedo")
        self.assertEqual(self.files("png"), ["a.albedo.png", "a.depth.png", "a.normal.png", "a.png"])
        self.assertEqual(self.read("png/a.png")[24], 16)  # the bit depth in the header
        self.isomarch("render", "ball.yaml", "--aov", "depth", "-o", "exr/ball.exr")
        self.assertEqual(self.files("exr"), ["ball.exr"])
        self.assertIn(b"Z\0", self.read("exr/ball.exr")[:200])

    def test_size_samples_and_set(self):
        self.assertEqual(self.render(BALL, "--size", "1001x7").shape, (7, 1001, 3))
        self.assertEqual(self.render(BALL, "--size", "1x1").shape, (1, 1, 3))
        self.assertEqual(self.stats("render", "rendered.yaml", "--samples", "3")["rays"], 3 * 33 * 25)
        self.assertGreater(self.stats("render", "rendered.yaml", "--samples", "AUTO")["rays"], 33 * 25)
        picture = self.render(BALL, "--set", "background=[0.1, 0.2, 0.3]", "--set", "objects.0.material.color=1")
        assert_allclose([picture[0, 0], picture[12, 16]], [[0.1, 0.2, 0.3], [1, 1, 1]], rtol=1e-5)

    def test_threads_regions_and_pruning_change_no_pixel(self):
        whole = self.render(STILL_LIFE, "--threads", "1")
        for options in (["--threads", "2"], ["--threads", "7"], ["--no-prune"]):
            assert_array_equal(self.render(STILL_LIFE, *options), whole, str(options))
        assert_array_equal(self.render(STILL_LIFE, "--region", "37,21,70,50"), whole[21:71, 37:107])

    def test_a_picture_of_several_bands_has_no_seam(self):
        size = ("--size", "40000x130", "--set", "camera.projection=orthographic", "--set", "camera.height=2")
        whole = self.render(BALL, *size)
        assert_array_equal(self.render(BALL, *size, "--region", "19900,0,200,130"), whole[:, 19900:20100])
        assert_allclose(whole[:, :, 2].sum(), np.pi * 65**2, rtol=0.02)

    def test_stats(self):
        self.write("ball.yaml", BALL)
        for isa in self.instruction_sets():
            self.isomarch("render", "ball.yaml", "--isa", isa, "--threads", "3", "--stats", "new/stats.json")
            stats = json.loads(self.read("new/stats.json"))
            self.assertEqual((stats["isa"], stats["threads"], stats["rays"]), (isa, 3, 33 * 25))
            self.assertGreater(stats["steps"], 0)
            self.assertTrue(all(stats["seconds"][part] > 0 for part in ("load", "render", "write")))

    def test_seven_threads_really_run(self):
        process = self.start("render", self.write("scene.yaml", STILL_LIFE), *ENDLESS, "--threads", "7")
        # One more waits for signals.
        self.wait_until(lambda: len(os.listdir(f"/proc/{process.pid}/task")) >= 8)

    def test_warns_of_rays_out_of_steps(self):
        self.write("scene.yaml", STILL_LIFE)
        self.assertNotIn("warning", self.isomarch("render", "scene.yaml").stderr)
        result = self.isomarch("render", "scene.yaml", "--set", "march.max_steps=2")
        self.assertRegex(result.stderr, "warning: .*% of rays ran out of steps.*max_steps")

    def test_warns_where_precision_runs_out(self):
        def warnings(shape, **camera):
            self.write("scene.yaml", {"image": {"width": 64, "height": 36}, "objects": [shape], "camera": camera})
            return self.isomarch("render", "scene.yaml").stderr
        ball = {"type": "sphere"}
        shader = {"type": "glsl", "code": "float map(vec3 p) { return length(p) - 1.0; }", "bounds": 2}
        close = {"position": [0, 0, 1.00001], "target": [0, 0, 1]}
        self.assertRegex(warnings(shader, **close), "warning: .*precision ran out in 1 frame.*GLSL")
        far = {"position": [0, 0, 1e6], "target": 0, "projection": "orthographic", "height": 2}
        self.assertIn("precision ran out", warnings(ball, **far))
        self.assertNotIn("warning", warnings(ball, **close))
        self.assertNotIn("warning", warnings(shader, position=[0, 0, 1.01], target=[0, 0, 1]))
        self.assertNotIn("warning", warnings({"type": "plane"}, position=[0, 0.001, 0], target=[0, 0, -1000]))

    def test_a_terminal_gets_a_bar(self):
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        self.start("render", self.write("ball.yaml", BALL), *ENDLESS, stderr=terminal,
                   env={**os.environ, "TERM": "xterm"})
        os.close(terminal)
        self.assertRegex(os.read(screen, 1000).decode(), r"^\r.*\[[-#]{30}\] \d+%, .* left")


class Failures(ProgramTest):
    def setUp(self):
        super().setUp()
        self.write("scene.yaml", STILL_LIFE)
        self.write("scene.png", "earlier")

    def tearDown(self):
        self.assertEqual([name for name in self.files() if not name.endswith(".resume")], ["scene.png", "scene.yaml"])
        self.assertEqual(self.read("scene.png"), b"earlier")

    def test_bad_scenes(self):
        self.refused("render", "absent.yaml", "-o", "scene.png", saying="absent.yaml")
        self.refused("render", "scene.yaml", "--set", "camera.fvo=3", "-o", "new/a.png", saying="fvo.*fov")

    def test_unwritable_files_are_found_before_rendering(self):
        self.refused("render", "scene.yaml", *ENDLESS, "-o", "scene.yaml/a.png", saying="scene.yaml/a.png", status=3)
        self.refused("render", "scene.yaml", *ENDLESS, "--stats", "scene.yaml/a", saying="scene.yaml/a", status=3)

    def test_a_write_that_fails_midway(self):
        self.refused("render", "scene.yaml", saying="scene.png.*too large", status=3,
                     preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)))

    def test_standard_output_closed_or_full(self):
        reader, writer = os.pipe()
        os.close(reader)
        with open(writer, "w") as closed_pipe, open("/dev/full", "w") as full:
            for options in ({"stdout": closed_pipe}, {"stdout": full}, {"preexec_fn": lambda: os.close(1)}):
                self.refused("info", saying="standard output", status=3, **options)

    def test_signals(self):
        for number in (signal.SIGINT, signal.SIGTERM):
            process = self.start("render", "scene.yaml", *ENDLESS)
            self.wait_until(lambda: len(os.listdir(f"/proc/{process.pid}/task")) > 1)
            process.send_signal(number)
            self.assertEqual(process.wait(), 128 + number)

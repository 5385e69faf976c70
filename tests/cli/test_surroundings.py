"""Standard input, locales, odd paths, full disks and little memory."""
import json
import os
import resource
import subprocess
import unittest

from program import AWKWARD_NAMES, BALL, ENDLESS, FILM, STILL_LIFE, ProgramTest

SANITIZED = "ASAN_OPTIONS" in os.environ


def with_memory(megabytes):
    return {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20, megabytes << 20))}


class Surroundings(ProgramTest):
    def setUp(self):
        super().setUp()
        self.isomarch("render", self.write("ball.yaml", BALL))

    def test_a_scene_on_standard_input(self):
        text = json.dumps(BALL)
        self.isomarch("render", "-", input=text)
        self.isomarch("render", "/dev/stdin", "-o", "piped.png", input=text)
        self.assertEqual({self.read("stdin.png"), self.read("piped.png")}, {self.read("ball.png")})
        self.assertEqual(self.json("probe", "-", "--point", "0,3,0", input=text)["distance"], 2)
        self.refused("check", "-", input="objects: [{type: bal}]", saying=":1:18: ")
        self.refused("render", "-", "--watch", input=text, saying="not standard input")
        for background, kept in ((0, 0), (0, 6), (1, 0)):
            stats = self.stats("render", "-", "--resume", input=json.dumps({**FILM, "background": background}))
            self.assertEqual(stats["frames_kept"], kept)

    def test_a_signal_ends_the_wait_for_standard_input(self):
        process = self.start("check", "-", stdin=subprocess.PIPE)
        self.wait_until(lambda: len(os.listdir(f"/proc/{process.pid}/task")) > 1)
        process.terminate()
        self.assertEqual(process.wait(), 143)

    def test_any_locale(self):
        subprocess.run(["localedef", "--inputfile=de_DE", "--charmap=ISO-8859-1", self.folder / "de_DE"], check=True)
        command = ("probe", "ball.yaml", "--point", "0,2.5,0", "--set", "objects.0.radius=0.25")
        for locale in ("de_DE", "C", "no_SUCH.locale"):
            environment = {**os.environ, "LOCPATH": str(self.folder), "LC_ALL": locale}
            self.assertEqual(self.json(*command, env=environment)["distance"], 2.25)
            self.isomarch("render", "ball.yaml", "-o", "größe.png", env=environment)
            self.assertEqual(self.read("größe.png"), self.read("ball.png"))

    def test_odd_paths(self):
        for name in [*AWKWARD_NAMES, os.fsdecode(b"caf\xe9"), "{0} {} #", "[a,b]", "x" * 250]:
            with self.subTest(name):
                self.isomarch("render", "--", self.write(f"{name}/{name}.yaml", BALL))
                self.isomarch("render", "ball.yaml", "-o", f"{name}/out.png", "--stats", f"{name}/stats.json")
                self.assertEqual({self.read(f"{name}.png"), self.read(f"{name}/out.png")}, {self.read("ball.png")})

    def test_backslashes_part_the_folders_of_an_input(self):
        self.write("a b/parts/shapes.yaml", "shapes: {ball: {type: sphere}}")
        for path in ("'parts\\shapes.yaml'", "|\n  parts/shapes.yaml", ">\n  parts\\shapes.yaml"):
            self.write("a b/scene.yaml", f"include:\n- {path}\nobjects: [{{type: use, shape: ball}}]")
            self.assertEqual(self.json("probe", ".\\a b\\scene.yaml", "--point", "3,0,0")["distance"], 2)

    def test_an_output_never_replaces_an_input(self):
        self.write("paint.png", "materials: {}")
        self.refused("render", self.write("paint.yaml", {**BALL, "include": ["paint.png"]}), saying="scene reads")
        self.refused("render", "ball.yaml", "--stats", "ball.yaml", saying="--stats ball.yaml")
        self.refused("render", "ball.yaml", "--stats", "./ball.png", saying="--stats ./ball.png")
        self.refused("turntable", "ball.yaml", "--aov", "depth", "--stats", "ball_0007.depth.png", saying="--stats")
        self.assertEqual(self.read("paint.png"), b"materials: {}")

    def test_a_full_disk(self):
        for name, command in {
            "full.png": ("ball.yaml", "-o", "full.png"),
            "full.exr": ("ball.yaml", "-o", "full.exr"),
            "full.json": ("ball.yaml", "--stats", "full.json"),
            "full.gif": (self.write("film.yaml", FILM), "-o", "full.gif"),
            "3.png": ("film.yaml", "-o", "#.png"),
        }.items():
            (self.folder / name).symlink_to("/dev/full")
            self.refused("render", *command, saying=f"{name}: No space", status=3)
        self.assertEqual(self.picture("2.png").shape, (25, 33, 3))

    def test_a_closed_standard_error_harms_no_picture(self):
        self.isomarch("render", "ball.yaml", "-o", "out.png", preexec_fn=lambda: os.close(2))
        self.assertEqual(self.read("out.png"), self.read("ball.png"))

    @unittest.skipIf(SANITIZED, "AddressSanitizer reserves terabytes of addresses")
    def test_a_picture_larger_than_memory(self):
        self.isomarch("render", "ball.yaml", "--size", "8192x4096", "--threads", "2", **with_memory(350))

    @unittest.skipIf(SANITIZED, "AddressSanitizer reserves terabytes of addresses")
    def test_more_threads_than_memory_allows(self):
        self.refused("render", self.write("scene.yaml", STILL_LIFE), *ENDLESS, "--threads", "1000", saying="isomarch: ",
                     **with_memory(300))

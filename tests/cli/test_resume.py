"""--resume and --watch."""
import os
import shutil
import signal
import time
from pathlib import Path

from numpy.testing import assert_allclose
from program import BALL, FILM, STILL_LIFE, ProgramTest

SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGKILL)
RECORD_BYTES = 32 + 64 * 64 * 3 * 4  # of a whole tile in a tile file
PAINTED = {**BALL, "include": ["paint.yaml"], "objects": [{"type": "sphere", "material": "paint"}]}


def paint(grey):
    return {"materials": {"paint": {"color": grey}}}


class Sequence(ProgramTest):
    def test_finishes_after_any_signal_without_redoing_a_frame(self):
        options = ("turntable", self.write("scene.yaml", STILL_LIFE), "--count", "60", "--size", "96x64")
        self.isomarch(*options, "-o", "whole/##.png")
        whole = self.contents("whole")
        for number in SIGNALS:
            with self.subTest(number.name):
                # The run cannot get past a frame whose file is a pipe with no reader, so the signal is never too late.
                pipe = self.folder / number.name / "59.png"
                pipe.parent.mkdir()
                os.mkfifo(pipe)
                process = self.start(*options, "-o", f"{number.name}/##.png")
                self.wait_until(lambda: pipe.with_name("03.png").exists())
                process.send_signal(number)
                self.assertEqual(process.wait(), -number if number == signal.SIGKILL else 128 + number)
                pipe.unlink()

                finished = self.contents(number.name)
                self.assertLessEqual(finished.items(), whole.items())
                stats = self.stats(*options, "-o", f"{number.name}/##.png", "--resume")
                self.assertEqual((stats["frames_kept"], stats["frames_rendered"]), (len(finished), 60 - len(finished)))
                self.assertEqual(self.contents(number.name), whole)

    def test_redoes_only_frames_that_are_missing_or_damaged(self):
        options = ("render", self.write("film.yaml", FILM), "-o", "out/#.png")
        self.isomarch(*options)
        whole = self.contents("out")
        os.unlink(self.folder / "out/1.png")
        os.truncate(self.folder / "out/2.png", 50)
        shutil.copy2(self.folder / "out/0.png", self.folder / "out/3.png")
        self.assertEqual(self.stats(*options, "--resume", "--threads", "3", "--no-prune")["frames_rendered"], 3)
        self.assertEqual(self.contents("out"), whole)
        self.assertEqual(self.stats(*options)["frames_rendered"], 6)

    def test_keeps_nothing_stale(self):
        self.write("paint.yaml", paint(0.5))
        options = ["turntable", self.write("scene.yaml", PAINTED), "--count", "2", "--frames", "0-1", "--resume"]

        def assert_all_rendered_once():
            self.assertEqual([self.stats(*options)["frames_rendered"] for _ in range(2)], [2, 0], options)

        assert_all_rendered_once()
        for name, contents in (("paint.yaml", paint(0.6)), ("scene.yaml", {**PAINTED, "background": 1})):
            self.write(name, contents)
            assert_all_rendered_once()
        for option in ("--size=20x20", "--samples=2", "--set=camera.fov=30", "--region=0,0,9,9", "--bits=16",
                       "--aov=depth", "--count=3", "--spin=0", "--time=1", f"--isa={self.instruction_sets()[-1]}"):
            options.append(option)
            assert_all_rendered_once()
        for frame in range(2):
            os.unlink(self.folder / f"scene_000{frame}.depth.png")
        assert_all_rendered_once()

    def test_a_changed_texture_makes_frames_stale(self):
        scene = {**BALL, "objects": [{"type": "sphere", "material": {"color": {"type": "image", "file": "paint.ppm"}}}]}
        self.write("scene.yaml", scene)
        for texel, rendered in ((b"aaa", 2), (b"aaa", 0), (b"aab", 2)):
            self.write("paint.ppm", b"P6 1 1 255\n" + texel)
            os.utime(self.folder / "paint.ppm", (0, 0))
            stats = self.stats("turntable", "scene.yaml", "--count=2", "--resume")
            self.assertEqual(stats["frames_rendered"], rendered)

    def test_a_changed_drawing_or_font_makes_frames_stale(self):
        fonts = Path("/usr/share/fonts/truetype/dejavu")
        drawings = [f'<svg><circle r="{radius}"/></svg>'.encode() for radius in (1, 2)]
        faces = [(fonts / name).read_bytes() for name in ("DejaVuSans.ttf", "DejaVuSerif.ttf")]
        for name, profile, (one, other) in (("a.svg", {"type": "path", "file": "a.svg"}, drawings),
                                            ("a.ttf", {"type": "text", "text": "a", "font": "a.ttf"}, faces)):
            self.write("scene.yaml", {**BALL, "objects": [{"type": "extrude", "profile": profile}]})
            for contents, rendered in ((one, 2), (one, 0), (other, 2)):
                self.write(name, contents)
                stats = self.stats("turntable", "scene.yaml", "--count=2", "--resume")
                self.assertEqual(stats["frames_rendered"], rendered, name)


class OnePicture(ProgramTest):
    def setUp(self):
        super().setUp()
        self.options = ("render", self.write("scene.yaml", STILL_LIFE), "--size", "300x260")

    def tile_files(self):
        return list(self.folder.glob(".out.png.resume/*.tiles"))

    def test_an_interrupted_picture_keeps_its_tiles(self):
        for number in SIGNALS:
            with self.subTest(number.name):
                # Far too long to finish: it is enough that the second run finds what the first has kept.
                endless = (*self.options, "--size", "64x60000", "--samples", "256", "-o", "out.png", "--threads", "1")
                shutil.rmtree(self.folder / ".out.png.resume", ignore_errors=True)
                tiles = []
                for options in (endless, (*endless, "--resume")):
                    process = self.start(*options)
                    self.wait_until(lambda: sum(file.stat().st_size > 64 * 64 * 12 for file in self.tile_files())
                                    > len(tiles))
                    process.send_signal(number)
                    process.wait()
                    tiles.append(self.tile_rows() - set().union(*tiles))
                self.assertNotIn("out.png", self.files())
                self.assertEqual(sum(file.stat().st_size // RECORD_BYTES for file in self.tile_files()),
                                 len(tiles[0] | tiles[1]), "a tile was rendered twice")

    def tile_rows(self):
        records = [file.read_bytes().split(b"\n", 1)[1] for file in self.tile_files()]
        return {data[at + 4:at + 8] for data in records for at in range(0, len(data) - RECORD_BYTES + 1, RECORD_BYTES)}

    def test_bands_are_put_together_to_the_same_bytes(self):
        for region in ((), ("--region", "30,50,200,150")):
            options = (*self.options, *region)
            self.isomarch(*options, "-o", "whole.png")
            for index in range(7):
                self.isomarch(*options, "-o", "out.png", "--shard", f"{index}/7")
            stats = self.stats(*options, "-o", "out.png", "--resume")
            self.assertEqual((stats["rays"], stats["tiles_kept"]), (0, 16 if region else 25))
            self.assertEqual(self.read("out.png"), self.read("whole.png"))
            self.assertEqual(self.tile_files(), [])

    def test_bands_keep_layers_and_leave_no_seam_under_a_post_filter(self):
        options = (*self.options, "--aov", "normal", "--set", "post=[{type: blur, length: 30, angle: 90}]")
        self.isomarch(*options, "-o", "whole.exr")
        for index in range(3):
            self.isomarch(*options, "-o", "out.exr", "--shard", f"{index}/3")
        self.assertEqual(self.stats(*options, "-o", "out.exr", "--resume")["rays"], 0)
        self.assertEqual(self.read("out.exr"), self.read("whole.exr"))

    def test_damaged_and_stale_tiles_are_rendered_again(self):
        self.isomarch(*self.options, "-o", "whole.png")
        for index in range(2):
            self.isomarch(*self.options, "-o", "out.png", "--shard", f"{index}/2")
        torn, flipped = self.tile_files()
        torn.write_bytes(torn.read_bytes()[:-5])
        flipped.write_bytes(flipped.read_bytes()[:200] + b"damage" + flipped.read_bytes()[206:])
        self.assertEqual(self.stats(*self.options, "-o", "out.png", "--resume")["tiles_kept"], 23)
        self.assertEqual(self.read("out.png"), self.read("whole.png"))

        self.isomarch(*self.options, "-o", "out.png", "--shard", "0/2")
        self.write("scene.yaml", {**STILL_LIFE, "background": 0})
        stats = self.stats(*self.options, "-o", "out.png", "--resume")
        self.assertEqual((stats["tiles_kept"], stats["frames_kept"]), (0, 0))


class Watch(ProgramTest):
    def read_until(self, process, text):
        while text not in (line := process.stderr.readline()):
            self.assertTrue(line, "the program ended")

    def test_follows_every_file_and_survives_mistakes(self):
        process = self.start("render", self.write("scene.yaml", PAINTED), "-o", "out.pfm", "--watch")
        self.read_until(process, "paint.yaml")
        for grey in (0.5, 0.25):
            self.save("paint.yaml", paint(grey))
            self.read_until(process, "out.pfm: 33x25")
            assert_allclose(self.picture("out.pfm")[12, 16], grey, rtol=1e-5)

        self.save("scene.yaml", "objects: [{type: shpere}]")
        self.read_until(process, "shpere")
        assert_allclose(self.picture("out.pfm")[12, 16], 0.25, rtol=1e-5)

        self.save("scene.yaml", {**BALL, "image": {"width": 16000, "height": 16000, "samples": 64}})
        time.sleep(0.3)
        self.save("scene.yaml", {**BALL, "image": {"width": 5, "height": 4}})
        self.read_until(process, "out.pfm: 5x4")
        process.send_signal(signal.SIGINT)
        self.assertEqual(process.wait(), 130)

    def save(self, name, contents):
        """As most editors do: to a new file, which then takes the name."""
        os.replace(self.folder / self.write("saving", contents), self.folder / name)

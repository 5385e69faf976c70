"""isomarch diff."""
import numpy as np
from PIL import Image

from program import ProgramTest


class Diff(ProgramTest):
    def setUp(self):
        super().setUp()
        self.levels = np.random.default_rng(1).integers(0, 200, (300, 40, 3), dtype=np.uint8)
        self.save("a.png", self.levels)
        changed = self.levels.copy()
        changed[270:290, 5:25] += 51
        self.save("b.png", changed)

    def save(self, name, levels, **options):
        Image.fromarray(levels).save(self.folder / name, **options)

    def test_measures_and_heat_map(self):
        measures = self.json("diff", "a.png", "b.png", "--json", "-o", "out/heat.png", status=1)
        share = 400 / (300 * 40)
        self.assertAlmostEqual(measures["max_error"], 0.2, places=6)
        self.assertAlmostEqual(measures["mean_error"], 0.2 * share, places=6)
        self.assertAlmostEqual(measures["psnr"], -10 * np.log10(0.04 * share), places=4)
        self.assertGreater(measures["flip_patch"], 10 * measures["flip"])
        self.assertFalse(measures["passed"])
        heat = self.picture("out/heat.png")
        self.assertEqual(heat[:255].max(), 0)
        self.assertGreater(heat[275:285, 10:20, 0].min(), 150)

    def test_the_same_pixels_in_other_formats_are_identical(self):
        for name, options in ("a.bmp", {}), ("a.ppm", {}), ("a.tga", {}), ("runs.tga", {"compression": "tga_rle"}):
            self.save(name, self.levels, **options)
            self.assertIn("identical", self.isomarch("diff", "a.png", name).stdout)
        measures = self.json("diff", "a.png", "a.png", "--json")
        self.assertEqual((measures["flip"], measures["psnr"], measures["passed"]), (0, None, True))

    def test_cmyk_in_photoshops_convention(self):
        for ink, shown in ((0, 255, 255, 0), (255, 0, 0)), ((0, 0, 0, 255), (0, 0, 0)), ((0, 0, 0, 0), (255,) * 3):
            Image.new("CMYK", (8, 8), ink).save(self.folder / "ink.jpg")
            Image.new("RGB", (8, 8), shown).save(self.folder / "shown.png")
            self.isomarch("diff", "ink.jpg", "shown.png", "--max-error", 0.01)

    def test_each_limit_decides_alone(self):
        measures = self.json("diff", "a.png", "b.png", "--json", status=1)
        for name in "max_error", "mean_error", "psnr", "flip", "flip_patch":
            option = "--" + name.replace("_", "-")
            loose, tight = (0.99, 1.01) if name == "psnr" else (1.01, 0.99)
            self.isomarch("diff", "a.png", "b.png", option, measures[name] * loose)
            failed = self.isomarch("diff", "a.png", "b.png", option, measures[name] * tight, status=1)
            self.assertIn(f"different: {name} ", failed.stdout)

    def test_rounding_passes_unless_none_is_allowed(self):
        self.levels[100, 20, 1] += 1
        self.save("c.png", self.levels)
        self.isomarch("diff", "a.png", "c.png")
        self.isomarch("diff", "a.png", "c.png", "--max-error", 0, status=1)

    def test_other_sizes_differ(self):
        self.save("c.png", self.levels[:7])
        self.assertIn("40x300 and 40x7", self.isomarch("diff", "a.png", "c.png", status=1).stdout)
        self.assertIsNone(self.json("diff", "a.png", "c.png", "--json", status=1)["flip"])

    def test_refusals(self):
        self.write("cut.png", self.read("a.png")[:-50])
        self.refused("diff", "a.png", "cut.png", saying="cut.png.*cut short")
        self.refused("diff", "a.png", "none.png", saying="none.png")
        self.refused("diff", "a.png", "b.png", "--flip", -1, saying="0 or more")
        self.refused("diff", "a.png", "b.png", "-o", "./b.png", saying="one of the pictures")
        self.refused("diff", "a.png", "b.png", "-o", "a.png/heat.png", saying="cannot write", status=3)

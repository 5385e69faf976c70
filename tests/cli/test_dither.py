"""`image.dither`, on a dark sky that has only 16 levels from its top to its bottom."""
import numpy as np
from numpy.testing import assert_array_equal

from program import ProgramTest

DARK_SKY = {
    "image": {"width": 320, "height": 180, "dither": True},
    "camera": {"position": [0, 0, 0], "target": [0, 0.4, -1]},
    "background": {"type": "sky", "horizon": "#26282b", "zenith": "#16171a"},
    "objects": [],
}
PLAIN = ("--set", "image.dither=false")


class Dither(ProgramTest):
    def levels(self, name, *arguments):
        self.isomarch("render", self.write("sky.yaml", DARK_SKY), "-o", name, *arguments)
        return self.picture(name)

    def test_each_row_has_the_true_mean(self):
        exact = 255 * (1.055 * self.render(DARK_SKY) ** (1 / 2.4) - 0.055)
        dithered, plain = self.levels("a.png"), self.levels("b.png", *PLAIN)
        self.assertLess(np.abs((dithered - exact)[:, 128:192].mean(axis=1)).max(), 0.2)
        self.assertGreater(np.abs((plain - exact)[:, 128:192].mean(axis=1)).max(), 0.4)
        self.assertLess(np.abs(dithered - exact).max(), 1)
        self.assertEqual(np.abs(dithered - plain).max(), 1)

    def test_formats_regions_and_shards_agree(self):
        whole = self.levels("whole.png")
        for name in ("a.bmp", "a.tga"):
            assert_array_equal(self.levels(name), whole)
        assert_array_equal(self.levels("part.png", "--region", "37,21,5,150"), whole[21:171, 37:42])
        for index in range(2):
            self.isomarch("render", "sky.yaml", "-o", "joined.png", "--shard", f"{index}/2")
        assert_array_equal(self.levels("joined.png", "--resume"), whole)
        self.assertFalse(np.array_equal(self.levels("a.jpg"), self.levels("b.jpg", *PLAIN)))

    def test_bands_agree(self):
        size = ("--size", "700x400")
        assert_array_equal(self.levels("a.png", *size, "--threads", 1), self.levels("b.png", *size, "--threads", 8))

    def test_exact_levels_and_16_bits_are_left_alone(self):
        assert_array_equal(self.levels("a.png", "--set", 'background="#0080ff"'), np.full((180, 320, 3), [0, 128, 255]))
        self.levels("a.png", "--bits", 16)
        self.levels("b.png", "--bits", 16, *PLAIN)
        self.assertEqual(self.read("a.png"), self.read("b.png"))

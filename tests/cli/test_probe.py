"""`probe`, against closed forms."""
import math

from numpy.testing import assert_allclose
from program import BALL, STILL_LIFE, ProgramTest


class Probe(ProgramTest):
    def test_pixel_on_the_axis_of_a_sphere(self):
        probe = self.probe(BALL, "--size", "1001x1001", "--pixel", "500,500")
        width = 4 * 2 * math.tan(math.radians(20)) / 1001
        self.assertIs(probe["hit"], True)
        self.assertEqual(probe["object"], "ball")
        self.assertGreater(probe["steps"], 0)
        assert_allclose(probe["t"], 4, atol=width)
        assert_allclose(probe["position"], [0, 0, 1], atol=width)
        assert_allclose(probe["normal"], [0, 0, 1], atol=width)
        assert_allclose(probe["dpdx"], [width, 0, 0], atol=width / 100)
        assert_allclose(probe["dpdy"], [0, -width, 0], atol=width / 100)
        assert_allclose(probe["albedo"], [0.5, 0.25, 1])
        assert_allclose(probe["color"], [0.5, 0.25, 1], rtol=1e-5)

    def test_a_miss_has_only_a_colour(self):
        probe = self.probe(BALL, "--pixel", "0,0", "--set", "background=0.25")
        self.assertEqual((probe["hit"], probe["object"], probe["position"]), (False, None, None))
        assert_allclose(probe["color"], [0.25] * 3)

    def test_an_object_without_a_name_goes_by_its_index(self):
        self.assertEqual(self.probe(STILL_LIFE, "--pixel", "0,89")["object"], 0)

    def test_the_colour_is_the_one_rendered(self):
        picture = self.render(STILL_LIFE, "--samples", "1")
        for x, y in [(3, 2), (60, 40), (90, 55), (20, 80)]:
            probe = self.probe(STILL_LIFE, "--samples", "1", "--pixel", f"{x},{y}")
            assert_allclose(probe["color"], picture[y, x], atol=1e-4)

    def test_point_with_negative_coordinates(self):
        for arguments in (["--point", "-3,0,4"], ["--point=-3,0,4"], ["--point", "-.3e1, 0, +4"]):
            probe = self.probe(BALL, *arguments)
            assert_allclose(probe["distance"], 4, rtol=1e-6)
            assert_allclose(probe["gradient"], [-0.6, 0, 0.8], atol=2e-3)

    def test_texture_over_a_footprint(self):
        colors = [{"keys": [[0, [1, 0.5, 0]], [1, [0, 0, 1]]]}, 0]
        scene = {**BALL, "textures": {"tiles": {"type": "checker", "colors": colors}}}
        for options, value in [
            (["--uv", "0.5,0.5"], [1, 0.5, 0]),
            (["--uv", "-0.5,0.5"], [0, 0, 0]),
            (["--uv", "0.5,0.5", "--time", "1"], [0, 0, 1]),
            (["--uv", "0.75,0.5", "--dx", "1,0"], [0.75, 0.375, 0]),
            (["--uv", "0.5,0.5", "--dy", "0,-2"], [0.5, 0.25, 0]),
        ]:
            assert_allclose(self.probe(scene, "--texture", "tiles", *options)["value"], value, atol=1e-3)
        self.refused("probe", "probed.yaml", "--texture", "tile", "--uv", "0,0", saying="tiles")
        self.refused("probe", "probed.yaml", "--texture", "tiles", saying="needs --uv")
        self.refused("probe", "probed.yaml", "--pixel", "0,0", "--dx", "1,0", saying="needs --texture")

    def test_bad_places(self):
        self.write("ball.yaml", BALL)
        self.refused("probe", "ball.yaml", saying="needs one of")
        self.refused("probe", "ball.yaml", "--pixel", "0,0", "--point", "0,0,0", saying="needs one of")
        for pixel in ("33,0", "0,25", "-1,0"):
            self.refused("probe", "ball.yaml", "--pixel", pixel, saying="outside the 33x25 picture")
        for point in ("1,2", "nan,0,0", "0,inf,0", "1e300,0,0"):
            self.refused("probe", "ball.yaml", "--point", point, saying=f"--point {point}")

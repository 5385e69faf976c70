"""Scenes that are ordinary to write and easy to get wrong."""
import math

import numpy as np
from program import ProgramTest

SMALL = {"width": 96, "height": 54, "samples": 1}


class HardCases(ProgramTest):
    def test_a_fractal_does_not_depend_on_the_unit(self):
        def depth(scale):
            scene = {"image": SMALL, "camera": {"position": [scale, 2 * scale, 3 * scale], "target": 0},
                     "objects": [{"type": "mandelbulb", "scale": scale}]}
            return self.probe(scene, "--pixel", "48,27")["t"] / scale
        self.assertAlmostEqual(depth(1000), depth(1), 4)
        self.assertAlmostEqual(depth(0.001), depth(1), 4)

    def test_rays_below_a_floor_do_not_run_out_of_steps(self):
        scene = {"image": SMALL, "objects": [{"type": "plane"}],
                 "camera": {"projection": "orthographic", "height": 4, "position": [0, 1, 5], "target": [0, 1, 0]}}
        self.assertFalse(self.probe(scene, "--pixel", "48,50")["hit"])
        scene["camera"] = {"position": [0, -0.01, 0], "target": [0, 0, -1]}
        self.assertAlmostEqual(self.probe(scene, "--size", "101x101", "--pixel", "50,50")["t"], math.hypot(1, 0.01), 4)

    def test_an_isometric_view_has_floor_down_to_its_edge(self):
        scene = {"image": SMALL, "objects": [{"type": "plane"}],
                 "camera": {"projection": "orthographic", "height": 20, "position": [0, 3, 3], "target": 0}}
        below_the_middle = (53.5 / 54 - 0.5) * 20
        np.testing.assert_allclose(self.probe(scene, "--pixel", "48,53")["position"][1:],
                                   [0, below_the_middle * math.sqrt(2)], atol=1e-4)
        self.assertLess(np.ptp(self.render(scene)[..., 0]), 1e-3)

    def test_what_a_lamp_hangs_from_casts_no_shadow(self):
        ceilings = [{"type": "plane", "rotate": [180, 0, 0], "translate": [0, 3, 0]},
                    {"type": "box", "size": [9, 1, 9], "translate": [0, 3.5, 0]},
                    {"type": "sphere", "shadow": "analytic", "translate": [0, 4, 0]}]
        for ceiling in ceilings:
            scene = {"image": {"width": 301, "height": 301}, "camera": {"position": [0, 2, 3], "target": [1, 0, 0]},
                     "lights": [{"type": "point", "position": [0, 2.95, 0], "softness": 0.2}],
                     "objects": [{"type": "plane"}, ceiling]}
            self.assertAlmostEqual(self.probe(scene, "--pixel", "150,150")["color"][0],
                                   0.8 * 2.95 / math.hypot(1, 2.95) ** 3, 4, ceiling)

    def test_a_pane_thinner_than_a_pixel_is_clear(self):
        def through(thickness):
            pane = {"type": "box", "size": [4, 4, thickness],
                    "material": {"color": 1, "transmission": 1, "roughness": 0}}
            wall = {"type": "plane", "rotate": [90, 0, 0], "translate": [0, 0, -1], "material": {"emission": [1, 0, 0]}}
            return self.render({"image": SMALL, "camera": {"position": [1, 0.5, 5], "target": 0}, "background": 0,
                                "lights": [], "objects": [pane, wall]})[20:34, 40:56]
        # Two faces, each of which reflects 4%.
        np.testing.assert_allclose(through(0.01)[..., 0], 0.96 / 1.04, atol=0.01)

    def test_a_shader_that_caps_its_distance_is_lit_and_has_a_sky(self):
        def picture(cap):
            code = f"float map(vec3 p) {{ return min({cap}, min(length(p) - 1.0, p.y + 1.0)); }}"
            return self.render({"image": SMALL, "camera": {"position": [0, 1, 6], "target": 0},
                                "objects": [{"type": "glsl", "code": code}]})
        self.assertLess(np.abs(picture(10.0) - picture(1e9)).mean(), 0.002)

    def test_the_penumbra_of_a_cut_edge_has_no_ripples(self):
        # The cut leaves an edge along z at x = 0, y = 3, and its field there is the greater of two distances.
        slab = {"type": "subtract", "children": [{"type": "box", "size": [8, 2, 20], "translate": [0, 2, 0]},
                                                 {"type": "box", "size": [10, 10, 30], "translate": [5, 2, 0]}]}
        scene = {"image": {"width": 400, "height": 1, "samples": 1}, "objects": [{"type": "plane"}, slab],
                 "camera": {"projection": "orthographic", "height": 0.003,
                            "position": [3.6, 0.5, 0], "target": [3.6, 0, 0]},
                 "lights": [{"type": "sun", "direction": [-1, 1, 0], "softness": 0.1}]}
        x = 3.6 + (np.arange(400) - 199.5) * 0.003
        t = (x + 3) / math.sqrt(2)  # where the two distances are equal
        clearance = np.clip((x - 3) / 2 / (0.1 * t), 0, 1)
        expected = 0.8 * math.sqrt(0.5) * clearance ** 2 * (3 - 2 * clearance)
        np.testing.assert_allclose(self.render(scene)[0, :, 0], expected, atol=0.015)

    def test_a_lamp_in_haze_does_not_depend_on_the_size_of_the_haze(self):
        def beam(size):
            haze = {"type": "cloud", "density": 1, "extinction": 0.001, "shape": {"type": "box", "size": size}}
            return self.render({"image": SMALL, "camera": {"position": [0, 0, 3], "target": 0}, "background": 0,
                                "lights": [{"type": "spot", "position": [0, 1.5, 0], "target": 0, "angle": 15}],
                                "volumes": [haze]})
        small = beam(7)
        self.assertLess(np.abs(beam(20) - small).max(), 0.1 * small.max())

    def test_copies_of_copies_count_toward_the_limit(self):
        rings = {"type": "ring", "count": 1000, "child": {"type": "ring", "count": 1000, "child": {"type": "box"}}}
        self.refused("check", self.write("rings.yaml", {"objects": [rings]}),
                     saying="count.*copies of the child overlap")
        mirrors = {"type": "box"}
        for _ in range(5):
            mirrors = {"type": "mirror", "axes": ["x", "y", "z"], "child": mirrors}
        self.refused("check", self.write("mirrors.yaml", {"objects": [mirrors]}), saying="mirrors are nested so deeply")

    def test_the_starter_can_be_tested_beside_its_schema(self):
        self.isomarch("new", "suite/a.yaml")
        self.isomarch("test", "suite", "--update")
        self.assertEqual([file.name for file in (self.folder / "suite").glob("*.png")], ["a.golden.png"])

    def test_a_gif_that_no_browser_would_play_is_refused(self):
        scene = self.write("a.yaml", {"image": SMALL, "animation": {"fps": 60}, "objects": [{"type": "box"}]})
        self.refused("turntable", scene, "-o", "a.gif", saying="at most 50 frames a second")

"""Keys and options followed from the scene file or the command line to their effect."""
import json
import math

import numpy as np
from PIL import Image

from program import BALL, FILM, STILL_LIFE, ProgramTest

CENTRE = ("--pixel", "16,12")  # of BALL's picture

# A white floor, seen from above: pixel (x, 0) shows the point (x - 10, 0, 0) / 10.
FLOOR = {"image": {"width": 21, "height": 1, "samples": 1}, "background": 0,
         "camera": {"position": [0, 0.5, 0], "target": 0, "projection": "orthographic", "height": 0.1},
         "objects": [{"type": "plane", "material": {"color": 1}}]}


def ball_of(**material):
    return {**BALL, "objects": [{"type": "sphere", "material": material}]}


class Keys(ProgramTest):
    def centre(self, scene, *arguments):
        return self.probe(scene, *CENTRE, *arguments)["color"][0]

    def test_focus_is_the_distance_that_is_sharp(self):
        def blurred_pixels(focus):
            camera = {**BALL["camera"], "aperture": 0.5, "focus": focus}
            blue = self.render({**BALL, "camera": camera}, "--samples", 32)[..., 2]
            return ((blue > 0.02) & (blue < 0.98)).sum()

        self.assertGreater(blurred_pixels(2), 3 * blurred_pixels(4.8))

    def test_ior_sets_what_a_coat_reflects(self):
        for ior in (1.5, 3):
            scene = {**ball_of(color=0, specular=1, roughness=0, ior=ior), "background": 1, "lights": []}
            self.assertAlmostEqual(self.centre(scene), ((ior - 1) / (ior + 1)) ** 2, 2)

    def test_bounces_end_a_path(self):
        glass = {"type": "sphere", "material": {"color": 1, "transmission": 1, "roughness": 0, "ior": 1}}
        glow = {"type": "sphere", "translate": [0, 0, -3], "material": {"color": 0, "emission": 1}}
        scene = {**BALL, "objects": [glass, glow], "lights": []}
        for kind in ("direct", "path"):
            with self.subTest(kind):
                self.assertLess(self.centre({**scene, "integrator": {"type": kind, "bounces": 0}}), 0.5)
                self.assertAlmostEqual(self.centre({**scene, "integrator": {"type": kind, "bounces": 4}}), 1, 2)

    def test_fog_veils_by_its_density_at_the_height_of_the_ray(self):
        scene = {**ball_of(color=0), "camera": {"position": [0, 2, 5], "target": [0, 2, 0]},
                 "fog": {"color": 0.6, "density": 0.3, "falloff": 0.5}}
        self.assertAlmostEqual(self.centre(scene, "--set", "objects.0.translate=[0, 2, 0]"),
                               0.6 * (1 - math.exp(-0.3 * math.exp(-0.5 * 2) * 4)), 2)

    def test_a_spot_fades_over_its_blend_and_ends_at_its_angle(self):
        def share_lit(blend):
            lamp = {"position": [1, 1, 0]}
            spot = {"type": "spot", **lamp, "target": [1, 0, 0], "angle": 50, "blend": blend}
            lit, whole = (self.render({**FLOOR, "lights": [light]}) for light in (spot, {"type": "point", **lamp}))
            return (lit / whole)[0, [20, 13, 5], 0]  # 0, 35 and 56 degrees from the axis

        np.testing.assert_allclose(share_lit(0.1), [1, 1, 0], atol=0.01)
        self.assertTrue(0.1 < share_lit(0.8)[1] < 0.9)

    def test_occlusion_darkens_only_within_its_reach(self):
        wall = {"type": "box", "size": [1, 4, 4], "translate": [1.6, 0, 0]}
        scene = {**FLOOR, "objects": [*FLOOR["objects"], wall], "lights": [{"type": "ambient", "occlusion": 0.6}]}
        row = self.render(scene)[0, :, 0]
        self.assertAlmostEqual(row[0], 1, 2)
        self.assertLess(row[20], 0.95)

    def test_each_shadow_of_a_sphere_is_its_own(self):
        def floor_under(shadow):
            ball = {"type": "sphere", "radius": 0.5, "translate": [0, 2, 0], "shadow": shadow}
            return self.render({**FLOOR, "objects": [*FLOOR["objects"], ball],
                                "lights": [{"type": "sun", "direction": [0, 1, 0], "softness": 0.3}]})

        marched, analytic, fast = map(floor_under, ("marched", "analytic", "analytic_fast"))
        self.assertGreater(abs(fast - marched).max(), 0.002)
        self.assertGreater(abs(fast - analytic).max(), 0.002)

    def test_srgb_decodes_a_file_that_is_used_as_data(self):
        Image.new("L", (2, 2), 128).save(self.folder / "grey.png")
        for space, wanted in {"auto": 128 / 255, "srgb": 0.2159}.items():
            amount = {"type": "image", "file": "grey.png", "color_space": space}
            self.assertAlmostEqual(self.centre(ball_of(color={"type": "mix", "a": 0, "b": 1, "amount": amount})),
                                   wanted, 2)

    def test_a_crop_may_have_keyframes(self):
        Image.fromarray(np.array([[0, 51, 255]], np.uint8)).save(self.folder / "strip.png")
        crop = [{"keys": [[0, 0], [1, 2]]}, 0, 1, 1]
        scene = ball_of(color={"type": "image", "file": "strip.png", "color_space": "linear", "crop": crop})
        self.isomarch("render", self.write("strip.yaml", {**scene, "animation": {"frames": 3, "fps": 2}}),
                      "-o", "#.pfm")
        np.testing.assert_allclose([self.picture(f"{n}.pfm")[12, 16, 0] for n in range(3)], [0, 0.2, 1], atol=1e-3)


class Options(ProgramTest):
    def test_every_layer_goes_into_an_exr_or_beside_a_png(self):
        channels = {"depth": "Z", "normal": "X", "albedo": "R", "position": "X", "object": "id", "footprint": "width",
                    "steps": "count", "motion": "X"}
        for output in ("exr/a.exr", "png/a.png"):
            self.isomarch("render", self.write("film.yaml", FILM), "--time", 0.5, "--aov", ",".join(channels),
                          "-o", output)
        self.assertEqual(list(self.contents("exr")), ["a.exr"])
        for layer, channel in channels.items():
            with self.subTest(layer):
                self.assertIn(f"{layer}.{channel}\0".encode(), self.read("exr/a.exr"))
                picture = self.picture(f"png/a.{layer}.png")
                self.assertTrue((picture != picture[0, 0]).any())

    def test_no_prune_takes_more_steps(self):
        command = ("render", self.write("scene.yaml", STILL_LIFE), "--samples", 1)
        self.assertGreater(self.stats(*command, "--no-prune")["steps"], self.stats(*command)["steps"])

    def test_a_turntable_takes_the_options_of_a_picture(self):
        options = (self.write("scene.yaml", STILL_LIFE), "--bits", 16, "--aov", "depth", "--samples", 3, "--region",
                   "60,30,40,20", "--threads", 3, "--isa", self.instruction_sets()[-1], "--no-prune", "--quiet")
        still = self.stats("render", *options, "-o", "still/0.png")
        turned = self.isomarch("turntable", *options, "-o", "turned/#.png", "--count", 2, "--shard", "0/2",
                               "--stats", "-")
        self.assertEqual(self.contents("turned"), self.contents("still"))
        self.assertEqual({**json.loads(turned.stdout), "seconds": 0}, {**still, "seconds": 0})
        self.assertEqual(turned.stderr, "")

    def test_check_and_test_take_overrides(self):
        scene = self.write("suite/scene.yaml", STILL_LIFE)
        self.isomarch("check", self.write("bad.yaml", {**BALL, "image": {"width": 0, "samples": 0}, "fog": 3}),
                      "--size", "8x8", "--samples", 1, "--set", "fog={}")
        options = ("--size", "40x30", "--samples", 2)
        self.isomarch("render", scene, *options)
        self.isomarch("test", "suite", "--update", *options)
        np.testing.assert_array_equal(self.picture("suite/scene.golden.png"), self.picture("scene.png"))

    def test_each_tolerance_decides_a_test(self):
        self.write("suite/scene.yaml", STILL_LIFE)
        self.isomarch("test", "suite", "--update")
        brighter = ("test", "suite", "--set", "image.exposure=0.5")
        self.isomarch(*brighter, status=1)
        for option, loose, strict in (("--max-error", 1, 0.01), ("--mean-error", 1, 0.01), ("--psnr", 1, 50),
                                      ("--flip", 1, 0.01), ("--flip-patch", 1, 0.01)):
            with self.subTest(option):
                self.isomarch(*brighter, option, loose)
                self.isomarch(*brighter, option, strict, status=1)

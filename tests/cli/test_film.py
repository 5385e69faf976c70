"""Adaptive random sampling, the denoisers and `filter_highlights`."""
import os

import numpy as np

from program import BALL, STILL_LIFE, ProgramTest

NOISY = {
    **STILL_LIFE,
    "image": {"width": 96, "height": 64, "samples": 4},
    "integrator": {"type": "path", "bounces": 2},
    "lights": [{"type": "sun", "softness": 0.3}, {"type": "sky"}],
    # With no texture, whose filtering changes with the number of samples, the error is noise.
    "objects": [{"type": "plane"}, *STILL_LIFE["objects"][1:]],  # type: ignore[index]
}
DENOISE = ("--set", "image.denoise=true")
FILTER = ("--set", "image.filter_highlights=true")

# A tilted slab of 120 x 30 pixels, at 20 times white.
SLAB = {
    "image": {"width": 160, "height": 90},
    "camera": {"position": [0, 0, 5], "target": [0, 0, 0], "projection": "orthographic", "height": 3},
    "background": 0,
    "lights": [],
    "objects": [{"type": "box", "size": [4, 1, 0.1], "rotate": [0, 0, 5], "material": {"color": 0, "emission": 20}}],
}


def under_a_skylight(radius):
    """A floor that gets all its light from an even sky, through a hole 1 above it. Only rare paths find the hole.

    Returns the scene and the floor's radiance, which is 0.8 x the sky's x the hole's form factor."""
    lid = {"type": "subtract", "translate": [0, 1, 0], "material": {"color": 0}, "children": [
        {"type": "box", "size": [4000, 0.001, 4000]}, {"type": "cylinder", "radius": radius, "height": 1}]}
    return {
        "image": {"width": 64, "height": 64, "max_samples": 128},
        "integrator": {"type": "path", "bounces": 1},
        "camera": {"position": [0, 0.5, 0], "target": [0, 0, 0], "projection": "orthographic", "height": 0.1},
        "background": 0,
        "lights": [{"type": "ambient", "intensity": 0.4 / radius ** 2}],
        "objects": [{"type": "plane"}, lid],
    }, 0.32 / (1 + radius ** 2)


def rms(a, b):
    return np.sqrt(np.mean((np.clip(a, 0, 1) - np.clip(b, 0, 1)) ** 2))


class AdaptiveSampling(ProgramTest):
    def test_rare_light_is_not_lost_and_leaves_no_holes(self):
        scene, _ = under_a_skylight(0.06)
        adaptive, fixed = self.render(scene), self.render(scene, "--samples", 128)
        self.assertGreater(fixed.mean(), 0.2)
        self.assertAlmostEqual(adaptive.mean() / fixed.mean(), 1, delta=0.01)
        self.assertAlmostEqual((adaptive == 0).mean(), (fixed == 0).mean(), delta=0.01)

    def test_pixels_without_noise_stop_early(self):
        scene = self.write("a.yaml", {**BALL, "integrator": {"type": "path"}, "objects": [], "background": 0.5})
        self.assertEqual(self.stats("render", scene, "-o", "a.png", "--samples", "auto")["rays"], 33 * 25 * 16)


class Denoising(ProgramTest):
    def test_error_falls_at_any_count(self):
        truth = self.render(NOISY, "--samples", 128, "--set", "image.seed=1")
        for samples in (1, 3, 8):
            with self.subTest(samples):
                plain, clean = (self.render(NOISY, "--samples", samples, *more) for more in ((), DENOISE))
                self.assertLess(rms(clean, truth), 0.8 * rms(plain, truth))
                self.assertAlmostEqual(clean.mean() / truth.mean(), 1, delta=0.02)

    def test_rare_light_is_spread_and_kept(self):
        scene, radiance = under_a_skylight(0.1)
        clean = self.render(scene, "--samples", 16, *DENOISE)
        self.assertAlmostEqual(clean.mean() / radiance, 1, delta=0.12)
        self.assertGreater(np.percentile(clean, 5), 0.4 * radiance)

    def test_a_texture_in_a_mirror_stays_sharp(self):
        scene = {**NOISY, "camera": {"position": [0, 2, 2], "target": [0, 1, 0], "fov": 20},
                 "lights": [{"type": "ambient"}], "objects": [
            {"type": "plane", "material": {"color": {"type": "checker", "size": 0.1}}},
            {"type": "sphere", "translate": [2, 1, 2], "material": {"color": 0}},
            {"type": "plane", "rotate": [90, 0, 0], "material": {"color": 1, "metallic": 1, "roughness": 0}}]}
        truth = self.render(scene, "--samples", 64, "--set", "image.seed=1")
        self.assertLess(rms(self.render(scene, *DENOISE), truth), rms(self.render(scene), truth))

    def test_direct_is_denoised_only_where_it_has_noise(self):
        np.testing.assert_array_equal(self.render(STILL_LIFE, *DENOISE), self.render(STILL_LIFE))
        lens = {**STILL_LIFE, "image": NOISY["image"], "camera": {**STILL_LIFE["camera"], "aperture": 0.3, "focus": 3}}
        truth = self.render(lens, "--samples", 64, "--set", "image.seed=1")
        self.assertLess(rms(self.render(lens, *DENOISE), truth), 0.8 * rms(self.render(lens), truth))

    def test_regions_and_shards_match_the_whole(self):
        image = {"width": 150, "height": 200, "samples": 2, "denoise": True, "filter_highlights": True, "exposure": 1}
        scene = {**NOISY, "image": image, "post": [{"type": "bloom", "size": 0.05}]}
        whole = self.render(scene)
        np.testing.assert_array_equal(self.render(scene, "--region", "71,93,20,9", "--threads", 1),
                                      whole[93:102, 71:91])
        job = ("render", self.write("a.yaml", scene), "-o", "a.pfm")
        for shard in range(3):
            self.isomarch(*job, "--shard", f"{shard}/3")
        self.assertEqual(self.stats(*job, "--resume")["rays"], 0)
        np.testing.assert_array_equal(self.picture("a.pfm"), whole)

    def check_alpha(self, denoiser):
        scene = {**BALL, "image": {"width": 48, "height": 48, "transparent": True}, "integrator": {"type": "path"},
                 "camera": {**BALL["camera"], "aperture": 0.3, "focus": 2.5, "fov": 50}}
        alphas = []
        for samples, denoise in ((256, "false"), (4, "false"), (4, denoiser)):
            self.isomarch("render", self.write("a.yaml", scene), "-o", "a.png", "--samples", samples,
                          "--set", f"image.denoise={denoise}")
            alphas.append(self.picture("a.png")[..., 3] / 255)
        truth, plain, clean = alphas
        self.assertLess(rms(clean, truth), 0.8 * rms(plain, truth))
        self.assertEqual((clean[:4].max(), clean[22:26, 22:26].min()), (0, 1))

    def test_alpha_is_denoised_too(self):
        self.check_alpha("true")

    def test_oidn_says_how_to_get_it(self):
        scene = self.write("a.yaml", {**NOISY, "image": {"denoise": "oidn"}})
        self.refused("render", scene, "-o", "a.png", env={**os.environ, "ISOMARCH_OIDN": str(self.folder / "none.so")},
                     saying=r"(?s)a\.yaml:\d+.*none\.so.*conda-forge openimagedenoise.*ISOMARCH_OIDN")
        self.assertEqual(self.files(), ["a.yaml"])

    def test_oidn_denoises(self):
        oidn = ("--set", "image.denoise=oidn")
        if self.start("check", self.write("a.yaml", NOISY), *oidn).wait() != 0:
            self.skipTest("Open Image Denoise 2 is not installed: see ISOMARCH_OIDN in docs/lighting.md")
        truth = self.render(NOISY, "--samples", 128, "--set", "image.seed=1")
        self.assertLess(rms(self.render(NOISY, *oidn), truth), 0.8 * rms(self.render(NOISY), truth))
        self.check_alpha("oidn")


class Highlights(ProgramTest):
    def test_a_bright_edge_is_as_smooth_as_a_white_one(self):
        for integrator in ("direct", "path"):
            with self.subTest(integrator):
                options = ("--set", f"integrator.type={integrator}", "--samples", 16)
                white = self.render(SLAB, *options) / 20
                filtered = self.render(SLAB, *options, *FILTER)
                self.assertGreater(((filtered > 0) & (filtered < 1))[..., 0].sum(), 250)
                self.assertLess(rms(filtered, white), 0.005)
                self.assertEqual(filtered[45, 80, 0], 20)

    def test_light_below_white_is_the_exact_mean(self):
        for scene in (STILL_LIFE, NOISY):
            dim = ("--set", "image.exposure=-2")
            np.testing.assert_array_equal(self.render(scene, *dim, *FILTER), self.render(scene, *dim))

    def test_bright_random_samples_do_not_darken_a_surface(self):
        scene, _ = under_a_skylight(0.2)
        plain, filtered = (self.render(scene, "--samples", 128, *more) for more in ((), FILTER))
        self.assertAlmostEqual(filtered.mean() / plain.mean(), 1, delta=0.01)

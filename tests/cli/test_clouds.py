import math

from program import ProgramTest


def ball(**keys):
    return {"image": {"width": 33, "height": 33, "samples": 1}, "camera": {"position": [0, 0, 5], "target": 0},
            "background": 1, "volumes": [{"type": "cloud", "shape": {"type": "sphere"}, **keys}]}


class Clouds(ProgramTest):
    def test_every_key_changes_the_picture(self):
        plain = self.render(ball())
        for key, value in {"density": {"type": "fbm"}, "edge": 0.2, "extinction": 2, "color": 0.3, "coverage": 0.5,
                           "lighting": "marched", "size": 0.3, "seed": 1, "flat_base": True}.items():
            with self.subTest(key):
                self.assertGreater(abs(self.render(ball(**{key: value})) * 1.0 - plain).max(), 0.02 * plain.max())

    def test_a_textured_density_is_integrated(self):
        scene = ball(density={"type": "multiply", "a": 0.5, "b": 0.6}, edge=0, extinction=2, color=0)
        self.assertAlmostEqual(self.probe(scene, "--pixel", "16,16")["color"][0], math.exp(-2 * 0.3 * 2), 2)

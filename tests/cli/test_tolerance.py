"""The default tolerance of `test` and `diff`: what it lets through, and what it catches."""
from program import ProgramTest

VIEW_HEIGHT = 5

# A floor seen from above at an angle, by an orthographic camera, so that a pixel is one length everywhere along x.
SCENE = {
    "camera": {"projection": "orthographic", "height": VIEW_HEIGHT, "position": [0, 6, 8], "target": [0, 0.3, 0]},
    "lights": [{"type": "sun", "direction": [-2, 2, 1], "intensity": 0.8, "softness": 0.05},
               {"type": "ambient", "intensity": 0.2}],
    "textures": {"tiles": {"type": "checker", "size": 0.37, "rotate": 20, "colors": [0.7, 0.4]}},
    "objects": [
        {"type": "plane", "material": {"color": "tiles"}},
        {"type": "box", "size": [0.8, 1.6, 0.8], "round": 0.1, "translate": [-1.5, 0.8, 0]},
        {"type": "mandelbulb", "translate": [1.8, 1, 0], "material": {"color": "#e0b070"}},
        {"type": "sphere", "translate": [0, 0.1, 2], "material": {"color": "#d9663d"}},
    ],
}


class DefaultTolerance(ProgramTest):
    def check_at(self, width, height):
        pixel = VIEW_HEIGHT / height
        *others, bead = SCENE["objects"]
        scene = {**SCENE, "image": {"width": width, "height": height, "samples": 1},
                 "objects": [*others, {**bead, "radius": 1.5 * pixel}]}
        self.write("suite/scene.yaml", scene)
        self.isomarch("test", "suite", "--update")

        for isa in self.instruction_sets():
            with self.subTest(isa):
                self.isomarch("test", "suite", "--isa", isa)
        changes = {
            "the sun 5% brighter": "lights.0.intensity=0.84",
            "the weaker light 5% brighter": "lights.1.intensity=0.21",
            "the texture shifted by a pixel": f"objects.0.translate=[{pixel}, 0, 0]",
            "the texture's filter off": "textures.tiles.filter=none",
            "the penumbra doubled": "lights.0.softness=0.1",
        }
        for name, change in changes.items():
            with self.subTest(name):
                self.isomarch("test", "suite", "--set", change, status=1)
        with self.subTest("an object three pixels wide removed"):
            self.write("suite/scene.yaml", {**scene, "objects": others})
            self.isomarch("test", "suite", status=1)

    def test_a_small_picture(self):
        self.check_at(160, 100)

    def test_a_larger_picture(self):
        self.check_at(640, 400)

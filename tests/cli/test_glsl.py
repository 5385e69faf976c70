"""GLSL shapes and textures, and shaders rendered with no scene."""
import numpy as np
from PIL import Image

from program import BALL, ProgramTest

SPHERE = "float map(vec3 p) { return length(p) - 1.0; }"
CORAL = {"color": [0.5, 0.25, 1]}


def glsl(code, **keys):
    return {"type": "glsl", "code": code, **keys}


def scene_of(*objects, **keys):
    return {**BALL, "objects": list(objects), **keys}


class GlslShape(ProgramTest):
    def distance(self, node, point="0,0,0", *arguments, **keys):
        return self.probe(scene_of(node, **keys), "--point", point, *arguments)["distance"]

    def lipschitz(self, body, **keys):
        scene = scene_of(glsl(f"float map(vec3 p) {{ {body} }}", **keys))
        return self.stats("render", self.write("scene.yaml", scene), "--size", "4x4")["lipschitz"]

    def test_joins_and_casts_shadows_like_a_built_in_shape(self):
        def picture(ball, *arguments):
            body = {"type": "union", "smooth": 0.3, "material": CORAL, "children": [
                {**ball, "scale": 0.6, "translate": [-0.5, 0.8, 0]}, {"type": "box", "translate": [0.5, 0.5, 0]}]}
            scene = {"camera": {"position": [2, 3, 5], "target": [0, 0.5, 0]}, "objects": [{"type": "plane"}, body]}
            return self.render(scene, "--size", "96x64", *arguments)

        expected = picture({"type": "sphere"})
        for isa in self.instruction_sets():
            self.assertLess(abs(picture(glsl(SPHERE), "--isa", isa) - expected).mean(), 0.001)
        np.testing.assert_allclose(picture(glsl(SPHERE), "--no-prune"), picture(glsl(SPHERE)), atol=1e-5)

    def test_file_function_and_init(self):
        self.write("lib/size.glsl", "float r = 1.0; void grow() { r = 3.0; }")
        self.write("lib/ball.glsl", '#include "size.glsl"\nfloat map(vec3 p) { return -9.0; }\n'
                   "float ball(vec3 p) { return length(p) - r; }")
        node = {"type": "glsl", "file": "lib/ball.glsl", "function": "ball"}
        self.assertEqual(self.distance(node), -1)
        self.assertEqual(self.distance({**node, "init": "grow"}), -3)

    def test_time_size_and_keyframed_uniforms(self):
        node = glsl("uniform float a; uniform vec3 b; uniform bool c; uniform float d[5];"
                    "float map(vec3 p) { return p.x + a + b.z + float(c) + d[4]; }",
                    uniforms={"a": {"keys": [[0, 0], [2, 10]]}, "b": {"keys": [[0, [0, 0, 0]], [2, [1, 2, 200]]]},
                              "c": True, "d": [0, 0, 0, 0, 1000]})
        self.assertAlmostEqual(self.distance(node, "0,0,0", "--time", 1), 1106, delta=1e-3)
        node = glsl("float map(vec3 p) { return p.x + iTime + 10.0 * float(iFrame) + 1000.0 * iResolution.y; }")
        self.assertAlmostEqual(self.distance(node, "0,0,0", "--time", 2, animation={"fps": 5}), 25102, delta=0.01)

    def test_second_member_picks_a_material(self):
        code = ("struct Hit { float d; int id; };"
                "Hit map(vec3 p) { return Hit(length(p) - 1.0, int(floor(p.x * 3.0)) + 2); }")
        node = glsl(code, materials=[{"color": 0.1}, {"color": 0.2}, {"color": 0.3}])
        joined = {"type": "intersect", "children": [{**node, "scale": [1, 1.5, 1]}, {"type": "box", "size": 9}]}
        for placed in (node, joined):
            row = self.render(scene_of(placed))[12, :, 0]
            np.testing.assert_allclose(row[[10, 12, 15, 17, 22]], [0.1, 0.1, 0.2, 0.3, 0.3], atol=1e-5)

    def test_channels_read_our_textures(self):
        Image.fromarray(np.array([[0, 51], [102, 255]], np.uint8)).save(self.folder / "map.png")
        node = glsl("float map(vec3 p) { return texture(iChannel1, p.xy).r + iChannelResolution[1].x; }",
                    channels={"iChannel1": {"type": "image", "file": "map.png"}})
        self.assertAlmostEqual(self.distance(node, "0.25,0.25,0"), 2.4, delta=1e-3)
        self.assertAlmostEqual(self.distance(node, "0.75,0.75,0"), 2.2, delta=1e-3)

    def test_bounds_cut_the_solid(self):
        ground = "float map(vec3 p) { return p.y; }"
        self.assertEqual(self.distance(glsl(ground), "5,-0.5,0"), -0.5)
        self.assertEqual(self.distance(glsl(ground, bounds=[4, 2, 2]), "5,-0.5,0"), 3)

    def test_far_parts_are_not_lost(self):
        for far in (30, 5000):
            node = glsl(f"float map(vec3 p) {{ return min(length(p) - 1., distance(p, vec3({far}, 0, 0)) - .5); }}")
            camera = {"position": [far, 0, 5], "target": [far, 0, 0]}
            self.assertAlmostEqual(self.probe(scene_of(node, camera=camera), "--pixel", "16,12")["t"], 4.5, delta=0.02)

    def test_lipschitz_is_estimated_through_jumps(self):
        self.assertEqual(self.lipschitz("return length(p) - 1.0;"), 1)
        self.assertEqual(self.lipschitz("return length(p) - 1.0;", lipschitz=2.5), 2.5)
        self.assertAlmostEqual(self.lipschitz("return 6.0 * (length(p) - 1.0);"), 6.5, delta=0.5)
        self.assertAlmostEqual(self.lipschitz("return p.y + sin(3.0 * p.x);"), 3.4, delta=0.3)
        self.assertLess(self.lipschitz("return length(fract(p) - 0.5) - 0.1 - 0.1 * mod(floor(p.x), 3.0);"), 1.3)
        self.assertLess(self.lipschitz("return length(p) > 1.5 ? length(p) - 1.4 : length(p) - 1.0;"), 1.3)

    def test_an_overstated_distance_leaves_no_holes(self):
        def shell(factor, **keys):
            code = f"float map(vec3 p) {{ return {factor} * (abs(p.z + 0.1 * sin(p.x)) - 0.05); }}"
            return self.render(scene_of(glsl(code, material=CORAL, **keys)))

        np.testing.assert_allclose(shell(8.0), shell(1.0))
        self.assertGreater(abs(shell(8.0, lipschitz=1) - shell(1.0)).mean(), 0.1)

    def test_nan_is_empty_space(self):
        for body in ("sqrt(-1.0 - p.x * p.x)", "1.0 / (p.x - p.x)", "p.x > 0.0 ? sqrt(-p.x) : length(p) - 1.0"):
            picture = self.render(scene_of(glsl(f"float map(vec3 p) {{ return {body}; }}")))
            self.assertTrue(np.isfinite(picture).all())
            self.assertEqual(picture[:, 18:].max(), 0)

    def test_mistakes_are_placed(self):
        self.write("bad.glsl", "float map(vec3 p) {\n  return lenght(p);\n}")
        self.refused("render", "bad.glsl", saying="^bad.glsl:2: 'lenght'")
        self.refused("render", "absent.glsl", saying="^[^:]*absent.glsl")
        self.write("inline.yaml", "objects:\n  - type: glsl\n    code: |\n"
                   "      float map(vec3 p) {\n        return q;\n      }\n")
        self.refused("check", "inline.yaml", saying="inline.yaml:5: 'q'")
        for node, saying in [
                ({"type": "glsl"}, "either `file` or `code`"),
                (glsl("uniform float twist;" + SPHERE, uniforms={"twsit": 1}), "did you mean 'twist'"),
                (glsl(SPHERE, channels={"iChannel4": {"type": "checker"}}), "no sampler 'iChannel4'"),
                (glsl(SPHERE, materials=[CORAL]), "no second member"),
                (glsl("float map(vec3 p) { while (p.x < 1e30) p.y++; return p.y; }"), "loop is endless")]:
            self.refused("render", self.write("scene.yaml", scene_of(node)), saying=saying)


class GlslTexture(ProgramTest):
    def value(self, texture, *arguments):
        return self.probe({**BALL, "textures": {"t": texture}}, "--texture", "t", *arguments)["value"]

    def test_numbers_colours_and_uniforms(self):
        ramp = glsl("uniform float k; vec4 f(vec2 uv) { return vec4(uv, k + iTime, 0); }", uniforms={"k": 0.5}, size=2)
        np.testing.assert_allclose(self.value(ramp, "--uv", "0.2,0.6", "--time", 0.25), [0.1, 0.3, 0.75], atol=1e-5)
        two = glsl("float a(vec2 p) { return p.x; } float b(vec2 p) { return sqrt(-p.y); }", function="a")
        np.testing.assert_allclose(self.value(two, "--uv", "0.25,0.5"), [0.25] * 3, atol=1e-5)
        self.assertEqual(self.value({**two, "function": "b"}, "--uv", "0.25,0.5"), [0, 0, 0])

    def test_a_vec3_is_the_point_in_space(self):
        ball = {"type": "sphere", "material": {"color": glsl("vec3 f(vec3 p) { return 0.5 + 0.4 * p; }")}}
        pixel = self.probe(scene_of(ball), "--pixel", "19,8")
        np.testing.assert_allclose(pixel["albedo"], 0.5 + 0.4 * np.array(pixel["position"]), atol=0.01)

    def test_any_pattern_is_averaged_over_the_footprint(self):
        stripes = glsl("float f(vec2 uv) { return fract(uv.x) < 0.25 ? 1.0 : 0.0; }")
        wide = ("--uv", "0.1,0", "--dx", "9.3,0", "--dy", "0,9.3")
        self.assertAlmostEqual(self.value(stripes, *wide)[0], 0.25, delta=0.05)
        self.assertEqual(self.value({**stripes, "filter": "none"}, *wide)[0], 1)


class BareShader(ProgramTest):
    def test_the_camera_shows_the_thing(self):
        for body, least, most in [
                ("length(p) - 1.0", 0.15, 0.5),
                ("length(p - vec3(40, 9, -7)) - 20.0", 0.15, 0.5),
                ("length(p) - 0.01", 0.15, 0.5),
                ("length(mod(p + 2.0, 4.0) - 2.0) - 1.0", 0.5, 1),
                ("2.0 - length(p.xy)", 0.5, 1),
                ("p.y - 5.0 + sin(p.x) * sin(p.z)", 0.5, 1)]:
            self.write("thing.glsl", f"float sdf(vec3 p) {{ return {body}; }}")
            self.isomarch("render", "thing.glsl", "--size", "64x36", "-o", "thing.pfm", "--set", "background=0")
            seen = self.picture("thing.pfm").max(axis=2) > 0
            self.assertTrue(least <= seen.mean() <= most, f"{body}: {seen.mean()}")
            if most < 1:
                self.assertFalse(seen[[0, -1]].any() or seen[:, [0, -1]].any(), body)
            else:
                pixel = self.json("probe", "thing.glsl", "--size", "9x9", "--pixel", "4,8")
                self.assertGreater(pixel["t"], 0.3, body)

    def test_what_stands_on_a_floor_is_framed(self):
        self.write('a "ball": #1.FRAG', "float r; void init() { r = 0.5; }"
                   "float scene(vec3 p) { return min(p.y + 3.0, distance(p, vec3(6, -2.5, 2)) - r); }")
        pixel = self.json("probe", 'a "ball": #1.FRAG', "--size", "9x9", "--pixel", "4,4")
        self.assertAlmostEqual(np.linalg.norm(np.array(pixel["position"]) - [6, -2.5, 2]), 0.5, delta=0.02)
        self.assertLess(pixel["t"], 3)

    def test_an_endless_crowd_on_a_floor_is_seen_from_near(self):
        self.write("crowd.glsl", "float map(vec3 p) { p.xz = mod(p.xz, 4.0) - 2.0;"
                   "return min(p.y + 1.0, length(p) - 1.0); }")
        self.assertLess(self.json("probe", "crowd.glsl", "--size", "9x9", "--pixel", "4,8")["t"], 40)

    def test_a_closed_room_is_lit(self):
        self.write("room.glsl", "float map(vec3 p) { return min(6.0 - length(p), length(p) - 1.0); }")
        self.assertGreater(max(self.json("probe", "room.glsl", "--size", "9x9", "--pixel", "4,4")["color"]), 0.15)

    def test_the_picture_takes_the_shaders_name(self):
        self.isomarch("render", self.write("ball.glsl", SPHERE), "--size", "8x8")
        self.assertEqual(self.files(), ["ball.glsl", "ball.png"])

"""isomarch test, its reports and its default tolerance."""
import base64
import html
import json
import os
import re
import shutil
import subprocess
import xml.etree.ElementTree as ElementTree

from program import BALL, PATIENCE_SECONDS, ProgramTest

DARKER = {**BALL, "lights": [{"type": "ambient", "intensity": 0.5}]}
HOSTILE_NAMES = ["a b", "it's \"quoted\"", "$(touch x)", "<b>&amp;", "<img src=x onerror=alert(1)>", "球体", "]]>\n{0}"]

# Runs in the report, and leaves what it saw in the page's title.
BROWSER_PROBE = """<script>
addEventListener("load", () => {
  const first = document.querySelector("details");
  const shown = () => [...first.querySelectorAll(".choices button")]
    .find(choice => choice.firstChild.src === first.querySelector(".stage img").src).name;
  const views = [shown()];
  for (const target of [".stage", ".stage", "[name=difference]"]) {
    first.querySelector(target).click();
    views.push(shown());
  }
  document.title = JSON.stringify({
    views,
    names: [...document.querySelectorAll(".name")].map(name => name.textContent),
    widths: [...document.querySelectorAll(".choices img")].map(image => image.naturalWidth),
  });
});
</script>"""


class Goldens(ProgramTest):
    def suite(self, *names):
        for name in names:
            self.write(f"suite/{name}.yaml", BALL)
        self.isomarch("test", "suite", "--update")

    def test_a_missing_golden_fails_and_says_how_to_make_it(self):
        self.write("suite/deep/ball.yaml", BALL)
        self.assertRegex(self.isomarch("test", "suite", status=1).stdout, "ball.golden.png is missing.*--update")
        self.assertEqual(self.files("suite/deep"), ["ball.yaml"])
        self.isomarch("test", "suite", "--update")
        self.isomarch("render", "suite/deep/ball.yaml")
        self.assertEqual(self.read("suite/deep/ball.golden.png"), self.read("ball.png"))
        self.assertEqual(self.isomarch("test", "suite/deep/ball.yaml", "--quiet").stdout, "")

    def test_update_rewrites_only_what_fails(self):
        self.suite("kept", "changed", "resized", "damaged")
        self.write("suite/kept.yaml", {**DARKER, "test": {"max_error": 0.5}})
        self.write("suite/changed.yaml", DARKER)
        self.write("suite/resized.yaml", {**BALL, "image": {"width": 5, "height": 5}})
        self.assertIn("2 failed, 2 passed", self.isomarch("test", "suite", status=1).stdout)
        before = self.read("suite/kept.golden.png")
        self.write("suite/damaged.golden.png", before[:40])
        self.assertIn("cut short", self.isomarch("test", "suite", status=2).stdout)
        self.assertIn("3 updated, 1 passed", self.isomarch("test", "suite", "--update").stdout)
        self.assertEqual(self.read("suite/kept.golden.png"), before)
        self.isomarch("test", "suite")

    def test_a_scenes_own_limits_come_before_the_command_lines(self):
        self.suite("ball")
        self.isomarch("test", "suite", "--set", "lights.0.intensity=0.5", status=1)
        self.isomarch("test", "suite", "--set", "lights.0.intensity=0.5", "--psnr", 5)
        for name in "max_error", "mean_error", "psnr", "flip", "flip_patch":
            loose, tight = (0, 99) if name == "psnr" else (1, 0)
            self.write("suite/ball.yaml", {**DARKER, "test": {name: loose}})
            self.isomarch("test", "suite", "--max-error", 0)
            self.write("suite/ball.yaml", {**DARKER, "test": {name: tight}})
            self.assertIn(f" {name} ", self.isomarch("test", "suite", "--max-error", 1, status=1).stdout)

    def test_time_picks_the_moment(self):
        self.suite("ball")
        brightening = {**BALL, "lights": [{"type": "ambient", "intensity": {"keys": [[0, 0], [2, 1]]}}]}
        self.write("suite/ball.yaml", brightening)
        self.isomarch("test", "suite", status=1)
        self.write("suite/ball.yaml", {**brightening, "test": {"time": 2}})
        self.isomarch("test", "suite")

    def test_a_16_bit_golden_is_met_at_16_bits(self):
        self.write("suite/ball.yaml", BALL)
        self.isomarch("render", "suite/ball.yaml", "--bits", 16, "-o", "suite/ball.golden.png")
        self.isomarch("test", "suite", "--max-error", 0)

    def test_filter(self):
        self.suite("glass/ball", "glass/cube", "metal[1]")
        for filters, count in (["glass"], 2), (["g*/c?be"], 1), (["ball", "metal[1]"], 2):
            options = [word for text in filters for word in ("--filter", text)]
            self.assertIn(f"{count} passed", self.isomarch("test", "suite", *options).stdout)
        self.refused("test", "suite", "--filter", "wood", saying="no scene.*--filter")

    def test_other_files_are_left_out_but_a_broken_scene_is_not(self):
        self.write("suite/z/library.yaml", {"materials": {"red": {"color": [1, 0, 0]}}})
        self.write("suite/ball.YML", {**BALL, "include": ["z/library.yaml"]})
        self.write("suite/.hidden/ball.yaml", BALL)
        self.write("suite/package.json", {"name": "site"})
        self.assertRegex(self.isomarch("test", "suite", "--update").stdout, r"\n1 updated\n$")
        self.write("suite/a.yaml", "objetcs: []")
        self.assertRegex(self.isomarch("test", "suite", "--update", status=2).stdout,
                         r"(?s)a.yaml:1:1.*1 broken, 1 passed")

    def test_refusals_come_before_any_work(self):
        self.refused("test", "suite", saying="suite: .*No such file")
        self.write("suite/notes.txt", "")
        self.refused("test", "suite", saying="no scene")
        self.write("suite/ball.yaml", BALL)
        for option in "--report", "--junit":
            self.refused("test", "suite", "--update", option, "suite/notes.txt/x", saying="cannot write", status=3)
        self.write("suite/ball.json", BALL)
        self.refused("test", "suite", "--update", saying="would share")
        self.assertEqual(self.files("suite"), ["ball.json", "ball.yaml", "notes.txt"])

    def test_junit_keeps_names_as_text(self):
        self.suite(*HOSTILE_NAMES, os.fsdecode(b"\x01\xE9"), "changed")
        self.write("suite/changed.yaml", DARKER)
        self.write("suite/broken.yaml", "objects: [{type: <b>}]")
        self.isomarch("test", "suite", "--junit", "out/junit.xml", status=2)
        suite = ElementTree.parse(self.folder / "out/junit.xml").find("testsuite")
        self.assertEqual([suite.get(key) for key in ("tests", "failures", "errors")], ["10", "1", "1"])
        cases = {case.get("name"): case for case in suite}
        self.assertEqual(set(cases), {name + ".yaml" for name in HOSTILE_NAMES + ["\uFFFD" * 2, "changed", "broken"]})
        self.assertIn("flip", cases["changed.yaml"].find("failure").get("message"))
        self.assertIn("<b>", cases["broken.yaml"].find("error").text)

    def report(self):
        self.suite(*HOSTILE_NAMES, "zebra")
        self.write("suite/zebra.yaml", DARKER)
        self.isomarch("test", "suite", "--report", "report", status=1)
        self.assertEqual(self.files("report"), ["index.html"])
        return self.read("report/index.html").decode()

    def test_the_report_holds_its_pictures(self):
        pictures = [base64.b64decode(text, validate=True) for text in re.findall('base64,([^"]*)', self.report())]
        self.isomarch("render", "suite/zebra.yaml")
        self.isomarch("diff", "zebra.png", "suite/zebra.golden.png", "-o", "heat.png", status=1)
        files = "suite/zebra.golden.png", "zebra.png", "heat.png"
        self.assertEqual(pictures[:3], [self.read(name) for name in files])

    def test_the_report_in_a_browser(self):
        browser = shutil.which("chromium")
        if not browser:
            self.skipTest("chromium is not installed")
        page = self.folder / self.write("probed.html", self.report() + BROWSER_PROBE)
        options = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
                   "--disable-background-networking", "--disable-component-update",
                   f"--user-data-dir={self.folder / 'profile'}", *["--no-sandbox"] * (os.geteuid() == 0)]
        document = subprocess.run([browser, *options, "--dump-dom", page.as_uri()], capture_output=True,
                                  encoding="utf-8", check=True, timeout=PATIENCE_SECONDS).stdout
        seen = json.loads(html.unescape(re.search("<title>(.*?)</title>", document)[1]))
        self.assertEqual(seen["views"], ["result", "golden", "result", "difference"])
        self.assertEqual(seen["names"], ["zebra.yaml"] + sorted(name + ".yaml" for name in HOSTILE_NAMES))
        self.assertEqual(seen["widths"], [BALL["image"]["width"]] * (3 + len(HOSTILE_NAMES)))

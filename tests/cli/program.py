"""What the end-to-end tests share: the real program, run in a fresh folder.

To run one file of tests by hand: cd tests/cli && /usr/bin/python3 -m unittest test_render
"""
import json
import os
import re
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

import numpy as np
from PIL import Image

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ.get("ISOMARCH", ROOT / "build" / "isomarch"))
PATIENCE_SECONDS = int(os.environ.get("ISOMARCH_TEST_PATIENCE", 120))

# A unit sphere on the axis of view, 5 away, before a black background, lit evenly.
BALL: dict = {
    "image": {"width": 33, "height": 25, "samples": 1},
    "camera": {"position": [0, 0, 5], "target": [0, 0, 0]},
    "background": 0,
    "lights": [{"type": "ambient"}],
    "objects": [{"type": "sphere", "name": "ball", "material": {"color": [0.5, 0.25, 1]}}],
}

# A small picture with edges, shadows, a texture and no symmetry.
STILL_LIFE = {
    "image": {"width": 150, "height": 90},
    "camera": {"position": [3, 2, 5], "target": [0, 0.5, 0]},
    "objects": [
        {"type": "plane", "material": {"color": {"type": "checker"}}},
        {"type": "sphere", "radius": 0.7, "translate": [-0.8, 0.7, 0]},
        {"type": "box", "name": "crate", "rotate": [0, 20, 0], "translate": [1, 0.5, 0.3]},
    ],
}

# The ball moves from x = -1 to x = 1 in one second.
FILM = {
    **BALL,
    "animation": {"frames": 6, "fps": 4},
    "objects": [{**BALL["objects"][0], "translate": {"keys": [[0, [-1, 0, 0]], [1, [1, 0, 0]]]}}],
}

# Names that would mean something to a shell, to ffmpeg, to Slurm or to a browser.
AWKWARD_NAMES = ["a b", "it's \"so\"", "$(touch made)`touch made`", "<b>&", "茶壶", "-y", "pipe:1 %d %j", "a\\b\nc"]

# Options with which a picture takes far longer than any test waits.
ENDLESS = ("--size", "16000x16000", "--samples", "64", "--threads", "1")


class ProgramTest(unittest.TestCase):
    """Names of files are relative to `self.folder`, where the program runs."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name, contents):
        """Writes text, bytes, or a scene given as a dict, and returns the name."""
        if isinstance(contents, dict):
            contents = json.dumps(contents, indent=1)
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(contents.encode() if isinstance(contents, str) else contents)
        return name

    def read(self, name):
        return (self.folder / name).read_bytes()

    def files(self, folder="."):
        """Everything in a folder, hidden or not."""
        return sorted(os.listdir(self.folder / folder))

    def contents(self, folder):
        """The bytes of each file under a folder, by its name from there. Hidden ones are left out."""
        top = self.folder / folder
        names = [str(path.relative_to(top)) for path in top.rglob("*") if path.is_file()]
        return {name: (top / name).read_bytes() for name in names if "/." not in f"/{name}"}

    def start(self, *arguments, **options):
        """Starts the program. It is killed at the end of the test, if it still runs."""
        options = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE,
                   "cwd": self.folder, "encoding": "utf-8", "errors": "replace", **options}
        process = subprocess.Popen([PROGRAM, *map(str, arguments)], **options)
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        return process

    def isomarch(self, *arguments, status=0, input=None, **options):
        """Runs the program, checks its exit status, and returns its `stdout` and `stderr` as text."""
        process = self.start(*arguments, stdin=subprocess.PIPE, **options)
        stdout, stderr = process.communicate(input, timeout=PATIENCE_SECONDS)
        self.assertEqual(process.returncode, status, f"isomarch {arguments}\n{stdout}\n{stderr}")
        return subprocess.CompletedProcess(arguments, status, stdout, stderr)

    def refused(self, *arguments, saying, status=2, **options):
        """Checks that the program fails with a message that matches the regular expression."""
        self.assertRegex(self.isomarch(*arguments, status=status, **options).stderr, saying)

    def json(self, *arguments, **options):
        return json.loads(self.isomarch(*arguments, **options).stdout)

    def stats(self, *arguments, **options):
        return self.json(*arguments, "--stats", "-", **options)

    def probe(self, scene, *arguments):
        return self.json("probe", self.write("probed.yaml", scene), *arguments)

    def render(self, scene, *arguments):
        """The scene's linear colours, indexed [y, x, channel] from the top left."""
        self.isomarch("render", self.write("rendered.yaml", scene), "-o", "rendered.pfm", *arguments)
        return self.picture("rendered.pfm")

    def picture(self, name):
        """A file's pixels, indexed [y, x, channel] from the top left: floats from a PFM, else its own levels."""
        if not str(name).endswith(".pfm"):
            with Image.open(self.folder / name) as image:
                return np.asarray(image).astype(int)
        _, size, scale, data = self.read(name).split(b"\n", 3)
        width, height = map(int, size.split())
        return np.frombuffer(data, "<f4" if float(scale) < 0 else ">f4").reshape(height, width, -1)[::-1]

    def wait_until(self, condition):
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not condition():
            self.assertLess(time.monotonic(), deadline, "waited in vain")
            time.sleep(0.005)

    def commands(self):
        return re.findall(r"^  (\w+)  ", self.isomarch("--help").stdout.split("Commands:")[1], re.MULTILINE)

    def options_of(self, command):
        listed = self.isomarch(command, "--help").stdout.split("Examples:")[0]
        return set(re.findall(r"^  (?:-\w,)?(--[\w-]+)", listed, re.MULTILINE)) - {"--help"}

    def instruction_sets(self):
        lines = dict(line.split(": ") for line in self.isomarch("info").stdout.splitlines())
        return lines["instruction sets"].split()

"""No key is ignored: each key of each type in the schema changes a picture, and each word of a choice gives its own.

every_key.yaml says how to show them. A key that is added to the format fails here until it has an entry there.
"""
import copy
import fnmatch
import itertools
from pathlib import Path

import numpy as np
import yaml
from PIL import Image

from program import ProgramTest
from schema_keys import families_of, types_of

CASES = yaml.safe_load(Path(__file__).with_name("every_key.yaml").read_text())


def filled(template, node):
    """The template, with the node in place of the word NODE."""
    if isinstance(template, dict):
        return {key: filled(value, node) for key, value in template.items()}
    if isinstance(template, list):
        return [filled(value, node) for value in template]
    return node if template == "NODE" else template


def with_key(node, path, value):
    """A value of None takes the key away."""
    result = inner = copy.deepcopy(node)
    *outer, last = path.split(".")
    for key in outer:
        inner = inner.setdefault(key, {})
    inner[last] = value
    if value is None:
        del inner[last]
    return result


def is_seen(family, kind, key):
    return not any(fnmatch.filter([key, f"{kind}.{key}"], pattern) for pattern in family.get("unseen", {}))


def scenes_for(family, kind, keys, key):
    """Pairs of a value of the key and a scene that shows it."""
    def entry(part, name, default=None):
        entries = family.get(part, {})
        return entries.get(f"{kind}.{name}", entries.get(name, default))

    node = {"type": kind} if kind else {}
    given = {name: entry("given", name) for name in keys if entry("given", name) is not None}
    for name, value in {**given, **entry("beside", key, {})}.items():
        node = with_key(node, name, value)
    template = entry("scenes", key, entry("scenes", kind, family["scene"]))
    values = entry("values", key, [word for word in keys[key].get("enum", []) if word != "auto"])
    return [(value, filled(template, with_key(node, key, value))) for value in values]


def all_cases(schema):
    for name, part in families_of(schema).items():
        family = CASES["families"][name]
        for kind, keys in types_of(part).items():
            for key in keys:
                if key != "type" and is_seen(family, kind, key):
                    yield f"{name} {kind} {key}", scenes_for(family, kind, keys, key)


class EveryKey(ProgramTest):
    def test_each_key_changes_the_picture(self):
        random = np.random.default_rng(1)
        for name in ("one.png", "other.png"):
            Image.fromarray(random.integers(0, 256, (12, 16, 4), np.uint8)).save(self.folder / name)
        for name, text in CASES["files"].items():
            self.write(name, text)
        cases = dict(all_cases(self.json("schema")))
        for case, scenes in cases.items():
            for number, (_, scene) in enumerate(scenes):
                self.write(f"{case} {number}.yaml", scene)
        # One run renders them all.
        self.isomarch("test", ".", "--update", "--quiet", "--set", "test.time=0.5")

        for case, scenes in cases.items():
            with self.subTest(case):
                self.assertGreater(len(scenes), 1, "every_key.yaml needs two values for it")
                shown = [(value, self.picture(f"{case} {n}.golden.png")) for n, (value, _) in enumerate(scenes)]
                for (one, a), (other, b) in itertools.combinations(shown, 2):
                    self.assertFalse(np.array_equal(a, b), f"{one} and {other} give the same picture")

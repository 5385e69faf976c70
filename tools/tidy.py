#!/usr/bin/python3
"""Run clang-tidy over each C++ source of a build, once and in parallel: `tidy.py BUILD_FOLDER`.

A *.lanes.cpp file is compiled once for each instruction set, and is checked for the first of them only.
"""
import json
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path


def first_commands(build: Path) -> dict[str, dict[str, str]]:
    """The first compile command of each source that the build did not generate."""
    commands: dict[str, dict[str, str]] = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        if not Path(entry["file"]).is_relative_to(build):
            commands.setdefault(entry["file"], entry)
    return commands


def passes(source: str, database: str) -> bool:
    result = subprocess.run(["clang-tidy", "-p", database, "--quiet", "--extra-arg=-Wno-error", source],
                            stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    if result.returncode != 0:
        print(result.stdout, end="", flush=True)
    return result.returncode == 0


def main() -> int:
    commands = first_commands(Path(sys.argv[1]).resolve())
    with tempfile.TemporaryDirectory() as database, ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        Path(database, "compile_commands.json").write_text(json.dumps(list(commands.values())))
        results = list(pool.map(lambda source: passes(source, database), commands))
    print(f"clang-tidy: {sum(results)} of {len(results)} sources passed")
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())

#!/usr/bin/python3
"""Run clang-tidy over each C++ source of a build, once and in parallel: `tidy.py BUILD_FOLDER [PATH...]`.

With paths, only the sources under them are checked. A *.lanes.cpp file is compiled once for each instruction set,
and is checked for the first of them only.

Nearly all of clang-tidy's time goes into the libraries' headers, so sources with the same flags are checked together,
as one file that includes them. When such a batch fails, which it also does when two sources use the same private name,
the sources that it blames are checked on their own. Only what a source shows on its own counts as a failure.
"""
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
BATCH_SIZE = 16


@dataclass
class Batch:
    flags: tuple[str, ...]
    sources: list[Path]


def batches_of(build: Path, chosen: list[Path]) -> list[Batch]:
    flags_by_source: dict[Path, tuple[str, ...]] = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        source = Path(entry["file"]).resolve()
        if not source.is_relative_to(build) and any(source.is_relative_to(path) for path in chosen):
            words = shlex.split(entry["command"])
            flags_by_source.setdefault(source, tuple(words[1:words.index("-o")]))
    alike = defaultdict(list)
    for source, flags in flags_by_source.items():
        alike[flags].append(source)
    batches = [Batch(flags, sources[start:start + BATCH_SIZE])
               for flags, sources in alike.items() for start in range(0, len(sources), BATCH_SIZE)]
    return sorted(batches, key=lambda batch: -len(batch.sources))


def findings(batch: Batch) -> str:
    """Empty when the batch passes."""
    with tempfile.NamedTemporaryFile("w", suffix=".cpp") as whole:
        whole.writelines(f'#include "{source}"  // NOLINT(bugprone-suspicious-include)\n' for source in batch.sources)
        whole.flush()
        result = subprocess.run(
            ["clang-tidy", "--quiet", f"--config-file={ROOT / '.clang-tidy'}", "--header-filter=.*",
             whole.name if len(batch.sources) > 1 else batch.sources[0], "--", *batch.flags, "-Wno-error"],
            stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, errors="replace")
    return "" if result.returncode == 0 else result.stdout or "clang-tidy failed without a word\n"


def count_failures(batch: Batch) -> int:
    text = findings(batch) if batch.sources else ""
    if not text:
        return 0
    if len(batch.sources) == 1:
        print(text, end="", flush=True)
        return 1
    blamed = {Path(name) for name in re.findall(r"^(.+?):\d+:\d+: error: ", text, re.MULTILINE)}
    alone = [source for source in batch.sources if source in blamed] or batch.sources  # none: a header is at fault
    rest = [source for source in batch.sources if source not in alone]
    return sum(count_failures(Batch(batch.flags, sources)) for sources in [rest, *([source] for source in alone)])


def main() -> int:
    build, *chosen = (Path(argument).resolve() for argument in sys.argv[1:])
    batches = batches_of(build, chosen or [ROOT])
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        failures = sum(pool.map(count_failures, batches))
    sources = sum(len(batch.sources) for batch in batches)
    print(f"clang-tidy: {sources - failures} of {sources} sources passed")
    return 1 if failures or not sources else 0


if __name__ == "__main__":
    sys.exit(main())

#!/usr/bin/env python3
"""Usage: check-layers.py BUILD_FOLDER

Holds src/ against the rules in docs/dev/architecture.md, by the symbols in the library's object files
and by each file's includes: uses go down the layers, no files use each other in a loop, and nothing
outside src/window/ includes a file of it.
"""

import graphlib
import re
import subprocess
import sys
from pathlib import Path

SOURCE = Path(__file__).resolve().parent.parent / "src"
# From the bottom up. Folders that match the same pattern must not use each other.
LAYERS = [
    "base",
    "rules",
    "platform",
    "platform_.*",
    "display",
    "context",
    "negotiation",
    "window/common",
    "window/.*",
    "window",
    r"\.",
]

# From each file of src/ to the files that it uses.
Uses = dict[Path, set[Path]]


def layer_of(file: Path) -> int:
    return next(index for index, pattern in enumerate(LAYERS) if re.fullmatch(pattern, str(file.parent)))


def read_symbols(object_file: Path, option: str) -> set[str]:
    command = ["nm", "--extern-only", "--just-symbols", option, str(object_file)]
    listing = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    return {name for name in listing.split() if name.startswith("eglctx")}


def find_objects(build: Path) -> dict[Path, Path]:
    folder = build / "CMakeFiles" / "eglctx.dir" / "src"
    objects = [path for path in folder.rglob("*.c.*") if path.suffix in (".o", ".obj")]
    by_source = {path.relative_to(folder).with_suffix(""): path for path in objects}
    return {source: path for source, path in by_source.items() if (SOURCE / source).exists()}


def read_calls(objects: dict[Path, Path]) -> Uses:
    definers = {name: source for source, path in objects.items() for name in read_symbols(path, "--defined-only")}
    return {
        source: {definers[name] for name in read_symbols(path, "-u") if name in definers}
        for source, path in objects.items()
    }


def read_includes() -> Uses:
    uses: Uses = {}
    for path in SOURCE.rglob("*.[ch]"):
        names = re.findall(r'^ *# *include *"([^"]+)"', path.read_text(), re.MULTILINE)
        found = [(folder / name).resolve() for name in names for folder in (SOURCE, path.parent)]
        uses[path.relative_to(SOURCE)] = {
            file.relative_to(SOURCE) for file in found if file.is_file() and file.is_relative_to(SOURCE)
        }
    return uses


def find_upward_uses(uses: Uses, verb: str) -> list[str]:
    return [
        f"{user} {verb} {used}, which is not in a layer below it"
        for user, files in uses.items()
        for used in files
        if used.parent != user.parent and layer_of(used) >= layer_of(user)
    ]


def find_loop(uses: Uses, verb: str) -> list[str]:
    try:
        graphlib.TopologicalSorter(uses).prepare()
    except graphlib.CycleError as error:
        return ["a loop: " + f" {verb} ".join(map(str, reversed(error.args[1])))]
    return []


def find_includes_of_windows(includes: Uses) -> list[str]:
    return [
        f"{user} includes {used}, but must compile without src/window/"
        for user, files in includes.items()
        for used in files
        if used.parts[0] == "window" and user.parts[0] != "window"
    ]


def main(build: Path) -> int:
    objects = find_objects(build)
    if not objects:
        sys.exit(f"{build} has no object files of the library")
    includes = read_includes()
    problems = find_includes_of_windows(includes)
    for uses, verb in (read_calls(objects), "calls"), (includes, "includes"):
        problems += find_upward_uses(uses, verb) + find_loop(uses, verb)
    for problem in problems:
        print(f"{build}: {problem}")
    return 1 if problems else 0


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    sys.exit(main(Path(sys.argv[1])))

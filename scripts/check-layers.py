#!/usr/bin/env python3
"""Usage: check-layers.py BUILD_FOLDER

Holds src/ against the rules in docs/architecture.md, by the symbols in the library's object files
and by each file's includes: uses go down the layers, no files use each other in a loop, and what a
file defines for others is declared in its own header.
"""

import graphlib
import re
import subprocess
import sys
from pathlib import Path

SOURCE = Path(__file__).resolve().parent.parent / "src"
LAYERS = ["base", "rules", "window", "platform", "display", "context", "negotiation"]
# An internal name that is declared on a line with no indent.
DECLARATION = re.compile(r"^(?:\S.*?\b)??(eglctx__\w+)[(\[;)]", re.MULTILINE)

# From each file of src/ to the files that it uses.
Uses = dict[Path, set[Path]]


def layer_of(file: Path) -> int:
    return LAYERS.index(file.parts[0].partition("_")[0])


def header_of(file: Path) -> Path:
    """One header serves the files that provide it for different systems."""
    return file.with_name(re.sub(r"_(posix|linux|win32|portable|glvnd|plain|kqueue|none)$", "", file.stem) + ".h")


def read_symbols(object_file: Path, option: str) -> set[str]:
    command = ["nm", "--extern-only", "--just-symbols", option, str(object_file)]
    listing = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    return {name for name in listing.split() if name.startswith("eglctx")}


def find_objects(build: Path) -> dict[Path, Path]:
    folder = build / "CMakeFiles" / "eglctx.dir" / "src"
    objects = [path for path in folder.rglob("*.c.*") if path.suffix in (".o", ".obj")]
    by_source = {path.relative_to(folder).with_suffix(""): path for path in objects}
    return {source: path for source, path in by_source.items() if (SOURCE / source).exists()}


def read_calls(objects: dict[Path, Path], definers: dict[str, Path]) -> Uses:
    return {
        source: {definers[name] for name in read_symbols(path, "-u") if name in definers}
        for source, path in objects.items()
    }


def read_includes() -> Uses:
    """A file and its header count as one, under the header's name."""
    uses: Uses = {}
    for path in SOURCE.rglob("*.[ch]"):
        module = header_of(path.relative_to(SOURCE))
        names = re.findall(r'^#include "(\w+/\w+\.h)"', path.read_text(), re.MULTILINE)
        uses.setdefault(module, set()).update({Path(name) for name in names} - {module})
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


def find_misplaced_declarations(definers: dict[str, Path]) -> list[str]:
    declarers: dict[str, set[Path]] = {}
    for path in SOURCE.rglob("*.h"):
        for name in DECLARATION.findall(path.read_text()):
            declarers.setdefault(name, set()).add(path.relative_to(SOURCE))
    return [
        f"{name} is defined in {source}, and must be declared in {header_of(source)} alone"
        for name, source in definers.items()
        if name.startswith("eglctx__") and declarers.get(name) != {header_of(source)}
    ]


def main(build: Path) -> int:
    objects = find_objects(build)
    if not objects:
        sys.exit(f"{build} has no object files of the library")
    definers = {
        name: source
        for source, path in objects.items()
        for name in read_symbols(path, "--defined-only")
    }
    problems = find_misplaced_declarations(definers)
    for uses, verb in (read_calls(objects, definers), "calls"), (read_includes(), "includes"):
        problems += find_upward_uses(uses, verb) + find_loop(uses, verb)
    for problem in problems:
        print(f"{build}: {problem}")
    return 1 if problems else 0


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    sys.exit(main(Path(sys.argv[1])))

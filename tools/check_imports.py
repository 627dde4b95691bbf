"""Fails if modules of one crate import each other, directly or round a circle.

A module depends on every module that it names in a path, re-exports included. Files are checked,
and so are the folders that stand side by side, each taken as a whole.
"""

import graphlib
import re
import sys
from collections.abc import Iterator
from pathlib import Path

Module = tuple[str, ...]
Graph = dict[Module, set[Module]]


def modules_of(source: Path) -> dict[Module, Path]:
    modules = {}
    for file in sorted(source.rglob("*.rs")):
        parts = file.relative_to(source).with_suffix("").parts
        modules[parts[:-1] if parts[-1] in ("mod", "lib") else parts] = file
    return modules


def paths_in(file: Path) -> Iterator[Module]:
    """Each path in the code outside comments and unit tests, with ``a::{b, c}`` spelled out."""
    code = re.sub(r"//.*", "", file.read_text().split("#[cfg(test)]")[0])
    innermost_group = re.compile(r"((?:\w+::)+)\{([^{}]*)\}")

    def spelled_out(group: re.Match[str]) -> str:
        items = (item.strip() for item in group[2].split(","))
        return ", ".join(group[1] + item for item in items if item)

    while innermost_group.search(code):
        code = innermost_group.sub(spelled_out, code)
    return (tuple(path.split("::")) for path in re.findall(r"(?<![\w$:])\w+(?:::\w+)+", code))


def named_module(path: Module, user: Module, modules: dict[Module, Path]) -> Module:
    """The innermost module of the crate that ``path`` names in ``user``, or else ``user``."""
    module = user
    for part in path:
        if part == "crate":
            module = ()
        elif part == "super":
            module = module[:-1]
        elif (*module, part) in modules:
            module = (*module, part)
        elif part != "self":
            break
    return module


def graphs_of(source: Path) -> list[Graph]:
    """Who uses whom, among files and among siblings."""
    modules = modules_of(source)
    files: Graph = {}
    siblings: Graph = {}
    for user, file in modules.items():
        files[user] = {named_module(path, user, modules) for path in paths_in(file)} - {user}
        for used in files[user]:
            forks = (at for at, (a, b) in enumerate(zip(user, used, strict=False)) if a != b)
            if (fork := next(forks, None)) is not None:
                siblings.setdefault(user[: fork + 1], set()).add(used[: fork + 1])
    return [files, siblings]


def main() -> int:
    circles = 0
    for source in sorted(Path(__file__).parent.parent.glob("crates/*/src")):
        for graph in graphs_of(source):
            try:
                graphlib.TopologicalSorter(graph).prepare()
            except graphlib.CycleError as error:
                names = ("::".join(module) or "crate" for module in reversed(error.args[1]))
                print(f"{source.parent.name}: {' imports '.join(names)}", file=sys.stderr)
                circles += 1
    return 1 if circles else 0


if __name__ == "__main__":
    sys.exit(main())

"""Runs clang-tidy on sources that a build compiles, in the groups that it compiles them in.

Usage: tidy.py BUILD_FOLDER JOBS FILE...

Nearly all of clang-tidy's time goes into the headers of Eigen and ns-3, which a group shares.
A group's files are joined, and not included, since some checks look at the main file alone.
"""

import json
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple


class Group(NamedTuple):
    files: list[Path]
    flags: list[str]


def list_groups(build: Path, wanted: set[Path]) -> list[Group]:
    groups = []
    for entry in json.loads((build / "compile_commands.json").read_text(encoding="utf-8")):
        source = Path(entry["file"])
        files = [source]
        if source.parent.name == "Unity":
            names = re.findall(r'^#include "(.*)"', source.read_text(encoding="utf-8"), re.M)
            files = [Path(name) for name in names]
        files = [file.resolve() for file in files if file.resolve() in wanted]
        words = shlex.split(entry["command"])
        # clang does not know this option of GCC's.
        flags = [word for word in words[1 : words.index("-o")] if word != "-fcx-limited-range"]
        if files:
            groups.append(Group(files, [*flags, *(f"-iquote{file.parent}" for file in files)]))
    return groups


def tidy(group: Group, joined: Path) -> bool:
    """Prints the findings, at their places in the group's own files."""
    lines: list[str] = []
    places = [""]
    for file in group.files:
        own = file.read_text(encoding="utf-8").removesuffix("\n").split("\n")
        lines += own
        places += [f"{file}:{number}" for number in range(1, len(own) + 1)]
    joined.write_text("\n".join(lines) + "\n", encoding="utf-8")
    command = ["clang-tidy", "--quiet", "--config-file=.clang-tidy", str(joined), "--"]
    result = subprocess.run([*command, *group.flags], capture_output=True, text=True)
    report = re.sub(r".* generated\.\n", "", result.stdout + result.stderr)
    print(re.sub(re.escape(str(joined)) + r":(\d+)", lambda m: places[int(m[1])], report), end="")
    return result.returncode == 0


def main(build: Path, jobs: int, wanted: set[Path]) -> None:
    groups = list_groups(build, wanted)
    for file in wanted.difference(*(group.files for group in groups)):
        sys.exit(f"{file} is in no target of {build}")
    # The largest first, so that no core waits at the end.
    groups.sort(key=lambda group: -sum(file.stat().st_size for file in group.files))
    (build / "lint").mkdir(exist_ok=True)
    joined = [build / "lint" / f"group-{index}.cc" for index in range(len(groups))]
    with ThreadPoolExecutor(jobs) as pool:
        sys.exit(0 if all(list(pool.map(tidy, groups, joined))) else 1)


if __name__ == "__main__":
    sources = {Path(name).resolve() for name in sys.argv[3:] if name.endswith(".cc")}
    main(Path(sys.argv[1]).resolve(), int(sys.argv[2]), sources)

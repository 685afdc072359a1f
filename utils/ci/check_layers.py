"""Fails on an include that does not point down the layers, and on a folder of too many units.

Usage: check_layers.py [ROOT]
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Optional

# From the bottom. A folder includes only itself and folders on earlier lines.
LAYERS = [
    ["model/base"],
    ["model/tree/algebra"],
    ["model/scene", "model/tree"],
    ["model/formats/files"],
    ["model/formats/shapes"],
    ["model/formats/drawings", "model/formats/walls"],
    ["model/formats/images", "model/formats/models"],
    ["model/band", "model/store", "model/formats", "model/people"],
    ["model/engine"],
    ["model/plane/grid", "model/volume/grid"],
    ["model/plane/fields"],
    ["model/plane/bodies"],
    ["model/plane", "model/volume"],
    ["model/channel"],
    ["model/statistics", "model/calibration"],
    ["model"],
    ["helper"],
    ["examples", "examples/nr", "utils/pictures"],
    ["utils/tool", "utils/bench"],
    ["utils/bench/accuracy"],
]
HEIGHTS = {folder: height for height, line in enumerate(LAYERS) for folder in line}
# Pairs whose first is not to know its second, although that lies lower.
APART = [
    ("model/plane", "model/volume"),
    ("model/volume", "model/plane"),
    ("model/band", "model/scene"),
]
MOST_UNITS = 22
INCLUDE = re.compile(r'\s*#\s*include\s*["<]([^">]+)[">]')


def list_sources(root: Path) -> list[Path]:
    tops = ["model", "helper", "utils", "examples", "test"]
    return sorted(p for top in tops for p in (root / top).rglob("*") if p.suffix in {".h", ".cc"})


def find_header(root: Path, source: Path, name: str) -> Optional[Path]:
    """The project's file that an include names, if it names one."""
    candidates = [base / name for base in (source.parent, root / "model", root / "utils")]
    candidates.append(root / "test" / name)
    if name == "ns3/mr-fdpf-module.h":
        candidates.append(root / "helper/mr-fdpf-helper.h")
    elif name.startswith("ns3/mr-fdpf-"):
        candidates += [p for top in ("model", "helper") for p in (root / top).rglob(name[4:])]
    return next((path.resolve() for path in candidates if path.is_file()), None)


def name_folder(root: Path, file: Path) -> str:
    return file.parent.relative_to(root).as_posix()


def may_include(own: str, other: str) -> bool:
    if any(own.startswith(first) and other.startswith(second) for first, second in APART):
        return False
    return own == other or HEIGHTS.get(other, len(LAYERS)) < HEIGHTS[own]


def check_includes(root: Path, source: Path) -> Iterator[str]:
    own = name_folder(root, source)
    if own not in HEIGHTS:
        yield f"{source.relative_to(root)}: {own} is in no layer; add it to {Path(__file__).name}"
        return
    for number, line in enumerate(source.read_text(encoding="utf-8").splitlines(), 1):
        match = INCLUDE.match(line)
        if not match:
            continue
        place = f"{source.relative_to(root)}:{number}"
        header = find_header(root, source, match[1])
        if own.startswith("model/") and match[1].startswith("ns3/"):
            yield f"{place}: the core may include nothing of ns-3"
        elif header and not may_include(own, name_folder(root, header)):
            yield f"{place}: {own} may not include {name_folder(root, header)}"


def check(root: Path) -> Iterator[str]:
    units: dict[str, set[str]] = {}
    for source in list_sources(root):
        units.setdefault(name_folder(root, source), set()).add(source.stem)
        if source.relative_to(root).parts[0] != "test":
            yield from check_includes(root, source)
    for folder, names in units.items():
        if len(names) > MOST_UNITS:
            yield f"{folder}: {len(names)} units, where {MOST_UNITS} is the most"


if __name__ == "__main__":
    faults = list(check(Path(sys.argv[1] if len(sys.argv) > 1 else ".").resolve()))
    sys.exit("\n".join(faults) or None)

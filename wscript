"""Builds contrib/mr-fdpf under waf, for ns-3.35. Later releases read CMakeLists.txt."""

import re
from typing import Any, NamedTuple

NAME = "mr-fdpf"
# ns-3.35 has no base class for a phased-array loss model, and another one for taps.
PHASED = ["**/*phased-array-*", "**/*matrix-channel-*", "**/*nr-channel*", "**/*-beam-sweep.cc"]
# These run the programs of a standalone build.
PROGRAM_TESTS = ["test/*/*program-*"]


class Package(NamedTuple):
    """A Debian package, and how to tell that it is there."""

    name: str
    header: str
    library: str = ""
    pkg_config: str = ""
    macro: str = ""


NEEDED = [
    Package("libeigen3-dev", "Eigen/Core", pkg_config="eigen3"),
    Package("libboost-dev", "boost/version.hpp"),
    Package("libopenblas-dev", "openblas_config.h", "openblas"),
    Package("libtbb-dev", "tbb/info.h", "tbb"),
    Package("libxxhash-dev", "xxhash.h", "xxhash"),
    Package("libyaml-cpp-dev", "yaml-cpp/yaml.h", "yaml-cpp"),
]
HAVE = "MR_FDPF_HAVE_"
GLIB = "gobject-2.0 glib-2.0 cairo"
POPPLER = "poppler-glib " + GLIB
WANTED = [
    Package("libnlopt-dev", "nlopt.h", "nlopt", macro=HAVE + "NLOPT"),
    Package("libpng-dev", "png.h", "png", macro=HAVE + "PNG"),
    Package("libpugixml-dev", "pugixml.hpp", "pugixml", macro=HAVE + "PUGIXML"),
    Package(
        "libpolyclipping-dev", "polyclipping/clipper.hpp", "polyclipping", macro=HAVE + "CLIPPER"
    ),
    Package("libdxflib-dev", "dxflib/dl_dxf.h", "dxflib", macro=HAVE + "DXFLIB"),
    Package("libassimp-dev", "assimp/Importer.hpp", "assimp", macro=HAVE + "ASSIMP"),
    Package("libturbojpeg0-dev", "turbojpeg.h", "turbojpeg", macro=HAVE + "JPEG"),
    Package("librsvg2-dev", "librsvg/rsvg.h", "rsvg-2 " + GLIB, "librsvg-2.0", HAVE + "RSVG"),
    Package("libpoppler-glib-dev", "poppler.h", POPPLER, "poppler-glib", HAVE + "POPPLER"),
]
FOR_TOOL = [
    Package("libboost-program-options-dev", "boost/program_options.hpp", "boost_program_options"),
    Package("nlohmann-json3-dev", "nlohmann/json.hpp"),
]
CAIRO = Package("libcairo2-dev", "cairo.h", "cairo", "cairo", "MR_FDPF_HAVE_CAIRO")


def is_installed(conf: Any, package: Package, store: str) -> bool:
    """Adds the package's flags to the set named `store`, if a program builds with them."""
    flags = []
    if package.pkg_config:
        if not conf.check_cfg(package=package.pkg_config, mandatory=False, global_define=False):
            return False
        found = conf.cmd_and_log([*conf.env.PKGCONFIG, "--cflags", package.pkg_config])
        # As system headers, their warnings are not errors.
        flags = [flag.replace("-I", "-isystem", 1) for flag in found.split()]
    return bool(
        conf.check_cxx(
            msg=f"Checking for {package.name}",
            fragment=f"#include <{package.header}>\nint main() {{}}\n",
            cxxflags=flags,
            # Not among the flags, which waf's search for included files does not read.
            defines=package.macro.split(),
            lib=package.library.split(),
            uselib_store=store,
            mandatory=False,
        )
    )


def find_missing(conf: Any, packages: list[Package], store: str) -> str:
    return " ".join(each.name for each in packages if not is_installed(conf, each, store))


def report(conf: Any, caption: str, missing: str) -> None:
    conf.report_optional_feature(caption, caption, not missing, f"install {missing}")


def configure(conf: Any) -> None:
    missing = find_missing(conf, NEEDED, "MR_FDPF")
    report(conf, NAME, missing)
    if missing:
        conf.env.append_value("MODULES_NOT_BUILT", NAME)
        return
    find_missing(conf, WANTED, "MR_FDPF")
    missing = find_missing(conf, FOR_TOOL, "MR_FDPF_TOOL")
    report(conf, f"{NAME} tool", missing)
    conf.env.MR_FDPF_HAS_TOOL = not missing
    conf.env.MR_FDPF_HAS_CAIRO = is_installed(conf, CAIRO, "MR_FDPF_TOOL")


def find_files(bld: Any, *patterns: str) -> list[str]:
    nodes = bld.path.ant_glob(patterns, excl=PHASED + PROGRAM_TESTS)
    return sorted(node.path_from(bld.path) for node in nodes)


def join(bld: Any, name: str, sources: list[str]) -> Any:
    """One unit that includes the sources, so that they parse and instantiate Eigen once."""
    unit = bld.path.get_bld().make_node(f"Unity/{name}.cc")
    unit.parent.mkdir()
    # waf follows no absolute path, and would keep a stale object when its source changes.
    unit.write("".join(f'#include "{source}"\n' for source in sources))
    return unit


def join_solver(bld: Any) -> list[Any]:
    """The same parts as under CMake."""
    left = find_files(bld, "model/*/**/*.cc")
    text = bld.path.find_node("utils/cmake/solver-parts.txt").read()
    units = []
    for name, folders in re.findall(r"^([a-z]+) \S+ (.*)", text, re.M):
        part = [source for source in left if re.match(f"model/({folders})/", source)]
        left = [source for source in left if source not in part]
        units.append(join(bld, name, part))
    return units


def set_units(bld: Any, target: Any, units: list[Any]) -> None:
    """Gives a target sources that see the module's private headers."""
    target.source = units
    target.includes = [".", "model", "utils", "test", bld.bldnode]
    target.use = [*getattr(target, "use", []), "MR_FDPF"]


def write_version_header(bld: Any) -> None:
    """Not by waf's `subst`, which ns-3 replaces unless Python is disabled."""
    version = bld.srcnode.find_node("VERSION").read().strip()
    minor = version.split(".")[1] if "." in version else "35"
    template = bld.path.find_node("model/mr-fdpf-ns3-version.h.in").read()
    header = bld.bldnode.make_node("ns3/mr-fdpf-ns3-version.h")
    header.parent.mkdir()
    header.write(re.sub(r"@MR_FDPF_HAS_\w+@", "1", template.replace("@MR_FDPF_NS3_MINOR@", minor)))
    bld.install_files(f"${{INCLUDEDIR}}/ns{version}/ns3", header)


def read_solver_flags(bld: Any) -> list[str]:
    text = bld.path.find_node("utils/cmake/solver-flags.txt").read()
    return re.findall(rf"^(?:{bld.env.CXX_NAME} )?(-.*)", text, re.M)


def build_library(bld: Any) -> None:
    write_version_header(bld)
    headers = bld(features="ns3header", module=NAME)
    headers.source = find_files(bld, "model/**/mr-fdpf-*.h", "helper/mr-fdpf-*.h")

    module = bld.create_ns3_module(NAME, ["spectrum", "buildings", "wifi", "lte"])
    classes = join(bld, "classes", find_files(bld, "model/*.cc", "helper/*.cc"))
    set_units(bld, module, [*join_solver(bld), classes])
    # These follow the profile's flags, and so override its -O0.
    module.cxxflags = ["-O3", *read_solver_flags(bld)]

    tests = bld.create_ns3_module_test_library(NAME)
    sources = find_files(bld, "test/*.cc", "test/*/*.cc")
    set_units(bld, tests, [join(bld, f"tests-{third}", sources[third::3]) for third in range(3)])
    tests.cxxflags = ["-O1"]


def build_tool(bld: Any) -> None:
    tool = bld.create_ns3_program(f"{NAME}-tool", [NAME])
    pictures = ["utils/pictures/*.cc"] if bld.env.MR_FDPF_HAS_CAIRO else []
    set_units(bld, tool, [join(bld, "tool", find_files(bld, "utils/tool/*.cc", *pictures))])
    tool.use.append("MR_FDPF_TOOL")
    cmake_text = bld.path.find_node("CMakeLists.txt").read()
    (version,) = re.findall(r"set\(MR_FDPF_VERSION (.*)\)", cmake_text)
    tool.defines = [f'MR_FDPF_VERSION="{version}"']


def build(bld: Any) -> None:
    build_library(bld)
    if bld.env.MR_FDPF_HAS_TOOL:
        build_tool(bld)
    if bld.env.ENABLE_EXAMPLES:
        for source in find_files(bld, "examples/mr-fdpf-*.cc"):
            name = source.removeprefix("examples/").removesuffix(".cc")
            example = bld.create_ns3_program(name, [NAME, "internet", "applications"])
            example.source = source
            # test.py looks for it beside its source.
            example.target = f"examples/{example.target}"
            example.defines = [f'MR_FDPF_SCENES="{bld.path.abspath()}/scenes"']

"""What programs and their builds see: answers, exported symbols and CMake options."""

import re
import sys

from facts import HERE, differences, run


def figures(*command):
    lines = (line.split(":") for line in run(*command).splitlines() if line)
    return {name: [round(float(word), 13) for word in rest.split()] for name, rest in lines}


def programs(prefix):
    run("cmake", "-S", HERE / "programs", "-B", ".", f"-DCMAKE_PREFIX_PATH={prefix}")
    run("cmake", "--build", ".")
    # Both builds of library.c answer to one record.
    header = figures("./user-library-c")
    for difference in differences(header, figures("./user-library-abi"), "with the old header"):
        sys.exit(difference)
    found = {f"library-c, {name}": values for name, values in header.items()}
    for program in ("library-cpp", "kernels-c", "kernels-cpp"):
        for name, values in figures(f"./user-{program}").items():
            found[f"{program}, {name}"] = values
    return found


def python(_prefix):
    return figures(sys.executable, HERE / "programs/package.py")


def symbols(prefix):
    library = next(prefix.glob("lib*/**/libxklt.so"))
    exported = re.findall(r" T (\w+)@@?(\S+)", run("nm", "-D", "--defined-only", library))
    soname = re.search(r"SONAME\s+(\S+)", run("objdump", "-p", library))[1]
    return {"soname": soname} | {f"{name}@{version}": True for name, version in exported}


def options(source):
    cache = run("cmake", "-S", source, "-B", ".", "-L")
    return dict(re.findall(r"^((?:XKLT_\w+|BUILD_TESTING):(?:BOOL|STRING))=(.*)$", cache, re.M))

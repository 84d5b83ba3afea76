"""Builds pinocchio_peer.cpp against the headers of the `pin` wheel, once, and runs it."""

import hashlib
import json
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

SOURCE = Path(__file__).with_suffix(".cpp")
PREFIX = Path(sysconfig.get_path("purelib")) / "cmeel.prefix"
EIGEN = Path("/usr/include/eigen3")
HEADERS = [PREFIX / "include", PREFIX / "include" / "urdfdom_headers", EIGEN]
FLAGS = ["-std=c++17", "-O3", "-DNDEBUG", "-w"]
# What Pinocchio's CMake package asks of Boost.
FLAGS += ["-DBOOST_MPL_CFG_NO_PREPROCESSED_HEADERS", "-DBOOST_FUSION_INVOKE_MAX_ARITY=12"]
FLAGS += ["-DBOOST_MPL_LIMIT_LIST_SIZE=30", "-DBOOST_MPL_LIMIT_VECTOR_SIZE=30"]


def main():
    request = json.load(sys.stdin)
    digest = hashlib.sha256(SOURCE.read_bytes() + " ".join(FLAGS).encode()).hexdigest()[:12]
    program = Path(sys.prefix) / f"pinocchio-peer-{digest}"
    if not program.exists():
        if not (shutil.which("c++") and EIGEN.is_dir()):
            return {"missing": "Pinocchio's headers need a C++ compiler and libeigen3-dev"}
        print("compiling Pinocchio, which takes minutes", file=sys.stderr)
        partial, libraries = program.with_suffix(".partial"), PREFIX / "lib"
        subprocess.run(
            ["c++", *FLAGS, *(f"-I{folder}" for folder in HEADERS), SOURCE, "-o", partial]
            + [f"-L{libraries}", f"-Wl,-rpath,{libraries}", "-Wl,--disable-new-dtags"]
            + ["-lpinocchio_parsers", "-lpinocchio_default", "-lurdfdom_model"],
            check=True,
        )
        partial.rename(program)
    output = subprocess.run(
        [program, request["urdf"], request["tip"], request["algorithm"]],
        input=" ".join(repr(value) for state in request["states"] for value in state),
        stdout=subprocess.PIPE,
        text=True,
        check=True,
    )
    time, *results = map(float, output.stdout.split())
    return {"ns": time, "results": results}


json.dump(main(), sys.stdout)

"""Compiles every .pyx in the package. All other settings are in pyproject.toml."""

import os
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

# Fused multiply-add would make the aligner's links depend on the processor.
FLAGS = ["/O2"] if sys.platform == "win32" else ["-O3", "-g0", "-ffp-contract=off"]
FLAGS += os.environ.get("BITEXTIDX_CFLAGS", "").split()  # unlike CFLAGS, these overrule ours

extensions = [
    Extension(
        ".".join(path.with_suffix("").parts),
        [path.as_posix()],
        include_dirs=["."],
        extra_compile_args=FLAGS,
    )
    for path in sorted(Path("bitextidx").rglob("*.pyx"))
]
# Cython's support for typed arrays is most of a small kernel. Shared, it is compiled just once.
SHARED = "bitextidx._cython"
extensions.append(Extension(SHARED, [], extra_compile_args=FLAGS))

setup(
    ext_modules=cythonize(
        extensions,
        build_dir="build/c",
        shared_utility_qualified_name=SHARED,
        compiler_directives={
            "language_level": 3,
            "boundscheck": False,
            "wraparound": False,
            "initializedcheck": False,
            "cdivision": True,
            "auto_pickle": False,
        },
    ),
    options={"build_ext": {"parallel": os.cpu_count()}},
)

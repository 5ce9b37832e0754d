"""What pyproject.toml cannot say: the Cython kernels, and grammars/ as part of the package."""

import os
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup

# Without debugging symbols, the kernels compile in half the time.
FLAGS = ["/O2", "/std:c++17"] if sys.platform == "win32" else ["-O3", "-g0", "-std=c++17"]

headers = [str(path) for path in sorted(Path("fstrules").rglob("*.hpp"))]
kernels = [
    Extension(
        ".".join(path.with_suffix("").parts),
        [str(path)],
        depends=headers,
        extra_compile_args=FLAGS,
    )
    for path in sorted(Path("fstrules").rglob("*.pyx"))
]
built_in = [path.parent.name for path in sorted(Path("grammars").glob("*/grammar.toml"))]

setup(
    packages=find_packages(include=["fstrules*"]) + [f"fstrules.grammars.{n}" for n in built_in],
    package_dir={f"fstrules.grammars.{name}": f"grammars/{name}" for name in built_in},
    package_data={"": ["py.typed", "*.pyi", "*.txt", "*.tsv", "*.toml", "*.css", "*.js"]},
    include_package_data=False,
    ext_modules=cythonize(kernels, language_level=3),
    # build/ is for compiled archives.
    options={"build": {"build_base": ".setuptools"}, "build_ext": {"parallel": os.cpu_count()}},
)

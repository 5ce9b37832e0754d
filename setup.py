"""What pyproject.toml cannot say: the Cython kernels, and grammars/ with its archives."""

import os
import shutil
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup
from setuptools.command.build import build
from setuptools.command.sdist import sdist

from build_support import archives

if sys.platform == "win32":
    FLAGS = ["/O2", "/std:c++17"]
else:
    # Without debugging symbols, the kernels compile in half the time.
    FLAGS = ["-g0", "-std=c++17", *([] if "-O" in os.environ.get("CXXFLAGS", "") else ["-O3"])]


class Build(build):
    def run(self) -> None:
        super().run()
        if not self.get_finalized_command("build_ext").editable_mode:
            archives.ship(Path(self.build_lib))


class SourceDistribution(sdist):
    def make_release_tree(self, base_dir: str, files: list[str]) -> None:
        super().make_release_tree(base_dir, files)
        self.run_command("build")
        shipped = Path(self.get_finalized_command("build").build_lib, "fstrules", archives.SHIPPED)
        if shipped.is_dir():
            shutil.copytree(shipped, Path(base_dir, archives.carried_folder()), dirs_exist_ok=True)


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
# The lookup kernel takes as long as the others together, so a parallel build starts with it.
kernels.sort(key=lambda kernel: ".lookup." not in kernel.name)
built_in = [folder.name for folder in archives.GRAMMARS]

setup(
    packages=find_packages(include=["fstrules*"]) + [f"fstrules.grammars.{n}" for n in built_in],
    package_dir={f"fstrules.grammars.{name}": f"grammars/{name}" for name in built_in},
    package_data={"": ["py.typed", "*.pyi", "*.txt", "*.tsv", "*.toml", "*.css", "*.js"]},
    include_package_data=False,
    cmdclass={"build": Build, "sdist": SourceDistribution},
    ext_modules=cythonize(kernels, language_level=3),
    # build/ is for compiled archives.
    options={"build": {"build_base": ".setuptools"}, "build_ext": {"parallel": os.cpu_count()}},
)

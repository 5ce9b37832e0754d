"""setuptools' backend, which also asks for pynini if the built-in grammars have to be compiled."""

import tomllib
from pathlib import Path

from setuptools import build_meta
from setuptools.build_meta import *  # noqa: F403

from build_support.archives import are_carried


def _for_compiling() -> list[str]:
    project = tomllib.loads(Path("pyproject.toml").read_text("utf-8"))["project"]
    return [] if are_carried() else project["dependencies"]


def get_requires_for_build_wheel(config_settings: dict | None = None) -> list[str]:
    return build_meta.get_requires_for_build_wheel(config_settings) + _for_compiling()


def get_requires_for_build_sdist(config_settings: dict | None = None) -> list[str]:
    return build_meta.get_requires_for_build_sdist(config_settings) + _for_compiling()

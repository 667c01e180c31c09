"""Compiles the C library into the package. HPSPARSE_BUILD_SETS, such as "x86-64-v3 baseline", names fewer builds than all."""
import os
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

from setuptools import Distribution, setup
from setuptools.command.build_ext import build_ext

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:  # Before setuptools 70.1.
    from wheel.bdist_wheel import bdist_wheel

CLONE = Path(__file__).resolve().parent.parent.parent
BUILD = CLONE / "src/HpSparse.Native/build"
if not BUILD.exists():
    raise SystemExit("hpsparse builds only inside a clone of HpSparse: pip install ./src/HpSparse.Python")


class NativeDistribution(Distribution):
    def has_ext_modules(self):
        return True


class BuildLibrary(build_ext):
    def run(self):
        package = Path("hpsparse") if self.inplace else Path(self.build_lib, "hpsparse")
        subprocess.run(["bash", BUILD, package / "lib", *os.environ.get("HPSPARSE_BUILD_SETS", "").split()], check=True)
        shutil.copy(CLONE / "LICENSE", package / "lib")


class WheelForAnyPython(bdist_wheel):
    """ctypes loads the library, so the wheel is tied to a platform but not to an interpreter."""

    def get_tag(self):
        return "py3", "none", super().get_tag()[2]


setup(
    version=ElementTree.parse(CLONE / "Directory.Build.props").findtext(".//Version"),
    distclass=NativeDistribution,
    cmdclass={"build_ext": BuildLibrary, "bdist_wheel": WheelForAnyPython},
)

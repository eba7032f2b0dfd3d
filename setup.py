"""Has CMake build the extension, with both libraries linked into it."""
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent


def version() -> str:
    found = re.search(r"project\(oscquad VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())
    assert found
    return found[1]


class BuildByCMake(build_ext):  # type: ignore[misc]
    def build_extension(self, extension: Extension) -> None:
        if not shutil.which("cmake"):
            sys.exit("oscquad needs CMake to build. On Debian: apt install cmake gcc make "
                     "python3-dev liblapacke-dev libopenblas-dev libsleef-dev libmpc-dev "
                     "libflint-arb-dev (or, with FLINT 3, libflint-dev)")
        target = Path(self.get_ext_fullpath(extension.name))
        target.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory() as folder:
            subprocess.run(["cmake", "-S", ROOT, "-B", folder, "-DOSCQUAD_COMMAND=OFF",
                            "-DOSCQUAD_PYTHON=ON", f"-DPython_EXECUTABLE={sys.executable}"],
                           check=True)
            subprocess.run(["cmake", "--build", folder, "--target", "oscquad_python",
                            "--parallel", str(os.cpu_count() or 1)], check=True)
            shutil.copy(next(Path(folder, "python", "oscquad").glob("_core*.so")), target)


setup(version=version(), ext_modules=[Extension("oscquad._core", sources=[])],
      cmdclass={"build_ext": BuildByCMake})

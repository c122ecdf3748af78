"""Has CMake build the extension module. All else about the package is in pyproject.toml."""

import importlib.util
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent


class CMakeBuild(build_ext):
    def build_extension(self, extension: Extension) -> None:
        build = Path(self.build_temp).resolve()
        options = ["-DCMAKE_BUILD_TYPE=Release", "-DBUILD_TESTING=OFF", "-DPINCER_CLI=OFF", "-DPINCER_PYTHON=ON",
                   f"-DPython3_EXECUTABLE={sys.executable}"]
        if importlib.util.find_spec("pybind11") is not None:  # Otherwise CMake finds the system's headers.
            options.append(f"-Dpybind11_DIR={importlib.import_module('pybind11').get_cmake_dir()}")
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(os.cpu_count() or 1)
        subprocess.run(["cmake", "-S", str(ROOT), "-B", str(build), *options], check=True)
        subprocess.run(["cmake", "--build", str(build), "--target", "pincer-python", "-j", jobs], check=True)
        module = Path(self.get_ext_fullpath(extension.name))
        module.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(build / "python" / "pincer" / module.name, module)


setup(version=re.findall(r"project\(pincer VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0],
      ext_modules=[Extension("pincer._core", sources=[])],
      cmdclass={"build_ext": CMakeBuild})

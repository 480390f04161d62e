"""
Build sage_cf and, where a C compiler works, its kernel. The metadata is in pyproject.toml.

With SAGE_CF_REQUIRE_KERNEL=1 a kernel that does not build is an error.
"""

import os
import shutil
import sys
from glob import glob

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

KERNEL_IS_REQUIRED = os.environ.get("SAGE_CF_REQUIRE_KERNEL") == "1"

WRAPPER = "sage_cf/kernel/compiled.pyx"
KERNEL = Extension(
    "sage_cf.kernel.compiled",
    sources=sorted(glob("sage_cf/kernel/c/*.c")),
    depends=sorted(glob("sage_cf/kernel/c/*.h")),
    include_dirs=["sage_cf/kernel/c"],
    # The lanes round by adding a constant, which fast math would optimize away.
    extra_compile_args=["-O3", "-fno-fast-math"],
    optional=not KERNEL_IS_REQUIRED,
)


class BuildKernel(build_ext):
    """Translate the Cython into the build folder, and let any failure leave the Python path."""

    def build_extension(self, extension):
        try:
            from Cython.Build import cythonize

            (translated,) = cythonize(WRAPPER, build_dir=self.build_temp, force=self.force)
            extension.sources = [*translated.sources, *extension.sources]
            super().build_extension(extension)
        except Exception as error:
            if KERNEL_IS_REQUIRED:
                raise
            print(f"sage_cf: no compiled kernel, so the Python path: {error}", file=sys.stderr)

    def copy_file(self, source, target, *_, **__):
        # Writing over a library in place would crash the processes that have it loaded.
        shutil.copy(source, f"{target}.new")
        os.replace(f"{target}.new", target)
        return target, True


setup(ext_modules=[KERNEL], cmdclass={"build_ext": BuildKernel})

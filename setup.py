"""Names the CFFI build script, for which pyproject.toml has no field."""

from setuptools import setup

setup(cffi_modules=["build_ksp.py:builder"], options={"bdist_wheel": {"py_limited_api": "cp311"}})

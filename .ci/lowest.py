"""Prints a pip constraint for each requirement in pyproject.toml that has a lowest version."""

import re
import tomllib
from itertools import chain
from pathlib import Path

data = tomllib.loads(Path("pyproject.toml").read_text("utf-8"))
project = data["project"]
groups = data["build-system"]["requires"], project["dependencies"]
for requirement in sorted(set(chain(*groups, *project["optional-dependencies"].values()))):
    if bound := re.match(r"([\w.-]+)(?:\[.*\])?>=([\w.]+)", requirement):
        print(f"{bound[1]}=={bound[2]}")

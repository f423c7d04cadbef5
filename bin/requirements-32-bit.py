"""Prints what pip must install on a 32-bit Pi. Its arguments are extras, with commas between them.

pip judges the markers in pyproject.toml by the kernel, which is a 64-bit one on most 32-bit systems for a Pi 4 or 5.
"""

import sys
import tomllib
from pathlib import Path

NOT_ON_32_BIT_ARM = "platform_machine != 'armv7l'"

project = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text(encoding="utf-8"))["project"]
requirements: list[str] = project["dependencies"]
for extra in filter(None, ",".join(sys.argv[1:]).split(",")):
    if extra not in project["optional-dependencies"]:
        sys.exit(f'there is no extra "{extra}"; choose from {", ".join(project["optional-dependencies"])}')
    requirements += project["optional-dependencies"][extra]
print(*(each for each in requirements if NOT_ON_32_BIT_ARM not in each), sep="\n")

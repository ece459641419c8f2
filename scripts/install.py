"""Installs this clone, editable and with its tools, into the Python that runs this: `make` does.

On Python 3.14 dbt crashes in the mashumaro that it pins, so pip refuses Mortalis there. A later
mashumaro works, and this puts it in place.
"""

import subprocess
import sys
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def pip(*arguments: str) -> None:
    quietly = ["--quiet", "--disable-pip-version-check"]
    if subprocess.call([sys.executable, "-m", "pip", "install", *quietly, *arguments], cwd=ROOT):
        raise SystemExit(1)


def main(extra: str) -> None:
    if sys.version_info[:2] != (3, 14):
        return pip("--editable", f".[{extra}]")
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    pip(*project["dependencies"], *project["optional-dependencies"][extra])
    pip("--no-deps", "mashumaro>=3.17,<3.18")
    pip("--no-deps", "--ignore-requires-python", "--editable", ".")


if __name__ == "__main__":
    main(sys.argv[1])

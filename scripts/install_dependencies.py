"""Install the project's dependencies and the extras named, but not the project, which runs from the checkout."""

import subprocess
import sys
import tomllib
from pathlib import Path

project = tomllib.loads(Path("pyproject.toml").read_text(encoding="utf-8"))["project"]
extras = [name for extra in sys.argv[1:] for name in project["optional-dependencies"][extra]]
pip = [sys.executable, "-m", "pip", "install", "--quiet", "--constraint", "constraints.txt"]
sys.exit(subprocess.call([*pip, *project["dependencies"], *extras]))

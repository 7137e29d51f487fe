"""A program that uses every Python name that the documentation of release 1.0.0 made public."""

import subprocess
import sys
from pathlib import Path

from config.paths import CODE_DIR

PROGRAM = """
import sys
from pathlib import Path

import config.calculate
from apps.common.text import TextError
from apps.protocols.calculate import calculate, result_document
from apps.protocols.declaration import read_declaration
from apps.protocols.editions.model import read_edition
from apps.protocols.files import files_in_folder

path = Path(sys.argv[1])
file = read_declaration(path.read_bytes())
result = calculate(file, read_edition(file.frozen["edition"]), open_file=files_in_folder(path.parent))
print(result_document(result, "en")["total_co2e"])
print(result_document(calculate(read_declaration(b'{"regime": "federal_coal", "report_year": 2016}')), "en")["regime"])
try:
    read_declaration(b"{")
except TextError:
    print("refused")
print("django" in sys.modules)
"""


def test_it_still_runs_and_needs_no_django():
    command = [sys.executable, "-c", PROGRAM, Path(__file__).parent / "1.0.0/declaration.json"]
    done = subprocess.run(command, cwd=CODE_DIR, capture_output=True, text=True)
    # 27,000.5 t from a stack and 1,889.07 t from natural gas.
    assert done.stdout.split() == ["28890", "federal_coal", "refused", "False"], done.stderr

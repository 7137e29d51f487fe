import os
import subprocess
import sys

from config.paths import CODE_DIR

IMPORT_WATCHED = """
import sys

def watch(event, arguments):
    writes = event == "open" and isinstance(arguments[1], str) and arguments[1][0] in "wax"
    reads_catalogue = event == "open" and str(arguments[0]).endswith(".po")
    if writes or reads_catalogue or event in ("os.mkdir", "subprocess.Popen", "socket.connect"):
        print(event, arguments)

sys.addaudithook(watch)
import config.settings.production
print(*{"celery", "polib"} & sys.modules.keys())
"""


def test_importing_the_settings_does_no_work(tmp_path):
    environment = os.environ | {"QC_DEMO": "1", "SECRET_KEY": "", "QC_DATA_DIR": str(tmp_path / "data")}
    command = [sys.executable, "-B", "-c", IMPORT_WATCHED]
    assert subprocess.check_output(command, cwd=CODE_DIR, env=environment, text=True).strip() == ""
    assert list(tmp_path.iterdir()) == []

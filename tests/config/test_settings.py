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
print(*{"celery"} & sys.modules.keys())
"""


def test_importing_the_settings_does_no_work(tmp_path):
    environment = os.environ | {"QC_DEMO": "1", "SECRET_KEY": "", "QC_DATA_DIR": str(tmp_path / "data")}
    command = [sys.executable, "-B", "-c", IMPORT_WATCHED]
    assert subprocess.check_output(command, cwd=CODE_DIR, env=environment, text=True).strip() == ""
    assert list(tmp_path.iterdir()) == []


def test_a_worker_with_no_settings_named_starts_django_and_knows_the_tasks_of_release_1_0_0():
    environment = {name: value for name, value in os.environ.items() if name != "DJANGO_SETTINGS_MODULE"}
    script = "from config.celery import app; app.loader.import_default_modules(); print(*app.tasks)"
    tasks = subprocess.check_output([sys.executable, "-c", script], cwd=CODE_DIR, env=environment, text=True).split()
    assert {
        "apps.edition_effects.tasks.run_trial",
        "apps.edition_effects.tasks.sweep_trials",
        "apps.operations.tasks.take_pulse",
    } <= set(tasks)

"""What can be checked of the container files without a container engine."""

import re
import runpy
from collections import defaultdict

from config.paths import CODE_DIR
from tests.faults import compose

DOCKERFILE = (CODE_DIR / "Dockerfile").read_text()
SERVICES = compose.services(defaultdict(str))


def test_the_image_has_the_demo_s_system_packages():
    """A wheel holds its catalogue compiled, so the image needs no gettext."""
    assert set(runpy.run_path(CODE_DIR / "scripts/system_packages.py")["DEMO"]) - {"gettext"} <= set(DOCKERFILE.split())


def test_every_lasting_service_has_a_health_check():
    assert [name for name, service in SERVICES.items() if "healthcheck" not in service] == ["database-role", "migrate"]


def test_every_service_has_a_limit_on_memory():
    assert [name for name, service in SERVICES.items() if "mem_limit" not in service] == []


def test_temporary_files_are_on_a_volume():
    assert compose.image_variables()["TMPDIR"] in SERVICES["web"]["volumes"]


def test_the_product_is_not_given_the_superuser_s_password():
    for service in compose.services(defaultdict(str, POSTGRES_PASSWORD="the-superuser-s")).values():
        if "env_file" in service:
            assert service["environment"]["POSTGRES_PASSWORD"] == ""
            assert "the-superuser-s" not in str(service)


def test_the_example_has_what_compose_asks_for():
    asked = re.findall(r"\$\{(\w+)", (CODE_DIR / "docker-compose.yml").read_text())
    assert asked
    assert set(asked) <= set(compose.example_variables())


def test_the_manual_names_every_variable_that_the_settings_read():
    code = "".join(path.read_text() for path in (CODE_DIR / "config").rglob("*.py"))
    names = set(re.findall(r'(?:env\.\w+|environ\.get)\(\s*"([A-Z_0-9]+)"', code))
    manual = "".join(path.read_text() for path in (CODE_DIR / "docs").glob("*.md"))
    assert "QC_SITE_URL" in names
    assert [name for name in names if name not in manual] == []

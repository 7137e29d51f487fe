"""Install the missing system packages for `venv`, `demo` or `test` where apt is at hand, and otherwise name them."""

import ctypes.util
import importlib.util
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

Probe = Callable[[], object]


def library(name: str) -> Probe:
    return lambda: ctypes.util.find_library(name)


def program(*names: str) -> Probe:
    return lambda: any(map(shutil.which, names))


def font(name: str) -> Probe:
    folders = [
        "/usr/share/fonts",
        "/usr/local/share/fonts",
        "/Library/Fonts",
        "~/.local/share/fonts",
        "~/Library/Fonts",
    ]
    return lambda: any(any(Path(folder).expanduser().rglob(name)) for folder in folders)


def jar(name: str) -> Probe:
    return Path(f"/usr/share/java/{name}.jar").exists


VENV: dict[str, Probe] = {f"python3.{sys.version_info.minor}-venv": lambda: importlib.util.find_spec("ensurepip")}
DEMO = {
    "gettext": program("msgfmt"),
    "libpango-1.0-0": library("pango-1.0"),
    "libpangoft2-1.0-0": library("pangoft2-1.0"),
    "libharfbuzz-subset0": library("harfbuzz-subset"),
    "fonts-liberation": font("LiberationSans-Regular.ttf"),
    "fonts-dejavu-core": font("DejaVuSans.ttf"),
}
TEST = DEMO | {
    "chromium": program(os.environ.get("QC_CHROMIUM", "chromium"), "chromium-browser", "google-chrome"),
    "chromium-headless-shell": program(os.environ.get("QC_CHROMIUM", "chromium-headless-shell")),
    "openssl": program("openssl"),
    "poppler-utils": program("pdfsig"),
    "libclamav12": library("clamav"),
    "libcurl4": library("curl"),
    "redis-server": program("redis-server"),
    "libreoffice-calc": program("localc"),
    "nodejs": program("node"),
    "npm": program("npm"),
    # veraPDF needs these.
    "default-jdk-headless": program("javac"),
    "libjaxb-java": jar("jaxb-runtime"),
    "libistack-commons-java": jar("istack-commons-runtime"),
    "libtxw2-java": jar("txw2"),
    "libactivation-java": jar("javax.activation"),
}
# Installing these would start a web server and the updater of virus signatures, so they are only unpacked.
UNPACKED = {"clamav-daemon": "clamd", "nginx": "nginx"}
UNPACKED_IN = Path(sys.prefix) / "unpacked"


def server_program(name: str) -> str | None:
    return shutil.which(name) or shutil.which(name, path=f"/usr/sbin:{UNPACKED_IN}/usr/sbin")


def missing(packages: dict[str, Probe]) -> list[str]:
    importlib.invalidate_caches()
    return [name for name, is_present in packages.items() if not is_present()]


def apt_command() -> list[str] | None:
    apt = ["env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]
    if not shutil.which("apt-get"):
        return None
    if os.geteuid() == 0:
        return apt
    # sudo is used only where it asks for no password, so that nothing ever waits at a prompt.
    if shutil.which("sudo") and subprocess.run(["sudo", "-n", "true"], capture_output=True).returncode == 0:
        return ["sudo", "-n", *apt]
    return None


def provide(packages: dict[str, Probe]) -> None:
    if (names := missing(packages)) and (apt := apt_command()):
        print("Installing", *names, flush=True)
        subprocess.call([*apt, "update"])
        # One at a time, so that a package that this system lacks does not hold back the others.
        for name in names:
            subprocess.call([*apt, "install", "--yes", "--no-install-recommends", name], stdout=subprocess.DEVNULL)
    if names := missing(packages):
        print("Some system packages are missing, and what needs them will fail. On Debian or Ubuntu:", file=sys.stderr)
        print("  sudo apt-get install", *names, file=sys.stderr)


def unpack_servers() -> None:
    wanted = [package for package, name in UNPACKED.items() if not server_program(name)]
    if wanted and shutil.which("apt-get"):
        if apt := apt_command():
            subprocess.call([*apt, "update"])
        with tempfile.TemporaryDirectory() as folder:
            subprocess.call(["apt-get", "-qq", "download", *wanted], cwd=folder)
            for package in Path(folder).glob("*.deb"):
                subprocess.call(["dpkg", "--extract", package, UNPACKED_IN])
    if names := [name for name in UNPACKED.values() if not server_program(name)]:
        print("These programs are missing, and their tests will fail:", *names, file=sys.stderr)


if __name__ == "__main__":
    provide({"venv": VENV, "demo": DEMO, "test": TEST}[sys.argv[1]])
    if sys.argv[1] == "test":
        unpack_servers()

"""Time `calculate` on 20 stacks × 8,760 hours, beside pandas and LibreOffice Calc, as whole processes.

    python benchmarks/calculate_speed.py --pandas-python PATH/TO/python

pandas is no dependency of the project: name a Python that has it. The exit status is 1 if a target is missed.
"""

import argparse
import json
import os
import random
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from datetime import date, timedelta
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

MANAGE = Path(__file__).resolve().parent.parent / "manage.py"
YEAR, STACKS = 2015, 20
PANDAS = "import sys, pandas; print(pandas.read_csv(sys.argv[1], parse_dates=['start'])['co2'].sum())"
# pandas is installed with its bytecode; the first round writes ours.
ENVIRONMENT = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}


class Run(NamedTuple):
    wall: float
    cpu: float
    megabytes: float


def write_case(folder: Path, stacks: int) -> tuple[Path, Decimal]:
    """A declaration with its file of readings, and their exact sum."""
    generator, kilograms = random.Random(stacks), 0
    hours = [f"{date(YEAR, 1, 1) + timedelta(day)} {hour:02}:00" for day in range(365) for hour in range(24)]
    with (folder / f"{stacks}.csv").open("w") as file:
        file.write("start,stack,co2\n")
        for hour in hours:
            for stack in range(stacks):
                mass = generator.randrange(1_000, 99_000)
                kilograms += mass
                file.write(f"{hour},Stack {stack + 1},{mass // 1000}.{mass % 1000:03}\n")
    inputs = {"interval": "hour", "readings": {"file": f"{stacks}.csv"}}
    declaration = {"report_year": YEAR, "sources": [{"method": "qc1.continuous_monitoring", "inputs": inputs}]}
    (path := folder / f"{stacks}.json").write_text(json.dumps(declaration))
    return path, Decimal(kilograms) / 1000


def quote_cells(declaration: Path) -> Path:
    """The same case in a folder of its own, with every cell in quotes."""
    (folder := declaration.parent / "quoted").mkdir()
    readings = declaration.with_suffix(".csv")
    lines = ('"{}"\n'.format(line.replace(",", '","')) for line in readings.read_text().splitlines())
    (folder / readings.name).write_text("".join(lines))
    return Path(shutil.copy(declaration, folder))


def copy_source(folder: Path) -> Path:
    """Gives the `manage.py` of a copy that has no bytecode."""
    for package in ("apps", "config"):
        shutil.copytree(MANAGE.parent / package, folder / package, ignore=shutil.ignore_patterns("__pycache__"))
    return Path(shutil.copy(MANAGE, folder))


def measure(command: list[str], output: Path) -> Run:
    with output.open("wb") as file:
        started = time.perf_counter()
        process = subprocess.Popen(command, stdout=file, stderr=subprocess.DEVNULL, env=ENVIRONMENT)
        _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"Failed with status {process.returncode}: {' '.join(command)}")
    return Run(time.perf_counter() - started, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def compare(folder: Path, pandas_python: str, office: str, rounds: int) -> dict[str, Run]:
    """The medians, after one round that warms the caches. The contenders take turns."""
    (small, small_sum), (large, large_sum) = write_case(folder, STACKS), write_case(folder, STACKS * 10)
    csv, profile = str(small.with_suffix(".csv")), f"-env:UserInstallation={(folder / 'office').as_uri()}"
    quoted, source_only = quote_cells(small), copy_source(folder / "source")
    commands = {
        "calculate": [sys.executable, str(MANAGE), "calculate", str(small), "--json"],
        "pandas": [pandas_python, "-c", PANDAS, csv],
        "calculate, no bytecode": [sys.executable, "-B", str(source_only), "calculate", str(small), "--json"],
        "calculate, quoted": [sys.executable, str(MANAGE), "calculate", str(quoted), "--json"],
        "pandas, quoted": [pandas_python, "-c", PANDAS, str(quoted.with_suffix(".csv"))],
        "LibreOffice": [office, profile, "--headless", "--convert-to", "xlsx", "--outdir", str(folder), csv],
        "calculate × 10": [sys.executable, str(MANAGE), "calculate", str(large), "--json"],
    }
    runs = [{name: measure(command, folder / name) for name, command in commands.items()} for _ in range(rounds + 1)]
    sums = {name: small_sum for name in commands if name.startswith("calculate")} | {"calculate × 10": large_sum}
    for name, expected in sums.items():
        result = json.loads((folder / name).read_text())
        if Decimal(result["gases"]["CO2"]) != expected or not result["can_submit"]:
            sys.exit(f"{name} gave a wrong result")
    if abs(Decimal((folder / "pandas").read_text()) - small_sum) > 1 or not small.with_suffix(".xlsx").exists():
        sys.exit("pandas or LibreOffice did not do its work")
    return {name: Run(*map(statistics.median, zip(*(r[name] for r in runs[1:]), strict=True))) for name in commands}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--pandas-python", default=sys.executable)
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--clock", choices=("wall", "cpu"), default="wall", help="cpu suits a busy machine")
    options = parser.parse_args()
    office = shutil.which("soffice") or sys.exit("LibreOffice (soffice) is not installed")
    with tempfile.TemporaryDirectory() as folder:
        medians = compare(Path(folder), options.pandas_python, office, options.rounds)
    for name, run in medians.items():
        print(f"{name:<24}{run.wall:7.2f} s wall{run.cpu:7.2f} s CPU{run.megabytes:7.0f} MB")
    ratios = {
        name: getattr(run, options.clock) / getattr(medians["calculate"], options.clock)
        for name, run in medians.items()
    }
    uncompiled, quoted = (
        ratios["pandas"] / ratios["calculate, no bytecode"],
        ratios["pandas, quoted"] / ratios["calculate, quoted"],
    )
    targets = {
        f"pandas takes {ratios['pandas']:.2f} times as long (more than 1)": ratios["pandas"] > 1,
        f"with no bytecode of ours, pandas takes {uncompiled:.2f} times as long (more than 1)": uncompiled > 1,
        f"with quoted cells, pandas takes {quoted:.2f} times as long (more than 1)": quoted > 1,
        f"LibreOffice takes {ratios['LibreOffice']:.1f} times as long (at least 3)": ratios["LibreOffice"] >= 3,
        f"ten times the rows take {ratios['calculate × 10']:.1f} times as long (at most 11)": ratios["calculate × 10"]
        <= 11,
        "ten times the rows fit in 1 GB": medians["calculate × 10"].megabytes < 1024,
    }
    for target, met in targets.items():
        print("met   " if met else "MISSED", target)
    return 0 if all(targets.values()) else 1


if __name__ == "__main__":
    sys.exit(main())

"""Time `calculate` on 20 stacks × 8,760 hours, beside pandas and LibreOffice Calc, as whole processes.

    python benchmarks/calculate_speed.py --pandas-python PATH/TO/python

pandas is no dependency of the project: name a Python that has it. The exit status is 1 if a target is missed.
"""

import argparse
import json
import os
import random
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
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


def quoted(text: str) -> str:
    return "".join('"{}"\n'.format(line.replace(",", '","')) for line in text.splitlines())


def without_trailing_zeros(text: str) -> str:
    """As a spreadsheet saves numbers: 12.5 for 12.500."""
    return re.sub(r"\.?0{1,3}\n", "\n", text)


SPELLINGS: dict[str, Callable[[str], str]] = {"plain": str, "quoted": quoted, "uneven decimals": without_trailing_zeros}


def respell(declaration: Path, spelling: str) -> Path:
    """The same case in a folder of its own."""
    (folder := declaration.parent / spelling).mkdir()
    readings = declaration.with_suffix(".csv")
    (folder / readings.name).write_text(SPELLINGS[spelling](readings.read_text()))
    return Path(shutil.copy(declaration, folder))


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
    commands = {}
    for spelling in SPELLINGS:
        case = respell(small, spelling)
        commands[f"calculate, {spelling}"] = [sys.executable, str(MANAGE), "calculate", str(case), "--json"]
        commands[f"pandas, {spelling}"] = [pandas_python, "-c", PANDAS, str(case.with_suffix(".csv"))]
    commands["LibreOffice"] = [office, profile, "--headless", "--convert-to", "xlsx", "--outdir", str(folder), csv]
    commands["calculate × 10"] = [sys.executable, str(MANAGE), "calculate", str(large), "--json"]
    runs = [{name: measure(command, folder / name) for name, command in commands.items()} for _ in range(rounds + 1)]
    sums = {name: small_sum for name in commands if name.startswith("calculate")} | {"calculate × 10": large_sum}
    for name, expected in sums.items():
        result = json.loads((folder / name).read_text())
        if Decimal(result["gases"]["CO2"]) != expected or not result["can_submit"]:
            sys.exit(f"{name} gave a wrong result")
    if abs(Decimal((folder / "pandas, plain").read_text()) - small_sum) > 1 or not small.with_suffix(".xlsx").exists():
        sys.exit("pandas or LibreOffice did not do its work")
    return {name: Run(*map(statistics.median, zip(*(r[name] for r in runs[1:]), strict=True))) for name in commands}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--pandas-python", default=sys.executable)
    parser.add_argument("--rounds", type=int, default=11)
    parser.add_argument("--clock", choices=("wall", "cpu"), default="wall", help="cpu suits a busy machine")
    options = parser.parse_args()
    office = shutil.which("soffice") or sys.exit("LibreOffice (soffice) is not installed")
    with tempfile.TemporaryDirectory() as folder:
        medians = compare(Path(folder), options.pandas_python, office, options.rounds)
    for name, run in medians.items():
        print(f"{name:<28}{run.wall:7.2f} s wall{run.cpu:7.2f} s CPU{run.megabytes:7.0f} MB")
    seconds = {name: getattr(run, options.clock) for name, run in medians.items()}
    office_ratio, growth = (seconds[name] / seconds["calculate, plain"] for name in ("LibreOffice", "calculate × 10"))
    ratios = {each: seconds[f"pandas, {each}"] / seconds[f"calculate, {each}"] for each in SPELLINGS}
    targets = {
        **{
            f"{each}: pandas takes {ratio:.2f} times as long (more than 1)": ratio > 1 for each, ratio in ratios.items()
        },
        f"LibreOffice takes {office_ratio:.1f} times as long (at least 3)": office_ratio >= 3,
        f"ten times the rows take {growth:.1f} times as long (at most 11)": growth <= 11,
        "ten times the rows fit in 1 GB": medians["calculate × 10"].megabytes < 1024,
    }
    for target, met in targets.items():
        print("met   " if met else "MISSED", target)
    return 0 if all(targets.values()) else 1


if __name__ == "__main__":
    sys.exit(main())

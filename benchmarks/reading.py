"""CPU time and peak memory of `tieline check` as generated tables grow, and how soon it refuses a large one.

Run as `python benchmarks/reading.py [WORKBOOK]`. Each row is of a process of its own, start-up included.
Given the workbook of Jaubert et al., it also times the reading of its sheets.
"""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from openpyxl import Workbook

from tieline.readers.benchmark_workbook import list_sheets
from tieline.readers.measurements import Subject
from tieline.readers.options import DataSource
from tieline.readers.source import read_measurements

HEADER = ("T/K", "P/MPa", "y")
CHECK = [sys.executable, "-c", "import sys; from tieline.cli.main import main; sys.exit(main())", "check"]
CASES = {
    "csv": (10, 100_000, 999_000, 1_100_000),
    "txt": (10, 20_000, 200_000),
    "xlsx": (10, 10_000, 100_000),
    "xml": (10, 5_000, 50_000),
}
THERMOML = """<DataReport>
<Compound><nCompIndex>1</nCompIndex><sCommonName>solvent</sCommonName></Compound>
<Compound><nCompIndex>2</nCompIndex><sCommonName>solute</sCommonName></Compound>
<PureOrMixtureData>
<Component><nCompIndex>1</nCompIndex></Component><Component><nCompIndex>2</nCompIndex></Component>
<Property><nPropNumber>1</nPropNumber><PropPhaseID><ePropPhase>Gas</ePropPhase></PropPhaseID>
<Property-MethodID><nCompIndex>2</nCompIndex><PropertyGroup><CompositionAtPhaseEquilibrium>
<ePropName>Mole fraction</ePropName>
</CompositionAtPhaseEquilibrium></PropertyGroup></Property-MethodID></Property>
<PhaseID><ePhase>Gas</ePhase></PhaseID><PhaseID><ePhase>Crystal</ePhase><nCompIndex>2</nCompIndex></PhaseID>
<Variable><nVarNumber>1</nVarNumber>
<VariableID><VariableType><eTemperature>Temperature, K</eTemperature></VariableType></VariableID></Variable>
<Variable><nVarNumber>2</nVarNumber>
<VariableID><VariableType><ePressure>Pressure, kPa</ePressure></VariableType></VariableID></Variable>
"""
POINT = """<NumValues>
<VariableValue><nVarNumber>1</nVarNumber><nVarValue>{}</nVarValue></VariableValue>
<VariableValue><nVarNumber>2</nVarNumber><nVarValue>{}</nVarValue></VariableValue>
<PropertyValue><nPropNumber>1</nPropNumber><nPropValue>{}</nPropValue></PropertyValue></NumValues>
"""


def rows(count: int) -> Iterator[tuple[float, float, float]]:
    for index in range(count):
        yield 308.15 + 10 * (index % 4), round(10 + 2e-5 * index, 5), round(1e-4 + 1e-9 * index, 9)


def write(path: Path, count: int) -> None:
    if path.suffix == ".xlsx":
        workbook = Workbook(write_only=True)
        sheet = workbook.create_sheet()
        sheet.append(HEADER)
        for row in rows(count):
            sheet.append(row)
        workbook.save(path)
        return
    if path.suffix == ".xml":
        with path.open("w") as stream:
            stream.write(THERMOML)
            stream.writelines(POINT.format(T, 1000 * P, y) for T, P, y in rows(count))
            stream.write("</PureOrMixtureData></DataReport>")
        return
    separator = "," if path.suffix == ".csv" else " "
    with path.open("w") as stream:
        stream.write(separator.join(HEADER) + "\n")
        stream.writelines(f"{T:.2f}{separator}{P:.5f}{separator}{y:.5e}\n" for T, P, y in rows(count))


def measure(path: Path) -> str:
    output = path.with_suffix(".out")
    with output.open("w") as stream:
        process = subprocess.Popen([*CHECK, str(path)], stdout=stream, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
    with output.open() as stream:
        outcome = "refused" if status else f"{sum(1 for _ in stream) - 1:,} points"
    return f"{outcome} | {usage.ru_utime + usage.ru_stime:.1f} | {usage.ru_maxrss / 1024:.0f}"


def measure_workbook(path: str) -> None:
    """Each sheet is read from the closed file, as its job reads it."""
    start = time.process_time()
    names = [sheet.name for sheet in list_sheets(path) if sheet.has_isotherms]
    listed = time.process_time()
    points = sum(len(read_measurements(DataSource(file=path, sheet=name), Subject())) for name in names)
    each = (time.process_time() - listed) / len(names)
    print(f"\nListing: {listed - start:.1f} s. {len(names)} sheets, {points:,} points: {each:.2f} s a sheet.")


def main() -> None:
    print("| format | rows | outcome | CPU s | peak MB |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for suffix, counts in CASES.items():
            for count in counts:
                path = Path(folder, f"table.{suffix}")
                write(path, count)
                print(f"| {suffix} | {count:,} | {measure(path)} |", flush=True)
    for workbook in sys.argv[1:]:
        measure_workbook(workbook)


if __name__ == "__main__":
    main()

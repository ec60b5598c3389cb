import csv
import html
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import yaml

from tieline.cli.new_study import write_study


class StudyFolder:
    """A study, driven through the `snakemake` command as its user would."""

    def __init__(self, path, python=sys.executable):
        self.path, self.python = Path(path), python
        self.environment, self.launcher = dict(os.environ), []

    @classmethod
    def create(cls, path, config, files):
        write_study(path, {"config/config.yaml": yaml.safe_dump(config, sort_keys=False).encode(), **files})
        return cls(path)

    def copy_to(self, path):
        return StudyFolder(shutil.copytree(self.path, path, symlinks=True))

    def search_first(self, folder):
        """Make Python look for packages in this folder before any other."""
        self.environment["PYTHONPATH"] = os.pathsep.join(filter(None, [str(folder), os.getenv("PYTHONPATH")]))

    def command(self, *options):
        return [*self.launcher, str(self.python), "-m", "snakemake", "--cores", "2", *map(str, options)]

    def run(self, *options, succeeds=True):
        """Everything that was printed."""
        done = subprocess.run(
            self.command(*options),
            cwd=self.path,
            env=self.environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
        assert (done.returncode == 0) == succeeds, done.stdout[-5000:]
        return done.stdout

    def pending(self):
        """The jobs that a run would do, as `system.step`, `report` and `kernels`."""
        jobs = re.findall(r"^(?:local)?rule (\w+):\n((?: .*\n)*)", self.run("--dry-run"), re.MULTILINE)
        named = ([*re.findall(r"wildcards: system=(.*)", details), rule] for rule, details in jobs)
        return {".".join(parts).removeprefix("warm_") for parts in named} - {"all", "study"}

    def snapshot(self, pattern="**/*"):
        """Each file's content and date."""
        files = (path for path in self.path.glob(pattern) if path.is_file())
        return {
            str(path.relative_to(self.path)): (path.read_bytes(), path.stat().st_mtime_ns) for path in files
        }

    def report(self):
        return html.unescape((self.path / "results" / "report.html").read_text(encoding="utf-8"))

    def edit_config(self, change):
        path = self.path / "config" / "config.yaml"
        config = yaml.safe_load(path.read_text(encoding="utf-8"))
        change(config)
        path.write_text(yaml.safe_dump(config, sort_keys=False), encoding="utf-8")

    def summary(self, results="results"):
        with open(self.path / results / "summary.csv", encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file))

    def values(self, system, model, variant, quantity, *, isotherms=False, results="results"):
        """One quantity from the summary: for the whole system, or by rising temperature."""
        wanted = {"system": system, "model": model, "variant": variant, "quantity": quantity}
        rows = [row for row in self.summary(results) if wanted.items() <= row.items()]
        rows = [row for row in rows if bool(row["T_K"]) == isotherms]
        return [float(row["value"]) for row in sorted(rows, key=lambda row: float(row["T_K"] or 0))]

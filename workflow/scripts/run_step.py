"""Run one step of one system."""

import sys
from collections.abc import Iterable
from importlib import import_module
from pathlib import Path
from typing import Any

from tieline.study.jobs import logged
from tieline.study.layout import SECTION, StudyPaths

job: Any = globals()["snakemake"]


def work() -> Iterable[str]:
    paths = StudyPaths(str(Path(job.output.result).parents[1]))
    inputs = [path for path in job.input if path != paths.kernels_ready]
    module = import_module("tieline.study.section" if job.rule == SECTION else "tieline.study.stages")
    return module.run(paths, job.wildcards.system, job.rule, dict(job.params.items()), inputs)


sys.exit(logged(job.log[0], work))

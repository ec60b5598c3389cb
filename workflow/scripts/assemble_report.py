"""Join the systems' sections into report.html and summary.csv."""

import sys
from pathlib import Path
from typing import Any

from tieline.study import report
from tieline.study.jobs import logged
from tieline.study.layout import StudyPaths

job: Any = globals()["snakemake"]
paths = StudyPaths(str(Path(job.output.report).parent))
sys.exit(logged(job.log[0], lambda: report.run(paths, job.params.study, list(job.input), failures={})))

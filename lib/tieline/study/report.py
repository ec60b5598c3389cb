"""The report's job."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from tieline.report.assembly import assemble
from tieline.study.jobs import replacing_results
from tieline.study.layout import StudyPaths


def run(
    paths: StudyPaths, params: Mapping[str, Any], inputs: Sequence[str], failures: Mapping[str, str]
) -> list[str]:
    """A report with `failures` has other parameters than the planned one, so it is never current."""
    own = {**params, "failures": failures} if failures else params
    with replacing_results(Path(paths.root), paths.report_receipt, own, inputs) as new:
        assemble(Path(paths.root), new, params["title"], params["systems"], failures, params["config_digest"])
    return []

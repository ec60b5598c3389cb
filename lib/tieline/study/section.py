"""A section's job: one system's figures and tables, and its share of the report and of the summary."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from tieline.api.stages import summary_rows
from tieline.report.fragment import section_of, write_fragment
from tieline.study.jobs import replacing_results
from tieline.study.layout import StudyPaths
from tieline.study.stages import load_system


def run(
    paths: StudyPaths, name: str, step: str, params: Mapping[str, Any], inputs: Sequence[str]
) -> list[str]:
    with replacing_results(Path(paths.root, name), paths.receipt(name, step), params, inputs) as new:
        system = load_system(paths, name, params, inputs)
        write_fragment(section_of(system), summary_rows(system), new)
    return []

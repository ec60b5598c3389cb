"""After a run in which jobs failed. Snakemake goes no further than a failed input, so what can do without one
is made here: a survey of the binaries that are left, and the report."""

from functools import partial
from pathlib import Path

from tieline.study import report, section, stages
from tieline.study.jobs import DONE, FAILED, logged
from tieline.study.layout import SECTION
from tieline.study.plan import Plan


def finish_without_failed(plan: Plan) -> str:
    """Returns what failed, in words for the terminal."""
    paths, failures = plan.paths, dict[str, str]()
    for name, settings in sorted(plan.study.systems.items(), key=lambda each: bool(each[1].lenders())):
        step, lost = plan.first_outdated(name), [each for each in settings.lenders() if each in failures]
        if lost and not settings.needs_all_lenders():
            step = _run_without(plan, name, {paths.result(each, "correlate") for each in lost})
        elif lost and step != "ingest":
            failures[name] = f"estimate: needs the results of {', '.join(lost)}"
        if step:
            failures.setdefault(name, f"{step}: {_cause(paths.log(name, step))}")
    if not failures:
        return ""
    code = logged(paths.study_log("report"), partial(report.run, paths, plan.report_params(), [], failures))
    lines = [f"Error in {name}, {cause}".replace("\n", "\n    ") for name, cause in failures.items()]
    count = f"{len(failures)} of {len(plan.steps)} systems failed; the others' results are complete."
    return "\n".join([*lines, count, *[f"{paths.report} could not be brought up to date."] * code])


def _run_without(plan: Plan, name: str, lost: set[str]) -> str | None:
    """Returns the step that failed, if one did."""
    for step in plan.steps[name]:
        job = section if step == SECTION else stages
        inputs = [path for path in plan.inputs(name, step) if path not in lost]
        if logged(
            plan.paths.log(name, step),
            partial(job.run, plan.paths, name, step, plan.params(name, step), inputs),
        ):
            return step
    return None


def _cause(log: str) -> str:
    text = (
        f"\n{Path(log).read_text(encoding='utf-8', errors='replace')}" if Path(log).is_file() else f"\n{DONE}"
    )
    if f"\n{FAILED}" in text:
        return text.partition(f"\n{FAILED}")[2].strip()
    if f"\n{DONE}" in text:
        return "it has not been run on the current inputs"
    return f"the job ended without a message (out of memory, or of disk space?); see {log}"

"""The inputs of every job of a study.

A job's first input is its task: a JSON file with its slice of the config and with digests of its data
files and its code. The file is named by its own digest, so a job runs again exactly when that changes.
"""

import json
import os
import sys
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

from tieline import atomic
from tieline.compiled.cache import is_warm, kernel_digest
from tieline.config.base import STAGES
from tieline.config.kinds import plain_entry
from tieline.config.study import Study, load_study
from tieline.planning.code import Code, code_of, file_digest, text_digest
from tieline.planning.failures import discard_failures, find_failures
from tieline.planning.layout import SECTION, Layout
from tieline.planning.recovery import register_run
from tieline.shipped import WORKFLOW
from tieline.stages.modules import section_module, stage_module, summary_module

SCRIPTS = WORKFLOW / "scripts"
_SCRIPT_OF_STEP = {"predict": "run_prediction.py", SECTION: "build_section.py"}


class Plan:
    def __init__(self, study: Study, layout: Layout) -> None:
        self.study, self.layout = study, layout
        self.steps = {
            name: (*system.stages(), *([SECTION] if system.has_section() else []))
            for name, system in study.systems.items()
        }
        self._entries = {name: plain_entry(system) for name, system in study.systems.items()}
        self._tasks: set[str] = set()

    @classmethod
    def load(cls, config: str | Path, overrides: Mapping[str, Any]) -> "Plan":
        return cls(load_study(config, overrides), Layout.of_config(config))

    def task(self, name: str, step: str) -> str:
        system = self.study.systems[name]
        components = self.study.components_of(system)
        return self._write_task(
            f"{name}.{step}",
            results=self.layout.root,
            system=name,
            step=step,
            entry=self._entries[name],
            components={key: constants.model_dump() for key, constants in components.items()},
            earlier=self._earlier(name, step),
            borrowed=self._borrowed(name, step),
            files={path: _content(path) for path in system.files(step)},
            code=self._code(name, step).digest,
        )

    def results_for(self, name: str, step: str) -> list[str]:
        """The results that a step reads: its system's earlier ones, and those that it borrows."""
        own = [(name, stage) for stage in self._earlier(name, step)]
        return [self.layout.result(*each) for each in own + self._borrowed(name, step)]

    def needs_kernels(self, name: str, step: str) -> bool:
        return "tieline.equilibrium.kernels" in self._code(name, step).modules

    def kernels_task(self) -> str:
        return self._write_task("kernels", code=kernel_digest())

    def has_lost_kernels(self) -> bool:
        """Whether the job that compiles these kernels is done, but their cache is no longer there."""
        marker = Path(self.layout.kernels_ready)
        return marker.is_file() and marker.read_text(encoding="utf-8") == kernel_digest() and not is_warm()

    def all_results(self) -> list[str]:
        return [self.layout.result(name, step) for name, steps in self.steps.items() for step in steps]

    def last_results(self) -> list[str]:
        return [self.layout.result(name, steps[-1]) for name, steps in self.steps.items()]

    def report_task(self) -> str:
        components = {name: constants.model_dump() for name, constants in self.study.components.items()}
        return self._write_task(
            "report",
            results=self.layout.root,
            title=self.study.title,
            steps=self.steps,
            config_digest=text_digest(json.dumps([self.study.title, components, self._entries])),
            code=code_of(SCRIPTS / "assemble_report.py").digest,
        )

    def begin(self) -> None:
        """Clear up after a killed run, and point out constants that no system uses."""
        if register_run():
            discard_failures(self.layout, self.steps)
            for partial in Path(self.layout.root).rglob(".partial-*"):
                partial.unlink(missing_ok=True)
        if unused := self.study.unused_components():
            print(f"Warning: no system uses components: {', '.join(unused)}", file=sys.stderr)

    def finish(self) -> str:
        """Clear up after a run. Returns what failed, in words for the terminal, or "" if nothing did."""
        failures = find_failures(self.layout, self.steps)
        discard_failures(self.layout, self.steps)
        planned = {task.rsplit(".", 2)[0] for task in self._tasks}
        for task in map(str, Path(self.layout.tasks).glob("*.json")):
            if task not in self._tasks and task.rsplit(".", 2)[0] in planned:
                os.remove(task)
        lines = [f"Error in {name}, {cause}".replace("\n", "\n    ") for name, cause in failures.items()]
        count = f"{len(failures)} of {len(self.steps)} systems failed; the others' results are complete."
        return "\n".join([*lines, count]) if failures else ""

    def _earlier(self, name: str, step: str) -> list[str]:
        return list(self.steps[name][: self.steps[name].index(step)])

    def _borrowed(self, name: str, step: str) -> list[tuple[str, str]]:
        stages = (*STAGES, "report") if step == SECTION else (step,)
        system = self.study.systems[name]
        return list(dict.fromkeys(each for stage in stages for each in system.borrows(stage)))

    def _code(self, name: str, step: str) -> Code:
        kind = self.study.systems[name].kind
        modules = (
            (section_module(kind), summary_module(kind)) if step == SECTION else (stage_module(kind, step),)
        )
        return code_of(
            SCRIPTS / _SCRIPT_OF_STEP.get(step, "run_stage.py"), (f"tieline.config.{kind}", *modules)
        )

    def _write_task(self, label: str, **task: Any) -> str:
        text = json.dumps(task, indent=1)
        path = f"{self.layout.tasks}/{label}.{text_digest(text)}.json"
        if not os.path.exists(path):
            atomic.write_text(path, text)
        self._tasks.add(path)
        return path


@cache
def _content(path: str) -> str:
    """A file that cannot be read is its own system's failure, so here it is only one more state."""
    try:
        return file_digest(path) if os.path.isfile(path) else "absent"
    except OSError:
        return "unreadable"

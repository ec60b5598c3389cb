import os
import re
import shutil
import subprocess

import pytest
import yaml


def test_profile_covers_every_rule_and_groups_those_of_a_system(repository):
    profile = yaml.safe_load((repository / "workflow/profiles/slurm/config.yaml").read_text())
    text = "\n".join(path.read_text() for path in (repository / "workflow/rules").glob("*.smk"))
    rules = dict(re.findall(r"^rule (\w+):(.*?)(?=^\S|\Z)", text, flags=re.MULTILINE | re.DOTALL))
    assert set(profile["set-resources"]) == set(rules)
    assert profile["groups"] == {name: "system-{system}" for name in rules if "{system}" in rules[name]}


@pytest.mark.skipif(not shutil.which("slurmctld") or os.geteuid() != 0, reason="needs root and slurm-wlm")
def test_one_node_slurm_runs_a_job_and_returns_its_status(repository, tmp_path):
    script = repository / "benchmarks/cluster/one_node_slurm.sh"
    job = ["srun", "--mem=100", "sh", "-c", "echo job $SLURM_JOB_ID; exit 3"]
    run = subprocess.run([script, *job], cwd=tmp_path, capture_output=True, text=True, timeout=180)
    assert (run.returncode, run.stdout) == (3, "job 1\n"), run.stderr
    assert "listens on 127.0.0.1:6817 and 127.0.0.1:6818" in run.stderr

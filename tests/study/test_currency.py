"""No result counts as current unless it was made from the current inputs, and a dry run changes nothing."""

import json
import os
import re
import shutil
import subprocess

import pytest


def drop_last_point(study):
    path = study.path / "data" / "a.csv"
    path.write_text("".join(path.read_text().splitlines(keepends=True)[:-1]))


def cloned(study, folder):
    """Without Snakemake's records, and with the results newer than everything that they were made from."""
    clone = study.copy_to(folder)
    shutil.rmtree(clone.path / ".snakemake")
    for path in (path for path in clone.path.rglob("*") if "results" not in path.parts):
        os.utime(path, (1e9, 1e9))
    return clone


def n_points(study, system):
    rows = [row for row in study.summary() if (row["system"], row["quantity"]) == (system, "aard_percent")]
    return {row["n_points"] for row in rows if not row["T_K"]}


@pytest.mark.release
def test_a_clone_made_after_an_edit_and_a_dry_run_fits_the_new_data(study, tmp_path):
    drop_last_point(study)
    study.run("--dry-run")
    clone = cloned(study, tmp_path / "clone")
    assert "a.regress" in clone.pending()
    assert not any(job.startswith("b.") for job in clone.pending())
    assert "rule ingest" in clone.run("results/a/correlate.nc", "--dry-run")
    clone.run()
    assert (n_points(clone, "a"), n_points(clone, "b")) == ({"36"}, {"37"})


def test_a_clone_notices_a_changed_entry_and_a_result_that_is_not_its_own(study, tmp_path):
    clone = cloned(study, tmp_path / "clone")
    assert clone.pending() == set()
    clone.edit_config(lambda config: config["systems"]["a"].update(fit_to=["bubble"]))
    (clone.path / "results" / "b" / "correlate.nc").write_bytes(b"")
    assert {"a.regress", "b.correlate"} <= clone.pending()
    assert "b.regress" not in clone.pending()


def test_a_dry_run_changes_nothing_not_even_the_lock_of_a_killed_run(study):
    drop_last_point(study)
    dead = subprocess.Popen(["true"])
    dead.wait()
    (study.path / ".snakemake" / "tieline-runs" / f"{dead.pid}@{os.uname().nodename}").touch()
    (study.path / ".snakemake" / "locks" / "0.output.lock").write_text("results/a/ingest.nc\n")
    before = study.snapshot()
    assert "rule regress" in study.run("--dry-run")
    assert study.snapshot() == before


def test_a_dry_run_works_on_a_read_only_study(study):
    if os.geteuid() == 0:
        if not shutil.which("setpriv"):
            pytest.skip("root needs setpriv to be bound by permissions")
        study.launcher = ["setpriv", "--bounding-set=-dac_override"]
    subprocess.run(["chmod", "-R", "a-w", study.path], check=True)
    try:
        assert subprocess.run([*study.launcher, "touch", study.path / "file"], capture_output=True).returncode
        assert "Nothing to be done" in study.run("--dry-run")
        assert "Write-protected output" in study.run("--dry-run", "--forcerun", "regress", succeeds=False)
    finally:
        subprocess.run(["chmod", "-R", "u+w", study.path], check=True)


@pytest.mark.release
def test_figures_tables_and_predictions_are_outputs(study):
    study.edit_config(lambda config: config["systems"]["a"].update(diagrams_K=[293]))
    study.run()
    folder = study.path / "results"
    before = {name: content for name, (content, _) in study.snapshot("results/*/[ftp]*/*.*[vgx]").items()}
    shutil.rmtree(folder / "a" / "predictions")
    shutil.rmtree(folder / "a" / "figures")
    (folder / "b" / "tables" / "errors.csv").rename(folder / "b" / "tables" / "stale.csv")
    assert study.pending() == {"a.predict", "a.section", "b.section", "report"}
    study.run()
    assert {
        name: content for name, (content, _) in study.snapshot("results/*/[ftp]*/*.*[vgx]").items()
    } == before

    study.run("--delete-all-output")
    assert [name for name in study.snapshot("results/**/*") if not name.endswith(".log")] == []


def test_a_stage_that_a_system_no_longer_has_leaves_no_result(study):
    folder = study.path / "results" / "a"
    shutil.copy(folder / "correlate.nc", folder / "predict.nc")
    (folder / "predictions").mkdir()
    study.run("results/a/correlate.nc", "--forcerun", "correlate")
    assert not list(folder.glob("predict*"))


def test_a_renamed_system_s_folder_is_pointed_out(study):
    study.edit_config(lambda config: config["systems"].update(c=config["systems"].pop("a")))
    printed = study.run("--dry-run")
    assert "Warning: results/a holds the results of a system that is not in the config" in printed
    assert "results/b holds" not in printed


def test_a_rule_shows_its_inputs_and_its_parameters(study):
    drop_last_point(study)
    assert "input: data/a.csv" in study.run("--dry-run")
    records = [
        json.loads(path.read_text()) for path in study.path.glob(".snakemake/metadata/*") if path.is_file()
    ]
    assert any(record["rule"] == "regress" and "pr-vdw" in str(record["params"]) for record in records)


def test_snakemake_s_linter_misses_only_the_conda_environments(study):
    """The jobs run in the Python that holds tieline, which no channel has."""
    done = subprocess.run(study.command("--lint"), cwd=study.path, capture_output=True, text=True)
    titles = set(re.findall(r"^ +\* (.*):$", done.stdout + done.stderr, re.MULTILINE))
    assert titles == {"Specify a conda environment or container for each rule."}


@pytest.mark.release
def test_a_cache_that_cannot_be_written_gives_way_to_one_in_the_study(study, finished_study, tmp_path):
    (tmp_path / "a file").touch()
    study.environment["TIELINE_CACHE"] = str(tmp_path / "a file" / "cache")
    shutil.rmtree(study.path / "results")
    printed = study.run()
    assert "cannot be written; the solvers are kept in .snakemake" in printed
    assert printed.count("compiling the solvers") == 1
    assert not any("compiling" in path.read_text() for path in study.path.glob("results/[ab]/logs/*"))
    assert study.summary() == finished_study.summary()
    assert study.pending() == set()

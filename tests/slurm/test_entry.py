"""The container's entry script and the example job, run directly; and what `submit` refuses."""
import json
import os
import subprocess

import pytest
from support.runs import assert_rows_match, status_of, started, wait_for_rows


@pytest.fixture
def entry(root):
    return root / "slurm" / "container" / "entry"


@pytest.fixture
def environment(program, tmp_path_factory):
    """The program is on the PATH, and no real queue is."""
    stubs = tmp_path_factory.mktemp("stubs")
    (stubs / "sbatch").symlink_to("/bin/false")
    return {**os.environ, "PATH": f"{program.parent}:{stubs}:{os.environ['PATH']}"}


def test_each_cloud_gives_a_shard_and_they_merge(entry, environment, database, tmp_path):
    tasks = [({"AWS_BATCH_JOB_ARRAY_INDEX": "0", "PULSEMILL_SHARDS": "3"}, ["-o", "my run.h5"]),
             ({"BATCH_TASK_INDEX": "1", "BATCH_TASK_COUNT": "3"}, ["--output=my run.h5"]),
             ({"AZ_BATCH_TASK_ID": "task-002", "PULSEMILL_SHARDS": "3"}, ["--output", "my run.h5"])]
    for variables, words in tasks:
        subprocess.run([entry, "run", "pwdb", "--subjects", "1-3", *words], env=environment | variables, cwd=tmp_path,
                       check=True)
    assert sorted(path.name for path in tmp_path.iterdir()) == [f"my run.shard-{i}-of-3.h5" for i in (1, 2, 3)]
    subprocess.run([entry, "merge", "my run.shard-*.h5", "-o", "all.h5"], env=environment, cwd=tmp_path, check=True)
    assert_rows_match(tmp_path / "all.h5", database("pwdb"))

    subprocess.run([entry, "select", "my run.shard-*.h5", "--where", "2*subject > 3", "-o", "two.h5"], env=environment,
                   cwd=tmp_path, check=True)
    assert len(status_of(tmp_path / "two.h5")) == 2

    (tmp_path / "my run.shard-2-of-3.h5").unlink()
    partial = subprocess.run([entry, "merge", "my run.shard-*.h5", "-o", "some.h5"], env=environment, cwd=tmp_path)
    assert partial.returncode == 1 and not (tmp_path / "some.h5").exists()


@pytest.mark.parametrize("variables, message", [
    ({"AWS_BATCH_JOB_ARRAY_INDEX": "1"}, "PULSEMILL_SHARDS"),
    ({"PULSEMILL_SHARDS": "3", "AZ_BATCH_TASK_ID": "first"}, "no array index"),
    ({"PULSEMILL_SHARDS": "3", "AWS_BATCH_JOB_ARRAY_INDEX": "3"}, "--shard is '4/3'")])
def test_a_task_that_cannot_know_its_shard_is_refused(entry, environment, tmp_path, variables, message):
    done = subprocess.run([entry, "run", "pwdb", "-o", "run.h5"], env=environment | variables, cwd=tmp_path,
                          capture_output=True, text=True)
    assert done.returncode == 2 and message in done.stderr and not list(tmp_path.iterdir())


def test_the_example_job_stops_on_term_and_is_retried(root, entry, environment, tmp_path):
    job = json.loads((root / "slurm" / "container" / "aws-batch-job.json").read_text())
    command = [word.replace("/data", str(tmp_path)) for word in job["containerProperties"]["command"]]
    variables = {pair["name"]: pair["value"] for pair in job["containerProperties"]["environment"]}
    shard = tmp_path / "pwdb.shard-8-of-8.h5"
    with started(entry, *command, env=environment | variables | {"AWS_BATCH_JOB_ARRAY_INDEX": "7"}) as run:
        wait_for_rows(shard)
        run.terminate()
        run.communicate(timeout=60)
    shard.unlink()
    assert {"onExitCode": str(run.returncode), "action": "RETRY"} in job["retryStrategy"]["evaluateOnExit"]


@pytest.mark.parametrize("words, message", [
    (["run", "pwdb"], "usage"),
    (["run", "pwdb", "run.h5", "--overwrite"], "every requeue"),
    (["run", "pwdb", "run.h5", "--set", "blod.density_kg_m3=1"], "blood"),
    (["run", "pwdb", "run.h5", "--subjets", "1-4"], "--subjets"),
    (["run", "pwdb", "run.h5", "--subjects", "1-99999"], "no subject 99999"),
    (["shards", "3", "pwdb", "run.h5", "--subjects", "1-2"], "fewer shards"),
    (["cohorts", "out", "healthy", "--time-limit", "soon"], "--time-limit"),
    (["shards", "many", "pwdb", "run.h5"], "whole number"),
    (["cohorts", "out", "a/same.yaml", "b/same.yaml"], "out/same.h5")])
def test_submit_refuses_before_it_queues(root, environment, tmp_path, words, message):
    done = subprocess.run([root / "slurm" / "submit", *words], env=environment, cwd=tmp_path, capture_output=True,
                          text=True)
    assert done.returncode == 2 and message in done.stderr


def test_a_job_that_is_submitted_from_another_takes_none_of_its_memory_or_cores(root, environment, tmp_path):
    (tmp_path / "sbatch").write_text("#!/bin/sh\nenv > environment\necho 1\n")
    (tmp_path / "sbatch").chmod(0o755)
    outer = {"SLURM_MEM_PER_NODE": "500", "SLURM_MEM_PER_GPU": "1", "SLURM_CPU_BIND": "mask_cpu:1",
             "SLURM_CPU_BIND_LIST": "1"}
    subprocess.run([root / "slurm" / "submit", "run", "healthy", "a.h5"], cwd=tmp_path, check=True,
                   env=environment | outer | {"PATH": f"{tmp_path}:{environment['PATH']}"})
    assert not {line.split("=")[0] for line in (tmp_path / "environment").read_text().splitlines()} & set(outer)

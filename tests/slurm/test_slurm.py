"""The shipped job scripts, under a real Slurm of one node."""
import pytest
from support.runs import PENDING, assert_rows_match, status_of, wait_for_rows
from support.slurm import slurm_cluster

pytestmark = pytest.mark.slow

LONG_SUBJECT = "extends: healthy\nrecording: {duration_s: 3000}\nsolver: {method: time_steps}\noutput: {signals: []}\n"


@pytest.fixture(scope="module")
def cluster(root, program):
    with slurm_cluster(root, program, nodes=1, cpus=2) as slurm:
        yield slurm


def test_a_job_stops_on_the_signal_and_requeues_itself(cluster, database):
    output = cluster.folder / "my run.h5"
    job, = cluster.submit("run", "pwdb", output, "--subjects", "1-2000")
    wait_for_rows(output)
    cluster.run("scancel", "--signal=USR1", job)
    record = cluster.finish(job)
    assert "Restarts=1" in record and "JobState=COMPLETED" in record
    assert all(words in cluster.log(job) for words in ("on 2 ranks", "Stopped early", "Requeueing", "Resuming"))
    assert_rows_match(output, database("pwdb"))


def test_slurm_sends_the_signal_before_the_time_limit(cluster):
    (cluster.folder / "long.yaml").write_text(LONG_SUBJECT)
    (cluster.folder / "site.sh").write_text(cluster.site + "time_limit=2 warning_seconds=50 most_requeues=0\n")
    job, = cluster.submit("run", "long.yaml", "long.h5")
    record = cluster.finish(job)
    (cluster.folder / "site.sh").write_text(cluster.site)
    assert "ExitCode=75:0" in record and "not done after 0 requeues" in cluster.log(job)


def test_a_cancelled_job_stays_cancelled(cluster, database):
    output = cluster.folder / "cancelled.h5"
    job, = cluster.submit("run", "pwdb", output)
    wait_for_rows(output)
    cluster.run("scancel", job)
    record = cluster.finish(job)
    assert "JobState=CANCELLED" in record and "Restarts=0" in record and PENDING in status_of(output)
    assert_rows_match(output, database("pwdb"), complete=False)


def test_an_array_with_a_requeued_shard_and_its_merge(cluster, database):
    array, merge = cluster.submit("shards", 2, "pwdb", "merged.h5", "--subjects", "1-2400")
    wait_for_rows(cluster.folder / "merged.shard-2-of-2.h5")
    cluster.run("scancel", "--signal=USR1", f"{array}_2")
    assert "JobState=COMPLETED" in cluster.finish(merge)
    assert "Resuming" in cluster.log(f"{array}_2") and cluster.log(f"{array}_1").count("done,") == 1
    assert len(status_of(cluster.folder / "merged.h5")) == 2400
    assert_rows_match(cluster.folder / "merged.h5", database("pwdb"))


def test_shards_compress_themselves_and_their_merge_has_its_own_limit(cluster, pulsemill, database):
    array, = cluster.submit("shards", 2, "pwdb", "kept.h5", "--subjects", "1-12", "--no-merge", "--compress")
    cluster.finish(array)
    assert ", compressed)" in pulsemill("info", *cluster.folder.glob("kept*.h5")).stdout
    assert not (cluster.folder / "kept.h5").exists()
    _, merge = cluster.submit("shards", 2, "pwdb", "kept.h5", "--subjects", "1-12", "--compress")
    assert "TimeLimit=04:00:00" in cluster.finish(merge)
    assert ", compressed)" in pulsemill("info", cluster.folder / "kept.h5").stdout
    assert_rows_match(cluster.folder / "kept.h5", database("pwdb"))


def test_a_sweep_of_every_cohort(cluster, pulsemill, database):
    job, = cluster.submit("cohorts", "cohorts", "--subjects", "1-4")
    cluster.finish(job)
    names = [line.split()[0] for line in pulsemill("list").stdout.splitlines() if line.startswith("cohorts/")]
    assert names
    for name in names:
        assert_rows_match(cluster.folder / f"{name}.h5", database(name, "--subjects", "1-4"))


def test_a_plain_start_in_a_job_uses_its_node(cluster, program):
    job = cluster.run("sbatch", "--parsable", "-pmain", "-c2", "--wrap",
                      f"'{program}' run pwdb --subjects 1-9 --ranks 2 -o plain.h5").strip()
    assert "JobState=COMPLETED" in cluster.finish(job), cluster.log(job)


def test_srun_without_mpi_is_told_the_remedy(cluster, program):
    job = cluster.run("sbatch", "--parsable", "-pmain", "-n2", "--wrap",
                      f"srun --mpi=none '{program}' run pwdb -o none.h5").strip()
    assert "ExitCode=1:0" in cluster.finish(job) and "--mpi=pmix" in cluster.log(job)


def test_a_job_whose_subject_fits_in_no_attempt_stops_requeueing(cluster):
    (cluster.folder / "endless.yaml").write_text(LONG_SUBJECT)
    job, = cluster.submit("run", "endless.yaml", "endless.h5", "--time-limit", 2)
    record = cluster.finish(job)
    assert "Restarts=1" in record and "JobState=FAILED" in record and "finished no subject" in cluster.log(job)
    assert not list(cluster.folder.glob("*.idle"))


def test_a_job_from_an_array_task_requeues_itself_and_not_its_parent(cluster, root):
    script = root / "slurm" / "run.sbatch"
    job = cluster.run("env", "SLURM_ARRAY_JOB_ID=9999", "SLURM_ARRAY_TASK_ID=3", f"PULSEMILL_SLURM={script.parent}",
                      "sbatch", "--parsable", "-pmain", "-n2", script, "pwdb", "child.h5",
                      "--subjects", "1-2000").strip()
    wait_for_rows(cluster.folder / "child.h5")
    cluster.run("scancel", "--signal=USR1", job)
    record = cluster.finish(job)
    assert "Restarts=1" in record and "JobState=COMPLETED" in record


def test_a_site_that_exports_nothing(cluster):
    job = cluster.run("env", "SBATCH_EXPORT=SLURM_CONF", cluster.submit_script, "run", "pwdb", "bare.h5", "--subjects",
                      "1-4").strip()
    assert "JobState=COMPLETED" in cluster.finish(job), cluster.log(job)
    job = cluster.run("env", "SBATCH_EXPORT=NONE", cluster.submit_script, "run", "pwdb", "barer.h5", "--subjects",
                      "1-4").strip()
    assert "JobState=COMPLETED" in cluster.finish(job), cluster.log(job)


def test_the_merge_fails_on_a_shard_that_is_not_finished(cluster, pulsemill, root):
    for shard, options in ("1", []), ("2", ["--time-limit", "1e-6"]):
        pulsemill("run", "pwdb", "--subjects", "1-4", "--shard", shard + "/2", *options, "-o",
                  cluster.folder / f"part.shard-{shard}-of-2.h5", status=None)
    job = cluster.run("env", f"PULSEMILL_SLURM={root}/slurm", "sbatch", "--parsable", "-pmain",
                      root / "slurm" / "merge.sbatch", 2, "part.h5").strip()
    assert "JobState=FAILED" in cluster.finish(job) and not (cluster.folder / "part.h5").exists()


def test_commands_in_a_shell_from_srun_use_its_cores(cluster, program, root):
    commands = "; ".join([f"'{program}' run pwdb --subjects 1-4 --overwrite -o shell.h5 2>&1"] * 2 +
                         [f"'{program}' central '{root}/examples/central/waves.csv' --model 3wk"])
    assert cluster.run("srun", "-pmain", "--mpi=pmix", "-c2", "sh", "-ec", commands).count("on 2 ranks") == 2


def test_a_job_may_be_submitted_from_one_that_has_a_limit_on_memory(cluster):
    (cluster.folder / "site.sh").write_text(cluster.site + "sbatch_options=(--mem-per-cpu=200M)\n")
    outer = cluster.run("sbatch", "--parsable", "--partition=main", "--mem=300", "--wrap",
                        f"{cluster.submit_script} run pwdb inner.h5 --subjects 1-4").strip()
    cluster.finish(outer)
    (cluster.folder / "site.sh").write_text(cluster.site)
    assert "JobState=COMPLETED" in cluster.finish(cluster.log(outer).split()[-1])

"""The shipped job scripts, under a real one-node Slurm that the test starts on loopback."""
import getpass
import os
import shutil
import socket
import subprocess
import tempfile
from contextlib import ExitStack
from pathlib import Path

import pytest
from support.runs import PENDING, assert_rows_match, status_of, wait_for, wait_for_rows

pytestmark = pytest.mark.slow


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


class Cluster:
    def __init__(self, folder, root, program):
        self.folder, self.submit_script = folder, root / "slurm" / "submit"
        self.environment = {**os.environ, "PATH": os.environ["PATH"] + ":/usr/sbin",
                            "SLURM_CONF": str(folder / "slurm.conf"), "PULSEMILL_SITE": str(folder / "site.sh")}
        self.site = (root / "slurm" / "site.sh").read_text() + \
            f"program='{program}' partition=main nodes=1 ranks_per_node=2 sbatch_options=()\n"
        (folder / "site.sh").write_text(self.site)
        user = getpass.getuser()
        (folder / "slurm.conf").write_text("\n".join([
            "ClusterName=local", "SlurmctldHost=localhost", f"SlurmUser={user}", f"SlurmdUser={user}",
            f"SlurmctldPort={free_port()}", f"SlurmdPort={free_port()}",
            "CommunicationParameters=NoCtldInAddrAny,NoInAddrAny",
            f"AuthInfo=socket={folder}/munge.sock,cred_expire=10",  # a requeued job waits that long
            f"StateSaveLocation={folder}", f"SlurmdSpoolDir={folder}", f"SlurmctldPidFile={folder}/controller.pid",
            f"SlurmdPidFile={folder}/node.pid", "ProctrackType=proctrack/linuxproc", "SelectType=select/cons_tres",
            "SlurmdParameters=config_overrides", "SchedulerParameters=sched_interval=1,batch_sched_delay=0",
            "NodeName=localhost CPUs=2", "PartitionName=main Nodes=ALL\n"]))

    def run(self, *command):
        return subprocess.run(list(map(str, command)), env=self.environment, cwd=self.folder, text=True, check=True,
                              stdout=subprocess.PIPE).stdout

    def submit(self, *words):
        return self.run(self.submit_script, *words).split()

    def finish(self, job):
        wait_for(lambda: not self.run("squeue", "-h"), seconds=900)
        return self.run("scontrol", "show", "job", job)

    def log(self, job):
        return (self.folder / f"slurm-{job}.out").read_text()


@pytest.fixture(scope="module")
def cluster(root, program):
    assert shutil.which("sbatch"), "these tests need the packages slurm-wlm and munge"
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))  # short enough for a socket's name
        slurm = Cluster(folder, root, program)

        def serve(*command):
            daemon = subprocess.Popen(command, env=slurm.environment, stdout=subprocess.DEVNULL,
                                      stderr=subprocess.STDOUT)
            stack.callback(daemon.wait, 60)
            stack.callback(daemon.terminate)

        slurm.run("mungekey", "-c", "-k", folder / "key")
        serve("munged", "-F", "-f", f"--key-file={folder}/key", f"--socket={folder}/munge.sock",
              f"--pid-file={folder}/munge.pid", f"--seed-file={folder}/seed")
        wait_for((folder / "munge.sock").exists)
        serve("slurmctld", "-D")
        serve("slurmd", "-D", "-N", "localhost")
        wait_for(lambda: "idle" in slurm.run("sinfo"))
        yield slurm
        slurm.run("scancel", "--me")
        wait_for(lambda: not slurm.run("squeue", "-h"))


def test_a_job_drains_on_the_signal_and_requeues_itself(cluster, database):
    output = cluster.folder / "my run.h5"
    job, = cluster.submit("run", "pwdb", output, "--subjects", "1-2000")
    wait_for_rows(output)
    cluster.run("scancel", "--signal=USR1", job)
    record = cluster.finish(job)
    assert "Restarts=1" in record and "JobState=COMPLETED" in record
    assert all(words in cluster.log(job) for words in ("on 2 ranks", "Stopped early", "Requeueing", "Resuming"))
    assert_rows_match(output, database("pwdb"))


def test_slurm_sends_the_signal_before_the_time_limit(cluster):
    (cluster.folder / "long.yaml").write_text(
        "extends: healthy\nrecording: {duration_s: 3000}\noutput: {signals: []}\n")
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

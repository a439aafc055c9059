"""Signals, kills, full disks and rival jobs: each ends in a clear message or a clean resume."""
import os
import random
import resource
import shutil
import signal
import subprocess
import tempfile
import time
from pathlib import Path

import pytest
from support.build import MPIRUN
from support.runs import (DONE, PENDING, assert_rows_match, descendants, is_running, kill, ranks_of, started, status_of,
                          wait_for, wait_for_rows)

pytestmark = pytest.mark.long

# Long enough to be interrupted after its first rows, and short enough to finish.
JOB = ("run", "pwdb", "--subjects", "1-600")
VICTIMS = {
    "worker": lambda run: [pid for rank, pid in ranks_of(run).items() if rank == 1],
    "master": lambda run: [pid for rank, pid in ranks_of(run).items() if rank == 0],
    "mpirun": lambda run: descendants(run.pid)[:1],
    "launcher": lambda run: [run.pid],
    "all": lambda run: [run.pid, *descendants(run.pid)],
}


def kill_and_wait(run, victim):
    family = descendants(run.pid)
    kill(VICTIMS[victim](run))
    said = run.communicate(timeout=120)[0]
    wait_for(lambda: not any(map(is_running, family)))
    return said


@pytest.mark.parametrize("number, ranks", [(signal.SIGUSR1, 2), (signal.SIGTERM, 2), (signal.SIGINT, 1)])
def test_a_signal_checkpoints_and_stops(program, output, whole, number, ranks):
    with started(program, *JOB, "-o", output, "--ranks", ranks, start_new_session=True) as run:
        wait_for_rows(output)
        os.killpg(run.pid, number)  # as a terminal sends Ctrl-C
        assert "run the same command again" in run.communicate(timeout=60)[0]
    assert run.returncode == 75
    assert set(status_of(output)) == {PENDING, DONE}
    assert_rows_match(output, whole, complete=False)


def test_a_signal_to_one_rank_of_the_users_own_mpirun_stops_all(program, output, whole):
    with started(*MPIRUN, program, *JOB, "-o", output) as run:
        wait_for_rows(output)
        os.kill(ranks_of(run)[1], signal.SIGTERM)
        assert "on 2 ranks" in run.communicate(timeout=60)[0]
    assert run.returncode == 75
    assert_rows_match(output, whole, complete=False)


def test_the_time_limit_stops_in_the_middle_of_a_long_subject(pulsemill, output):
    config = output.with_name("long.yaml")
    config.write_text("extends: healthy\nrecording: {duration_s: 3600, start: rest}\noutput: {signals: []}\n")  # hours
    done = pulsemill("run", config, "-o", output, "--time-limit", "2s", "--ranks", 2, status=75, timeout=60)
    assert "Running" in done.stderr
    assert "Stopped early" in done.stdout  # by the solver itself, and not by the watchdog
    assert set(status_of(output)) == {PENDING}


def test_kills_and_resumes_on_other_numbers_of_ranks(program, pulsemill, output, whole, scratch):
    job = ("run", "pwdb", "--subjects", "1-1200", "-o", output)
    done = 0
    for victim, ranks in zip(VICTIMS, [2, 3, 2, 2, 3]):
        with started(program, *job, "--ranks", ranks, env=scratch) as run:
            wait_for(lambda: output.exists() and status_of(output).sum() > done)
            said = kill_and_wait(run, victim)
        if victim not in ("launcher", "all"):
            assert run.returncode == 1 and "run the same command again" in said
        done = status_of(output).sum()
    assert 0 < done < 1200
    assert "Resuming" in pulsemill(*job).stderr
    assert_rows_match(output, whole)
    assert list(output.parent.iterdir()) == [output]


def test_a_kill_during_creation_leaves_nothing_under_the_final_name(program, pulsemill, output, whole):
    for _ in range(10):  # until the run is caught before it has renamed its file
        output.unlink(missing_ok=True)
        with started(program, "run", "pwdb", "-o", output, "--ranks", 1) as run:
            while not (list(output.parent.glob("*.partial-*")) or output.exists()):
                assert run.poll() is None
            run.kill()
        if list(output.parent.glob("*.partial-*")):
            break
    assert list(output.parent.glob("*.partial-*"))
    assert not output.exists()
    pulsemill("run", "pwdb", "--subjects", "1-2", "-o", output, "--overwrite")
    assert list(output.parent.iterdir()) == [output]
    assert_rows_match(output, whole)


@pytest.mark.slow
def test_fifty_kills_at_random_moments(program, pulsemill, output, whole, scratch):
    chance = random.Random(6)
    job = ("run", "pwdb", "--subjects", "1-1500", "-o", output)
    kills = 0
    while kills < 50:
        with started(program, *job, "--ranks", chance.choice([1, 2, 3]), env=scratch) as run:
            if chance.random() < 0.8:  # otherwise the kill falls in the start-up
                wait_for(lambda: output.with_suffix(".h5.lock").exists() or run.poll() is not None)
            time.sleep(1.5 * chance.random() ** 3)  # often soon after the lock is taken, while the file is created
            victim = chance.choice(list(VICTIMS))
            kill_and_wait(run, victim if VICTIMS[victim](run) else "all")
        output.with_suffix(".h5.lock").unlink(missing_ok=True)
        kills += run.returncode != 0
        if output.exists():
            assert_rows_match(output, whole, complete=run.returncode == 0)
        if run.returncode == 0:
            output.unlink()
    pulsemill(*job)
    assert_rows_match(output, whole)


# The file's creation takes about 60 writes and a chunk 240, so the disk fills in a rank's second chunk.
# Chunks are sized by time, so a rank may never come to a later one.
@pytest.mark.parametrize("call, rank, allowed", [("pwrite", 1, 300), ("pwrite", 0, 400), ("fdatasync", 1, 1)])
def test_a_disk_that_fills_during_the_run(pulsemill, output, whole, failing_disk, call, rank, allowed):
    said = pulsemill(*JOB, "-o", output, "--ranks", 2, env=failing_disk(call, rank, allowed), status=1, timeout=120)
    assert f"cannot write {output}: No space left on device" in said.stderr
    assert PENDING in status_of(output)
    assert_rows_match(output, whole, complete=False)
    if call == "fdatasync":  # one resume is enough
        pulsemill(*JOB, "-o", output)
        assert_rows_match(output, whole)


@pytest.mark.parametrize("ranks", [1, 2])
def test_no_row_is_done_before_its_sync(pulsemill, output, failing_disk, ranks):
    job = (*JOB, "-o", output, "--ranks", ranks)
    pulsemill(*job, "--time-limit", "1e-6", status=75)
    pulsemill(*job, env=failing_disk("fdatasync", "all", 0), status=1, timeout=120)
    assert set(status_of(output)) == {PENDING}


@pytest.mark.parametrize("ranks", [1, pytest.param(2, marks=pytest.mark.slow)])
def test_a_disk_that_fails_only_at_the_close(pulsemill, output, failing_disk, ranks):
    idle = (*JOB, "-o", output, "--ranks", ranks, "--time-limit", "1e-6")
    pulsemill(*idle, status=75)
    assert "error: cannot" in pulsemill(*idle, env=failing_disk("pwrite", 0, 0), status=1, timeout=120).stderr


@pytest.mark.parametrize("call, allowed", [("pwrite", 0), ("pwrite", 20), ("fallocate", 0)])
def test_a_disk_that_is_full_at_the_start_spares_the_old_file(pulsemill, output, failing_disk, call, allowed):
    output.write_text("older")
    said = pulsemill(*JOB, "-o", output, "--ranks", 1, "--overwrite", env=failing_disk(call, 0, allowed), status=1)
    assert "No space left on device" in said.stderr
    assert list(output.parent.iterdir()) == [output] and output.read_text() == "older"


def test_a_file_too_large_is_refused_at_once(pulsemill, output):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (20_000_000, 20_000_000))
    assert "ulimit -f" in pulsemill(*JOB, "-o", output, "--ranks", 1, preexec_fn=limit, status=1).stderr

    config = output.with_name("vast.yaml")
    config.write_text("extends: healthy\n"
                      "design: {kind: random, subjects: 5e9, axes: {age: {distribution: uniform, min: 25, max: 75}}}\n")
    assert "of free space" in pulsemill("run", config, "-o", output, "--ranks", 1, status=1).stderr
    assert list(output.parent.iterdir()) == [config]


def test_an_ordinary_user_runs_but_not_into_an_unwritable_folder(program):
    user = {"user": 65534, "group": 65534, "extra_groups": []} if os.getuid() == 0 else {}
    with tempfile.TemporaryDirectory() as name:  # pytest's own folders are private
        folder = Path(name)
        folder.chmod(0o777)
        (folder / "closed").mkdir(0o555)
        copy = shutil.copy(program, folder)

        def run(path):
            return subprocess.run([copy, "run", "pwdb", "--subjects", "1-2", "--ranks", "2", "-o", path], cwd=folder,
                                  env={"HOME": "/nonexistent"}, capture_output=True, text=True, timeout=120, **user)
        refused, allowed = run("closed/run.h5"), run("run.h5")
        assert refused.returncode == 1 and "cannot write closed/run.h5: Permission denied" in refused.stderr
        assert allowed.returncode == 0, allowed.stderr


def test_a_second_job_is_kept_out(program, pulsemill, output, whole):
    link = output.with_name("link.h5")
    link.symlink_to(output)
    with started(program, *JOB, "-o", output, "--ranks", 1) as first:
        wait_for_rows(output)
        first.send_signal(signal.SIGSTOP)
        second = pulsemill(*JOB, "-o", link, "--ranks", 1, "--overwrite", status=1)
        assert "another job is writing" in second.stderr
        assert "Pending" in pulsemill("info", output).stdout
        first.terminate()
        first.send_signal(signal.SIGCONT)
        first.communicate(timeout=120)
    assert first.returncode == 75
    assert_rows_match(output, whole, complete=False)

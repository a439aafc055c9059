"""Starting under any launcher or none, and ending when a rank is unresponsive."""
import fcntl
import os
import re
import signal
from concurrent.futures import ThreadPoolExecutor

import h5py
import pytest
from support.runs import assert_rows_match, descendants, ranks_of, started, wait_for_rows

pytestmark = pytest.mark.long

FEW = ("run", "pwdb", "--subjects", "1-4")
UNDER_PETSC = "solver={method: shifted_sweeps, petsc_options: -sweep_snes_anderson_m 5}"
LONG = ("run", "pwdb", "--subjects", "1-600")
NO_MPI = {"OMPI_MCA_pml": "no_such_component"}


def environment(**variables):
    return {**os.environ, **{name: str(value) for name, value in variables.items()}}


@pytest.mark.open_mpi
def test_one_rank_needs_no_mpi(pulsemill, output, whole):
    pulsemill(*FEW, "--ranks", 1, "-o", output, env=environment(**NO_MPI))
    assert_rows_match(output, whole)
    stepped = pulsemill(*FEW, "--ranks", 1, "-o", output, "--overwrite", "--set", UNDER_PETSC,
                        env=environment(**NO_MPI), status=None)
    assert stepped.returncode != 0, "PETSc does need MPI, so this setting must break it"


@pytest.mark.open_mpi
def test_several_ranks_need_no_romio(pulsemill, output, whole, tmp_path):
    hidden = environment(OMPI_MCA_io="^romio321,romio341")
    pulsemill(*FEW, "--ranks", 2, "-o", output, env=hidden)
    assert_rows_match(output, whole)
    (tmp_path / "mca.conf").write_text("io = ompio\n")  # as in a build that has nothing else
    said = pulsemill(*FEW, "--ranks", 2, "-o", output, "--overwrite",
                     env=environment(OMPI_MCA_mca_base_param_files=tmp_path / "mca.conf", OMPI_MCA_io_base_verbose=100))
    assert re.search(r"[Ss]elected io module ompio", said.stderr)


@pytest.mark.parametrize("count", [24, pytest.param(500, marks=pytest.mark.slow)])
def test_simultaneous_commands_all_start_and_leave_nothing(pulsemill, root, output, tmp_path, count):
    shared = tmp_path / "tmp"
    shared.mkdir()

    def start(n):
        own = output.with_name(f"{n}.h5")
        pulsemill(*[("central", root / "examples/central/waves.csv", "--model", "3wk"),
                    ("run", "healthy", "--set", UNDER_PETSC, "-o", own),
                    ("run", "pwdb", "--subjects", "1-2", "--ranks", 2, "-o", own)][n % 3],
                  env=environment(TMPDIR=shared))
        own.unlink(missing_ok=True)

    for name in f"ompi.{os.uname().nodename.split('.')[0]}.{os.getuid()}", f"ompi.{os.getuid()}":
        (shared / name).touch()  # the session folder that all would share is as unusable as when another removes it
    with ThreadPoolExecutor(8) as pool:
        list(pool.map(start, range(count)))
    assert len(os.listdir(shared)) == 2


def test_another_mpis_launcher_is_named(pulsemill, output):
    said = pulsemill(*FEW, "-o", output, env=environment(PMI_RANK=1, PMI_SIZE=4), status=1, all_cores=True).stderr
    assert "started 4 processes" in said and "mpirun" in said and not output.exists()


@pytest.mark.parametrize("step", [{}, dict(PMIX_RANK=0, PMIX_NAMESPACE="slurm.pmix.1.0", SLURM_STEP_NUM_TASKS=1,
                                           SLURM_STEP_ID=0, SLURM_STEPID=0)], ids=["sbatch", "srun"])
def test_a_command_in_a_jobs_shell_is_no_rank(pulsemill, root, output, step):
    shell = environment(SLURM_JOBID=1, SLURM_JOB_ID=1, SLURM_NODELIST="n1", SLURM_TASK_PID=os.getpid(), **step)
    for _ in range(2):
        assert "on 2 ranks" in pulsemill(*FEW, "--ranks", 2, "-o", output, "--overwrite", env=shell).stderr
    pulsemill("central", root / "examples/central/waves.csv", "--model", "3wk", env=shell)


@pytest.mark.parametrize("folder", ["/proc", "/nonexistent"])
def test_no_home_and_a_temporary_folder_that_cannot_be_written(pulsemill, output, folder):
    assert "on 2 ranks" in pulsemill(*FEW, "--ranks", 2, "-o", output, env={"TMPDIR": folder}).stderr


def test_provenance_has_the_numerical_libraries_and_a_resume_notices_others(pulsemill, output):
    pulsemill(*FEW, "-o", output, "--time-limit", "1e-6", status=75)
    with h5py.File(output, "r+") as file:
        assert re.search(r"PETSc 3\.\d+\.\d+, FFTW 3\.", file.attrs["libraries"])
        file.attrs["libraries"] = file.attrs["libraries"].replace("PETSc 3", "PETSc 2")
    assert re.search("was begun with the libraries.* AI by several points", pulsemill(*FEW, "-o", output).stderr)


@pytest.mark.parametrize("silent, stop", [(1, signal.SIGUSR1), (0, signal.SIGTERM), (1, None)])
def test_a_silent_rank_is_named_and_the_run_ends_resumable(program, pulsemill, output, whole, scratch, silent, stop):
    with started(program, *LONG, "-o", output, "--ranks", 2, env=scratch | {"PULSEMILL_PATIENCE_S": "6"}) as run:
        wait_for_rows(output)
        os.kill(ranks_of(run)[silent], signal.SIGSTOP)
        if stop:
            run.send_signal(stop)
        said = run.communicate(timeout=120)[0]
    assert run.returncode == 75 and f"nothing heard from rank {silent} on " in said, said
    pulsemill(*LONG, "-o", output)
    assert_rows_match(output, whole)


def test_a_requeued_job_waits_for_its_earlier_attempt(program, pulsemill, output, whole):
    job = (*LONG, "-o", output, "--ranks", 1)
    requeued = environment(SLURM_JOB_ID=7, SLURM_RESTART_COUNT=1)
    with started(program, *job, env=environment(SLURM_JOB_ID=7)) as first:
        wait_for_rows(output)
        first.send_signal(signal.SIGSTOP)
        assert "earlier attempt" in pulsemill(*job, "--time-limit", 3, env=requeued, status=75).stderr
        with started(program, *job, env=requeued) as second:
            assert "Waiting" in second.stdout.readline()
            first.kill()
            assert "Resuming" in second.communicate(timeout=120)[0]
    assert second.returncode == 0
    assert_rows_match(output, whole)


def test_a_dry_run_checks_and_writes_nothing(pulsemill, output):
    assert "4 subjects" in pulsemill(*FEW, "-o", output, "--dry-run").stdout and not os.listdir(output.parent)
    pulsemill(*FEW, "-o", output)
    assert "another run" in pulsemill(*LONG, "-o", output, "--dry-run", status=2).stderr


@pytest.mark.open_mpi
def test_no_scheduler_can_send_the_ranks_to_other_machines(program, output):
    with started(program, *LONG, "--ranks", 2, "-o", output) as run:
        wait_for_rows(output)
        with open(f"/proc/{descendants(run.pid)[0]}/environ") as file:  # mpirun's
            variables = dict(entry.split("=", 1) for entry in file.read().split("\0") if entry)
    assert {"^slurm", "tm", "gridengine", "lsf"} == set(variables["OMPI_MCA_ras"].split(","))
    assert {"^slurm", "pbs", "gridengine", "lsf"} == set(variables["PRTE_MCA_ras"].split(","))


@pytest.mark.mpich
def test_no_scheduler_or_host_file_can_send_hydras_ranks_to_other_machines(pulsemill, output, tmp_path):
    (tmp_path / "nodes").write_text("n1.invalid\nn2.invalid\n")
    job = environment(PBS_NODEFILE=tmp_path / "nodes", PBS_JOBID=1, HYDRA_HOST_FILE=tmp_path / "nodes",
                      HYDRA_LAUNCHER_EXEC="false")
    assert "on 2 ranks" in pulsemill(*FEW, "--ranks", 2, "-o", output, env=job).stderr


def test_a_task_of_azure_batch_waits_for_an_earlier_attempt(pulsemill, output):
    with open(f"{output}.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        said = pulsemill(*FEW, "-o", output, "--time-limit", 3, "--ranks", 2, status=75,
                         env=environment(AZ_BATCH_TASK_ID="task-0"))
    assert "earlier attempt" in said.stderr


def test_petsc_is_loaded_only_when_it_is_needed(pulsemill, tmp_path):
    def loaded(*options):
        return pulsemill("run", "healthy", "-o", tmp_path / "one.h5", "--overwrite", *options,
                         env=os.environ | {"LD_DEBUG": "files"}).stderr

    assert "libpetsc" not in loaded()
    assert "libpetsc" in loaded("--set", "recording={start: rest, beats: 1, duration_s: 0.1}")

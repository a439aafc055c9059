"""The package as a guest in other people's processes."""
import signal
import subprocess
import sys

import pytest
from support.runs import descendants, is_running, started, wait_for

UNDER_PETSC = {"solver.method": "shifted_sweeps", "solver.petsc_options": "-sweep_snes_anderson_m 5"}
LIBRARIES = """
import multiprocessing, os, subprocess
{first}
import h5py, netCDF4, pulsemill

def pulse(age):
    data = pulsemill.simulate(age=[age, age + 1, age + 2], set={under_petsc})
    return float(data.PP_b[0])

def variables():
    return subprocess.run(["env"], capture_output=True).stdout

if __name__ == "__main__":
    before, results = variables(), []
    for method in "fork", "spawn", "fork":
        with multiprocessing.get_context(method).Pool(2) as pool:
            results.append(pool.map(pulse, [30, 60]))
        assert results[0] == results[-1] == [pulse(30), pulse(60)]  # which starts MPI here, before the last fork
    assert sorted(variables().splitlines()) == sorted(before.splitlines())

    data = pulsemill.simulate("pwdb", range(1, 5))
    data.to_netcdf("copy.nc", engine="netcdf4")
    subprocess.run([{program!r}, "run", "pwdb", "--subjects", "1-4", "--ranks", "2", "-o", "run.h5"], check=True)
    with h5py.File("run.h5") as file, netCDF4.Dataset("copy.nc") as copy:
        assert (file["SBP"][:] == copy["SBP"][:]).all() and (pulsemill.open("run.h5").SBP == data.SBP).all()
"""


@pytest.mark.parametrize("first", ["", "from pulsemill import Model"])
def test_with_h5py_netcdf4_multiprocessing_and_the_program(script, program, tmp_path, first):
    (tmp_path / "tmp").mkdir()
    script(LIBRARIES.format(first=first, program=str(program), under_petsc=UNDER_PETSC), TMPDIR=str(tmp_path / "tmp"))
    assert not list((tmp_path / "tmp").glob("pulsemill*"))


def test_under_a_launcher_each_process_works_alone(environment):
    code = ("import os, pulsemill; os.environ['PMIX_RANK'] == '0' and "
            f"print(int(pulsemill.Model(set={UNDER_PETSC})().method))")
    done = subprocess.run(["mpirun", "--allow-run-as-root", "--oversubscribe", "-n", "2", sys.executable, "-c", code],
                          env=environment, capture_output=True, text=True, timeout=120)
    assert (done.returncode, done.stdout) == (0, "2\n"), done.stderr


@pytest.mark.parametrize("call, helpers", [
    ("simulate('cohorts/diabetes', set={'design.subjects': 10**5, 'output.signals': []})", 0),
    ("simulate('pwdb', set={'solver.method': 'time_steps'}, cores=2)", 1),
    ("Model(set={'recording': {'duration_s': 3000, 'start': 'rest'}, 'output.sites': ['Radial']})()", 0)])
def test_ctrl_c_stops_hours_of_work_and_leaves_it_usable(environment, call, helpers):
    code = f"""
import pulsemill, signal, threading
signal.signal(signal.SIGINT, signal.default_int_handler)
pulsemill.simulate()
threading.Timer(1.5, print, ["working"], {{"flush": True}}).start()
try:
    pulsemill.{call}
except KeyboardInterrupt:
    print("stopped, and then", int(pulsemill.simulate().status))
"""
    with started(sys.executable, "-c", code, env=environment) as process:
        said = ""
        while "working" not in said and (line := process.stdout.readline()):
            said += line
        wait_for(lambda: len(descendants(process.pid)) == helpers)
        children = descendants(process.pid)
        process.send_signal(signal.SIGINT)
        said += process.communicate(timeout=60)[0]
    assert process.returncode == 0 and "stopped, and then 1" in said and "Traceback" not in said
    assert ("Solving" in said) == call.startswith("simulate") and not any(map(is_running, children))


def test_short_work_is_silent_and_needs_no_hdf5_of_ours(script, program):
    done = script("import pulsemill; pulsemill.simulate(); print(pulsemill.__version__)")
    assert not done.stderr and done.stdout.strip() in subprocess.check_output([program, "--version"], text=True)
    extension = next((program.parent / "python" / "pulsemill").glob("_core*.so"))
    assert "libhdf5" not in subprocess.check_output(["readelf", "-d", extension], text=True)

"""The package as a guest in other people's processes."""
import signal
import subprocess
import sys

import pytest
from support.build import MPIRUN
from support.runs import descendants, is_running, started, wait_for

pytestmark = pytest.mark.long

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
    code = ("import os, pulsemill; os.environ.get('PMIX_RANK', os.environ.get('PMI_RANK')) == '0' and "
            f"print(int(pulsemill.Model(set={UNDER_PETSC})().method))")
    done = subprocess.run([*MPIRUN, sys.executable, "-c", code],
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
    print("stopped, and then", pulsemill.simulate().status.item())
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


def test_a_fork_beside_a_busy_thread_gives_a_result_or_says_why_not(script):
    said = script("""
import multiprocessing, threading, time, pulsemill
person = pulsemill.Model(set={"recording.duration_s": 30, "output.signals": []})
stepped = pulsemill.Model(set={"recording": {"duration_s": 3000, "start": "rest"}, "output.sites": ["Radial"]})

def pulse():
    return float(person().SBP_b)

def many():
    return pulsemill.simulate(set={"solver.method": "time_steps"}).method.item()

def one():
    try:
        pulsemill.Model(set={"solver.method": "time_steps"})()
    except RuntimeError as error:
        return str(error)

def again_and_again():
    while True:
        person()

expected = pulse()
for work in again_and_again, stepped:
    threading.Thread(target=work, daemon=True).start()
while "libpetsc" not in open("/proc/self/maps").read():  # until time stepping has taken PETSc
    time.sleep(0.1)
time.sleep(1)
with multiprocessing.get_context("fork").Pool(1) as pool:
    assert pool.apply_async(pulse).get(60) == expected
    assert pool.apply_async(many).get(120) == 3
    print(pool.apply_async(one).get(60))
""").stdout
    assert "forked while another thread was using it" in said


@pytest.mark.parametrize("call", [
    "person(age=60)", "pulsemill.simulate('cohorts/diabetes', set={'design.subjects': 10**5, 'output.signals': []})",
    "pulsemill.analyse(samples, rate=500, signal='pressure')", "pulsemill.Model('pwdb')"])
def test_python_exits_while_a_daemon_thread_works(script, call):
    done = script(f"""
import atexit, threading, time, numpy, pulsemill
atexit.register(lambda: print(int(person().method)))  # it runs after the package's own
person = pulsemill.Model()
samples = numpy.tile(person().pressure[4].values, 500)
def work():
    while True:
        {call}
threading.Thread(target=work, daemon=True).start()
time.sleep(0.5)
""")
    assert done.stdout == "1\n"
    assert "Traceback" not in done.stderr


@pytest.mark.parametrize("source", ["samples", "'wave.csv'"])
def test_analyse_answers_signals_as_it_works(script, source):
    """Python would run the handler once, at the end, however many signals had come."""
    assert int(script(f"""
import signal, numpy, pulsemill
samples = numpy.tile(pulsemill.Model()().pressure[4].values[::4], 8000)
numpy.savetxt("wave.csv", samples, "%.3f")
analyse, answered = pulsemill.analyse, []
signal.signal(signal.SIGALRM, lambda _, frame: answered.append(frame.f_code is analyse.__code__ and frame.f_lineno))
signal.setitimer(signal.ITIMER_REAL, 0.01, 0.01)
analyse({source}, rate=125, signal="pressure")
signal.setitimer(signal.ITIMER_REAL, 0)
print(max(map(answered.count, set(answered) - {{0}})))
""").stdout) > 2


def test_what_other_code_has_taught_fftw_changes_no_bit_and_is_kept(script):
    code = """
import ctypes, pulsemill
fftw = ctypes.CDLL("libfftw3f.so.3")
fftw.fftwf_malloc.restype = fftw.fftwf_plan_dft_1d.restype = ctypes.c_void_p
a, b = (ctypes.c_void_p(fftw.fftwf_malloc(8 * 4096)) for _ in range(2))
MEASURE, WISDOM_ONLY = 0, 1 << 21
assert all(fftw.fftwf_plan_dft_1d(length, a, b, sign, MEASURE) for length in %r for sign in (-1, 1))
print(pulsemill.simulate("pwdb", "1-2").row_checksum.values)
assert all(fftw.fftwf_plan_dft_1d(length, a, b, 1, WISDOM_ONLY) for length in %r)
"""
    lengths = [64, 80, 96, 128, 144, 160, 192, 240, 256, 320, 384, 512, 640, 768, 1024]
    assert script(code % (lengths, lengths)).stdout == script(code % ([], [])).stdout


def test_the_hosts_petsc_keeps_all_of_its_ranks(environment):
    code = f"""
import ctypes, ctypes.util
mpi = ctypes.CDLL(ctypes.util.find_library("mpi"), ctypes.RTLD_GLOBAL)
mpi.MPI_Init(None, None)
import pulsemill
pulsemill.Model(set={UNDER_PETSC})()
petsc = ctypes.CDLL(next(line.split()[-1] for line in open("/proc/self/maps") if "libpetsc" in line))
size = ctypes.c_int()
mpi.MPI_Comm_size(ctypes.c_void_p.in_dll(petsc, "PETSC_COMM_WORLD"), ctypes.byref(size))
assert size.value == 2 and pulsemill.Model(set={UNDER_PETSC})().method == 2
mpi.MPI_Finalize()
"""
    done = subprocess.run([*MPIRUN, sys.executable, "-c", code],
                          env=environment, capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, done.stderr

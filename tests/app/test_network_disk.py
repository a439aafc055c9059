"""A real GlusterFS whose two mounts each write back whole pages, and so lose each other's rows."""
import subprocess

import pytest
from support.hosts import hosts
from support.runs import assert_rows_match, wait_for

pytestmark = pytest.mark.slow


@pytest.fixture
def mounted(tmp_path):
    with hosts(tmp_path, nodes=0) as (hub,):
        for folder in "/var/lib/glusterd", "/var/log/glusterfs":
            hub.run("mount", "-t", "tmpfs", "tmpfs", folder)
        hub.serve("glusterd", "-N", log=tmp_path / "glusterd.log")
        gluster = ("gluster", "--mode=script", "volume")
        wait_for(lambda: hub.run(*gluster, "list", check=False).returncode == 0, pause=0.5)
        hub.run(*gluster, "create", "v", f"hub:{tmp_path}/brick", "force")
        hub.run(*gluster, "start", "v")
        for name in "AB":
            (tmp_path / name).mkdir()
            subprocess.run(hub.command("mount", "-t", "glusterfs", "-o", "kernel-writeback-cache=on", "hub:/v",
                                       tmp_path / name), check=True)
        yield hub


def test_five_runs_on_two_caches_all_end_right(mounted, program, pulsemill, tmp_path):
    pulsemill("run", "pwdb", "--subjects", "1-600", "--ranks", 1, "-o", tmp_path / "alone.h5")
    repairs = []
    for name in (f"{attempt}.h5" for attempt in range(5)):
        run = [program, "run", "pwdb", "--subjects", "1-600", "-o", name]
        said = mounted.run("mpirun", "--allow-run-as-root", "--oversubscribe",
                           "-n", 1, "-wdir", tmp_path / "A", *run, ":",
                           "-n", 1, "-wdir", tmp_path / "B", *run).stderr
        repairs += [line for line in said.splitlines() if "did not read back" in line]
        assert_rows_match(tmp_path / "brick" / name, tmp_path / "alone.h5")
        (tmp_path / "brick" / name).unlink()
    print(*repairs, sep="\n")
    assert repairs, "this mount no longer loses rows, so the test proves nothing"

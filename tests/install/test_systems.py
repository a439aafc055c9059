"""Fresh systems: Debian 12 and 13 in a chroot, and the container. They need root, Debian's mirror and micromamba."""
import json
import shutil

import pytest
from support.installing import assert_pressures_agree, clone, run
from support.runs import assert_rows_match

pytestmark = pytest.mark.slow

LIMITS = ["--ulimit", "nofile=1024:20000", "--ulimit", "nproc=4096:4096"]  # buildah's own may be over the machine's


def bootstrap(release, folder, *options):
    run("debootstrap", "--variant=minbase", *options, release, folder)
    (folder / "usr/sbin/policy-rc.d").write_text("#!/bin/sh\nexit 101\n")  # so that no package starts a service
    (folder / "usr/sbin/policy-rc.d").chmod(0o755)
    shutil.copy("/etc/hosts", folder / "etc")
    return folder


def as_user(system, script):
    """The mounts and the processes end with the script."""
    mounts = ('mount --rbind "$0" "$0"; mount -t proc proc "$0/proc"; '
              'for folder in sys dev; do mount --rbind /$folder "$0/$folder"; done')
    return run("unshare", "--mount", "--pid", "--fork", "--kill-child", "sh", "-ec",
               mounts + '; chroot "$0" runuser -l user -c "$1"', system, script)


def with_user(system):
    """Who has the last commit in ~/pulsemill."""
    run("chroot", system, "useradd", "--create-home", "--shell", "/bin/bash", "user")
    clone(system / "home/user/pulsemill")
    run("chroot", system, "chown", "-R", "user:", "/home/user")
    return system


@pytest.mark.parametrize("release", ["trixie", "bookworm"])
def test_a_new_user_runs_and_tests(tmp_path, release):
    system = with_user(bootstrap(release, tmp_path / release, "--include=sudo,git"))
    (system / "etc/sudoers.d/user").write_text("user ALL=(ALL) NOPASSWD: ALL\n")
    assert "4,374 done, 0 failed" in as_user(system, "cd pulsemill && scripts/run")
    print(as_user(system, "cd pulsemill && scripts/test")[-200:])


def test_a_user_without_root_runs_and_tests_from_conda_forge_alone(database, tmp_path):
    system = with_user(bootstrap("bookworm", tmp_path / "system", "--include=ca-certificates"))
    shutil.copy("/etc/ssl/certs/ca-certificates.crt", system / "etc/ssl/certs")  # it trusts what this machine does
    assert not as_user(system, "command -v sudo cc c++ cmake mpirun python3 git || true")
    advice = as_user(system, "cd pulsemill && ! scripts/run 2>&1").splitlines()
    assert len(advice) == 2 and "micromamba" in advice[1]

    shutil.copy(shutil.which("micromamba"), system / "usr/local/bin")
    assert "4,374 done, 0 failed" in as_user(system, "cd pulsemill && scripts/run")
    assert_pressures_agree(system / "home/user/pulsemill/pwdb.h5", database("pwdb"))
    as_user(system, "cd pulsemill && build/pulsemill report pwdb.h5 -o report.html")  # with no environment active
    print(as_user(system, "cd pulsemill && scripts/test")[-200:])
    shutil.rmtree(system)


def test_the_container(database, tmp_path):
    """The recipe's base images are stood in for by a bootstrapped Debian 12, so no registry is needed."""
    buildah = ["buildah", "--root", tmp_path / "images", "--runroot", tmp_path / "state", "--storage-driver", "vfs"]
    base = run(*buildah, "from", "scratch").strip()
    run(*buildah, "add", base, bootstrap("bookworm", tmp_path / "base"), "/")
    run(*buildah, "commit", base, "debian:12")
    run(*buildah, "tag", "debian:12", "debian:12-slim")
    run(*buildah, "build", "--pull-never", "--isolation", "chroot", *LIMITS, "-f", "slurm/container/Dockerfile", "-t",
        "pulsemill", ".", cwd=clone(tmp_path / "clone"))
    entry = json.loads(run(*buildah, "inspect", "--type", "image", "pulsemill"))["OCIv1"]["config"]["Entrypoint"]
    container = run(*buildah, "from", "--pull-never", *LIMITS, "pulsemill").strip()
    data, locked = tmp_path / "data", tmp_path / "locked"
    for folder in data, locked:
        folder.mkdir()
    data.chmod(0o777)

    def inside(*words, options=()):
        return run(*buildah, "run", "--isolation", "chroot", "--user", 1234, "-v", f"{data}:/data", *options, container,
                   "--", "env", "-u", "HOME", *words)

    assert not inside("sh", "-c", "command -v cc c++ gcc || true")
    print(len(inside("dpkg-query", "-W").splitlines()), "packages")
    read_only = [word for folder in ("/tmp", "/var/tmp") for word in ("-v", f"{locked}:{folder}:ro")]
    for task, options in enumerate([[], read_only]):
        inside(f"AWS_BATCH_JOB_ARRAY_INDEX={task}", "PULSEMILL_SHARDS=2", *entry, "run", "pwdb", "--subjects", "1-78",
               "--ranks", 2, "-o", "/data/x.h5", options=options)
    inside(*entry, "merge", "/data/x.shard-*.h5", "-o", "/data/x.h5")
    assert_rows_match(data / "x.h5", database("pwdb"))
    inside(*entry, "report", "/data/x.h5", "-o", "/data/x.html")
    assert "</html>" in (data / "x.html").read_text()
    assert "mmHg" in inside("python3", "-c", "import pulsemill; print(pulsemill.open('/data/x.h5').SBP_b.units)")
    shutil.rmtree(tmp_path / "images")

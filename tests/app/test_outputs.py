"""The one rule for every output of every command."""
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

pytestmark = pytest.mark.long

FEW = ("pwdb", "--subjects", "1-2", "--set", "output.signals=[pressure]")


@pytest.fixture(params=["report", "assess", "central"])
def writer(request, root, database):
    """A command that writes one text, and how that text begins."""
    return {"report": (["report", database("healthy", "--set", "output.signals=[]")], "<!"),
            "assess": (["assess", database(*FEW[:3])], "subject,"),
            "central": (["central", root / "examples/central/waves.csv", "--model", "2wk"], "time_s,")}[request.param]


@pytest.fixture(params=["run", "merge"])
def maker(request, database):
    return {"run": ["run", *FEW], "merge": ["merge", database(*FEW)]}[request.param]


@pytest.fixture
def other_disk():
    with tempfile.TemporaryDirectory(dir="/dev/shm") as name:
        yield Path(name)


def test_a_database_is_replaced_only_on_request(pulsemill, database, writer, output):
    (words, start), link = writer, output.with_name("link.txt")
    shutil.copy(database("healthy"), output)
    link.symlink_to(output.name)
    for name in output, link:
        assert "is a database" in pulsemill(*words, "-o", name, status=2).stderr
    assert output.read_bytes() == database("healthy").read_bytes()
    pulsemill(*words, "-o", link, "--overwrite")
    assert link.is_symlink() and output.read_text().startswith(start)


def test_a_read_only_file_is_kept(pulsemill, writer, output):
    output.write_text("precious")
    output.chmod(0o444)
    assert "read-only" in pulsemill(*writer[0], "-o", output, status=1).stderr
    assert output.read_text() == "precious"


@pytest.mark.parametrize("mode, name", [("a", "/dev/stdout"), ("w", "/dev/fd/1")])
def test_standard_output_is_a_stream_even_when_it_is_a_log(program, writer, output, mode, name):
    with open(output, mode) as log:
        print("before", file=log, flush=True)
        subprocess.run([program, *writer[0], "-o", name], stdout=log, check=True)
        print("after", file=log)
    text = output.read_text()
    assert text.startswith("before\n" + writer[1]) and text.endswith("after\n")


def test_several_ranks_write_to_a_stream(program, database, output):
    words = [program, "assess", database(*FEW[:3]), "--ranks", "2", "-o"]
    assert subprocess.run([*words, "/dev/stdout"], capture_output=True, check=True).stdout.startswith(b"subject,")
    with open(output, "w") as file:
        subprocess.run([*words, f"/dev/fd/{file.fileno()}"], pass_fds=[file.fileno()], check=True)
    assert output.read_text().startswith("subject,")


def test_a_database_cannot_go_to_a_stream(program, maker, output):
    output.write_text("before\n")
    with open(output, "a") as log:
        done = subprocess.run([program, *maker, "--overwrite", "-o", "/dev/stdout"], stdout=log, stderr=subprocess.PIPE)
    assert done.returncode == 2 and b"stream" in done.stderr and output.read_text() == "before\n"


def test_a_dangling_link_is_followed(pulsemill, writer, output, other_disk):
    output.symlink_to(other_disk / "target")
    pulsemill(*writer[0], "-o", output)
    assert output.is_symlink() and (other_disk / "target").read_text().startswith(writer[1])


def test_a_database_follows_a_dangling_link(pulsemill, maker, output, other_disk):
    output.with_name("next").symlink_to(other_disk / "target.h5")
    output.symlink_to("next")
    pulsemill(*maker, "-o", output)
    assert output.is_symlink() and os.listdir(other_disk) == ["target.h5"] and len(os.listdir(output.parent)) == 2
    pulsemill("verify", other_disk / "target.h5")


def test_free_space_is_that_of_the_links_target(pulsemill, output, other_disk):
    output.symlink_to(other_disk / "target.h5")
    vast = "design={kind: random, subjects: 5e9, axes: {age: {distribution: uniform, min: 25, max: 75}}}"
    free = [pulsemill("run", "healthy", "--set", vast, "--ranks", 1, "-o", name, status=1).stderr.split("has only")[1]
            for name in (output, other_disk / "target.h5", output.with_name("here.h5"))]
    assert free[0] == free[1] != free[2]


def test_folders_and_their_files_follow_links(pulsemill, database, output, other_disk):
    export = ("export", database(*FEW), "--format", "wfdb", "-o", output)
    output.symlink_to("folder")
    pulsemill(*export)
    shutil.rmtree(output / "PWs")
    (output / "PWs").symlink_to(other_disk / "waves")
    (output / "pulsemill_sites.csv").unlink()
    (output / "pulsemill_sites.csv").symlink_to(other_disk / "sites.csv")
    pulsemill(*export)
    assert (other_disk / "waves/wfdb/pwdb0002.dat").exists() and (other_disk / "sites.csv").exists()

    output.with_name("tables").symlink_to(other_disk / "tables")
    pulsemill("report", database(*FEW), "-o", "/dev/null", "--tables", output.with_name("tables"), "--assess", 0)
    assert (other_disk / "tables" / "sites.csv").exists()


def test_no_file_of_a_folder_replaces_a_database(pulsemill, database, output):
    for name, words in [("pulsemill_sites.csv", ["export", database(*FEW), "--format", "csv", "--overwrite", "-o"]),
                        ("sites.csv", ["report", database(*FEW), "-o", "/dev/null", "--assess", 0, "--tables"])]:
        kept = Path(shutil.copy(database("healthy"), output.with_name(name)))
        assert "is a database" in pulsemill(*words, output.parent, status=2).stderr
        assert kept.read_bytes() == database("healthy").read_bytes()

"""Three nodes, with one of their links cut: under Slurm, and under mpirun."""
import subprocess

import pytest
from support.runs import PENDING, assert_rows_match, started, status_of, wait_for, wait_for_rows
from support.slurm import slurm_cluster

pytestmark = pytest.mark.slow


@pytest.fixture
def cluster(root, program):
    with slurm_cluster(root, program, nodes=3, cpus=1) as slurm:
        yield slurm


@pytest.mark.parametrize("node, named", [("n3", "from rank 2 on n3"), ("n1", "from rank 1 on n2")])
def test_a_job_that_loses_a_node_ends_and_is_finished_when_it_is_back(cluster, database, node, named):
    output = cluster.folder / "run.h5"
    job, = cluster.submit("run", "pwdb", output, "--time-limit", 30)
    wait_for_rows(output)
    cluster.set_link(node, "down")
    wait_for(lambda: "Requeueing" in cluster.log(job), 300)
    assert "on 3 ranks" in cluster.log(job) and named in cluster.log(job) and PENDING in status_of(output)
    assert "Timed out waiting" not in cluster.log(job)
    cluster.set_link(node, "up")
    assert "JobState=COMPLETED" in cluster.finish(job), cluster.log(job)
    assert_rows_match(output, database("pwdb"))


def test_mpirun_ends_too(cluster, program, database):
    output, agent = cluster.folder / "run.h5", cluster.folder / "agent"
    holders = {node.name: node.run("sh", "-c", "pgrep --ns $$ --nslist net -o").stdout.strip()
               for node in cluster.nodes}
    agent.write_text("#!/bin/sh\nwhile [ \"${1#-}\" != \"$1\" ]; do shift; done\ncase $1 in " +
                     "".join(f"{name}) holder={pid} ;; " for name, pid in holders.items()) +
                     "esac\nshift\nexec nsenter -t $holder -n -u -i -m sh -c \"$*\"\n")
    agent.chmod(0o755)
    command = ["mpirun", "--allow-run-as-root", "--mca", "plm_rsh_agent", agent, "--mca", "plm_rsh_no_tree_spawn", 1,
               "--bind-to", "none", "--host", "n1,n2,n3", "--timeout", 55,
               program, "run", "pwdb", "-o", output, "--time-limit", 30]
    with started(*cluster.nodes[0].command(*command), stdin=subprocess.DEVNULL) as run:
        wait_for_rows(output)
        cluster.set_link("n3", "down")
        run.wait(300)
        cluster.set_link("n3", "up")
        said = run.communicate(timeout=300)[0]
    assert run.returncode == 75 and "rank 2 on n3" in said, said
    cluster.nodes[0].run(program, "run", "pwdb", "-o", output)
    assert_rows_match(output, database("pwdb"))

"""A real Slurm on test machines of its own."""
import os
import shutil
import tempfile
from contextlib import contextmanager
from pathlib import Path

from support.hosts import hosts
from support.runs import wait_for


class Cluster:
    def __init__(self, folder, root, program, machines, cpus):
        self.folder, self.submit_script = folder, root / "slurm" / "submit"
        self.hub, *self.nodes = machines
        self.environment = {**os.environ, "PATH": os.environ["PATH"] + ":/usr/sbin",
                            "SLURM_CONF": str(folder / "slurm.conf"), "PULSEMILL_SITE": str(folder / "site.sh")}
        self.site = (root / "slurm" / "site.sh").read_text() + \
            f"program='{program}' partition=main nodes={len(self.nodes)} ranks_per_node={cpus} sbatch_options=()\n"
        (folder / "site.sh").write_text(self.site)
        version = self.run("sinfo", "-V").split()[1]
        (folder / "cgroup.conf").write_text("CgroupPlugin=disabled\n" if version > "24" else "")
        (folder / "slurm.conf").write_text("\n".join([
            "ClusterName=local", "SlurmctldHost=hub", "SlurmUser=root",
            f"AuthInfo=socket={folder}/munge.sock,cred_expire=10",  # a requeued job waits that long
            f"StateSaveLocation={folder}", f"SlurmdSpoolDir={folder}/spool-%n", "TmpFS=/run",
            f"SlurmctldPidFile={folder}/controller.pid", f"SlurmdPidFile={folder}/%n.pid",
            "ProctrackType=proctrack/linuxproc", "SelectType=select/cons_tres", "SlurmdParameters=config_overrides",
            "SchedulerParameters=sched_interval=1,batch_sched_delay=0", "ReturnToService=2",
            f"NodeName=n[1-{len(self.nodes)}] CPUs={cpus} RealMemory=4000", "PartitionName=main Nodes=ALL\n"]))

    def run(self, *command):
        return self.hub.run(*command, env=self.environment, cwd=self.folder).stdout

    def submit(self, *words):
        return self.run(self.submit_script, *words).split()

    def finish(self, job):
        wait_for(lambda: not self.run("squeue", "-h"), seconds=900, pause=0.3)
        return self.run("scontrol", "show", "job", job)

    def log(self, job):
        return (self.folder / f"slurm-{job}.out").read_text()

    def set_link(self, node, state):
        self.run("ip", "link", "set", node, state)


@contextmanager
def slurm_cluster(root, program, nodes, cpus):
    assert shutil.which("sbatch"), "these tests need the packages slurm-wlm and munge"
    with tempfile.TemporaryDirectory() as name, hosts(Path(name), nodes) as machines:  # short enough for a socket
        folder = Path(name)
        (folder / "slurm.conf").write_text("ClusterName=local\nSlurmctldHost=hub\n")
        slurm = Cluster(folder, root, program, machines, cpus)

        def serve(host, *command):
            host.serve(*command, log=folder / f"{host.name}-{command[0]}.log", env=slurm.environment)

        slurm.run("mungekey", "-c", "-k", folder / "key")
        serve(slurm.hub, "munged", "-F", "-f", f"--key-file={folder}/key", f"--socket={folder}/munge.sock",
              f"--pid-file={folder}/munge.pid", f"--seed-file={folder}/seed")
        wait_for((folder / "munge.sock").exists)
        serve(slurm.hub, "slurmctld", "-D")
        for node in slurm.nodes:
            serve(node, "slurmd", "-D", "-N", node.name)
        wait_for(lambda: slurm.run("sinfo", "-h", "-o", "%D %t").strip() == f"{nodes} idle", pause=0.3)
        yield slurm

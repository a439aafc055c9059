"""Test machines: network namespaces of our own, joined by a bridge, from which no traffic leaves. They need root."""
import os
import subprocess
from contextlib import ExitStack, contextmanager

from support.runs import descendants, wait_for

OWN = ["--net", "--uts", "--ipc", "--mount"]
NAMES = ["hub", "n1", "n2", "n3"]
ADDRESSES = {name: f"10.77.0.{number}" for number, name in enumerate(NAMES, 1)}


class Host:
    """It has its own name, network, mounts, /run and /dev/shm, which last as long as the process that holds them."""

    def __init__(self, name, holder):
        self.name = name
        self.enter = ["nsenter", "-t", str(holder), *OWN, "--pid"]

    def command(self, *words, cwd="/"):
        return [*self.enter, "env", "-C", str(cwd), *map(str, words)]

    def run(self, *words, cwd="/", check=True, timeout=900, **options):
        done = subprocess.run(self.command(*words, cwd=cwd), capture_output=True, text=True, timeout=timeout, **options)
        assert done.returncode == 0 or not check, done.stdout + done.stderr
        return done

    def serve(self, *words, log, **options):
        """Starts a daemon, which ends with the hub."""
        with open(log, "w") as file:
            subprocess.run(self.command("setsid", "-f", *words), stdin=subprocess.DEVNULL, stdout=file, stderr=file,
                           check=True, **options)


@contextmanager
def hosts(folder, nodes):
    """The hub and so many nodes. All share the hub's process numbers, so ending its first process ends them all."""
    assert os.geteuid() == 0, "these tests make namespaces and mounts, so they need root"
    (folder / "hosts").write_text("127.0.0.1 localhost\n" + "".join(f"{ADDRESSES[name]} {name}\n" for name in NAMES))
    with ExitStack() as stack:
        def hold(name, before, network):
            ready = folder / f"{name}.ready"
            script = (f"hostname {name}; mount --bind {folder}/hosts /etc/hosts; mount -t tmpfs tmpfs /run; "
                      f"mount -t tmpfs tmpfs /dev/shm; ip link set lo up; {network}; "
                      f"ip address add {ADDRESSES[name]}/24 dev eth0; ip link set eth0 up; touch {ready}; "
                      "while :; do sleep 1000 & wait; done")  # as the first process, it reaps the daemons' orphans
            process = stack.enter_context(subprocess.Popen([*before, "bash", "-ec", script]))
            wait_for(ready.exists, 30)
            return process, Host(name, descendants(process.pid)[0])

        first, hub = hold("hub", ["unshare", *OWN, "--pid", "--fork", "--mount-proc", "--kill-child"],
                          "ip link add eth0 type bridge")
        made = [hub]
        try:
            for name in NAMES[1:nodes + 1]:
                made.append(hold(name, [*hub.enter, "unshare", *OWN],
                                 f"ip link add eth0 type veth peer name {name} netns 1")[1])
                hub.run("ip", "link", "set", name, "master", "eth0", "up")
            yield made
        finally:
            first.kill()

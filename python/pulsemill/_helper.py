"""A simulator in a process of its own. It is started afresh, since a fork is unsafe in a program with threads."""
import os
import socket
import subprocess
import sys
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

from ._core import Config, Simulator

START = ("import sys; sys.path[:] = filter(None, [sys.argv[1], *sys.path]); "
         "from pulsemill._helper import serve; serve(int(sys.argv[2]))")


class Helper:
    """Stands in for a Simulator."""

    def __init__(self, config: Config) -> None:
        ours, theirs = socket.socketpair()
        with ours, theirs:
            ours.setblocking(True)  # whatever the default timeout
            theirs.setblocking(True)
            # In a session of its own it does not see Ctrl-C, which its parent answers. Another thread may be starting
            # MPI, which changes the process's environment for a moment, but not Python's copy.
            self._process = subprocess.Popen(
                [sys.executable, "-c", START, Path(__file__).parent.parent, str(theirs.fileno())],
                pass_fds=[theirs.fileno()], stdin=subprocess.DEVNULL, start_new_session=True, env=dict(os.environ))
            self._connection = Connection(ours.detach())
        self._resolved: str | None = config.resolved

    def stop(self) -> None:
        self._process.kill()
        self._process.wait()

    def fill(self, subjects: list[int], buffers: list[Any]) -> list[tuple[int, int]]:
        views = [memoryview(buffer.reshape(-1).view("uint8")) for buffer in buffers]
        try:
            self._connection.send((self._resolved, subjects, [len(view) for view in views]))
            self._resolved = None
            answer: list[tuple[int, int]] | Exception = self._connection.recv()
            if isinstance(answer, Exception):
                raise answer
            for view in views:
                self._connection.recv_bytes_into(view)
        except (EOFError, ConnectionError):
            raise RuntimeError(f"a helper process ended with status {self._process.wait()}; if memory ran out, "
                               "use fewer cores") from None
        return answer


def serve(descriptor: int) -> None:
    """The helper's side. It ends when its parent has gone."""
    connection = Connection(descriptor)
    try:
        while True:
            resolved, subjects, sizes = connection.recv()
            buffers = [bytearray(size) for size in sizes]
            try:
                if resolved is not None:
                    simulator = Simulator(Config.restore(resolved, ""))
                outcomes = simulator.fill(subjects, buffers)
            except Exception as error:
                return connection.send(error)
            connection.send(outcomes)
            for buffer in buffers:
                connection.send_bytes(buffer)
    except (EOFError, ConnectionError):
        return

"""Progress on standard error: one line that is redrawn in a terminal or a notebook, and an occasional one in a log."""
import sys
import time

QUIET_SECONDS, LOG_SECONDS = 1, 10


class Progress:
    def __init__(self, shown: bool) -> None:
        self._start = time.monotonic()
        self._next = QUIET_SECONDS if shown and sys.stderr else float("inf")
        self._redraws = shown and bool(sys.stderr) and (sys.stderr.isatty() or "ipykernel" in sys.modules)
        self._width = 0

    def __enter__(self) -> "Progress":
        return self

    def __exit__(self, *_: object) -> None:
        if self._width:
            print("\r" + " " * self._width + "\r", end="", file=sys.stderr, flush=True)

    def show(self, done: int, total: int) -> None:
        seconds = time.monotonic() - self._start
        if seconds < self._next:
            return
        line = f"Solving {done / total:4.0%} {done:,}/{total:,}"
        if done:
            left = seconds * (total - done) / done
            line += f", {left:.0f} s left" if left < 100 else f", {left / 60:.0f} min left"
        if self._redraws:
            self._width = max(self._width, len(line))
            print("\r" + line.ljust(self._width), end="", file=sys.stderr, flush=True)
        else:
            print(line, file=sys.stderr, flush=True)
            self._next = seconds + LOG_SECONDS

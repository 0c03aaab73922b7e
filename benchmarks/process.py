"""Time one process by the wall clock, under caps on time and memory."""

import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from . import BenchmarkError

_LAUNCHER = Path(__file__).with_name("launcher.py")


@dataclass(frozen=True)
class Caps:
    """What a run may use: seconds on the wall clock, and bytes of address space."""

    seconds: float
    memory: int


@dataclass(frozen=True)
class Measurement:
    """What a process did. `exit_code` is negative if a signal ended it."""

    seconds: float
    peak_bytes: int
    exit_code: int
    timed_out: bool
    output: str

    @property
    def failure(self) -> tuple[str, str]:
        """For a run without an answer: "timeout" or "error", and what is known of the cause."""
        if self.timed_out:
            return "timeout", ""
        code = self.exit_code
        ending = f"signal {-code}" if code < 0 else f"exit status {code}"
        last_line = self.output.strip().rpartition("\n")[2][:200]
        return "error", f"{ending}: {last_line or 'no output'}"


def our_command(*words: object) -> list[str]:
    """The command line of the cegar-async that this Python has installed."""
    return [sys.executable, "-P", "-m", "cegar_async", *map(str, words)]


def measure(command: Sequence[str], caps: Caps, scratch: Path, *, raise_stack: bool) -> Measurement:
    """Run a command to its end or to the cap, with the largest stack allowed if `raise_stack`.

    If an exception such as `KeyboardInterrupt` ends the wait, the command is killed first.
    """
    output = scratch / "output"
    settings = [str(caps.seconds), str(caps.memory), str(int(raise_stack)), str(output)]
    with subprocess.Popen(
        [sys.executable, "-I", "-S", str(_LAUNCHER), *settings, *command],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
        start_new_session=True,  # or Ctrl-C would reach the prover, and pass for a crash
    ) as launcher:
        assert launcher.stdin and launcher.stdout
        try:
            fields = launcher.stdout.read().split()
        finally:
            launcher.stdin.close()
            launcher.wait()
    if len(fields) != 4:
        raise BenchmarkError(f"could not measure {command[0]}")
    seconds, peak_bytes, exit_code, timed_out = fields
    return Measurement(
        float(seconds),
        int(peak_bytes),
        int(exit_code),
        timed_out == "1",
        output.read_text(encoding="utf-8", errors="replace"),
    )

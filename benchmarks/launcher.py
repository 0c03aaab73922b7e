"""A script that starts one command under its caps and measures it. See `process.measure`.

Linux counts the memory that a process holds before `exec` towards its peak. A prover started
by the benchmark itself, which may just have converted a huge formula, would be charged for
that. This script stays at a few megabytes, so it should import next to nothing.

Arguments: SECONDS BYTES RAISE_STACK OUTPUT_FILE COMMAND...
Prints: SECONDS PEAK_BYTES EXIT_CODE TIMED_OUT

The command is killed as soon as standard input closes, so it can't outlive the benchmark.
"""

import os
import resource
import select
import sys
import time

_SIGKILL = 9  # the signal module would add a megabyte


def _become(command: list[str], memory: int, raise_stack: bool, output: int) -> None:
    """In the forked child: take on the caps and turn into the command. Never returns."""
    try:
        os.setpgid(0, 0)
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        os.dup2(output, 1)
        os.dup2(output, 2)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        if raise_stack:
            _, hard = resource.getrlimit(resource.RLIMIT_STACK)
            resource.setrlimit(resource.RLIMIT_STACK, (hard, hard))
        resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
        os.execv(command[0], command)
    except (OSError, ValueError) as error:
        os.write(2, f"cannot start {command[0]}: {error}\n".encode())
    finally:
        os._exit(127)


def main() -> None:
    """Run the command and print its measurements."""
    timeout, memory, raise_stack, output_file, *command = sys.argv[1:]
    output = os.open(output_file, os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o600)
    started = time.perf_counter()
    child = os.fork()
    if child == 0:
        _become(command, int(memory), raise_stack == "1", output)
    try:
        exited = os.pidfd_open(child)
        ready, _, _ = select.select([exited, sys.stdin.fileno()], [], [], float(timeout))
        seconds = time.perf_counter() - started
    finally:
        os.kill(child, _SIGKILL)
        if os.getpgid(child) == child:
            os.killpg(child, _SIGKILL)  # whatever the command has started
        _, status, usage = os.wait4(child, 0)
    if exited in ready or not ready:
        timed_out = not ready or seconds > float(timeout)
        print(seconds, usage.ru_maxrss * 1024, os.waitstatus_to_exitcode(status), int(timed_out))


if __name__ == "__main__":
    main()

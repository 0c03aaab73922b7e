"""The examples in the README, the docs and examples/ run as they stand."""

import json
import re
import socket
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


@pytest.mark.parametrize(
    "code",
    [
        pytest.param(code, id=f"{page.stem}-{i}")
        for page in PAGES
        for i, code in enumerate(re.findall(r"```python\n(.*?)```", page.read_text("utf-8"), re.S))
    ],
)
def test_a_python_example_prints_what_its_comments_say(code, tmp_path):
    (tmp_path / "example.py").write_text(code, "utf-8")
    done = subprocess.run(
        [sys.executable, "example.py"], cwd=tmp_path, capture_output=True, text=True
    )
    assert (done.returncode, done.stderr) == (0, "")
    for promised in re.findall(r"print\(.*\)  # (.*)", code):
        assert promised in done.stdout.splitlines()


def test_the_service():
    command = [sys.executable, ROOT / "examples" / "service.py", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as server:
        try:
            address = "127.0.0.1", int(server.stdout.readline().split()[-1])
            with socket.create_connection(address) as client, client.makefile("rb") as replies:
                client.sendall(b"[]p & <>~p\np &\n<>p\n")
                unsat, error, sat = (json.loads(replies.readline()) for _ in range(3))
        finally:
            server.kill()
    assert unsat["status"] == "unsat"
    assert "column 4" in error["error"]
    assert sat["model"]["worlds"][1]["true"] == ["p"]

"""What worked with version 0.1.0 still does. That version wrote the files in released/."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

from cegar_async import EvidenceError, Model, Proof, check

RELEASED = Path(__file__).parent / "released"
CASES = json.loads((RELEASED / "cases.json").read_text("utf-8"))


@pytest.mark.parametrize("name", CASES)
def test_released_evidence_is_accepted(name):
    case, kind = CASES[name], Model if name.startswith("model") else Proof
    evidence = kind.load(RELEASED / f"{name}.json")
    options = {**case["options"], "valid": "valid" in case["status"]}
    assert check(case["formula"], evidence, **options) == case["status"]
    assert check(case["formula"], kind.from_json(evidence.to_json()), **options) == case["status"]
    with pytest.raises(EvidenceError):
        check(f"~({case['formula']})", evidence, **options)


def test_a_released_program_prints_the_same(tmp_path):
    command = [sys.executable, RELEASED / "program.py"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8")
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout == (RELEASED / "output.txt").read_text("utf-8")

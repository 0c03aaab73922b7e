"""The C library under sanitizers, with its assertions on."""

import os
import random
import shutil
import subprocess
from pathlib import Path

import pytest
import reference

from benchmarks.generators import branching, pigeonhole

ROOT = Path(__file__).parent.parent
AXIOMS = {"K": 0, "KD": 1, "KT": 2, "K4": 4, "KD4": 5, "S4": 6}


def compile_driver(folder, sanitizers):
    driver = folder / "driver"
    sources = [*ROOT.glob("vendor/ksp/*/*.c"), *ROOT.glob("tests/native/[dp]*.c")]
    flags = f"-std=c11 -g -O1 -pthread -fsanitize={sanitizers} -fno-sanitize-recover=all"
    command = [os.environ.get("CC", "cc"), *flags.split(), "-Drealloc=test_realloc"]
    # ThreadSanitizer can't start under the widest address randomisation.
    launcher = ["setarch", "-R"] if sanitizers == "thread" and shutil.which("setarch") else []
    try:
        subprocess.run([*command, f"-I{ROOT}/vendor/ksp", *sources, "-o", driver], check=True)
        subprocess.run([*launcher, driver, "solve"], input="", check=True)
    except (OSError, subprocess.CalledProcessError):
        if os.environ.get("CI"):
            raise
        pytest.skip(f"the C compiler can't build with -fsanitize={sanitizers}")

    def drive(mode, cases):
        lines = "".join(line.replace("\n", " ") + "\n" for line in cases)
        done = subprocess.run(
            [*launcher, driver, mode], input=lines, capture_output=True, text=True
        )
        assert (done.returncode, done.stderr) == (0, "")
        return dict(zip(cases, done.stdout.split(), strict=True))

    return drive


@pytest.fixture(scope="module")
def drive(tmp_path_factory):
    return compile_driver(tmp_path_factory.mktemp("address"), "address,undefined")


def status(satisfiable):
    return "sat" if satisfiable else "unsat"


def k_cases(count):
    rng = random.Random(0)
    formulas = [reference.random_problem(rng) for _ in range(count)]
    return {f"00{reference.text(f)}": status(reference.satisfiable(f)) for f in formulas}


def logic_cases(count):
    rng, cases = random.Random(0), {}
    for _ in range(count):
        f, logic, assumptions = reference.random_logic_problem(rng)
        texts = map(reference.text, (f, reference.conjunction(assumptions)))
        line = f"{AXIOMS[logic['a']]}1begin {'; '.join(texts)} end"
        cases[line] = status(
            reference.satisfiable_in(f, dict.fromkeys(logic, logic["a"]), assumptions)
        )
    return cases


def test_answers_under_address_and_undefined_behaviour_sanitizers(drive):
    cases = k_cases(2000) | logic_cases(1000)
    cases |= {f"00{branching(15)}": "sat", f"00{branching(8, satisfiable=False)}": "unsat"}
    cases |= {
        f"00<>({pigeonhole(5)})": "unsat",
        "00" + "<>" * 20_000 + "p": "sat",
        "00p &": "error",
    }
    cases["00p -> p"] = "sat"  # a context without a clause
    assert drive("solve", cases) == cases


def test_each_allocation_may_fail(drive):
    wide = " & ".join(f"<a{i % 3}>(p{i} | [b]q) & [a0]r{i}" for i in range(60))
    cases = k_cases(6) | logic_cases(6) | {f"00{wide}": "sat", f"00{branching(3)}": "sat"}
    cases['00set(x). sos(formulas). "q" & box 2 P & dia 2 ~p. end_of_list.'] = "unsat"
    assert drive("starve", cases) == cases


def test_two_threads_under_thread_sanitizer(tmp_path):
    cases = k_cases(200) | {f"00{branching(30)}": "sat", f"00p | <>({pigeonhole(12)})": "sat"}
    assert compile_driver(tmp_path, "thread")("race", cases) == cases

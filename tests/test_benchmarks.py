"""The benchmark command, run against fake provers."""

import json
import os
import random
import signal
import subprocess
import sys
import time
from itertools import product
from pathlib import Path

import pytest

from benchmarks import corpus, formats, generators, process
from benchmarks.__main__ import main
from benchmarks.contest import convert, report, results, scores
from benchmarks.contest.provers import CEGARBOX, CHEETAH, KSP, S52SAT
from benchmarks.contest.reasoners import INCONSISTENT, NOTHING, THING, Hierarchy

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the benchmark needs Linux")

ROOT = Path(__file__).parent.parent

LWB = "two formulas\nbegin\n1: box p v q\n2: dia p\nend\n"


def fake(folder: Path, name: str, script: str) -> str:
    path = folder / name
    path.write_text(f"#!/bin/sh\n{script}\n")
    path.chmod(0o755)
    return str(path)


def make_corpus(folder: Path, *rows: str, text: str = "p") -> Path:
    """Each row is "file formulas logic expected cegarbox_s", in the set "s"."""
    (folder / "corpus/s").mkdir(parents=True)
    lines = ["set file formulas logic expected cegarbox_s", *(f"s {row}" for row in rows)]
    (folder / "corpus/index.tsv").write_text("\n".join(lines).replace(" ", "\t") + "\n")
    for row in rows:
        (folder / "corpus/s" / row.split()[0]).write_text(text)
    return folder / "corpus"


def run_arguments(folder: Path, *options: str) -> list[str]:
    return ["run", str(folder / "corpus"), "--results", str(folder / "r.jsonl"), *options]


def outcomes(folder: Path) -> list[tuple[str, str]]:
    return [(run.prover, run.outcome) for run in results.load(folder / "r.jsonl")]


def normalised(text: str) -> str:
    return convert.normalise(formats.unframe(text)).spell({})


def ksp_file(text: str) -> str:
    return f"sos(formulas).\n{text}.\nend_of_list.\n"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a & b & c", "(a&b&c)"),
        ("a | b & c | d", "(a|(b&c)|d)"),
        ("~[](a | b) & c -> d", "((~[1](a|b)&c)->d)"),
        ("a -> b -> c", "(a->(b->c))"),
        ("a <=> b => c || d && e", "(a<->(b->(c|(d&e))))"),
        ("$true ∧ ⊥ ∨ ¬◇p --> -q", "(((true&false)|~<1>p)->~q)"),
        ("v v v1 v box dia v", "(v|v1|[1]<1>v)"),
        ("[r1]<>[1]<r1>p", "([1]<2>[2]<1>p)"),
        ("% note\nbegin a | b; {note} c; end", "(a|b)&(c)"),
        (ksp_file("a -> b -> c"), "((a->b)->c)"),
        (ksp_file("P & ~p. /* . */ box 2 q imp dia q"), "(p&~p)&([1]q-><2>q)"),
        (ksp_file("a & b <- c | d"), "((a&b)|~((c|d)))"),
        ("set(ordered).\n" + ksp_file("p"), "(p)"),
    ],
)
def test_conversion_leaves_no_choice_of_grouping(text: str, expected: str) -> None:
    assert normalised(text) == expected


def test_atoms_stay_apart_in_a_prover_that_ignores_case() -> None:
    assert len(set(normalised("P & p & then & atom1").lower().strip("()").split("&"))) == 4


def test_conversion_does_not_recurse() -> None:
    assert normalised("p -> " * 20_000 + "p") == "(p->" * 20_000 + "p" + ")" * 20_000


@pytest.mark.parametrize(
    "text",
    [
        *("p &", "(p", "p)", "p) & (q", "p q", "()", "[-1]p", "<-1>p", "p <- q"),
        *("begin n1 end", "begin A p1 end", "begin p1", LWB),
        "set(global).\n" + ksp_file("p"),
        "set(box,REF).\n" + ksp_file("p"),
    ],
)
def test_conversion_refuses_what_it_cannot_keep(text: str) -> None:
    with pytest.raises(formats.Untranslatable):
        normalised(text)


def test_selection_is_seeded_and_can_be_extended(tmp_path: Path) -> None:
    rows = [f"{logic}{n} - {logic} sat {n or '-'}" for logic in ("K", "S4") for n in range(9)]
    problems = corpus.load(make_corpus(tmp_path, *rows))
    small = corpus.select(problems, sample=2)
    assert sorted(problem.logic for problem in small) == ["K", "K", "S4", "S4"]
    assert set(small) < set(corpus.select(problems, sample=4))
    assert corpus.select(problems) == corpus.select(problems[::-1])
    assert corpus.select(problems) != corpus.select(problems, seed=1)
    assert len(corpus.select(problems, logics=["S4"], timed=True)) == 8


def test_folder_without_an_index(tmp_path: Path) -> None:
    (tmp_path / "suite").mkdir()
    (tmp_path / "suite/two.txt").write_text(LWB)
    (tmp_path / "a[1,2].txt").write_text("p")
    assert [(p.set, p.name, p.asks_validity, p.text()) for p in corpus.load(tmp_path)] == [
        (tmp_path.name, "a[1,2].txt", False, "p"),
        ("suite", "two.txt#1", True, "box p v q"),
        ("suite", "two.txt#2", True, "dia p"),
    ]


@pytest.mark.parametrize("mode", ["local", "global"])
def test_each_prover_is_asked_in_its_own_way(tmp_path: Path, mode: str) -> None:
    make_corpus(tmp_path, "f 1 KT valid -", text=LWB)
    log = 'echo "$@" >"$0.log"; for a; do [ -f "$a" ] && cat "$a" >>"$0.log"; done; echo'
    (tmp_path / "search.conf").write_text(f"set({mode}).\n")
    options = [
        *("--solver", fake(tmp_path, "ours", f"{log} Valid")),
        *("--cegarbox", fake(tmp_path, "box", f"{log} Unsatisfiable")),
        *("--ksp", fake(tmp_path, "ksp", f"{log} ' Unsatisfiable.'")),
        *("--ksp-config", f"KT={tmp_path / 'search.conf'}"),
    ]
    assert main(run_arguments(tmp_path, *options)) == 0
    assert outcomes(tmp_path) == [("hybrid", "valid"), (CEGARBOX, "valid"), (KSP, "valid")]
    ours, box, ksp = ((tmp_path / f"{name}.log").read_text() for name in ("ours", "box", "ksp"))
    assert ours.endswith("--engine hybrid --logic KT --valid\nbox p v q\n")
    assert box.endswith("--reflexive\n~(([1]p|q))\n")
    assert ("-global2local" in ksp) == (mode == "local")
    assert ksp.endswith(f"set({mode}).\nset(box,ref).\n" + ksp_file("~(([1]p|q))"))


def test_s5_provers_take_part_in_s5_alone(tmp_path: Path) -> None:
    folder = make_corpus(tmp_path, "f - K sat -", text="[]q & <>~p0 & true")
    (folder / "index-more.tsv").write_text("set\tfile\tlogic\texpected\ns\tf\tS5\tsat\n")
    s5 = fake(tmp_path, "s5", 'cat "$1" >"$0.log"; echo c noise; echo s SATISFIABLE')
    options = ["--engines", "", "--s5cheetah", s5, "--s52sat", s5]
    assert main(run_arguments(tmp_path, *options)) == 0
    assert outcomes(tmp_path) == [(CHEETAH, "sat"), (S52SAT, "sat")]
    assert (tmp_path / "s5.log").read_text() == "begin\n([r1]p1&<r1>~p2&true)\nend\n"


@pytest.mark.parametrize(
    ("edges", "complete", "verdict"),
    [
        ("ab bc ac u0 c1", True, "exact"),
        ("ab bc u0 ua", True, "exact"),
        ("ab u0", False, "partial"),
        ("ab u0", True, "wrong"),
        ("ab bc ua", True, "wrong"),
        ("ab ba", False, "wrong"),
        ("10", False, "wrong"),
    ],
)
def test_hierarchies_are_compared_by_their_closures(edges, complete, verdict) -> None:
    def hierarchy(text, complete=True):
        names = {"0": NOTHING, "1": THING}
        return Hierarchy([tuple(names.get(c, c) for c in e) for e in text.split()], complete)

    assert hierarchy(edges, complete).verdict(hierarchy("ab bc u0")) == verdict
    assert hierarchy("10 a0").verdict(INCONSISTENT) == "exact"


def test_classification(tmp_path: Path, capsys: pytest.CaptureFixture[str], monkeypatch) -> None:
    pytest.importorskip("matplotlib")
    files = {
        "functional/o.ofn": "",
        "expected/o.tsv": "a\tb\nb\ta\nb\tc\n",
        "index.tsv": "file\texpected\no.rdf\thierarchy\n",
        "hermit.jar": "",
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    ours = {"complete": True, "consistent": True, "unsatisfiable": []}
    ours |= {"equivalent": [["a", "b"]], "parents": {"a": ["c"]}}
    xml = '<Ontology><SubClassOf><Class IRI="a"/><Class IRI="b"/></SubClassOf></Ontology>'
    axioms = "EquivalentClasses( <a> <b> )\nSubClassOf( <a> <c> )"
    fake(tmp_path, "java", f"echo '{axioms}' >\"${{6#--output=}}\"")
    monkeypatch.setenv("PATH", f"{tmp_path}:{os.environ['PATH']}")
    arguments = [
        *("classify", str(tmp_path), "--results", str(tmp_path / "r.jsonl")),
        *("--solver", fake(tmp_path, "ours", f"echo '{json.dumps(ours)}'")),
        *("--konclude", fake(tmp_path, "konclude", f"echo '{xml}' >\"$7\"")),
        *("--hermit", str(tmp_path / "hermit.jar"), "--plots", str(tmp_path)),
    ]
    for _ in ("first", "resumed"):
        assert main(arguments) == 0
        assert [outcome for _, outcome in outcomes(tmp_path)] == ["exact", "wrong", "exact"]
        assert " MB | wrong | " in capsys.readouterr().out
    assert (tmp_path / "classification.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("script", "outcome"),
    [
        ("echo Unknown; exit 1", "unknown"),
        ("echo Satisfiable; exit 3", "error"),
        ("echo Satisfiable; echo Unsatisfiable", "error"),
        ("kill -SEGV $$", "error"),
        ("echo Satisfiable; sleep 600", "timeout"),
    ],
)
def test_runs_without_an_answer(tmp_path: Path, script: str, outcome: str) -> None:
    make_corpus(tmp_path, "f - K sat -")
    timeout = "0.05" if outcome == "timeout" else "60"
    solver = fake(tmp_path, "ours", script)
    assert main(run_arguments(tmp_path, "--solver", solver, "--timeout", timeout)) == 0
    assert outcomes(tmp_path) == [("hybrid", outcome)]


@pytest.mark.parametrize(("expected", "wrong"), [("sat", [0, 1]), ("?", [1, 1])])
def test_disagreement_is_loud(
    tmp_path: Path, capsys: pytest.CaptureFixture[str], expected: str, wrong: list[int]
) -> None:
    make_corpus(tmp_path, f"f - K {expected} -")
    solver = fake(tmp_path, "ours", '[ "$4" = ksp ] && echo Unsatisfiable || echo Satisfiable')
    for _ in ("first", "resumed"):
        assert main(run_arguments(tmp_path, "--solver", solver, "--engines", "hybrid,ksp")) == 1
        assert "WRONG ANSWER on s/f" in capsys.readouterr().err
    contests = results.by_problem(results.load(tmp_path / "r.jsonl")).values()
    assert [(s.wrong, s.solved) for s in scores.scores(contests)] == [(w, 1 - w) for w in wrong]
    assert main(["report", str(tmp_path / "r.jsonl")]) == 1
    assert "WRONG ANSWERS: 1" in capsys.readouterr().out


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_interruption_kills_the_prover_and_resumes(tmp_path: Path, stop: signal.Signals) -> None:
    make_corpus(tmp_path, "f - K sat -")
    hang = '[ "$4" = ksp ] && echo $$ >"$0.new" && mv "$0.new" "$0.pid" && exec sleep 600'
    solver = fake(tmp_path, "ours", f"{hang}; echo Satisfiable")
    arguments = run_arguments(tmp_path, "--solver", solver, "--engines", "hybrid,ksp")
    with subprocess.Popen([sys.executable, "-m", "benchmarks", *arguments], cwd=ROOT) as benchmark:
        while not (tmp_path / "ours.pid").exists():
            assert benchmark.poll() is None
            time.sleep(0.01)
        benchmark.send_signal(stop)
    assert benchmark.returncode == 130
    with pytest.raises(ProcessLookupError):
        os.kill(int((tmp_path / "ours.pid").read_text()), 0)
    assert outcomes(tmp_path) == [("hybrid", "sat")]

    with (tmp_path / "r.jsonl").open("a") as file:
        file.write('{"set": "s", "prob')
    fake(tmp_path, "ours", "echo Satisfiable")
    assert main(arguments) == 0
    assert outcomes(tmp_path) == [("hybrid", "sat"), ("ksp", "sat")]


@pytest.mark.parametrize(
    "options", ["--timeout 3", "--sets t", "--engines fast", "--timed", "--solver /no/such/file"]
)
def test_mistakes_are_refused(tmp_path: Path, options: str) -> None:
    make_corpus(tmp_path, "f - K sat -")
    arguments = run_arguments(tmp_path, "--solver", fake(tmp_path, "ours", "echo Satisfiable"))
    assert main(arguments) == 0
    assert main([*arguments, *options.split()]) == 2


def test_another_file_is_not_taken_for_results(tmp_path: Path) -> None:
    make_corpus(tmp_path, "f - K sat -")
    (tmp_path / "r.jsonl").write_text(json.dumps(["precious"]))
    assert main(run_arguments(tmp_path, "--solver", fake(tmp_path, "ours", "true"))) == 2
    assert json.loads((tmp_path / "r.jsonl").read_text()) == ["precious"]


def test_memory_is_the_childs_own_and_is_capped(tmp_path: Path) -> None:
    def allocate(megabytes: int) -> process.Measurement:
        command = [sys.executable, "-S", "-c", f"b'x' * ({megabytes} << 20)"]
        return process.measure(command, process.Caps(60, 256 << 20), tmp_path, raise_stack=False)

    ballast = b"x" * (100 << 20)
    assert allocate(0).peak_bytes < 50 << 20 < allocate(60).peak_bytes < len(ballast)
    assert "MemoryError" in allocate(300).output


@pytest.fixture
def results_file(tmp_path: Path) -> Path:
    """Times for hybrid, cegar and the two peers, where 10 is a timeout."""
    times = {"a": (0.5, 0.1, 2, 4), "b": (0.625, 1, 10, 10), "c": (10, 10, 0.5, 10)}
    path = tmp_path / "r.jsonl"
    for name, row in times.items():
        for prover, seconds in zip(("hybrid", "cegar", CEGARBOX, KSP), row, strict=True):
            outcome = "sat" if seconds < 10 else "timeout"
            run = results.Run("s", name, "K", "sat", prover, outcome, seconds, 2**21, 10, 2**30)
            results.append(path, run)
    return path


def test_report(results_file: Path) -> None:
    text = report.markdown(list(results.by_problem(results.load(results_file)).values()))
    assert "| hybrid | 2 of 3 | 0 | 0 | 7.042 | 2 | 8.00× on 2 |" in text
    assert "not by hybrid: 1\n\n- `s/c`: hybrid timeout, CEGARBox++ 0.500 s" in text
    assert "0.25 s: 1\n\n- `s/c`" in text
    assert text.endswith("20 ms: 1\n\n- `s/a`: hybrid 0.500 s, cegar 0.100 s")


def test_plots(results_file: Path, tmp_path: Path) -> None:
    pytest.importorskip("matplotlib")
    assert main(["report", str(results_file), "--plots", str(tmp_path / "plots")]) == 0
    for name in ("cactus.png", "scatter.png"):
        assert (tmp_path / "plots" / name).read_bytes().startswith(b"\x89PNG")


def test_qbf_evaluation_follows_the_order_of_quantifiers() -> None:
    equal = ((1, -2), (-1, 2))
    assert generators.Qbf((True, False), equal).evaluate()
    assert not generators.Qbf((False, True), equal).evaluate()


def test_qbf_evaluation_agrees_with_the_truth_table() -> None:
    def expand(qbf, values=()):
        if len(values) == len(qbf.universal):
            return all(any(literal in values for literal in c) for c in qbf.clauses)
        variable = len(values) + 1
        branches = (expand(qbf, (*values, literal)) for literal in (variable, -variable))
        return (all if qbf.universal[variable - 1] else any)(branches)

    rng, answers = random.Random(0), set()
    for clauses, _ in product(range(4, 24), range(5)):
        qbf = generators.random_qbf(rng, blocks=4, block_size=2, clauses=clauses)
        assert qbf.evaluate() == expand(qbf)
        answers.add(qbf.evaluate())
    assert answers == {False, True}


def test_the_terminology_has_its_shares_of_axioms() -> None:
    text = generators.terminology(random.Random(0), 200)
    assert (len(text.splitlines()), text.count("<->"), text.count("-> <r>")) == (200, 30, 70)


def test_generators_are_seeded() -> None:
    first, again, other = (
        generators.random_modal_cnf(random.Random(seed), depth=2, atoms=4, clauses=5)
        for seed in (1, 1, 2)
    )
    assert first == again != other


def test_generated_corpus_is_readable(tmp_path: Path) -> None:
    assert main(["generate", str(tmp_path)]) == 0
    problems = corpus.load(tmp_path)
    assert {p.expected for p in problems if p.set == "qbf"} == {"sat", "unsat"}
    assert {p.set for p in problems} == {"branching", "qbf", "modal-cnf", "frontier"}
    for problem in problems:
        assert normalised(problem.text())


def test_generate_leaves_another_corpus_alone(tmp_path: Path) -> None:
    assert main(["generate", str(make_corpus(tmp_path, "f - K sat -"))]) == 2

"""SCRAM, an independent program, solves the exported trees. It prints six digits."""

import itertools
import random
import shutil
import subprocess
import tomllib
from xml.etree import ElementTree

import pytest

from program import ROOT, query, railrisk

pytestmark = pytest.mark.skipif(shutil.which("scram") is None, reason="scram is not installed")


def shipped_cases():
    for path in sorted((ROOT / "core/jobs/data").glob("*_trees.toml")):
        for case in tomllib.loads(path.read_text()).get("cases", [""]):
            yield path.name.removesuffix("_trees.toml"), case


def printed(text):
    """SCRAM takes some probabilities as 1 less their complement, which leaves an error of about 1e-16."""
    return pytest.approx(float(text), rel=1e-5, abs=3e-16)


def compare_with_scram(folder, *choice):
    """Returns how many top events, cut sets and sequences were compared."""
    ours, model, report = folder / "ours.gpkg", folder / "model.xml", folder / "report.xml"
    railrisk("trees", *choice, "-o", ours)
    railrisk("export-trees", *choice, "-o", model)
    subprocess.run(["scram", "--bdd", "--probability", "1", "--importance", "1", "--limit-order", "100",
                    "--cut-off", "0", "-o", report, model], check=True)
    results = ElementTree.parse(report).find("results")

    tops = query(ours, "SELECT gate, probability FROM gates WHERE is_top")
    cut_sets = 0
    for gate, probability in tops:
        products = results.find(f"sum-of-products[@name='{gate}']")
        assert probability == printed(products.get("probability")), gate
        theirs = sorted(sorted(event.get("name") for event in product) for product in products)
        listed = query(ours, "SELECT events FROM cut_sets WHERE gate = ?", gate)
        assert sorted(sorted(events.split(", ")) for (events,) in listed) == theirs, gate
        cut_sets += len(theirs)

        importance = {event.get("name"): event for event in results.find(f"importance[@name='{gate}']")}
        causes = query(ours, "SELECT event, share, birnbaum FROM tree_causes WHERE gate = ?", gate)
        assert {event for event, _, _ in causes} == set(importance), gate
        for event, share, birnbaum in causes:
            assert share == pytest.approx(float(importance[event].get("CIF")), rel=1e-5, abs=1e-12), (gate, event)
            assert birnbaum == pytest.approx(float(importance[event].get("MIF")), rel=1e-5, abs=1e-12), (gate, event)

    sequences = query(ours, "SELECT scenario, probability FROM sequences")
    for scenario, probability in sequences:
        theirs = results.find(f"initiating-event/sequence[@name='{scenario}']")
        assert probability == printed(theirs.get("value")), scenario
    return len(tops), cut_sets, len(sequences)


@pytest.mark.parametrize("name, case", list(shipped_cases()))
def test_shipped_trees(tmp_path, name, case):
    assert all(compare_with_scram(tmp_path, "--shipped", name, "--set", f"trees.case={case}"))


def random_tree(seed):
    """A fault tree in which events and gates repeat, and an event tree that asks about one of its events."""
    draw = random.Random(seed)
    events = [f"e{seed}_{i}" for i in range(draw.randint(5, 16))]
    lines = [f"events.{name}.probability = {10 ** draw.uniform(-3, -0.1)!r}" for name in events]
    gates, unused = [], []
    count = draw.randint(3, 10)
    for i in range(count):
        inputs = draw.sample(events + gates, draw.randint(2, 5))
        inputs += [gate for gate in unused if gate not in inputs and (i == count - 1 or draw.random() < 0.4)]
        kind = draw.choice(["or =", "or =", "and =", f"at_least = {draw.randint(1, len(inputs))}, of ="])
        gates.append(f"g{seed}_{i}")
        unused = [gate for gate in unused if gate not in inputs] + [gates[-1]]
        lines.append(f"gates.{gates[-1]} = {{ {kind} {inputs} }}")

    first, second = draw.random() / 2, draw.random() / 2
    lines.append(f"choices.c{seed}.answers = {{ x = {first!r}, y = {second!r}, z = {1 - first - second!r} }}")
    asked = draw.choice(events)
    lines.append(f"event_trees.t{seed}.initiator = '{gates[-1]}'")
    lines.append(f"event_trees.t{seed}.questions = ['{asked}', 'c{seed}']")
    paths = [f"{asked} = false"] + [f"{asked} = true, c{seed} = '{answer}'" for answer in "xyz"]
    return lines + [f"event_trees.t{seed}.scenarios.s{seed}_{i}.path = {{ {path} }}" for i, path in enumerate(paths)]


@pytest.mark.parametrize("first_seed", range(0, 200, 50))
def test_fifty_random_trees(tmp_path, first_seed):
    trees = itertools.chain.from_iterable(map(random_tree, range(first_seed, first_seed + 50)))
    (tmp_path / "trees.toml").write_text("\n".join(["format_version = 1", *trees]))
    tops, cut_sets, sequences = compare_with_scram(tmp_path, "--trees", tmp_path / "trees.toml")
    print(f"{tops} top events, {cut_sets} cut sets, {sequences} sequences")
    assert (tops, sequences) == (50, 200)

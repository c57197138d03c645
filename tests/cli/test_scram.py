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


def spell_out_votes(path, seeds):
    """Writes the at-least gates of these random trees as an OR of ANDs."""
    model = ElementTree.parse(path)
    trees = model.find("define-fault-tree")
    for gate in list(trees):
        vote = gate.find("atleast")
        if vote is None or not gate.get("name").startswith(tuple(f"g{seed}_" for seed in seeds)):
            continue
        gate.remove(vote)
        either = ElementTree.SubElement(gate, "or")
        for i, inputs in enumerate(itertools.combinations(vote, int(vote.get("min")))):
            name = f"{gate.get('name')}-{i}"
            ElementTree.SubElement(either, "gate", name=name)
            definition = ElementTree.SubElement(trees, "define-gate", name=name)
            ElementTree.SubElement(definition, "and").extend(inputs)
    model.write(path)


def top_event_agrees(ours, results, gate, probability):
    products = results.find(f"sum-of-products[@name='{gate}']")
    theirs = sorted(sorted(event.get("name") for event in product) for product in products)
    listed = query(ours, "SELECT events FROM cut_sets WHERE gate = ?", gate)
    importance = {
        event.get("name"): pytest.approx((float(event.get("CIF")), float(event.get("MIF"))), rel=1e-5)
        for event in results.find(f"importance[@name='{gate}']")}
    causes = query(ours, "SELECT event, share, birnbaum FROM tree_causes WHERE gate = ?", gate)
    return (probability == printed(products.get("probability"))
            and sorted(sorted(events.split(", ")) for (events,) in listed) == theirs
            and {event: (share, birnbaum) for event, share, birnbaum in causes} == importance)


def solve_and_export(folder, *choice):
    ours, model = folder / "ours.gpkg", folder / "model.xml"
    railrisk("trees", *choice, "-o", ours)
    railrisk("export-trees", *choice, "-o", model)
    return ours, model


def differences(ours, model):
    """The top events and sequences for which SCRAM has other results."""
    report = model.with_name("report.xml")
    subprocess.run(["scram", "--bdd", "--probability", "1", "--importance", "1", "--limit-order", "100",
                    "--cut-off", "0", "-o", report, model], check=True)
    results = ElementTree.parse(report).find("results")
    tops = query(ours, "SELECT gate, probability FROM gates WHERE is_top")
    sequences = query(ours, "SELECT scenario, probability FROM sequences")
    assert tops and sequences
    theirs = {sequence.get("name"): sequence.get("value") for sequence in results.iter("sequence")}
    return ([gate for gate, probability in tops if not top_event_agrees(ours, results, gate, probability)]
            + [scenario for scenario, probability in sequences if probability != printed(theirs[scenario])])


@pytest.mark.parametrize("name, case", list(shipped_cases()))
def test_shipped_trees(tmp_path, name, case):
    assert differences(*solve_and_export(tmp_path, "--shipped", name, "--set", f"trees.case={case}")) == []


def random_tree(seed):
    """A fault tree in which events and gates repeat, and an event tree that asks about one of its events."""
    draw = random.Random(seed)
    events = [f"e{seed}_{i}" for i in range(draw.randint(8, 24))]
    lines = [f"events.{name}.probability = {10 ** draw.uniform(-3, -0.1)!r}" for name in events]
    gates, unused = [], []
    count = draw.randint(4, 14)
    for i in range(count):
        inputs = draw.sample(events + gates, draw.randint(2, 4))
        inputs += [gate for gate in unused if gate not in inputs and (i == count - 1 or draw.random() < 0.4)]
        vote = f"at_least = {(len(inputs) + 1) // 2}, of ="
        kind = draw.choice(["and =" if i > count / 2 else "or =", vote])
        gates.append(f"g{seed}_{i}")
        unused = [gate for gate in unused if gate not in inputs] + [gates[-1]]
        lines.append(f"gates.{gates[-1]} = {{ {kind} {inputs} }}")

    first, second = draw.random() / 2, draw.random() / 2
    lines.append(f"choices.c{seed}.answers = {{ x = {first!r}, y = {second!r}, z = {1 - first - second!r} }}")
    asked = draw.choice(events)
    lines.append(f"event_trees.t{seed}.initiator = '{gates[-1]}'")
    lines.append(f"event_trees.t{seed}.questions = ['{asked}', 'c{seed}']")
    paths = [f"{asked} = false"] + [f"{asked} = true, c{seed} = '{answer}'" for answer in "xyz"]
    return lines + [f"event_trees.t{seed}.scenarios.s{seed}_{i}.path = {{ {path} }}"
                    for i, path in enumerate(paths)]


@pytest.mark.parametrize("first_seed", range(0, 200, 50))
def test_fifty_random_trees(tmp_path, first_seed):
    trees = itertools.chain.from_iterable(map(random_tree, range(first_seed, first_seed + 50)))
    (tmp_path / "trees.toml").write_text("\n".join(["format_version = 1", *trees]))
    ours, model = solve_and_export(tmp_path, "--trees", tmp_path / "trees.toml")
    assert query(ours, "SELECT count(*) FROM gates WHERE is_top") == [(50,)]
    differing = differences(ours, model)
    print("As exported, SCRAM differs on", differing)
    # SCRAM 0.16.2 gets a few at-least gates wrong: see docs/models/trees.md.
    seeds = {name[1:].split("_")[0] for name in differing}
    assert len(seeds) <= 5
    if seeds:
        spell_out_votes(model, seeds)
        assert differences(ours, model) == []

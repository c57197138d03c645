#include <gmock/gmock.h>

#include <random>

#include "railrisk/jobs/common/trees/tree_file.h"
#include "railrisk/jobs/common/trees/tree_input.h"
#include "support/errors.h"
#include "support/job_run.h"

namespace railrisk {

namespace {

using testing::DoubleNear;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Pointwise;

std::string stored_trees() { return project_file("tests/stored/version_1/trees.toml"); }

TEST(Trees, AStoredFileGivesTheHandCalculatedResults) {
  const JobRun run("trees", {{"trees", stored_trees()}});
  // Power feeds both lines: 0.1 + 0.9 x 0.2 x 0.3, not 0.28 x 0.37.
  const OutputRow top = run.layer("gates").only("gate", "no_cooling");
  EXPECT_NEAR(top.number("probability"), 0.154, 1e-15);
  EXPECT_NEAR(top.number("frequency_per_year"), 15.4, 1e-12);
  // TESEO gives 0.2, and HEART 0.02 x 5 x 3 = 0.3. Two of three: 0.02 + 0.03 + 0.06 - 2 x 0.006.
  EXPECT_NEAR(run.layer("gates").only("gate", "vote").number("probability"), 0.098, 1e-15);
  EXPECT_THAT(run.layer("cut_sets").where("gate", "no_cooling").texts("events"),
              ElementsAre("power", "pump_a, pump_b"));
  EXPECT_THAT(run.layer("tree_causes").where("gate", "no_cooling").numbers("share"),
              Pointwise(DoubleNear(1e-14), {0.094 / 0.154, 0.054 / 0.154, 0.054 / 0.154}));
  EXPECT_THAT(run.layer("sequences").numbers("probability"),
              Pointwise(DoubleNear(1e-15), {0.054, 0.075, 0.025}));
  EXPECT_EQ(run.run_value("trees.assumption.pump_b"), "As old as pump A.");
}

TEST(Trees, ACaseChangesTheEvents) {
  const JobRun run("trees", {{"trees", stored_trees()}}, {"trees.case=worn"});
  EXPECT_NEAR(run.layer("gates").only("gate", "no_cooling").number("probability"), 0.6, 1e-15);
  EXPECT_THAT(error_of([] {
                JobRun("trees", {{"trees", stored_trees()}}, {"trees.case=new"});
              }),
              HasSubstr("no case 'new'. Its cases are: worn."));
}

TEST(Trees, ACopyIsTheShippedFileAndNeverReplacesAnEditedOne) {
  const TempDir folder;
  const Request request{.output = folder.path("mine.toml")};
  const JobRun run(find_job("export-trees"), request);
  EXPECT_EQ(read_bytes(request.output), read_bytes(project_file("core/jobs/data/crossing_trees.toml")));
  folder.write("mine.toml", "edited");
  EXPECT_THAT(error_of([&] { JobRun(find_job("export-trees"), request); }), HasSubstr("may hold your edits"));
  EXPECT_EQ(read_bytes(request.output), "edited");
}

TEST(Trees, EachMistakeIsRefusedWithItsLine) {
  const std::string head = "format_version = 1\nevents.a.probability = 0.1\nevents.b.probability = 0.2\n";
  const std::string tree = "[event_trees.t]\ninitiator = 'a'\nquestions = ['a', 'b']\n";
  const std::vector<std::pair<std::string, std::string>> mistakes{
      {"gates.x.or = ['a', 'y']\ngates.y.and = ['b', 'x']", "line 4: the gates form a cycle: x -> y -> x."},
      {"gates.x.or = ['x']", "line 4: the gates form a cycle: x -> x."},
      {"[gates.x]\nor = ['a', 'bb']",
       "line 5: 'x' names 'bb', but there is no such event or gate. Did you mean 'b'?"},
      {"[events.c]\nprobability = 1.5", "line 5: the probability of 'c' is 1.5, which is outside 0 to 1."},
      {"events.c.probability = -0.1", "line 4: the probability of 'c' is -0.1"},
      {"events.c.probability = nan", "line 4: 'probability' takes a number"},
      {"events.c.probability = '0,1'", "line 4: 'probability' takes a number"},
      {"events.c.probability = 0,1", "line 4: this is not valid TOML"},
      {"events.c.probabilty = 0.1", "line 4: 'probabilty' is not a key of c. Did you mean 'probability'?"},
      {"events.c = { probability = 0.1, per_year = 2 }", "line 4: 'c' needs exactly one of"},
      {"events.c.per_year = 2", "line 4: 'c' is given a year, so the file needs demands_per_year"},
      {"demands_per_year = 1\nevents.c.per_year = 2", "line 5: 'c' occurs 2 times in 1 demands a year"},
      {"events.c.teseo = [1, 2]", "line 4: 'teseo' takes the five factors"},
      {"events.'c d'.probability = 0", "line 4: 'c d' cannot be a name"},
      {"gates.a.or = ['b']", "line 4: the name 'a' is already used (f.toml, line 2)"},
      {"gates.x.or = []", "line 4: the gate 'x' has no inputs"},
      {"gates.x.or = ['a', 'a']", "line 4: 'x' names 'a' twice"},
      {"gates.x = { at_least = 3, of = ['a', 'b'] }", "line 4: the gate 'x' needs 3 of its 2 inputs"},
      {"gates.x = { at_least = 2, or = ['a', 'b'] }", "line 4: 'at_least' goes with 'of'"},
      {"choices.c.answers = { x = 0.5, y = 0.4 }", "line 4: the answers of 'c' add up to 0.9, not 1"},
      {"cases.k = { certain = ['a'], impossible = ['a'] }", "line 4: 'k' names 'a' twice"},
      {"cases.k.factors = { a = -1 }", "line 4: the factor for 'a' is -1"},
      {tree + "scenarios.s.path = { b = true }", "line 4: the event tree 't' has no scenario for b = no."},
      {tree + "scenarios.s.path = { b = true }\nscenarios.u.path = {}",
       "line 8: scenario 'u' must answer 'b'"},
      {tree + "scenarios.s.path = {}\nscenarios.u.path = {}",
       "line 8: scenario 'u' has the same path as 's'"},
      {tree + "scenarios.s.path = { b = 'maybe' }", "line 7: scenario 's' answers 'b' with 'maybe'"},
      {tree + "scenarios.s.path = { c = true }", "line 7: scenario 's' answers 'c', which is not among"}};
  for (const auto& mistake : mistakes) {
    EXPECT_THAT(error_of([&] { parse_tree_file("f.toml", head + mistake.first); }),
                HasSubstr("f.toml, " + mistake.second));
  }
  EXPECT_THAT(error_of([] { parse_tree_file("f.toml", "format_version = 2\nnew = 1"); }),
              HasSubstr("Use a newer RailRisk"));
  EXPECT_THAT(error_of([] { parse_tree_file("f.toml", ""); }), HasSubstr("begins with format_version = 1"));
}

constexpr unsigned random_events = 8;

TreeModel random_tree(std::mt19937& random) {
  TreeModel model;
  std::vector<std::string> names;
  for (unsigned i = 0; i < random_events; ++i) {
    names.push_back("e" + std::to_string(i));
    model.events.push_back(
        {{.name = names.back()}, BasicEvent::Kind::Probability, static_cast<double>(random() % 11) / 10});
  }
  for (int i = 0; i < 6; ++i) {
    TreeGate gate{{.name = "g" + std::to_string(i)}, {names.back()}};
    for (std::size_t k = 0; k + 1 < names.size(); ++k) {
      if (random() % 4 == 0) gate.inputs.push_back(names[k]);
    }
    gate.needed = 1 + random() % gate.inputs.size();
    names.push_back(gate.name);
    model.gates.push_back(gate);
  }
  return model;
}

/// Whether the last gate occurs when the events in the bits of `state` do.
bool top_occurs(const TreeModel& model, unsigned state) {
  std::map<std::string, bool> occurs;
  for (unsigned i = 0; i < random_events; ++i) occurs[model.events[i].name] = (state >> i & 1U) != 0;
  for (const TreeGate& gate : model.gates) {
    std::size_t count = 0;
    for (const std::string& input : gate.inputs) count += occurs.at(input) ? 1 : 0;
    occurs[gate.name] = count >= gate.needed;
  }
  return occurs.at(model.gates.back().name);
}

TEST(Trees, RandomTreesAgreeWithTheirTruthTables) {
  std::mt19937 random(7);
  for (int round = 0; round < 25; ++round) {
    const TreeAnalysis analysis(random_tree(random));
    const std::vector<double> p = event_probabilities(analysis.model());
    std::vector<bool> occurs;
    double exact = 0;
    std::vector<std::vector<std::size_t>> minimal;
    for (unsigned state = 0; state < 1U << random_events; ++state) {
      occurs.push_back(top_occurs(analysis.model(), state));
      if (!occurs.back()) continue;
      double weight = 1;
      bool is_minimal = true;
      std::vector<std::size_t> events;
      for (unsigned i = 0; i < random_events; ++i) {
        const bool in = (state >> i & 1U) != 0;
        weight *= in ? p[i] : 1 - p[i];
        if (in) events.push_back(i);
        if (in && occurs[state ^ 1U << i]) is_minimal = false;
      }
      exact += weight;
      if (is_minimal) minimal.push_back(events);
    }
    EXPECT_NEAR(analysis.probability("g5", p), exact, 1e-14);
    const CutSets all = analysis.cut_sets("g5", p);
    std::vector<std::vector<std::size_t>> found;
    for (const CutSet& set : all.sets) found.push_back(set.events);
    EXPECT_THAT(found, testing::UnorderedElementsAreArray(minimal));

    const CutSets first = analysis.cut_sets("g5", p, 3);
    EXPECT_EQ(first.count, static_cast<double>(minimal.size()));
    ASSERT_EQ(first.sets.size(), std::min<std::size_t>(3, minimal.size()));
    EXPECT_NEAR(first.sets.back().probability, all.sets[first.sets.size() - 1].probability, 1e-15);
  }
}

TEST(Trees, CountsMoreCutSetsThanCanBeListed) {
  TreeModel model;
  TreeGate top{{.name = "top"}, {}, 40};
  for (int i = 0; i < 40; ++i) {
    const std::string n = std::to_string(i);
    model.events.push_back({{.name = "a" + n}, BasicEvent::Kind::Probability, 0.5});
    model.events.push_back({{.name = "b" + n}, BasicEvent::Kind::Probability, 0.25});
    model.gates.push_back({{.name = "g" + n}, {"a" + n, "b" + n}});
    top.inputs.push_back("g" + n);
  }
  model.gates.push_back(top);
  const TreeAnalysis analysis(model);
  const std::vector<double> p = event_probabilities(model);
  EXPECT_NEAR(analysis.probability("top", p) / std::pow(0.625, 40), 1, 1e-13);
  const CutSets sets = analysis.cut_sets("top", p, 42);
  EXPECT_EQ(sets.count, std::pow(2, 40));
  EXPECT_EQ(sets.sets.at(40).probability, std::pow(0.5, 41));
  EXPECT_EQ(sets.sets.at(41).probability, std::pow(0.5, 42));
}

}  // namespace

}  // namespace railrisk

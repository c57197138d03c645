#include "railrisk/models/trees/open_psa.h"

#include <fmt/format.h>

namespace railrisk {

namespace {

std::string xml_text(std::string_view text) {
  std::string out;
  for (const char c : text) {
    if (c == '&') {
      out += "&amp;";
    } else if (c == '<') {
      out += "&lt;";
    } else if (c == '>') {
      out += "&gt;";
    } else {
      out += static_cast<unsigned char>(c) < ' ' ? ' ' : c;
    }
  }
  return out;
}

class OpenPsaWriter {
 public:
  explicit OpenPsaWriter(const TreeModel& model) : model_(model) {}

  std::string write(std::span<const double> p) {
    line(R"(<?xml version="1.0" encoding="UTF-8"?>)");
    open("opsa-mef");
    label(model_.title);
    for (const EventTree& tree : model_.event_trees) event_tree(tree);
    if (!model_.gates.empty()) {
      open("define-fault-tree", "name", "fault-trees");
      for (const TreeGate& each : model_.gates) gate(each);
      close();
    }
    open("model-data");
    for (std::size_t i = 0; i < p.size(); ++i) event(model_.events[i].name, model_.events[i].label, p[i]);
    for (const TreeChoice& each : model_.choices) choice_events(each);
    close();
    close();
    return std::move(out_);
  }

 private:
  void line(std::string_view text) { out_.append(2 * open_.size(), ' ').append(text).append("\n"); }

  void open(std::string tag, std::string_view attribute = {}, std::string_view value = {}) {
    line(attribute.empty() ? fmt::format("<{}>", tag)
                           : fmt::format(R"(<{} {}="{}">)", tag, attribute, value));
    open_.push_back(std::move(tag));
  }

  void close() {
    const std::string tag = std::move(open_.back());
    open_.pop_back();
    line(fmt::format("</{}>", tag));
  }

  void label(std::string_view text) {
    const std::string safe = xml_text(text);
    if (safe.find_first_not_of(' ') != std::string::npos) line(fmt::format("<label>{}</label>", safe));
  }

  std::string reference(const std::string& name, bool occurs = true) const {
    const std::string element =
        fmt::format(R"(<{} name="{}"/>)", find_part(model_.gates, name) ? "gate" : "basic-event", name);
    return occurs ? element : fmt::format("<not>{}</not>", element);
  }

  void collect(const std::string& name, bool occurs) {
    line(fmt::format("<collect-formula>{}</collect-formula>", reference(name, occurs)));
  }

  void event(const std::string& name, std::string_view text, double probability) {
    open("define-basic-event", "name", name);
    label(text);
    line(fmt::format(R"(<float value="{}"/>)", probability));
    close();
  }

  void gate(const TreeGate& spec) {
    open("define-gate", "name", spec.name);
    label(spec.label);
    const bool single = spec.inputs.size() == 1;
    if (spec.needed > 1 && spec.needed < spec.inputs.size()) {
      open("atleast", "min", std::to_string(spec.needed));
    } else if (!single) {
      open(spec.needed == 1 ? "or" : "and");
    }
    for (const std::string& input : spec.inputs) line(reference(input));
    if (!single) close();
    close();
  }

  /// The format cannot mix formulas with plain numbers on a tree's branches. So a choice becomes a chain of
  /// events, each "this answer, given none of those before it".
  void choice_events(const TreeChoice& choice) {
    for (std::size_t i = 0; i + 1 < choice.answers.size(); ++i) {
      double left = 0;
      for (std::size_t k = i; k < choice.answers.size(); ++k) left += choice.answers[k].second;
      const auto& [answer, probability] = choice.answers[i];
      event(choice.name + "-" + answer, fmt::format("{}: {}, given no earlier answer", choice.label, answer),
            left > 0 ? probability / left : 0);
    }
  }

  void branch(const EventTree& tree, const TreeFork& fork) {
    if (fork.question.empty())
      return line(fmt::format(R"(<sequence name="{}"/>)", tree.scenarios[fork.scenario].name));
    const bool is_choice = find_part(model_.choices, fork.question).has_value();
    open("fork", "functional-event", fork.question);
    for (std::size_t i = 0; i < fork.branches.size(); ++i) {
      open("path", "state", fork.branches[i].answer);
      if (!is_choice) collect(fork.question, fork.branches[i].answer == "yes");
      for (std::size_t k = 0; is_choice && k <= i && k + 1 < fork.branches.size(); ++k) {
        collect(fork.question + "-" + fork.branches[k].answer, k == i);
      }
      branch(tree, fork.branches[i]);
      close();
    }
    close();
  }

  void event_tree(const EventTree& tree) {
    line(fmt::format(R"(<define-initiating-event name="{0}-start" event-tree="{0}"/>)", tree.name));
    open("define-event-tree", "name", tree.name);
    label(tree.label);
    for (const std::string& question : tree.questions)
      line(fmt::format(R"(<define-functional-event name="{}"/>)", question));
    for (const TreeScenario& scenario : tree.scenarios) {
      open("define-sequence", "name", scenario.name);
      label(scenario.label);
      close();
    }
    open("initial-state");
    collect(tree.initiator, true);
    branch(tree, event_tree_forks(model_, tree));
    close();
    close();
  }

  const TreeModel& model_;
  std::string out_;
  std::vector<std::string> open_;
};

}  // namespace

std::string open_psa_xml(const TreeModel& model, std::span<const double> p) {
  return OpenPsaWriter(model).write(p);
}

}  // namespace railrisk

#pragma once

// For the readers of data files alone: toml++ is slow to compile.
#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>
#include <cmath>

#include "railrisk/base/error.h"
#include "railrisk/base/text.h"

namespace railrisk {

/// Throws Error, naming the file and the line.
inline toml::table parse_toml(const std::string& file, std::string_view text) {
  try {
    return toml::parse(text);
  } catch (const toml::parse_error& error) {
    throw Error(fmt::format("{}, line {}: this is not valid TOML. {}", file, error.source().begin.line,
                            error.description()));
  }
}

/// A value of a TOML data file with its key. Each accessor throws an Error that names the line.
class TomlEntry {
 public:
  TomlEntry(const std::string& file, std::string key, const toml::node& node)
      : file_(&file), key_(std::move(key)), node_(&node) {}

  const std::string& key() const { return key_; }
  std::string place() const { return fmt::format("{}, line {}", *file_, node_->source().begin.line); }
  [[noreturn]] void refuse(std::string_view message) const {
    throw Error(fmt::format("{}: {}", place(), message));
  }

  double number() const {
    const std::optional<double> value = node_->is_number() ? node_->value<double>() : std::nullopt;
    if (!value || !std::isfinite(*value)) expected("a number, with a decimal point and no quotes");
    return *value;
  }

  double number_within(double min, double max) const {
    const double value = number();
    if (value < min || value > max)
      refuse(fmt::format("'{}' is {}, which is outside {} to {}.", key_, value, min, max));
    return value;
  }

  std::size_t count() const {
    const double value = number();
    if (value < 1 || value > 1e9 || value != std::floor(value)) expected("a whole number from 1");
    return static_cast<std::size_t>(value);
  }

  std::string text() const {
    if (!node_->is_string()) expected("text in quotes");
    return node_->as_string()->get();
  }

  std::string answer() const {
    if (node_->is_boolean()) return node_->as_boolean()->get() ? "yes" : "no";
    if (!node_->is_string()) expected("true, false or an answer in quotes");
    return text();
  }

  std::vector<TomlEntry> list() const {
    if (!node_->is_array()) expected("a list in [ ]");
    std::vector<TomlEntry> items;
    for (const toml::node& item : *node_->as_array()) items.emplace_back(*file_, key_, item);
    return items;
  }

  std::vector<std::string> texts() const {
    std::vector<std::string> all;
    for (const TomlEntry& item : list()) all.push_back(item.text());
    return all;
  }

  /// In the order of the file.
  std::vector<TomlEntry> members() const {
    if (!node_->is_table()) expected("a table");
    std::vector<TomlEntry> all;
    for (const auto& [name, node] : *node_->as_table())
      all.emplace_back(*file_, std::string(name.str()), node);
    std::ranges::sort(all, [](const TomlEntry& a, const TomlEntry& b) {
      return a.node_->source().begin < b.node_->source().begin;
    });
    return all;
  }

  std::vector<std::pair<std::string, double>> named_numbers() const {
    std::vector<std::pair<std::string, double>> all;
    for (const TomlEntry& member : members()) all.emplace_back(member.key(), member.number());
    return all;
  }

  std::optional<TomlEntry> find(const std::string& name) const {
    if (!node_->is_table()) expected("a table");
    const toml::node* found = node_->as_table()->get(name);
    return found != nullptr ? std::optional(TomlEntry(*file_, name, *found)) : std::nullopt;
  }

  TomlEntry need(const std::string& name) const {
    if (auto found = find(name)) return *found;
    refuse(fmt::format("'{}' needs '{}'.", key_, name));
  }

  TomlEntry one_of(const std::vector<std::string>& names) const {
    std::vector<TomlEntry> found;
    for (const std::string& name : names) {
      if (auto entry = find(name)) found.push_back(*entry);
    }
    if (found.size() != 1) refuse(fmt::format("'{}' needs exactly one of: {}.", key_, join(names, ", ")));
    return found.front();
  }

  /// A misspelt key must not pass for a missing one.
  void allow_only(const std::vector<std::string>& names) const {
    for (const TomlEntry& member : members()) {
      if (std::ranges::count(names, member.key()) > 0) continue;
      member.refuse(
          fmt::format("'{}' is not a key of {}.{}", member.key(), key_, suggestion(member.key(), names)));
    }
  }

 private:
  [[noreturn]] void expected(std::string_view what) const {
    refuse(fmt::format("'{}' takes {}.", key_, what));
  }

  const std::string* file_;
  std::string key_;
  const toml::node* node_;
};

}  // namespace railrisk

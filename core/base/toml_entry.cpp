#include "railrisk/base/toml_entry.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <sstream>

#include "railrisk/base/column.h"
#include "railrisk/base/error.h"
#include "railrisk/base/text.h"
#include "railrisk/base/toml_parse.h"

namespace railrisk {

namespace {

const toml::node& as_node(const void* node) { return *static_cast<const toml::node*>(node); }

/// The position of the last character of the string or comment that starts at `at`.
std::size_t end_of_toml_text(std::string_view text, std::size_t at) {
  const char quote = text[at];
  if (quote == '#') return std::min(text.find('\n', at), text.size()) - 1;
  const std::string three(3, quote);
  const std::string_view close = std::string_view(three).substr(0, text.substr(at, 3) == three ? 3 : 1);
  for (at += close.size(); at < text.size() && text.substr(at, close.size()) != close; ++at) {
    if (quote == '"' && text[at] == '\\') ++at;
  }
  // A string of several lines may end in quotes of its own.
  return close.size() == 3 ? std::min(text.find_first_not_of(quote, at), text.size()) - 1 : at;
}

/// The parser, and all that walks its tables, recurse once for each level.
void check_toml_depth(const std::string& file, std::string_view text) {
  constexpr int most_levels = 32;
  int key_parts = 1;
  int brackets = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (c == '"' || c == '\'' || c == '#') at = end_of_toml_text(text, at);
    if (c == '.') ++key_parts;
    if (c == '\n' || c == '=' || c == ',') key_parts = 1;
    if (c == '[' || c == '{') ++brackets;
    if (c == ']' || c == '}') brackets = std::max(0, brackets - 1);
    if (key_parts <= most_levels && brackets <= most_levels) continue;
    throw Error(fmt::format("{}, line {}: {} more than {} {}, which is the limit.", file,
                            std::ranges::count(text.substr(0, at), '\n') + 1,
                            c == '.' ? "a key has" : "lists and tables are nested in", most_levels,
                            c == '.' ? "dotted parts" : "levels"));
  }
}

}  // namespace

toml::table parse_toml(const std::string& file, std::string_view text) {
  check_toml_depth(file, text);
  try {
    return toml::parse(text);
  } catch (const toml::parse_error& error) {
    throw Error(fmt::format("{}, line {}: this is not valid TOML. {}", file, error.source().begin.line,
                            error.description()));
  }
}

std::string toml_quoted(const std::string& text) {
  std::ostringstream out;
  out << toml::toml_formatter(toml::value<std::string>(text), toml::format_flags::allow_unicode_strings);
  return out.str();
}

struct TomlEntry::Document {
  std::string file;
  toml::table root;
};

TomlEntry TomlEntry::parse(const std::string& file, std::string title, std::string_view text) {
  const auto document = std::make_shared<const Document>(Document{file, parse_toml(file, text)});
  return {document, std::move(title), static_cast<const toml::node*>(&document->root)};
}

std::string TomlEntry::place() const {
  return fmt::format("{}, line {}", document_->file, as_node(node_).source().begin.line);
}

void TomlEntry::refuse(std::string_view message) const {
  throw Error(fmt::format("{}: {}", place(), message));
}

void TomlEntry::expected(std::string_view what) const { refuse(fmt::format("'{}' takes {}.", key_, what)); }

bool TomlEntry::is_table() const { return as_node(node_).is_table(); }
bool TomlEntry::is_list() const { return as_node(node_).is_array(); }
bool TomlEntry::is_text() const { return as_node(node_).is_string(); }
bool TomlEntry::is_number() const { return as_node(node_).is_number(); }

double TomlEntry::number() const {
  const std::optional<double> value = is_number() ? as_node(node_).value<double>() : std::nullopt;
  if (!value || !std::isfinite(*value)) expected("a number, with a decimal point and no quotes");
  return *value;
}

double TomlEntry::number_within(double min, double max) const {
  const double value = number();
  if (value < min || value > max)
    refuse(fmt::format("'{}' is {}, and must be from {:g} to {:g}.", key_, value, min, max));
  return value;
}

std::int64_t TomlEntry::whole_within(double min, double max) const {
  const double value = number_within(min, max);
  if (value != std::floor(value)) expected("a whole number");
  return static_cast<std::int64_t>(value);
}

std::size_t TomlEntry::count() const {
  const double value = number();
  if (value < 1 || value > 1e9 || value != std::floor(value)) expected("a whole number from 1");
  return static_cast<std::size_t>(value);
}

bool TomlEntry::flag() const {
  if (!as_node(node_).is_boolean()) expected("true or false, without quotes");
  return as_node(node_).as_boolean()->get();
}

std::string TomlEntry::text() const {
  if (!is_text()) expected("text in quotes");
  return as_node(node_).as_string()->get();
}

std::string TomlEntry::scalar() const {
  const toml::node& node = as_node(node_);
  if (node.is_integer()) return to_text(node.as_integer()->get());
  if (node.is_floating_point()) return to_text(node.as_floating_point()->get());
  if (node.is_boolean()) return flag() ? "true" : "false";
  if (!is_text()) expected("text in quotes or a number. A name with a dot in it needs quotes too");
  return text();
}

std::string TomlEntry::answer() const {
  if (as_node(node_).is_boolean()) return flag() ? "yes" : "no";
  if (!is_text()) expected("true, false or an answer in quotes");
  return text();
}

int TomlEntry::choice(const std::vector<std::string>& words) const {
  const auto found = std::ranges::find(words, is_text() ? lower(trim(text())) : std::string());
  if (found == words.end()) expected("one of " + join(words, ", "));
  return static_cast<int>(found - words.begin());
}

std::vector<TomlEntry> TomlEntry::list() const {
  if (!is_list()) expected("a list in [ ]");
  std::vector<TomlEntry> items;
  for (const toml::node& item : *as_node(node_).as_array()) items.push_back({document_, key_, &item});
  return items;
}

std::vector<std::string> TomlEntry::texts() const {
  std::vector<std::string> all;
  for (const TomlEntry& item : list()) all.push_back(item.text());
  return all;
}

std::vector<TomlEntry> TomlEntry::members() const {
  if (!is_table()) expected("a table");
  std::vector<TomlEntry> all;
  for (const auto& [name, node] : *as_node(node_).as_table())
    all.push_back({document_, std::string(name.str()), &node});
  std::ranges::sort(all, [](const TomlEntry& a, const TomlEntry& b) {
    return as_node(a.node_).source().begin < as_node(b.node_).source().begin;
  });
  return all;
}

std::vector<std::pair<std::string, double>> TomlEntry::named_numbers() const {
  std::vector<std::pair<std::string, double>> all;
  for (const TomlEntry& member : members()) all.emplace_back(member.key(), member.number());
  return all;
}

std::optional<TomlEntry> TomlEntry::find(const std::string& name) const {
  if (!is_table()) expected("a table");
  const toml::node* found = as_node(node_).as_table()->get(name);
  return found != nullptr ? std::optional(TomlEntry(document_, name, found)) : std::nullopt;
}

TomlEntry TomlEntry::need(const std::string& name) const {
  if (auto found = find(name)) return *found;
  refuse(fmt::format("'{}' needs '{}'.", key_, name));
}

TomlEntry TomlEntry::one_of(const std::vector<std::string>& names) const {
  std::vector<TomlEntry> found;
  for (const std::string& name : names) {
    if (auto entry = find(name)) found.push_back(*entry);
  }
  if (found.size() != 1) refuse(fmt::format("'{}' needs exactly one of: {}.", key_, join(names, ", ")));
  return found.front();
}

void TomlEntry::allow_only(const std::vector<std::string>& names) const {
  for (const TomlEntry& member : members()) {
    if (std::ranges::count(names, member.key()) > 0) continue;
    member.refuse(
        fmt::format("'{}' is not a key of {}.{}", member.key(), key_, suggestion(member.key(), names)));
  }
}

}  // namespace railrisk

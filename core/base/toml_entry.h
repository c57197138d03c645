#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace railrisk {

/// A value of a TOML data file with its key. Each accessor throws an Error that names the file and the line.
/// An entry keeps its document alive.
class TomlEntry {
 public:
  /// The whole document. Messages call it `title`: "a file of trees".
  static TomlEntry parse(const std::string& file, std::string title, std::string_view text);

  const std::string& key() const { return key_; }
  /// "measures.toml, line 4"
  std::string place() const;
  [[noreturn]] void refuse(std::string_view message) const;

  bool is_table() const;
  bool is_list() const;
  bool is_text() const;
  bool is_number() const;

  double number() const;
  double number_within(double min, double max) const;
  std::int64_t whole_within(double min, double max) const;
  std::size_t count() const;
  bool flag() const;
  std::string text() const;
  /// Text, a number, true or false, as text.
  std::string scalar() const;
  /// Text, or "yes" and "no" for true and false.
  std::string answer() const;
  /// The position of the text among the words, in any letter case.
  int choice(const std::vector<std::string>& words) const;

  std::vector<TomlEntry> list() const;
  std::vector<std::string> texts() const;
  /// In the order of the file.
  std::vector<TomlEntry> members() const;
  std::vector<std::pair<std::string, double>> named_numbers() const;

  std::optional<TomlEntry> find(const std::string& name) const;
  TomlEntry need(const std::string& name) const;
  TomlEntry one_of(const std::vector<std::string>& names) const;
  /// A misspelt key must not pass for a missing one.
  void allow_only(const std::vector<std::string>& names) const;

 private:
  struct Document;

  TomlEntry(std::shared_ptr<const Document> document, std::string key, const void* node)
      : document_(std::move(document)), key_(std::move(key)), node_(node) {}
  [[noreturn]] void expected(std::string_view what) const;

  std::shared_ptr<const Document> document_;
  std::string key_;
  const void* node_;  ///< A toml::node. That library is slow to compile, and stays out of this header.
};

/// The text as a TOML string, in its quotes.
std::string toml_quoted(const std::string& text);

}  // namespace railrisk

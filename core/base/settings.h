#pragma once

#include <limits>
#include <map>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace railrisk {

using SettingValue = std::variant<bool, double, std::string, std::vector<double>, std::vector<std::string>>;

/// A setting, declared once beside the code that uses it. Its type is that of its default.
struct SettingSpec {
  std::string key;  ///< "segments.max_length_m"
  SettingValue default_value;
  std::string help;
  double min = -std::numeric_limits<double>::infinity();  ///< For a number, or each number of a list.
  double max = std::numeric_limits<double>::infinity();
  std::vector<std::string> choices;  ///< For text; any text if empty.
  bool whole = false;                ///< Numbers have no fraction.
  bool zero_turns_off = false;       ///< 0 is allowed although it is below `min`.
  bool ascending = false;            ///< A list of numbers rises strictly.
  std::size_t count = 0;             ///< The length of a list; any length if 0.
};

/// The text of a settings file, kept for its `[presets]` tables, which core/io reads.
struct SettingsFile {
  std::string name;
  std::string text;
};

/// The value of every setting. Each value has been checked against its spec.
class Settings {
 public:
  /// All defaults. A key that is declared several times counts once.
  explicit Settings(const std::vector<SettingSpec>& specs);

  /// Applies TOML text. Throws Error, naming the file and line.
  void load(SettingsFile file);
  /// Applies `--set key=value`. Text needs no quotes and lists no brackets. Throws UsageError.
  void set(std::string_view key, std::string_view value);

  bool flag(std::string_view key) const;
  double number(std::string_view key) const;
  int whole(std::string_view key) const;
  const std::string& text(std::string_view key) const;
  const std::vector<double>& numbers(std::string_view key) const;
  const std::vector<std::string>& texts(std::string_view key) const;
  /// The position of the value among its spec's choices.
  int choice(std::string_view key) const;

  /// The value as it is written in TOML.
  std::string written(std::string_view key) const;
  bool is_default(std::string_view key) const;

  /// In the order of declaration.
  const std::vector<SettingSpec>& specs() const { return specs_; }
  const std::vector<SettingsFile>& files() const { return files_; }

  /// A commented settings file with every value, and the presets of the files that were loaded.
  std::string to_toml() const;

 private:
  /// Throws Error for an unknown key, suggesting the nearest.
  std::size_t position(std::string_view key) const;
  /// Throws Error for a value that the spec does not allow.
  void assign(std::size_t position, SettingValue value);

  std::vector<SettingSpec> specs_;
  std::vector<SettingValue> values_;
  std::map<std::string, std::size_t, std::less<>> positions_;
  std::vector<SettingsFile> files_;
};

}  // namespace railrisk

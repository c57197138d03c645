#pragma once

#include <optional>
#include <string>
#include <vector>

#include "railrisk/base/column.h"

namespace railrisk {

/// Codes to look cells up in, whatever their case, spaces and leading zeros. "" stands for a cell without a
/// value, "contains:x" for one with x in its text, and "*" for any other.
class CodeList {
 public:
  CodeList() = default;
  explicit CodeList(const std::vector<std::string>& codes);

  void add(const std::string& code);
  /// The position of the cell's code.
  std::optional<std::size_t> find(const Cell& cell) const;
  bool has_number(double number) const;
  bool empty() const { return codes_.empty(); }

 private:
  struct Code {
    std::string text;
    std::optional<double> number;
  };

  std::optional<std::size_t> position(std::string_view text) const;

  std::vector<Code> codes_;
  std::vector<std::pair<std::string, std::size_t>> parts_;  ///< Of "contains:", with the code's position.
};

bool has_no_value(const Cell& cell);

}  // namespace railrisk

#include "railrisk/io/fields/code_list.h"

#include <algorithm>

#include "railrisk/base/text.h"
#include "railrisk/io/fields/parse_number.h"
#include "railrisk/io/fields/parse_words.h"

namespace railrisk {

namespace {

bool starts_as_number(std::string_view text) {
  return !text.empty() && ((text[0] >= '0' && text[0] <= '9') || text[0] == '-');
}

std::optional<double> bare_number(const Cell& cell) {
  if (const auto* whole = std::get_if<std::int64_t>(&cell)) return static_cast<double>(*whole);
  if (const auto* real = std::get_if<double>(&cell)) return *real;
  if (is_null(cell)) return std::nullopt;
  const std::string_view text = trim(std::get<std::string_view>(cell));
  const auto number = starts_as_number(text) ? parse_number(text, DecimalMark::Unknown) : std::nullopt;
  return number && number->suffix.empty() ? std::optional(number->value) : std::nullopt;
}

}  // namespace

bool has_no_value(const Cell& cell) {
  const auto* text = std::get_if<std::string_view>(&cell);
  if (!text) return is_null(cell);
  return (text->empty() || text->front() < '0' || text->front() > '9') && is_no_value(*text);
}

CodeList::CodeList(const std::vector<std::string>& codes) {
  for (const std::string& code : codes) add(code);
}

void CodeList::add(const std::string& code) {
  constexpr std::string_view contains = "contains:";
  if (code.starts_with(contains)) parts_.emplace_back(lower(code.substr(contains.size())), codes_.size());
  codes_.push_back({code, bare_number(std::string_view(code))});
}

bool CodeList::has_number(double number) const {
  return std::ranges::any_of(codes_, [number](const Code& code) { return code.number == number; });
}

std::optional<std::size_t> CodeList::position(std::string_view text) const {
  for (std::size_t i = 0; i < codes_.size(); ++i) {
    if (same_word(codes_[i].text, text)) return i;
  }
  return std::nullopt;
}

std::optional<std::size_t> CodeList::find(const Cell& cell) const {
  if (const auto* text = std::get_if<std::string_view>(&cell)) {
    if (const auto at = position(trim(*text))) return at;
  }
  if (const auto number = bare_number(cell)) {
    const auto code = std::ranges::find(codes_, number, &Code::number);
    if (code != codes_.end()) return static_cast<std::size_t>(code - codes_.begin());
  }
  const std::string whole = parts_.empty() ? "" : lower(to_text(cell));
  for (const auto& [part, at] : parts_) {
    if (whole.find(part) != std::string::npos) return at;
  }
  return position(has_no_value(cell) ? "" : "*");
}

}  // namespace railrisk

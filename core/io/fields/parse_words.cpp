#include "railrisk/io/fields/parse_words.h"

#include <algorithm>
#include <initializer_list>

#include "railrisk/base/text.h"

namespace railrisk {

namespace {

bool is_one_of(std::string_view text, std::initializer_list<std::string_view> words) {
  return std::ranges::any_of(words, [text](std::string_view word) { return same_word(text, word); });
}

int folded(std::string_view text, std::size_t at) {
  const int byte = static_cast<unsigned char>(text[at]);
  // In UTF-8, À to Þ are C3 80 to C3 9E, and like A to Z they lie 0x20 below their small letters.
  const bool accented_capital = byte >= 0x80 && byte <= 0x9E && at > 0 && text[at - 1] == '\xC3';
  return (byte >= 'A' && byte <= 'Z') || accented_capital ? byte + 0x20 : byte;
}

std::optional<std::string_view> take_quoted(std::string_view& text) {
  text = trim(text);
  if (!text.starts_with('"')) return std::nullopt;
  for (std::size_t i = 1; i < text.size(); i += text[i] == '\\' ? 2 : 1) {
    if (text[i] != '"') continue;
    const std::string_view quoted = text.substr(1, i - 1);
    text = trim(text.substr(i + 1));
    return quoted;
  }
  return std::nullopt;
}

}  // namespace

bool same_word(std::string_view a, std::string_view b) {
  if (a.size() != b.size()) return false;
  for (std::size_t i = 0; i < a.size(); ++i) {
    if (folded(a, i) != folded(b, i)) return false;
  }
  return true;
}

bool is_no_value(std::string_view text) {
  return is_one_of(trim(text), {"",          "-",      "--",      "---",     "\u2013", "\u2014",        "?",
                                ".",         "n/a",    "na",      "n.a.",    "#n/a",   "#n\\a",         "#nv",
                                "n/d",       "n.d.",   "k.a.",    "null",    "<null>", "(null)",        "\\n",
                                "unknown",   "unk",    "missing", "no data", "nodata", "not available", "tbd",
                                "unbekannt", "inconnu"});
}

std::optional<bool> parse_flag(std::string_view text) {
  text = trim(text);
  if (is_one_of(text, {"yes", "y",    "true", "t",    "1",  "1.0", "1,0", "x",   "on",   "\u2713",   "ja",
                       "j",   "wahr", "oui",  "vrai", "si", "sí",  "sì",  "sim", "vero", "verdadero"})) {
    return true;
  }
  if (is_one_of(text, {"no", "n", "false", "f", "0", "0.0", "0,0", "off", "none", "nein", "falsch", "non",
                       "faux", "nee", "nej", "não", "falso"})) {
    return false;
  }
  return std::nullopt;
}

std::vector<Tag> parse_hstore(std::string_view text) {
  std::vector<Tag> tags;
  while (const auto key = take_quoted(text)) {
    if (!text.starts_with("=>")) break;
    text = trim(text.substr(2));
    if (text.starts_with("NULL")) {
      text = trim(text.substr(4));
    } else if (const auto value = take_quoted(text)) {
      tags.push_back({*key, *value});
    }
    if (!text.starts_with(',')) break;
    text.remove_prefix(1);
  }
  return tags;
}

std::string without_escapes(std::string_view text) {
  std::string result;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '\\' && i + 1 < text.size()) ++i;
    result += text[i];
  }
  return result;
}

}  // namespace railrisk

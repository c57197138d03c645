#include "railrisk/io/fields/suggest/name_terms.h"

#include <algorithm>

#include "railrisk/base/text.h"
#include "railrisk/io/fields/parse_number.h"

namespace railrisk {

namespace {

constexpr std::size_t longest_name = 100;

bool is_small_letter(char c) { return c >= 'a' && c <= 'z'; }
bool is_capital_letter(char c) { return c >= 'A' && c <= 'Z'; }

/// The name with a space wherever a word must end: at "maxSpeed", "RRName" and at digits.
std::string spaced_name(std::string_view name) {
  std::string spaced;
  for (std::size_t i = 0; i < name.size(); ++i) {
    if (equal_ignoring_case(name.substr(i, 4), "km/h") || equal_ignoring_case(name.substr(i, 4), "km_h")) {
      spaced += " kmh ";
      i += 3;
    } else if (name[i] == '%' || name[i] == '#') {
      spaced += name[i] == '%' ? " percent " : " number ";
    } else {
      const bool after_small = i > 0 && is_small_letter(name[i - 1]);
      const bool before_small = i + 1 < name.size() && is_small_letter(name[i + 1]);
      if (is_capital_letter(name[i]) && (after_small || before_small)) spaced += ' ';
      spaced += is_digit(name[i]) ? ' ' : name[i];
    }
  }
  return spaced;
}

/// The terms of every word that begins so.
std::vector<std::string> terms_beginning(std::string_view start) {
  std::vector<std::string> terms;
  const auto& known = column_hints().terms_of_word;
  for (auto word = known.lower_bound(start); word != known.end() && word->first.starts_with(start); ++word)
    terms.insert(terms.end(), word->second.begin(), word->second.end());
  return terms;
}

}  // namespace

std::vector<std::string> plain_words(std::string_view text) {
  // In UTF-8, the letters from À to ÿ are C3 followed by 80 to BF. The capitals come first.
  constexpr std::string_view unaccented = "aaaaaaaceeeeiiiidnooooo ouuuuy y";
  std::string plain;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '\xC3' && i + 1 < text.size()) {
      ++i;
      plain += text[i] == '\x9F' ? std::string_view("ss") : unaccented.substr(text[i] & 0x1F, 1);
    } else {
      plain += is_small_letter(text[i]) || is_capital_letter(text[i]) || is_digit(text[i]) ? text[i] : ' ';
    }
  }
  plain = lower(plain);
  std::vector<std::string> words;
  for (const std::string_view word : split(plain, ' ')) {
    if (!word.empty()) words.emplace_back(word);
  }
  return words;
}

std::optional<std::string> meaning_in(std::string_view text, const Phrases& phrases) {
  if (phrases.empty()) return std::nullopt;
  const std::string whole = join(plain_words(text.substr(0, longest_name)), " ");
  const std::string padded = ' ' + whole + ' ';
  const auto fits = [&](std::string_view phrase) {
    if (phrase.starts_with('=')) return phrase.substr(1) == whole;
    const bool open_ended = phrase.ends_with('*');
    if (open_ended) phrase.remove_suffix(1);
    for (std::size_t at = padded.find(phrase); at != std::string::npos; at = padded.find(phrase, at + 1)) {
      if (padded[at - 1] == ' ' && (open_ended || padded[at + phrase.size()] == ' ')) return true;
    }
    return false;
  };
  for (const auto& [meaning, list] : phrases) {
    if (std::ranges::any_of(list, fits)) return meaning;
  }
  return std::nullopt;
}

bool NameTerms::Word::means(std::string_view term) const { return std::ranges::count(terms, term) > 0; }

NameTerms::NameTerms(std::string_view name) {
  constexpr std::size_t cut_size = 10;
  const bool may_be_cut = name.size() == cut_size && name.back() != '_' && !is_digit(name.back());
  const std::vector<std::string> parts = plain_words(spaced_name(name.substr(0, longest_name)));
  for (const std::string& part : parts) add_words(part, may_be_cut && &part == &parts.back());
}

/// Splits letters that run together into the fewest known words.
void NameTerms::add_words(std::string_view letters, bool may_be_cut) {
  const auto& known = column_hints().terms_of_word;
  // The best way to split the first n letters, for each n.
  std::vector<std::optional<std::vector<Word>>> ways(letters.size() + 1);
  ways.front().emplace();
  const auto offer = [&ways](std::size_t from, std::size_t to, Word word) {
    if (!ways[from] || (ways[to] && ways[to]->size() <= ways[from]->size() + 1)) return;
    ways[to] = ways[from];
    ways[to]->push_back(std::move(word));
  };
  for (std::size_t to = 1; to <= letters.size(); ++to) {
    // A single letter can only begin a name, as in "NTRACKS". Elsewhere it would fill any gap.
    for (std::size_t from = 0; from == 0 || from + 1 < to; ++from) {
      const auto word = known.find(letters.substr(from, to - from));
      if (word != known.end()) offer(from, to, {word->second});
    }
  }
  for (std::size_t from = 0; may_be_cut && !ways.back() && from + 1 < letters.size(); ++from) {
    std::vector<std::string> terms = terms_beginning(letters.substr(from));
    if (!terms.empty()) offer(from, letters.size(), {std::move(terms), true});
  }
  if (!ways.back()) return add_long_words(letters);
  words_.insert(words_.end(), ways.back()->begin(), ways.back()->end());
}

/// Among unknown letters, only a long word is no accident.
void NameTerms::add_long_words(std::string_view letters) {
  constexpr std::size_t long_word = 5;
  if (letters.empty()) return;
  const auto& known = column_hints().terms_of_word;
  for (std::size_t size = letters.size(); size >= long_word; --size) {
    for (std::size_t from = 0; from + size <= letters.size(); ++from) {
      const auto word = known.find(letters.substr(from, size));
      if (word == known.end()) continue;
      if (from > 0) add_words(letters.substr(0, from), false);
      words_.push_back({word->second});
      if (from + size < letters.size()) add_words(letters.substr(from + size), false);
      return;
    }
  }
  words_.emplace_back();
}

bool NameTerms::has(std::string_view term) const {
  return std::ranges::any_of(words_, [term](const Word& word) { return !word.cut && word.means(term); });
}

bool NameTerms::has_any(const std::vector<std::string>& terms) const {
  return std::ranges::any_of(terms, [this](const std::string& term) { return has(term); });
}

std::optional<int> NameTerms::fit_pattern(std::string_view pattern,
                                          const std::vector<std::string>& preferred) const {
  const bool nothing_else = pattern.starts_with('=');
  if (nothing_else) pattern.remove_prefix(1);
  std::vector<bool> explained(words_.size());
  int score = 0;
  for (const std::string_view part : split(pattern, ' ')) {
    const std::vector<std::string_view> run = split(part, '+');
    bool found = false;
    for (std::size_t at = 0; at + run.size() <= words_.size(); ++at) {
      if (!std::ranges::equal(std::span(words_).subspan(at, run.size()), run, &Word::means)) continue;
      std::fill_n(explained.begin() + static_cast<std::ptrdiff_t>(at), run.size(), true);
      found = true;
    }
    if (!found) return std::nullopt;
    score += 10 * static_cast<int>(run.size());
  }
  for (std::size_t at = 0; at < words_.size(); ++at) {
    const Word& word = words_[at];
    if (std::ranges::any_of(preferred, [&word](const std::string& term) { return word.means(term); })) {
      score += 3;
    } else if (!explained[at] && !word.means("filler") && !word.means("mph") && !word.means("kmh")) {
      if (nothing_else) return std::nullopt;
      score -= 2;
    }
  }
  return score;
}

std::optional<int> NameTerms::fit(const ColumnHint& hint) const {
  std::optional<int> best;
  for (const std::string& pattern : hint.names) best = std::max(best, fit_pattern(pattern, hint.prefer));
  return best;
}

}  // namespace railrisk

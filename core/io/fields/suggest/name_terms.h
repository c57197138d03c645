#pragma once

#include <optional>
#include <string>
#include <vector>

#include "railrisk/io/fields/suggest/column_hints.h"

namespace railrisk {

/// The words of a text, in lower case and without accents: "Voie déposée" has "voie" and "deposee".
std::vector<std::string> plain_words(std::string_view text);

/// The meaning of the first phrase that the text contains.
std::optional<std::string> meaning_in(std::string_view text, const Phrases& phrases);

/// A column's name as the terms of column_hints.toml: "NOTRKS" is `number`, then `tracks`.
class NameTerms {
 public:
  explicit NameTerms(std::string_view name);

  /// Whether a whole word stands for the term.
  bool has(std::string_view term) const;
  bool has_any(const std::vector<std::string>& terms) const;
  /// How well the name fits the best of the hint's patterns, if it fits any. More is better.
  std::optional<int> fit(const ColumnHint& hint) const;

 private:
  struct Word {
    std::vector<std::string> terms;  ///< None for a word that is not known.
    bool cut = false;                ///< It is only the beginning of a word, so its terms are a guess.

    bool means(std::string_view term) const;
  };

  void add_words(std::string_view letters, bool may_be_cut);
  void add_long_words(std::string_view letters);
  std::optional<int> fit_pattern(std::string_view pattern, const std::vector<std::string>& preferred) const;

  std::vector<Word> words_;
};

}  // namespace railrisk

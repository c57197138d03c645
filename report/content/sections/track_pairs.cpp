#include "railrisk/report/content/sections/track_pairs.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <unordered_map>

#include "railrisk/base/text.h"
#include "railrisk/models/levels.h"
#include "railrisk/report/content/wording.h"

namespace railrisk {

namespace {

using rows_of::value;
using wording::figure;

struct Factor {
  double times = 1;  ///< How many times the best case it scores.
  std::string words;
  std::string input;
};

std::vector<Factor> factors_of(const StoredLayer& pair) {
  const auto of = [&](std::string_view column) { return value(pair, column, 0); };
  const bool curved = of("curved") != 0;
  return {
      {of("accident_class"), "track class " + pair.text("track_class", 0), "track_class"},
      {of("intrusion_spacing"), fmt::format("{:.1f} m between tracks", of("spacing_m")), "spacing_m"},
      {of("consequence_speed") * of("intrusion_speed"), figure(of("speed_mph")) + " mph", "max_speed_mph"},
      {of("accident_traffic"), fmt::format("only {:.3g} MGT", of("mgt")), "mgt"},
      {of("presence_speed") > 2 ? of("presence_speed") : 1, "fast trains alongside",
       "intruded.max_speed_mph"},
      {of("presence_control") > 2 ? of("presence_control") : 1, "no train control", "intruded.control"},
      {of("consequence_containment"), "no barrier", "barrier"},
      {of("consequence_hazmat"), "hazardous materials", "hazmat"},
      {of("presence_idw"), "no intrusion detection", "intruded.idw"},
      {of("consequence_equipment"), "traditional rolling stock", "equipment"},
      {of("accident_signalling"), "no signals", "signalled"},
      {of("intrusion_alignment"), curved ? "a curve" : "a gradient", curved ? "curved" : "on_gradient"},
  };
}

}  // namespace

std::string reason_for_index(JobPages& pages, std::int64_t segment_fid) {
  constexpr std::size_t most_named = 4;
  if (!pages.has("track_pairs", {"segment_fid", "ata_index"})) return "";
  const StoredLayer pair = pages.read(
      "track_pairs", {.where = {{"segment_fid", segment_fid}}, .highest = {"ata_index"}, .limit = 1});
  if (pair.size() == 0) return "";
  std::vector<Factor> factors = factors_of(pair);
  std::ranges::stable_sort(factors, std::greater(), &Factor::times);
  const std::vector<std::string> assumed = wording::names_in(pair.text("assumed", 0));
  std::vector<std::string> causes;
  for (const Factor& factor : factors) {
    if (factor.times <= 1 || causes.size() == most_named) break;
    causes.push_back(factor.words + (std::ranges::count(assumed, factor.input) > 0 ? "*" : ""));
  }
  const std::string neighbour = wording::shortened(pair.text("neighbour_id", 0), 60);
  const std::string event = pair.text("neighbour_id", 0) == pair.text("track_id", 0)
                                ? "Between the line's own tracks"
                            : pair.text("direction", 0) == "outgoing" ? "Derailment towards " + neighbour
                                                                      : "Derailment from " + neighbour;
  return causes.empty() ? event : event + ": " + join(causes, ", ");
}

DocTable ata_matrix(JobPages& pages, const StoredLayer& segments, const rows_of::Rows& counted) {
  const std::vector<std::string> columns{"segment_fid", "probability_level", "consequence_level"};
  const std::vector<double> breaks = pages.setting_numbers("levels.ata_index");
  if (!pages.has("track_pairs", columns) || breaks.empty()) return {};
  const StoredLayer pairs = pages.read("track_pairs", {.columns = columns});
  using Worst = std::array<int, 3>;  // The index, the consequence, the probability.
  std::unordered_map<std::int64_t, Worst> worst;
  for (std::size_t row = 0; row < pairs.size(); ++row) {
    const int probability = rows_of::level(pairs, "probability_level", row);
    const int consequence = rows_of::level(pairs, "consequence_level", row);
    Worst& kept = worst[pairs.whole("segment_fid", row).value_or(0)];
    kept = std::max(kept, Worst{probability * consequence, consequence, probability});
  }
  std::array<std::array<double, 6>, 6> km{};
  for (const std::size_t row : counted) {
    const Worst& cell = worst[segments.features[row]];
    km.at(cell[2]).at(cell[1]) += value(segments, "length_m", row) / 1000;
  }
  DocTable matrix{
      .title = "Risk matrix: length of line by its worst pair of tracks",
      .columns = {{""}},
      .note =
          "A pair's index is its probability level times its consequence level, each from 1 (lowest) to 5. A "
          "cell has the colour of a double track that scores so in both directions.",
      .matrix = true};
  for (int consequence = 1; consequence <= 5; ++consequence)
    matrix.columns.push_back({fmt::format("Consequence {}", consequence)});
  for (int probability = 5; probability >= 1; --probability) {
    std::vector<DocCell>& cells = matrix.rows.emplace_back(1, fmt::format("Probability {}", probability));
    for (int consequence = 1; consequence <= 5; ++consequence) {
      const double length = km.at(probability).at(consequence);
      cells.emplace_back(length > 0 ? figure(length) + " km" : "",
                         level_colour(ata_level(2.0 * probability * consequence, breaks)));
    }
  }
  return matrix;
}

}  // namespace railrisk

#pragma once

#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "railrisk/jobs/job.h"
#include "railrisk/models/line/line_model.h"

namespace railrisk {

/// Where a section's derailment rate comes from.
enum class RateSource { Trees, Given, Assessed };

struct LineSite {
  LineSection section;
  std::string id;  ///< Distinct, once the set is finished.
  std::size_t row = 0;
  std::string line_name;
  std::optional<double> milepost_from;
  std::optional<double> milepost_to;
  std::string assessed_place;  ///< As `assess` names it. Empty if it spans segments with different names.
  Line line;                   ///< Empty in a plain table.
  RateSource rate_source = RateSource::Trees;
  bool freight = false;  ///< Freight trains are known to run on it or beside it.
  std::set<std::string> assumed;
  std::set<std::string> derived;

  std::string place_name() const;
  /// Whether its passenger trains rest on a default.
  bool assumes_trains() const { return assumed.contains("trains_per_day"); }
};

/// The sections of a run.
struct LineSet {
  std::string input;  ///< The name of the input that they come from.
  std::vector<LineSite> sites;
  Crs crs;
  std::shared_ptr<const std::vector<Column>> source_columns;
  std::map<std::string, double> left_out_m;  ///< By the reason, in words.

  /// A site that continues the last one, and is like it in all else, makes that one longer.
  void add(LineSite site);
  /// Numbers the sites that share an id: "main/1", "main/2".
  void make_ids_distinct();
};

/// The value if it is given. Else the setting's, and `field` is marked as assumed.
double given_or_assumed(LineSite& site, const std::string& field, std::optional<double> given,
                        const Settings& settings, std::string_view key);

/// Sets the passengers and the fire lethalities, from a row with on_board_fields(). The site's trains and
/// `tunnel` are set before.
void settle_on_board(LineSite& site, const Records& records, std::optional<double> passengers_per_year,
                     const Settings& settings);

/// From derailments for a million train-miles.
inline double per_train_km(double rate) { return rate / 1e6 / (metres_per_mile / 1000); }

/// From the input `sections`, `tracks` or `results`, in turn.
LineSet read_table_sections(JobContext& context);
LineSet read_track_sections(JobContext& context);
LineSet read_assessed_sections(JobContext& context);

}  // namespace railrisk

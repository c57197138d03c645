// The hazards of a shared corridor beyond the ATA index.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "railrisk/base/text.h"
#include "railrisk/models/hazards/catalogue.h"
#include "railrisk/report/content/publications.h"
#include "railrisk/report/content/sections.h"
#include "railrisk/report/content/wording.h"

namespace railrisk {

namespace {

using namespace rows_of;
using namespace wording;

double length_m(const StoredLayer& hazards, std::size_t row) {
  return value(hazards, "to_m", row) - value(hazards, "from_m", row);
}

double hazard_km(const StoredLayer& hazards, const Rows& rows) {
  return (sum(hazards, "to_m", rows) - sum(hazards, "from_m", rows)) / 1000;
}

struct RegisterEntry {
  std::string title;
  std::optional<double> priority;
  Rows present;
  Rows unknown;
};

/// The layer lists track with unknown neighbours under one hazard, but every hazard is unknown there.
void add_unknown_neighbours(const StoredLayer& hazards, std::vector<RegisterEntry>& entries) {
  const Rows open =
      where(all(hazards), [&](std::size_t row) { return hazards.text("needs", row) == "track_count"; });
  if (open.empty()) return;
  for (const HazardEntry& hazard : hazard_catalogue()) {
    if (std::ranges::count(entries, hazard.title, &RegisterEntry::title) == 0)
      entries.push_back({std::string(hazard.title), hazard.priority});
  }
  for (RegisterEntry& entry : entries) {
    Rows both;
    std::ranges::set_union(entry.unknown, open, std::back_inserter(both));
    entry.unknown = std::move(both);
  }
}

/// By the priority of the publication, and then by length.
std::vector<RegisterEntry> entries_of(const StoredLayer& hazards) {
  std::vector<RegisterEntry> entries;
  for (const Group& group : grouped(hazards, "hazard", all(hazards))) {
    const auto known = std::ranges::find(hazard_catalogue(), group.name, &HazardEntry::name);
    RegisterEntry entry{
        known == hazard_catalogue().end() ? in_words(shortened(group.name)) : std::string(known->title),
        hazards.number("priority", group.rows.front())};
    for (const std::size_t row : group.rows)
      (hazards.text("status", row) == "present" ? entry.present : entry.unknown).push_back(row);
    entries.push_back(std::move(entry));
  }
  add_unknown_neighbours(hazards, entries);
  std::ranges::stable_sort(entries, {}, [&](const RegisterEntry& entry) {
    return std::pair(entry.priority.value_or(99), -hazard_km(hazards, entry.present));
  });
  return entries;
}

/// Each item that the rows list, once.
std::string union_of(const StoredLayer& hazards, std::string_view column, const Rows& rows) {
  std::vector<std::string> items;
  for (const Group& group : grouped(hazards, column, rows)) {
    for (const std::string_view item : split(group.name, ';')) {
      if (!trim(item).empty() && std::ranges::count(items, trim(item)) == 0) items.emplace_back(trim(item));
    }
  }
  return shortened(join(items, "; "));
}

void add_register_tables(JobPages& pages, const StoredLayer& hazards,
                         const std::vector<RegisterEntry>& entries) {
  DocTable extent{
      "Where each hazard is present",
      {{"Hazard"},
       {"Priority", true},
       {"Present (km)", true},
       {"Stretches", true},
       {"Unknown (km)", true},
       {"What would tell"}},
      {},
      "The publication ranks five hazards, with 1 the most urgent. A hazard that is not listed is absent."};
  DocTable remedies{"Causes and remedies of the hazards that are present",
                    {{"Hazard"}, {"Causes"}, {"Remedies not yet in place everywhere"}}};
  Rows longest;
  std::map<std::size_t, std::string> titles;
  for (const RegisterEntry& entry : entries) {
    extent.rows.push_back(
        {entry.title, entry.priority ? whole(*entry.priority) : "", figure(hazard_km(hazards, entry.present)),
         whole(static_cast<double>(entry.present.size())), figure(hazard_km(hazards, entry.unknown)),
         union_of(hazards, "needs", entry.unknown)});
    if (entry.present.empty()) continue;
    remedies.rows.push_back({entry.title, union_of(hazards, "causes", entry.present),
                             union_of(hazards, "remedies", entry.present)});
    longest.push_back(
        std::ranges::max(entry.present, {}, [&](std::size_t row) { return length_m(hazards, row); }));
    titles[longest.back()] = entry.title;
  }
  pages.add(std::move(extent));
  pages.add(std::move(remedies));
  const auto stretch = [&](std::size_t row) {
    return fmt::format("{:.2f}–{:.2f}", value(hazards, "from_m", row) / 1000,
                       value(hazards, "to_m", row) / 1000);
  };
  pages.add(pages.table("hazards", hazards, longest,
                        {{"hazard", "", [&](std::size_t row) { return titles.at(row); }},
                         {"track_id"},
                         {"", "From–to (km)", stretch, true},
                         {"spacing_m"},
                         {"speed_mph"},
                         {"track_class"},
                         {"control"},
                         {"mgt", "Traffic (MGT)"}},
                        "The longest stretch of each, with the factors that bear on it",
                        fmt::format("The layer “hazards” of the results has all {}.",
                                    count_of(hazards.size(), "stretch", "stretches"))));
}

void add_ballast_on_tracks(JobPages& pages) {
  const std::vector<std::string> columns{"length_m", "ballast_per_train", "duplicate_of"};
  if (!pages.has("segments", columns)) return;
  const StoredLayer segments = pages.read("segments", {.columns = columns});
  const Rows fast = where(all(segments), [&](std::size_t row) {
    return segments.number("ballast_per_train", row) && segments.text("duplicate_of", row).empty();
  });
  if (fast.empty()) return;
  const Rows lifting =
      where(fast, [&](std::size_t row) { return value(segments, "ballast_per_train", row) > 0; });
  const double lifting_km = sum(segments, "length_m", lifting) / 1000;
  const std::string fast_km = figure(sum(segments, "length_m", fast) / 1000);
  const std::string sentence =
      lifting.empty()
          ? fmt::format(
                "No flying ballast is expected on the {} km of high-speed track that were checked for it.",
                fast_km)
          : fmt::format(
                "Flying ballast is expected on {} of the {} km of high-speed track that were checked for it: "
                "{} particles a train and km on average, between the rails.",
                figure(lifting_km), fast_km,
                figure(sum(segments, "ballast_per_train", lifting) / lifting_km));
  pages.add(DocHeading{"Flying ballast"});
  pages.add(DocText{sentence});
  pages.finding(sentence);
  pages.cite(publication::flying_ballast);
}

}  // namespace

void add_hazard_register(JobPages& pages) {
  LayerQuery query{.columns = {"hazard", "status", "track_id", "from_m", "to_m"}};
  if (!pages.has("hazards", query.columns)) return;
  query.columns.insert(query.columns.end(), {"needs", "priority", "spacing_m", "speed_mph", "track_class",
                                             "control", "mgt", "assumed", "causes", "remedies"});
  const StoredLayer hazards = pages.read("hazards", query);
  const std::vector<RegisterEntry> entries = entries_of(hazards);
  const auto present =
      std::ranges::count_if(entries, [](const RegisterEntry& entry) { return !entry.present.empty(); });
  const auto unknown = std::ssize(entries) - present;
  pages.finding(fmt::format("Of the {} hazards of a shared corridor, {} {} present somewhere on the line.{}",
                            hazard_count, present == 0 ? "none" : std::to_string(present),
                            present > 1 ? "are" : "is",
                            unknown == 0 ? "" : fmt::format(" For {} more the data cannot tell.", unknown)));
  pages.open("Hazard register");
  pages.add(
      DocText{"A hazard is present where the conditions for it hold, which says nothing of how likely an "
              "accident is. It is unknown where the data cannot tell."});
  add_register_tables(pages, hazards, entries);
  add_ballast_on_tracks(pages);
  pages.cite(publication::adjacent_track);
}

}  // namespace railrisk

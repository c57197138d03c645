#include "railrisk/base/layout.h"
#include "railrisk/jobs/track_quality/study.h"

namespace railrisk {

namespace {

template <class Row, class Getter>
void add_quality(Layout<Row>& layout, Getter quality) {
  for (std::size_t i = 0; i < quality_index_names.size(); ++i) {
    const auto [field, words] = quality_index_names[i];
    layout.add(std::string(field) + "_mm", std::string(words) + " (mm)",
               field.ends_with("aaid")
                   ? "The mean size of its isolated defects; null if it has none, or no alert limit."
                   : "Over the section, in that run.",
               [=](const Row& row) { return quality(row).values[i]; });
  }
  layout
      .add("defects", "Isolated defects", "In all parameters that have an alert limit.",
           [=](const Row& row) { return quality(row).defects; })
      .add("defects_over_limit", "Defects over the alert limit", "Those that exceed the limit itself.",
           [=](const Row& row) { return quality(row).over_limit; });
}

template <class Row>
void add_range(Layout<Row>& layout) {
  layout
      .add("from_m", "From (m)", "In the chainage of the earliest run.",
           [](const Row& row) { return row.range.from_m; })
      .add("to_m", "To (m)", "In the same chainage.", [](const Row& row) { return row.range.to_m; });
}

Layout<QualitySection> section_layout() {
  using Row = QualitySection;
  const auto of = [](auto member) { return [member](const Row& row) { return row.character.*member; }; };
  const auto text_of = [](std::string TrackCharacter::*member) {
    return [member](const Row& row) {
      return (row.character.*member).empty() ? std::nullopt : std::optional(row.character.*member);
    };
  };
  Layout<Row> layout(
      "track_sections", Shape::Lines,
      "Homogeneous sections, with their latest condition and its change. A plain table without --tracks.");
  layout.add("section", "Section", "Its number, from 1.", &Row::number);
  add_range(layout);
  layout.add("length_m", "Length (m)", "By chainage.", [](const Row& row) { return row.range.length_m(); })
      .add("status", "Status",
           "used, or why it is left out of the statistics: asset, maintained, short, unaligned, gap or "
           "improved.",
           [](const Row& row) { return name_of(row.status); })
      .add("asset", "Special asset", "The asset that it lies on or beside.", text_of(&TrackCharacter::asset))
      .add("curvature_class", "Curvature class", "1 to 3, the sharpest.",
           of(&TrackCharacter::curvature_class))
      .add("slope_class", "Slope class", "1 to 3, the steepest.", of(&TrackCharacter::slope_class))
      .add("track_type", "Track type", "As given.", text_of(&TrackCharacter::track_type))
      .add("traffic_class", "Traffic class", "1 to 3, the busiest.", of(&TrackCharacter::traffic_class))
      .add("mgt", "MGT a year", "Million gross tonnes.", of(&TrackCharacter::mgt))
      .add("run", "Latest run", "The last run that has values here: that of the indexes that follow.",
           [](const Row& row) { return row.latest_run ? std::optional(row.latest_name) : std::nullopt; });
  add_quality(layout, [](const Row& row) { return row.latest(); });
  layout
      .add("runs_compared", "Runs compared", "Those since the last maintenance, on which the changes rest.",
           &Row::runs_compared)
      .add("mgt_carried", "MGT carried", "From the first of those runs to the last.", &Row::mgt_carried);
  for (std::size_t i = 0; i < quality_index_names.size(); ++i) {
    const std::string field(quality_index_names[i].field);
    const std::string words(quality_index_names[i].words);
    layout
        .add(field + "_change_mm", words + ", change (mm)", "From the first run compared to the last.",
             [i](const Row& row) { return row.change[i]; })
        .add(field + "_per_mgt", words + ", change (mm per MGT)", "The least-squares slope against tonnage.",
             [i](const Row& row) { return row.per_mgt[i]; });
  }
  layout.add("quality_level", "Roughness level", "1 to 5, the roughest, by level_sd_mm.", &Row::quality_level)
      .add("degradation_level", "Degradation level", "1 to 5, the fastest, by level_sd_per_mgt.",
           &Row::degradation_level)
      .add("assumed", "Assumed inputs", "What was taken from a default.", &Row::assumed);
  return layout;
}

struct SectionRun {
  std::size_t section = 0;
  ChainageRange range;
  std::string run;
  std::optional<std::string> date;
  SectionQuality quality;
};

Layout<SectionRun> section_run_layout() {
  Layout<SectionRun> layout("section_runs", Shape::None,
                            "The indexes of each section in each run that has values there.");
  layout.add("section", "Section", "Its number in track_sections.", &SectionRun::section);
  add_range(layout);
  layout.add("run", "Run", "The run's name.", &SectionRun::run)
      .add("date", "Date", "The run's date.", &SectionRun::date);
  add_quality(layout, [](const SectionRun& row) { return row.quality; });
  return layout;
}

struct FitRow : ShiftFit {
  std::string run;
};

Layout<FitRow> fit_layout() {
  Layout<FitRow> layout("run_alignment", Shape::None,
                        "The shift and stretch of each later run against the earliest, part by part.");
  layout.add("run", "Run", "The later run.", &FitRow::run);
  add_range(layout);
  layout
      .add("shift_m", "Shift (m)", "The later run's chainage less the earliest's, at from_m.",
           [](const FitRow& row) { return row.shift_at(row.range.from_m); })
      .add("stretch_percent", "Stretch (%)", "How much longer the later run measures the same track.",
           [](const FitRow& row) { return 100 * row.stretch; })
      .add("peaks", "Matched peaks", "Those that the fit rests on.", &FitRow::peaks)
      .add("rms_m", "Remaining error (m)",
           "The root mean square distance between matched peaks, once aligned.", &FitRow::rms_m)
      .add("correlation", "Correlation", "Of the two runs, once aligned.", &FitRow::correlation);
  return layout;
}

/// A comparison, or one of its groups or pairs.
struct TestRow {
  std::shared_ptr<const ClassComparison> comparison;
  std::size_t part = 0;

  const AnovaTest& test() const { return *comparison->anova.test; }
  const AnovaGroup& group() const { return comparison->anova.groups[part]; }
  const TukeyPair& pair() const { return test().pairs[part]; }
};

Layout<TestRow> test_layout(std::string name, std::string help) {
  Layout<TestRow> layout(std::move(name), Shape::None, std::move(help));
  layout
      .add("basis", "Basis", "condition, per_mgt, or change if no tonnage is known.",
           [](const TestRow& row) { return row.comparison->basis; })
      .add("run", "Run", "For a condition.", [](const TestRow& row) { return row.comparison->run; })
      .add("quality_index", "Index", "Such as level_sd.",
           [](const TestRow& row) { return quality_index_names[row.comparison->index].field; })
      .add("factor", "Characteristic", "curvature, slope, track_type or traffic.",
           [](const TestRow& row) { return row.comparison->factor; });
  return layout;
}

Layout<TestRow> anova_layout() {
  Layout<TestRow> layout = test_layout(
      "anova", "One-way ANOVA of each index against each characteristic, over the sections that are used.");
  layout
      .add("df_between", "Degrees of freedom, between", "Classes less one.",
           [](const TestRow& row) { return row.test().df_between; })
      .add("df_within", "Degrees of freedom, within", "Sections less classes.",
           [](const TestRow& row) { return row.test().df_within; })
      .add("f", "F", "The ratio of the mean squares.", [](const TestRow& row) { return row.test().f; })
      .add("p", "p-value", "For the hypothesis that all classes have one mean.",
           [](const TestRow& row) { return row.test().p; });
  return layout;
}

Layout<TestRow> group_layout() {
  Layout<TestRow> layout =
      test_layout("anova_groups", "Each class of each comparison, with its Tukey group.");
  layout
      .add("class", "Class", "Of the characteristic.",
           [](const TestRow& row) { return row.comparison->classes[row.part]; })
      .add("sections", "Sections", "Those that have the index.",
           [](const TestRow& row) { return row.group().count; })
      .add("mean", "Mean", "In mm, or mm per MGT.", [](const TestRow& row) { return row.group().mean; })
      .add("sd", "Standard deviation", "Between sections.", [](const TestRow& row) { return row.group().sd; })
      .add("median", "Median", "Of the sections.", [](const TestRow& row) { return row.group().box.median; })
      .add("tukey_group", "Tukey group",
           "Classes that share a letter do not differ significantly. A is the highest.",
           [](const TestRow& row) { return row.group().letters; });
  return layout;
}

Layout<TestRow> pair_layout() {
  Layout<TestRow> layout = test_layout("tukey_pairs", "Tukey's comparison of each two classes.");
  layout
      .add("class_a", "First class", "Of the characteristic.",
           [](const TestRow& row) { return row.comparison->classes[row.pair().first]; })
      .add("class_b", "Second class", "Of the characteristic.",
           [](const TestRow& row) { return row.comparison->classes[row.pair().second]; })
      .add("difference", "Difference", "The second's mean less the first's.",
           [](const TestRow& row) { return row.pair().difference; })
      .add("difference_low", "Difference, low", "The low end of its simultaneous interval.",
           [](const TestRow& row) { return row.pair().low; })
      .add("difference_high", "Difference, high", "The high end.",
           [](const TestRow& row) { return row.pair().high; })
      .add("p", "Adjusted p-value", "Adjusted for the number of classes.",
           [](const TestRow& row) { return row.pair().p; });
  return layout;
}

ResultTable section_table(QualityStudy& study) {
  const auto rows = std::make_shared<const std::vector<QualitySection>>(std::move(study.sections));
  ResultTable table = section_layout().bind(rows);
  if (!study.crs) {
    table.spec.shape = Shape::None;
    return table;
  }
  table.crs = *study.crs;
  table.geometry = [rows](std::size_t row, Geometry& out) {
    out = {};
    if (!(*rows)[row].line.empty()) out.lines.push_back((*rows)[row].line);
  };
  return table;
}

void add_test_tables(std::vector<ResultTable>& tables, std::vector<ClassComparison> comparisons) {
  if (comparisons.empty()) return;
  std::vector<TestRow> tests;
  std::vector<TestRow> groups;
  std::vector<TestRow> pairs;
  for (ClassComparison& one : comparisons) {
    const auto comparison = std::make_shared<const ClassComparison>(std::move(one));
    for (std::size_t i = 0; i < comparison->classes.size(); ++i) groups.push_back({comparison, i});
    if (!comparison->anova.test) continue;
    tests.push_back({comparison});
    for (std::size_t i = 0; i < comparison->anova.test->pairs.size(); ++i) pairs.push_back({comparison, i});
  }
  tables.push_back(anova_layout().bind(std::move(tests)));
  tables.push_back(group_layout().bind(std::move(groups)));
  tables.push_back(pair_layout().bind(std::move(pairs)));
}

}  // namespace

std::vector<LayerSpec> track_quality_layers() {
  return {section_layout().spec(), section_run_layout().spec(), fit_layout().spec(),
          anova_layout().spec(),   group_layout().spec(),       pair_layout().spec()};
}

std::vector<ResultTable> track_quality_tables(QualityStudy study) {
  const AlignedRuns& aligned = study.survey.aligned;
  std::vector<SectionRun> section_runs;
  for (const QualitySection& section : study.sections) {
    for (std::size_t run = 0; run < aligned.runs.size(); ++run) {
      if (!section.by_run[run]) continue;
      section_runs.push_back({section.number, section.range, aligned.runs[run].name,
                              study.survey.sources[run].date, *section.by_run[run]});
    }
  }
  std::vector<FitRow> fits;
  for (std::size_t run = 1; run < aligned.runs.size(); ++run) {
    for (const ShiftFit& fit : aligned.alignments[run - 1].fits)
      fits.push_back({fit, aligned.runs[run].name});
  }
  std::vector<ResultTable> tables{section_table(study), section_run_layout().bind(std::move(section_runs)),
                                  fit_layout().bind(std::move(fits))};
  add_test_tables(tables, std::move(study.comparisons));
  return tables;
}

}  // namespace railrisk

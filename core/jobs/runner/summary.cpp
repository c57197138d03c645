#include "railrisk/jobs/runner/summary.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <functional>

#include "railrisk/base/finding_codes.h"
#include "railrisk/base/text.h"

namespace railrisk {

namespace {

using Counts = std::map<std::string, std::size_t>;

constexpr std::size_t most_named = 6;

/// "12,345"
std::string grouped(std::size_t count) {
  return count < 1000 ? std::to_string(count) : fmt::format("{},{:03}", grouped(count / 1000), count % 1000);
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", grouped(count), noun, count == 1 ? "" : "s");
}

/// "closed 12, repeated 3", the largest first.
std::string list_counts(const Counts& counts) {
  std::vector<std::pair<std::string, std::size_t>> sorted(counts.begin(), counts.end());
  std::erase_if(sorted, [](const auto& entry) { return entry.second == 0; });
  std::ranges::stable_sort(sorted, std::greater(), [](const auto& entry) { return entry.second; });
  std::vector<std::string> parts;
  for (const auto& [name, count] : sorted) {
    if (parts.size() == most_named && sorted.size() > most_named + 1) {
      parts.push_back(fmt::format("and {} others", sorted.size() - most_named));
      break;
    }
    parts.push_back(fmt::format("{} {}", name, grouped(count)));
  }
  return join(parts, ", ");
}

/// The file or layer behind an input.
std::string source_of(const JobContext& context, const std::string& input) {
  const auto reading = context.readings().find(input);
  if (reading != context.readings().end()) return reading->second.label;
  if (!context.has(input)) return input;
  std::vector<std::string> paths;
  for (const Input* file : each_file(context.input(input))) paths.push_back(file->path);
  return join(paths, ", ");
}

std::string describe_reading(const JobContext& context, const std::string& input) {
  const auto found = context.readings().find(input);
  if (found == context.readings().end())
    return fmt::format("Read {} from {}", input, source_of(context, input));
  std::vector<std::string> files;
  for (const RecordFile& file : found->second.files) {
    files.push_back(fmt::format("{} from {}{}", counted(file.rows_read, "row"), file.label,
                                file.preset.empty() ? "" : fmt::format(" (preset {})", file.preset)));
  }
  return fmt::format("Read {}: {}", input, join(files, "; "));
}

/// A line for each of the first kinds of finding. What concerns a whole input goes before single rows.
std::vector<std::string> advice_on(const std::vector<Finding>& findings) {
  std::map<std::string_view, std::size_t> weights;
  for (const Finding& finding : findings) weights[finding.code] += finding.feature ? 1 : findings.size();
  std::vector<std::pair<std::string_view, std::size_t>> kinds(weights.begin(), weights.end());
  std::ranges::stable_sort(kinds, std::greater(), [](const auto& kind) { return kind.second; });
  std::vector<std::string> lines;
  for (const auto& kind : kinds) {
    const FindingCode* declared = find_finding_code(kind.first);
    if (declared != nullptr && lines.size() < most_named)
      lines.push_back(fmt::format("  {}: {}", declared->code, declared->what_to_do));
  }
  if (lines.empty()) return lines;
  lines.insert(lines.begin(),
               kinds.size() > most_named ? "What to do (the layer 'findings' has the rest):" : "What to do:");
  return lines;
}

void add_findings(std::vector<std::string>& lines, const std::vector<Finding>& findings) {
  constexpr std::array<std::string_view, 4> headings{"Left out of", "Repaired in", "Assumed in", "Noted in"};
  std::map<std::pair<Action, std::string>, Counts> groups;
  for (const Finding& finding : findings) ++groups[{finding.action, finding.input}][finding.code];
  for (const auto& [group, codes] : groups) {
    lines.push_back(fmt::format("{} {}: {}", headings.at(static_cast<std::size_t>(group.first)), group.second,
                                list_counts(codes)));
  }
}

std::string place_of(const JobContext& context, const Finding& finding) {
  std::string place = finding.file.empty() ? source_of(context, finding.input) : finding.file;
  if (finding.feature) place += fmt::format(", feature or line {}", *finding.feature);
  if (!finding.feature_id.empty()) place += fmt::format(" (id {})", finding.feature_id);
  if (!finding.field.empty()) place += fmt::format(", field {}", finding.field);
  return place;
}

}  // namespace

std::vector<std::string> summarise(const Job& job, const JobContext& context, const Results& results,
                                   const std::vector<Finding>& findings) {
  std::vector<std::string> lines;
  for (const InputSpec& spec : job.inputs) {
    if (context.has(spec.name)) lines.push_back(describe_reading(context, spec.name));
  }
  add_findings(lines, findings);
  std::ranges::move(advice_on(findings), std::back_inserter(lines));
  for (const auto& [input, fields] : results.assumed) {
    const std::string list = list_counts(fields);
    if (!list.empty())
      lines.push_back(fmt::format("Defaults assumed for {}, in result rows: {}", input, list));
  }
  lines.insert(lines.end(), results.summary.begin(), results.summary.end());
  return lines;
}

std::string describe_written(const std::string& path, const std::vector<WrittenLayer>& layers) {
  std::vector<std::string> parts;
  parts.reserve(layers.size());
  for (const WrittenLayer& layer : layers) {
    parts.push_back(fmt::format("{} ({})", layer.name, counted(layer.rows, "row")));
  }
  return fmt::format("Wrote {}: {}", path, join(parts, ", "));
}

std::string describe_refusal(const JobContext& context, const std::vector<Finding>& findings) {
  std::string message = fmt::format("The input has {}, and this run is strict, so nothing was written.",
                                    counted(findings.size(), "finding"));
  const std::size_t shown = std::min(findings.size(), most_named);
  for (std::size_t i = 0; i < shown; ++i) {
    message +=
        fmt::format("\n  {}: {} [{}]", place_of(context, findings[i]), findings[i].message, findings[i].code);
  }
  if (shown < findings.size()) {
    message += fmt::format("\n  and {} more. A run without --strict lists them all in the layer 'findings'.",
                           grouped(findings.size() - shown));
  }
  for (const std::string& line : advice_on(findings)) message += '\n' + line;
  return message;
}

}  // namespace railrisk

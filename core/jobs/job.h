#pragma once

// What a job is: a declaration of its inputs, options, settings and layers, and a function that computes.
// Each job has a folder of its own, and common/ holds what several jobs use.
// Guarantees: the command line, the Processing algorithm and the reference all come from one declaration.
// Other programs may include this header: its path, names and signatures are kept.
// Does not handle: checking a request or writing results (runner/run_job.h).

#include <functional>
#include <map>
#include <mutex>
#include <string>
#include <vector>

#include "railrisk/base/chart.h"
#include "railrisk/base/result_table.h"
#include "railrisk/base/settings.h"
#include "railrisk/io/fields/records.h"
#include "railrisk/io/input.h"

namespace railrisk {

/// What the user asks of a job, the same from the command line and from QGIS.
struct Request {
  std::map<std::string, Input> inputs;  ///< By the name of the InputSpec; absent if not given.
  std::string output;
  std::string settings_path;
  std::vector<std::string> assignments;  ///< KEY=VALUE, applied in order after the settings file.
  int threads = 0;                       ///< 0 for all cores.
  bool strict = false;                   ///< Findings are an error.
};

/// What a job made. The runner adds `findings` and `run`, styles every table, and writes them.
struct Results {
  std::vector<ResultTable> tables;  ///< The main table first.
  /// Lines for the closing summary, such as "612 segments, 480.2 km".
  std::vector<std::string> summary;
  /// For each input, how many result rows took each field from a default.
  std::map<std::string, std::map<std::string, std::size_t>> assumed;
  /// Rows for `run` beyond inputs and settings: the window of an accident history, a model's assumptions.
  std::vector<std::pair<std::string, std::string>> notes;
  std::vector<Chart> charts;  ///< Stored in the table `charts`.
  /// For a job with `documents`: writes the file at `path`, all or nothing.
  std::function<void(const std::string& path)> write_document;
  /// Text that is itself a result: the command line prints it on the standard output, and QGIS in the log.
  std::string printout;
};

struct Job;

/// A job's view of its run. Its members may be used from several threads at once.
class JobContext {
 public:
  JobContext(const Job& job, const Request& request, const Settings& settings, Findings& findings,
             Feedback& feedback);

  bool has(const std::string& input) const { return request_.inputs.contains(input); }
  const Input& input(const std::string& name) const { return request_.inputs.at(name); }
  const InputSpec& spec(const std::string& input) const;
  /// Reads a vector or table input with all its files, and notes what was read for `run` and the summary.
  Records read(const std::string& input);

  const std::string& output() const { return request_.output; }
  const Settings& settings() const { return settings_; }
  Findings& findings() const { return findings_; }
  Feedback& feedback() const { return feedback_; }

  struct Reading {
    std::string label;
    std::string preset;
    std::size_t rows = 0;
    std::vector<RecordFile> files;
  };
  /// By input. Call it when the job has ended.
  const std::map<std::string, Reading>& readings() const { return readings_; }

 private:
  const Job& job_;
  const Request& request_;
  const Settings& settings_;
  Findings& findings_;
  Feedback& feedback_;
  std::mutex mutex_;
  std::map<std::string, Reading> readings_;
};

/// A setting that is important enough for a flag and a Processing parameter of its own.
struct Option {
  std::string name;  ///< "budget": the flag `--budget` and the parameter `BUDGET`.
  std::string setting;
  bool required = false;  ///< The setting must be moved from its default, by the flag or otherwise.
};

/// A kind of file that a job writes in place of a GeoPackage.
struct DocumentType {
  std::string extension;  ///< ".pdf"
  std::string title;      ///< "PDF document"
};

/// A job, declared once. The command line, the Processing algorithm and the reference are made from this.
struct Job {
  std::string name;  ///< "assess"
  std::string title;
  std::string help;
  std::vector<InputSpec> inputs;
  std::vector<Option> options;
  std::vector<SettingSpec> settings;
  std::vector<LayerSpec> outputs;  ///< Every layer that it may write, the main one first.
  /// If there are any, the output is one of these. Tables, if the job has any, go to CSV files beside it.
  std::vector<DocumentType> documents;
  /// Reads and computes. Its phases take the progress from 0 to 0.6; writing takes the rest.
  std::function<Results(JobContext&)> run;
  bool output_optional = false;  ///< Its printout is enough. Without an output, nothing is written.
};

const std::vector<Job>& all_jobs();

}  // namespace railrisk

#include <gmock/gmock.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <csignal>
#include <optional>
#include <utility>

#include "railrisk/base/parallel.h"
#include "railrisk/io/output/geopackage_writer.h"
#include "sample_tables.h"
#include "support/errors.h"
#include "support/files.h"

namespace railrisk::output_test {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;

class Replacing : public testing::Test {
 protected:
  std::string layers() const {
    return sql(path, "SELECT table_name FROM gpkg_contents WHERE table_name != 'layer_styles' ORDER BY 1");
  }
  std::string styles() const {
    return sql(path, "SELECT styleName || iif(useAsDefault, '*', '') FROM layer_styles ORDER BY id");
  }
  void run(const std::string& job, const std::vector<std::string>& names) const {
    std::vector<ResultTable> tables;
    tables.reserve(names.size());
    for (const std::string& name : names) tables.push_back(line_table(name, 3, job));
    write_quietly({.path = path, .job = job}, tables);
  }
  /// The error, which must come before any work too, and leave the file as it is.
  static std::string refusal(const Destination& destination, const std::string& layer = "segments") {
    const auto content = [&] {
      return fs::is_regular_file(destination.path) ? read_bytes(destination.path) : "";
    };
    const std::string before = content();
    std::string early = error_of([&] { check_destination(destination, {layer}); });
    EXPECT_EQ(error_of([&] { write_quietly(destination, {line_table(layer, 1)}); }), early);
    EXPECT_TRUE(content() == before);
    return early;
  }

  TempDir dir;
  std::string path = dir.path("out.gpkg");
};

TEST_F(Replacing, ARerunRemovesItsStaleLayersWithTheirStylesAndIndexes) {
  run("assess", {"segments", "crossings"});
  run("assess", {"segments"});
  EXPECT_EQ(layers(), "segments");
  EXPECT_EQ(styles(), "Main*,Other");
  EXPECT_EQ(sql(path, "SELECT name FROM sqlite_master WHERE name LIKE '%crossings%'"), "");
  EXPECT_EQ(objections_to(path), "");
}

TEST_F(Replacing, ALaterJobKeepsTheEarlierResultsAndTheirRecordOfTheRun) {
  run("assess", {"segments", "run"});
  for (int i = 0; i < 2; ++i) run("treat", {"treatments", "run"});
  EXPECT_EQ(layers(), "assess_run,run,segments,treatments");
  EXPECT_EQ(sql(path, "SELECT DISTINCT note FROM assess_run; SELECT DISTINCT note FROM run"), "assess,treat");
  EXPECT_EQ(sql(path, "SELECT styleQML FROM layer_styles WHERE useAsDefault AND f_table_name = 'assess_run'"),
            "<qgis>assess</qgis>");
  run("assess", {"segments", "run"});
  EXPECT_EQ(layers(), "run,segments,treat_run,treatments");
}

TEST_F(Replacing, AJobWhoseLayersAreAllWrittenAgainLeavesNothingAside) {
  run("crossings", {"crossings", "run"});
  run("assess", {"segments", "crossings", "run"});
  EXPECT_EQ(layers(), "crossings,run,segments");
}

TEST_F(Replacing, TheUsersLayerOfTheSameNameIsRefusedInAnyLetterCase) {
  run("assess", {"segments"});
  sql(path, "CREATE TABLE Crossings (mine)");
  EXPECT_THAT(refusal({path}, "crossings"), HasSubstr("'crossings' that RailRisk did not write"));
}

TEST_F(Replacing, ALayerThatTheUserMadeInPlaceOfOursIsTheirs) {
  run("assess", {"segments"});
  sql(path, "DROP TABLE segments; CREATE TABLE segments (fid, geom, n, note)");
  EXPECT_THAT(refusal({path}), HasSubstr("RailRisk did not write"));
  sql(path, "DROP TABLE segments");
  run("assess", {"segments"});
  EXPECT_EQ(sql(path, "SELECT count(*) FROM rtree_segments_geom"), "3");
}

TEST_F(Replacing, AColumnThatTheUserAddedIsNotLost) {
  run("assess", {"segments"});
  sql(path, "ALTER TABLE segments ADD COLUMN inspected TEXT");
  EXPECT_THAT(refusal({path}), HasSubstr("the column 'inspected' was added to its layer 'segments'"));
}

TEST_F(Replacing, AnInputLayerIsRefusedUnderAnyNameOfItsFile) {
  run("assess", {"segments"});
  fs::create_symlink(path, dir.path("soft.gpkg"));
  fs::create_hard_link(path, dir.path("hard.gpkg"));
  for (const std::string& name :
       {dir.path("soft.gpkg"), dir.path("hard.gpkg"), fs::relative(path).string()}) {
    EXPECT_THAT(refusal({path, {{name, "SEGMENTS"}}}), HasSubstr("is an input of this run")) << name;
  }
  EXPECT_THAT(refusal({path, {{path, ""}}}), HasSubstr("is an input of this run"));
}

TEST_F(Replacing, AJobThatReadsTheWholeFileCanRunAgainIfItsInputIsLeftStanding) {
  run("assess", {"segments", "run"});
  for (const std::size_t rows : {1, 2}) {
    write_quietly({path, {{path, ""}}, "treat"}, {line_table("treatments", rows), plain_table("run")});
  }
  EXPECT_EQ(sql(path, "SELECT count(*) FROM segments; SELECT count(*) FROM treatments"), "3,2");
}

TEST_F(Replacing, AStaleLayerThatIsAnInputStays) {
  run("assess", {"segments", "regions"});
  write_quietly({path, {{path, "regions"}}, "assess"}, {line_table("segments", 1)});
  EXPECT_EQ(layers(), "regions,segments");
}

TEST_F(Replacing, TheUsersStylesStayAndSoDoesTheirDefault) {
  run("assess", {"segments"});
  sql(path,
      "UPDATE layer_styles SET useAsDefault = 0; UPDATE layer_styles SET styleQML = 'edited' WHERE styleName "
      "= 'Other'; INSERT INTO layer_styles (f_table_name, styleName, useAsDefault) VALUES ('segments', "
      "'Mine', 1)");
  for (int i = 0; i < 2; ++i) run("assess", {"segments"});
  EXPECT_EQ(styles(), "Other,Mine*,Main,Other (RailRisk)");
}

TEST_F(Replacing, AProgramThatHasTheFileOpenSeesTheNewRows) {
  for (const std::string mode : {"delete", "wal"}) {
    run("assess", {"segments"});
    const Connection gis(path);
    EXPECT_EQ(gis("PRAGMA journal_mode = " + mode + "; SELECT count(*) FROM segments"), mode + ",3");
    write_quietly({.path = path, .job = "assess"}, {line_table("segments", 70)});
    EXPECT_EQ(gis("SELECT count(*), rtreecheck('rtree_segments_geom') FROM segments; PRAGMA journal_mode"),
              "70,ok," + mode);
  }
  EXPECT_EQ(files_beside(path), "out.gpkg");
}

TEST_F(Replacing, OnANetworkDriveARollbackJournalIsUsed) {
  struct Watcher : Feedback {
    void progress(double share) override {
      if (share < 1) seen += files_beside(path) + ";";
    }
    std::string path;
    std::string seen;
  } watcher;
  watcher.path = path;
  run("assess", {"segments"});
  sql(path, "PRAGMA journal_mode = WAL");
  output::write_geopackage({.path = path, .job = "assess"}, {line_table("segments", 7)}, watcher,
                           output::Drive::Network);
  EXPECT_THAT(watcher.seen, testing::AllOf(HasSubstr("out.gpkg-journal"), testing::Not(HasSubstr("-wal"))));
  EXPECT_EQ(sql(path, "SELECT count(*) FROM segments; PRAGMA journal_mode"), "7,delete");
  EXPECT_EQ(files_beside(path), "out.gpkg");
}

TEST_F(Replacing, NothingIsAddedToAFileThatIsReadThroughAnother) {
  run("assess", {"segments"});
  EXPECT_THAT(refusal({.path = path, .inputs = {{path, "segments", "a.vrt"}}}, "rates"),
              HasSubstr("read through a.vrt"));
}

TEST_F(Replacing, WhatAnotherProgramSavesDuringTheRunIsKept) {
  run("assess", {"segments"});
  ResultTable table = plain_table("run");
  bool saved = false;
  table.readers[0] = [&](std::size_t, std::string&) {
    if (!std::exchange(saved, true)) sql(path, "CREATE TABLE notes AS SELECT 'kept'");
    return Cell("new");
  };
  write_quietly({path}, {table});
  EXPECT_EQ(sql(path, "SELECT * FROM notes; SELECT key FROM run"), "kept,new");
}

TEST_F(Replacing, LinksAndPermissionsSurvive) {
  const std::string link = dir.path("link.gpkg");
  fs::create_symlink("out.gpkg", link);
  write_quietly({link}, {line_table("segments", 1)});
  const auto permissions = fs::perms::owner_read | fs::perms::owner_write | fs::perms::group_read;
  fs::permissions(path, permissions);
  write_quietly({link}, {line_table("segments", 2)});
  EXPECT_TRUE(fs::is_symlink(link));
  EXPECT_EQ(fs::status(path).permissions(), permissions);
  fs::create_hard_link(path, dir.path("hard.gpkg"));
  write_quietly({path}, {line_table("segments", 4)});
  EXPECT_EQ(sql(dir.path("hard.gpkg"), "SELECT count(*) FROM segments"), "4");
}

TEST_F(Replacing, ASmallResultGivesBackTheRoomOfALargeOne) {
  write_quietly({path}, {line_table("segments", 30'000)});
  const auto large = fs::file_size(path);
  write_quietly({path}, {line_table("segments", 60)});
  EXPECT_LT(fs::file_size(path), large / 10);
  EXPECT_EQ(objections_to(path), "");
}

TEST_F(Replacing, AnEmptyFileAndTheJournalOfADeletedOneAreNoObstacle) {
  dir.write("out.gpkg", "");
  dir.write("out.gpkg-wal", "left over");
  run("assess", {"segments"});
  EXPECT_EQ(files_beside(path), "out.gpkg");
}

TEST_F(Replacing, EachUnusableDestinationIsNamedWithItsCause) {
  EXPECT_THAT(refusal({dir.path("out.shp")}), HasSubstr("out.shp: the name must end in .gpkg"));
  EXPECT_THAT(refusal({dir.path("none/out.gpkg")}), HasSubstr("none does not exist"));
  EXPECT_THAT(refusal({dir.write("text.gpkg", std::string(999, 'x'))}), HasSubstr("not a GeoPackage"));
  EXPECT_THAT(refusal({dir.write("byte.gpkg", "x")}), HasSubstr("not a GeoPackage"));
  sql(dir.path("plain.gpkg"), "CREATE TABLE t (a)");
  EXPECT_THAT(refusal({dir.path("plain.gpkg")}), HasSubstr("not a GeoPackage"));
  fs::create_directory(dir.path("folder.gpkg"));
  EXPECT_THAT(refusal({dir.path("folder.gpkg")}), HasSubstr("it is a folder"));

  run("assess", {"segments"});
  EXPECT_THAT(refusal({dir.write("cut.gpkg", read_bytes(path).substr(0, 9000))}), HasSubstr("is damaged"));
  sql(path, "UPDATE railrisk_layers SET format_version = 2");
  EXPECT_THAT(refusal({path}), HasSubstr("format version 2, from a newer RailRisk"));
  fs::permissions(path, fs::perms::owner_read);
  EXPECT_THAT(refusal({path}), HasSubstr("it is read-only"));
}

TEST_F(Replacing, AFileThatAnotherProgramIsWritingIsReportedAsLocked) {
  run("assess", {"segments"});
  const Connection editor(path);
  editor("BEGIN IMMEDIATE");
  EXPECT_THAT(error_of([&] { check_destination({path}, {"segments"}); }),
              HasSubstr("locked by another program"));
}

enum class Earlier { None, Closed, Open, OpenWithLog };

/// A run that is stopped part of the way, whichever way the file is being written.
class Interrupted : public Replacing, public testing::WithParamInterface<Earlier> {
 protected:
  void write_earlier_result() {
    if (GetParam() == Earlier::None) return;
    write_quietly({path}, {line_table("segments", 2000)});
    bytes_ = read_bytes(path);
    if (GetParam() != Earlier::Closed) gis_.emplace(path);
    if (GetParam() == Earlier::OpenWithLog) (*gis_)("PRAGMA journal_mode = WAL; SELECT 1 FROM segments");
  }

  /// Large enough that pages have reached the disk by the time of `at_last_row`.
  void write_large_result(
      Feedback& feedback, const std::function<void()>& at_last_row = [] {}) {
    ResultTable table = line_table("segments", 80'000, "second");
    table.readers[0] = [&](std::size_t row, std::string&) {
      if (row == 79'999) at_last_row();
      return Cell();
    };
    write_results({path}, {table}, feedback);
  }

  void expect_earlier_result() {
    ASSERT_EQ(fs::exists(path), GetParam() != Earlier::None);
    if (GetParam() == Earlier::None) return;
    if (GetParam() == Earlier::Closed && !bytes_.empty()) {
      EXPECT_TRUE(read_bytes(path) == bytes_);
    }
    EXPECT_EQ(Connection(path, true)("PRAGMA integrity_check; SELECT count(*), max(note) FROM segments"),
              "ok,2000,first");
  }

  void expect_no_litter() {
    gis_.reset();
    EXPECT_EQ(files_beside(path), fs::exists(path) ? "out.gpkg" : "");
  }

 private:
  std::string bytes_;
  std::optional<Connection> gis_;
};

TEST_P(Interrupted, ByACancel) {
  struct Cancellable : Feedback {
    bool cancelled() const override { return stop; }
    std::atomic<bool> stop = false;
  } feedback;
  write_earlier_result();
  EXPECT_THROW(write_large_result(feedback, [&] { feedback.stop = true; }), Cancelled);
  expect_earlier_result();
  expect_no_litter();
}

TEST_P(Interrupted, ByAFailedWrite) {
  write_earlier_result();
  rlimit normal{};
  getrlimit(RLIMIT_FSIZE, &normal);
  const rlimit small{1 << 20, normal.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &small);
  Feedback silent;
  const std::string error = error_of([&] { write_large_result(silent); });
  setrlimit(RLIMIT_FSIZE, &normal);
  std::signal(SIGXFSZ, handler);

  EXPECT_THAT(error, HasSubstr("Cannot write " + path));
  expect_earlier_result();
  expect_no_litter();
}

TEST_P(Interrupted, ByAKill) {
  // The child does everything, on one thread: neither threads nor SQLite connections survive a fork.
  const pid_t child = fork();
  if (child == 0) {
    with_threads(1, [&] {
      write_earlier_result();
      Feedback silent;
      write_large_result(silent, [] { raise(SIGKILL); });
    });
    _exit(0);
  }
  int status = 0;
  waitpid(child, &status, 0);
  ASSERT_TRUE(WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL);
  expect_earlier_result();

  write_quietly({path}, {line_table("segments", 1)});
  expect_no_litter();
}

std::string name_of(const testing::TestParamInfo<Earlier>& test) {
  return std::array{"New", "Closed", "Open", "OpenWithLog"}[test.index];
}

INSTANTIATE_TEST_SUITE_P(Output, Interrupted,
                         testing::Values(Earlier::None, Earlier::Closed, Earlier::Open, Earlier::OpenWithLog),
                         name_of);

}  // namespace
}  // namespace railrisk::output_test

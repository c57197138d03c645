#include "railrisk/base/layout.h"

#include <gtest/gtest.h>

namespace railrisk {

namespace {

struct Row {
  std::optional<double> length_m;
  std::string name;
};

ResultTable example_table() {
  return Layout<Row>("rows", Shape::None, "")
      .add("length_m", "", "", &Row::length_m)
      .add("name", "", "", [](const Row& row) { return row.name + "!"; })
      .bind({{2.5, "a"}, {std::nullopt, "b"}});
}

TEST(Layout, TypesAndNullsFollowFromTheGetters) {
  const ResultTable table = example_table();
  std::string scratch;
  EXPECT_EQ(table.spec.columns[0].type, ColumnType::Real);
  EXPECT_EQ(table.readers[0](0, scratch), Cell(2.5));
  EXPECT_TRUE(is_null(table.readers[0](1, scratch)));
  EXPECT_EQ(to_text(table.readers[1](1, scratch)), "b!");
}

TEST(Layout, SourceColumnsNamedLikeOursAreKeptUnderAnotherName) {
  auto columns = std::make_shared<std::vector<Column>>();
  for (const char* name : {"NAME", "source_name", "fid"})
    columns->emplace_back(name, ColumnType::Text).push(name);
  ResultTable table = example_table();
  append_source_columns(table, columns, [](std::size_t) { return 0; });
  EXPECT_EQ(table.spec.columns[2].name, "source_source_NAME");
  EXPECT_EQ(table.spec.columns[3].name, "source_name");
  EXPECT_EQ(table.spec.columns[4].name, "source_fid");
  std::string scratch;
  EXPECT_EQ(to_text(table.readers[2](1, scratch)), "NAME");
}

}  // namespace

}  // namespace railrisk

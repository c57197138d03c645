#include <chrono>
#include <iostream>
#include "fields_support.h"
namespace railrisk::fields_test {
TEST(TmpBench, X) {
  Strings r{
      "aadt|trains_per_day|through_trains|switching_trains|max_speed_mph|lanes|main_tracks|truck_percent|lon|"
      "lat"};
  for (int i = 0; i < 200000; ++i) {
    auto s = std::to_string(i % 90 + 1);
    r.push_back(std::to_string(i) + "|" + s + "|" + s + ".5|" + s + "|" + s + "|2|1|" + s + "|-97.1" +
                std::to_string(100000 + i) + "|30." + std::to_string(100000 + i));
  }
  for (int k = 0; k < 3; ++k) {
    auto in = input_of(table(r));
    auto st = settings_of("");
    auto sp = crossings();
    Findings f;
    Feedback fb;
    auto c = std::clock();
    auto rec = read_records(sp, in, st, f, fb);
    std::cout << "cpu " << double(std::clock() - c) / CLOCKS_PER_SEC << "\n";
  }
}
}  // namespace railrisk::fields_test

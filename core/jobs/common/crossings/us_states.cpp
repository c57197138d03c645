#include "railrisk/jobs/common/crossings/us_states.h"

#include <array>
#include <charconv>

#include "railrisk/base/text.h"

namespace railrisk {

namespace {

struct State {
  int fips;
  std::string_view postal_code;
  std::string_view name;
};

// clang-format off
constexpr std::array<State, 52> states{{
    {1, "AL", "Alabama"}, {2, "AK", "Alaska"}, {4, "AZ", "Arizona"},
    {5, "AR", "Arkansas"}, {6, "CA", "California"}, {8, "CO", "Colorado"},
    {9, "CT", "Connecticut"}, {10, "DE", "Delaware"}, {11, "DC", "District of Columbia"},
    {12, "FL", "Florida"}, {13, "GA", "Georgia"}, {15, "HI", "Hawaii"},
    {16, "ID", "Idaho"}, {17, "IL", "Illinois"}, {18, "IN", "Indiana"},
    {19, "IA", "Iowa"}, {20, "KS", "Kansas"}, {21, "KY", "Kentucky"},
    {22, "LA", "Louisiana"}, {23, "ME", "Maine"}, {24, "MD", "Maryland"},
    {25, "MA", "Massachusetts"}, {26, "MI", "Michigan"}, {27, "MN", "Minnesota"},
    {28, "MS", "Mississippi"}, {29, "MO", "Missouri"}, {30, "MT", "Montana"},
    {31, "NE", "Nebraska"}, {32, "NV", "Nevada"}, {33, "NH", "New Hampshire"},
    {34, "NJ", "New Jersey"}, {35, "NM", "New Mexico"}, {36, "NY", "New York"},
    {37, "NC", "North Carolina"}, {38, "ND", "North Dakota"}, {39, "OH", "Ohio"},
    {40, "OK", "Oklahoma"}, {41, "OR", "Oregon"}, {42, "PA", "Pennsylvania"},
    {44, "RI", "Rhode Island"}, {45, "SC", "South Carolina"}, {46, "SD", "South Dakota"},
    {47, "TN", "Tennessee"}, {48, "TX", "Texas"}, {49, "UT", "Utah"},
    {50, "VT", "Vermont"}, {51, "VA", "Virginia"}, {53, "WA", "Washington"},
    {54, "WV", "West Virginia"}, {55, "WI", "Wisconsin"}, {56, "WY", "Wyoming"},
    {72, "PR", "Puerto Rico"},
}};
// clang-format on

}  // namespace

std::optional<std::string_view> us_postal_code(std::string_view state) {
  const std::string_view text = trim(state);
  double fips = 0;  // A spreadsheet may have turned 06 into 6.0.
  const char* end = text.data() + text.size();
  if (std::from_chars(text.data(), end, fips).ptr != end) fips = 0;
  for (const State& known : states) {
    if (fips == known.fips || equal_ignoring_case(text, known.postal_code) ||
        equal_ignoring_case(text, known.name))
      return known.postal_code;
  }
  return std::nullopt;
}

std::string state_key(std::string_view state) { return upper(us_postal_code(state).value_or(trim(state))); }

}  // namespace railrisk

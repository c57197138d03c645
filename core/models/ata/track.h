#pragma once

#include <bit>
#include <cstdint>
#include <initializer_list>
#include <string>
#include <vector>

#include "railrisk/base/units.h"

namespace railrisk {

enum class Control : std::uint8_t { Advanced, Typical, Dark };
enum class Equipment : std::uint8_t { Reinforced, Traditional };
enum class Structure : std::uint8_t { None, Single, Discrete, Continuous };

/// The inputs of the ATA index that a default can stand in for.
enum class AtaInput : std::uint8_t {
  Kind,
  TrackCount,
  Spacing,
  TrackClass,
  Mgt,
  Signalled,
  Control,
  Speed,
  Idw,
  Equipment,
  Hazmat,
  Barrier,
  GuardRail,
  Parapet,
  Structure,
  Curved,
  OnGradient,
  Elevation,
};
inline constexpr int ata_input_count = static_cast<int>(AtaInput::Elevation) + 1;

class AtaInputs {
 public:
  constexpr AtaInputs() = default;
  constexpr AtaInputs(std::initializer_list<AtaInput> inputs) {
    for (const AtaInput input : inputs) set(input);
  }

  constexpr bool has(AtaInput input) const { return (bits_ & bit(input)) != 0; }
  constexpr void set(AtaInput input, bool on = true) {
    bits_ = on ? bits_ | bit(input) : bits_ & ~bit(input);
  }
  int size() const;
  /// In the order of the enum.
  template <class Use>
  void for_each(const Use& use) const {
    for (std::uint32_t rest = bits_; rest != 0; rest &= rest - 1)
      use(static_cast<AtaInput>(std::countr_zero(rest)));
  }

  constexpr AtaInputs operator|(AtaInputs other) const { return from_bits(bits_ | other.bits_); }
  constexpr AtaInputs operator&(AtaInputs other) const { return from_bits(bits_ & other.bits_); }
  constexpr AtaInputs operator-(AtaInputs other) const { return from_bits(bits_ & ~other.bits_); }
  auto operator<=>(const AtaInputs&) const = default;

 private:
  static constexpr std::uint32_t bit(AtaInput input) { return 1U << static_cast<unsigned>(input); }
  static constexpr AtaInputs from_bits(std::uint32_t bits) {
    AtaInputs inputs;
    inputs.bits_ = bits;
    return inputs;
  }
  std::uint32_t bits_ = 0;
};

/// The name of the input field that would give it.
std::string_view field_name(AtaInput input);

/// Appends the inputs' field names, each after `prefix`, to a comma-separated list.
void append_field_names(std::string& list, AtaInputs inputs, std::string_view prefix = "");

/// One track of a pair, at one place, with a value for everything that the index needs.
struct AtaTrack {
  double mgt = 0;
  Speed speed;
  std::uint8_t track_class = 1;
  std::uint8_t lowest_class = 1;  ///< That its speed allows: the bound of an assumed class.
  bool passenger_only = false;
  bool signalled = true;
  Control control = Control::Typical;
  bool idw = false;
  Equipment equipment = Equipment::Traditional;
  bool hazmat = false;
  bool barrier = false;  ///< On the side of the other track.
  bool guard_rail = false;
  bool parapet = false;
  Structure structure = Structure::None;
  bool curved = false;
  bool on_gradient = false;
  AtaInputs assumed;

  auto operator<=>(const AtaTrack&) const = default;
};

}  // namespace railrisk

#pragma once

#include <string>
#include <variant>
#include <vector>

#include "railrisk/io/input_spec.h"
#include "railrisk/models/tunnel/tunnel_model.h"

namespace railrisk {

/// A number that describes a tunnel: an input field, and the column of `tunnel_risk` that holds the value
/// used.
struct TunnelField {
  enum class Used { Always, WithoutProbit, WithProbit };

  std::string name;
  std::string label;
  std::string help;
  double min = 0;
  double max = 0;
  std::variant<double Tunnel::*, std::optional<double> Tunnel::*> member;
  std::optional<double> default_value;  ///< That of the setting `tunnel.defaults.NAME`, if there is one.
  std::string fallback;
  Used used = Used::Always;

  bool is_used(const TunnelRules& rules) const {
    return used == Used::Always || (used == Used::WithProbit) == rules.probit;
  }
  std::string default_key() const { return "tunnel.defaults." + name; }
  std::optional<double> get(const Tunnel& tunnel) const;
  void set(Tunnel& tunnel, std::optional<double> value) const;
};

const std::vector<TunnelField>& tunnel_fields();

InputSpec tunnels_input();
/// The user's own frequencies and severities.
InputSpec given_scenarios_input();

/// All that the tunnel model reads, the criteria included.
std::vector<SettingSpec> tunnel_settings();

/// The names in a cell, which commas, semicolons or any of `more_separators` divide.
std::vector<std::string> listed_names(std::string_view text, std::string_view more_separators = " ");

}  // namespace railrisk

// The functions of tunnel_model.h that declare and read its settings.
#include "railrisk/models/tunnel/tunnel_model.h"

namespace railrisk {

std::vector<SettingSpec> tunnel_rule_settings() {
  const TunnelRules r;
  const auto number = [](const std::string& name, double value, double min, double max, std::string help) {
    return SettingSpec{
        .key = "tunnel." + name, .default_value = value, .help = std::move(help), .min = min, .max = max};
  };
  return {
      {.key = "tunnel.fire_model",
       .default_value = std::string("input"),
       .help = "Where a fire's lethality comes from: the tunnel's own fields, or the carbon monoxide probit, "
               "which leaves out heat and other gases.",
       .choices = {"input", "probit"}},
      {.key = "tunnel.lethality_includes_measures",
       .default_value = r.lethality_includes_measures,
       .help = "A fire lethality that is an input already holds the effect of the measures in place, so only "
               "added ones lower it."},
      {.key = "tunnel.fn_per_km",
       .default_value = r.fn_per_km,
       .help = "A tunnel's F-N curve is judged for each km of it, not for its whole length."},
      number("injured_per_death", r.injured_per_death, 0, 100,
             "Those too badly hurt to walk out, for each death in a crash (k1)."),
      number("second_train_share", r.second_train_share, 0, 1,
             "A fire's lethality on a second train, as a share of that on the burning one. The value is our "
             "reading of Marchetta's Table 4.7."),
      number("probit.fire_mw", r.fire_mw, 0.01, 1000, "The fire's power."),
      number("probit.co_mg_per_mj", r.co_mg_per_mj, 1, 1e6, "Carbon monoxide made for each MW and second."),
      number("probit.escape_delay_s", r.escape_delay_s, 0, 36'000,
             "From the train's stop until people set off."),
      number("probit.walking_speed_mps", r.walking_speed_mps, 0.05, 3,
             "From 0.3 to 1, by walkway and visibility."),
      number("probit.rescue_s", r.rescue_s, 0, 86'400, "How long the injured wait for rescue.")};
}

TunnelRules tunnel_rules(const Settings& settings) {
  return {.probit = settings.text("tunnel.fire_model") == "probit",
          .lethality_includes_measures = settings.flag("tunnel.lethality_includes_measures"),
          .fn_per_km = settings.flag("tunnel.fn_per_km"),
          .injured_per_death = settings.number("tunnel.injured_per_death"),
          .second_train_share = settings.number("tunnel.second_train_share"),
          .fire_mw = settings.number("tunnel.probit.fire_mw"),
          .co_mg_per_mj = settings.number("tunnel.probit.co_mg_per_mj"),
          .escape_delay_s = settings.number("tunnel.probit.escape_delay_s"),
          .walking_speed_mps = settings.number("tunnel.probit.walking_speed_mps"),
          .rescue_s = settings.number("tunnel.probit.rescue_s")};
}

}  // namespace railrisk

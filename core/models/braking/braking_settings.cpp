// The functions of braking.h that name a model and read it from the settings.
#include "railrisk/models/braking/braking.h"

namespace railrisk {

const std::vector<std::string>& braking_formula_words() {
  static const std::vector<std::string> words{"pedeluq", "pedeluq_diesel", "minden",  "minden_freight",
                                              "maison",  "belgian",        "italian", "motion"};
  return words;
}

const std::vector<std::string>& friction_model_words() {
  static const std::vector<std::string> words{"constant",   "bochet",    "chen_1997",  "zhang",
                                              "vollebregt", "chen_2017", "croft_2011", "croft_2012"};
  return words;
}

std::vector<SettingSpec> braking_settings() {
  const BrakingModel m;
  const auto number = [](const std::string& name, double value, double min, double max, std::string help) {
    return SettingSpec{
        .key = "braking." + name, .default_value = value, .help = std::move(help), .min = min, .max = max};
  };
  return {
      {.key = "braking.formula",
       .default_value = braking_formula_words().front(),
       .help = "An empirical formula for the braking distance, or the equation of motion.",
       .choices = braking_formula_words()},
      number("reaction_s", m.reaction_s, 0, 60,
             "Seconds from seeing a danger to applying the brake. The value is our assumption."),
      number("braked_percent", m.braked_percent, 6, 1000,
             "Lambda, the braked weight in per cent of the weight. 238 was fitted to a Circumetnea railcar "
             "in emergency braking; most trains brake far less well."),
      number("phi", m.phi, 0.01, 1, "Phi in the formulas pedeluq and maison."),
      number("psi", m.psi, 0.05, 5, "Psi in the formulas minden and minden_freight."),
      number("deceleration_mps2", m.deceleration_mps2, 0.01, 10,
             "Deceleration in the formula pedeluq_diesel. The value is our assumption."),
      {.key = "braking.friction_model",
       .default_value = friction_model_words().front(),
       .help = "How wheel-rail friction falls with speed, in the formula motion.",
       .choices = friction_model_words()},
      number("friction", m.friction, 0.005, 1,
             "Friction in the formula italian, and at rest in the friction models constant, bochet and "
             "zhang. The value is our assumption; Bochet gives 0.14 moist, 0.22 dry and 0.31 very dry."),
      number("friction_decay", m.friction_decay, 0, 1,
             "Alpha in the friction model zhang, in s/m. The value is our assumption."),
      number("braked_share", m.braked_share, 0.01, 1,
             "K in the formulas italian and motion: the share of the mass on braked wheels."),
      number("rotating_mass", m.rotating_mass, 0, 1,
             "Beta in the formula motion: what rotating parts add to the mass. The value is our assumption."),
      number("resistance_permille", m.resistance_permille, 0, 100,
             "Rolling resistance in the formula motion. The value is our assumption.")};
}

BrakingModel braking_model(const Settings& settings) {
  return {.formula = static_cast<BrakingFormula>(settings.choice("braking.formula")),
          .reaction_s = settings.number("braking.reaction_s"),
          .braked_percent = settings.number("braking.braked_percent"),
          .phi = settings.number("braking.phi"),
          .psi = settings.number("braking.psi"),
          .deceleration_mps2 = settings.number("braking.deceleration_mps2"),
          .friction_model = static_cast<FrictionModel>(settings.choice("braking.friction_model")),
          .friction = settings.number("braking.friction"),
          .friction_decay = settings.number("braking.friction_decay"),
          .braked_share = settings.number("braking.braked_share"),
          .rotating_mass = settings.number("braking.rotating_mass"),
          .resistance_permille = settings.number("braking.resistance_permille")};
}

}  // namespace railrisk

#include "railrisk/jobs/assess/survey.h"

#include <fmt/format.h>

#include "railrisk/base/parallel.h"
#include "railrisk/network/rounding.h"

namespace railrisk {

namespace {

constexpr double cells_per_gradient = 5;
/// Interpolation blends two cells, so nearer tracks would get shares of the same ground.
constexpr double cells_per_spacing = 2;

void report(JobContext& context, std::string input, std::string code, std::string message) {
  context.feedback().warn(input + ": " + message);
  context.findings().add({.input = std::move(input),
                          .code = std::move(code),
                          .action = Action::Assumed,
                          .message = std::move(message)});
}

double coarse_rounding_m(const Network& network, const AssessRules& rules, JobContext& context) {
  const double step_m =
      rules.rounding_m > 0 ? rules.rounding_m : rounding_step_m(network.tracks, Measurer(network.crs));
  if (step_m <= rules.max_rounding_m) return 0;
  report(context, "tracks", "rounded_coordinates",
         fmt::format("The coordinates are rounded to about {:.2g} m, so spacing and curves are assumed.",
                     step_m));
  return step_m;
}

bool resolves_gradients(const Elevation& dem, const AssessRules& rules, JobContext& context) {
  if (dem.cell_size_m() * cells_per_gradient <= rules.gradient_window_m) return true;
  report(context, "dem", "coarse_dem",
         fmt::format("Cells of {:.0f} m cannot give a gradient across {} m, so gradients are assumed.",
                     dem.cell_size_m(), rules.gradient_window_m));
  return false;
}

}  // namespace

Survey survey_network(const Network& network, const Elevation* dem, const AssessRules& rules,
                      JobContext& context) {
  Survey survey{.routes = std::vector<RouteSurvey>(network.routes.routes.size()),
                .rounding_m = coarse_rounding_m(network, rules, context)};
  const bool gradients = dem && resolves_gradients(*dem, rules, context);
  if (dem) survey.heights_resolved_from_m = cells_per_spacing * dem->cell_size_m() + survey.rounding_m;
  const Transform to_dem(network.crs, dem ? dem->crs() : network.crs);

  parallel_for(survey.routes.size(), context.feedback(), [&](std::size_t i) {
    const Route& route = network.routes.routes[i];
    RouteSurvey& found = survey.routes[i];
    if (survey.rounding_m == 0) found.curved = find_curves(network.tracks, route, rules.curves);
    if (dem) found.profile = Profile(network.tracks, route, *dem, to_dem);
    if (gradients) found.on_gradient = found.profile.gradients(rules.gradient_window_m, rules.gradient_limit);
  });
  return survey;
}

}  // namespace railrisk

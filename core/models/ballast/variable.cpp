#include "railrisk/models/ballast/variable.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <boost/random/normal_distribution.hpp>
#include <boost/random/triangle_distribution.hpp>
#include <boost/random/uniform_01.hpp>
#include <boost/random/weibull_distribution.hpp>
#include <cmath>

#include "railrisk/base/error.h"
#include "railrisk/base/text.h"

// Boost's distributions, unlike the standard's, give the same draws with every compiler.

namespace railrisk {

namespace {

struct Form {
  std::string_view name;
  std::string_view rule;
};

/// In the order of BallastVariable::Kind.
constexpr std::array<Form, 6> forms{{
    {"normal", "a mean and a standard deviation of 0 or more"},
    {"lognormal", "a mean above 0 and a standard deviation of 0 or more, both of the value itself"},
    {"uniform", "a low end and a higher end"},
    {"triangular", "a low end, a mode and a high end, in that order"},
    {"weibull", "a shape of 0.1 or more and a scale above 0"},
    {"cumulative",
     "pairs of a value and the percentage below it, with rising values and percentages from 0 to 100"},
}};

bool is_cumulative_curve(const std::vector<double>& pairs) {
  if (pairs.size() < 4 || pairs.size() % 2 != 0 || pairs[1] != 0 || pairs.back() != 100) return false;
  for (std::size_t i = 2; i < pairs.size(); i += 2) {
    if (pairs[i] <= pairs[i - 2] || pairs[i + 1] < pairs[i - 1]) return false;
  }
  return true;
}

/// For a percentage below 100.
double value_at(const std::vector<double>& pairs, double percent) {
  std::size_t i = 2;
  while (i + 2 < pairs.size() && pairs[i + 1] <= percent) i += 2;
  return std::lerp(pairs[i - 2], pairs[i], (percent - pairs[i - 1]) / (pairs[i + 1] - pairs[i - 1]));
}

double curve_mean(const std::vector<double>& pairs) {
  double sum = 0;
  for (std::size_t i = 2; i < pairs.size(); i += 2) {
    sum += (pairs[i - 2] + pairs[i]) / 2 * (pairs[i + 1] - pairs[i - 1]) / 100;
  }
  return sum;
}

}  // namespace

BallastVariable::BallastVariable(std::string_view distribution, std::vector<double> numbers)
    : numbers_(std::move(numbers)) {
  const std::string name = lower(distribution);
  const auto* form = std::ranges::find(forms, std::string_view(name), &Form::name);
  if (form == forms.end()) {
    std::vector<std::string> names(forms.size());
    std::ranges::transform(forms, names.begin(), &Form::name);
    throw Error(fmt::format("'{}' is not a distribution. Use {}.", distribution, join(names, ", ")));
  }
  kind_ = static_cast<Kind>(form - forms.begin());
  if (!numbers_fit()) throw Error(fmt::format("{} takes {}.", name, form->rule));
}

bool BallastVariable::numbers_fit() const {
  const std::vector<double>& n = numbers_;
  switch (kind_) {
    case Kind::Normal:
      return n.size() == 2 && n[1] >= 0;
    case Kind::Lognormal:
      return n.size() == 2 && n[0] > 0 && n[1] >= 0;
    case Kind::Uniform:
      return n.size() == 2 && n[0] < n[1];
    case Kind::Triangular:
      return n.size() == 3 && n[0] <= n[1] && n[1] <= n[2] && n[0] < n[2];
    case Kind::Weibull:
      return n.size() == 2 && n[0] >= 0.1 && n[1] > 0;
    case Kind::Cumulative:
      return is_cumulative_curve(n);
    case Kind::Fixed:
      break;
  }
  return true;
}

double BallastVariable::draw(std::mt19937_64& random) const {
  namespace br = boost::random;
  const std::vector<double>& n = numbers_;
  switch (kind_) {
    case Kind::Normal:
      return n[0] + n[1] * br::normal_distribution<>()(random);
    case Kind::Lognormal: {
      const double variance = std::log1p(n[1] * n[1] / (n[0] * n[0]));
      return n[0] * std::exp(std::sqrt(variance) * br::normal_distribution<>()(random) - variance / 2);
    }
    case Kind::Uniform:
      return std::lerp(n[0], n[1], br::uniform_01<>()(random));
    case Kind::Triangular:
      return br::triangle_distribution<>(n[0], n[1], n[2])(random);
    case Kind::Weibull:
      return br::weibull_distribution<>(n[0], n[1])(random);
    case Kind::Cumulative:
      return value_at(n, 100 * br::uniform_01<>()(random));
    case Kind::Fixed:
      break;
  }
  return n[0];
}

double BallastVariable::mean() const {
  const std::vector<double>& n = numbers_;
  if (kind_ == Kind::Uniform) return (n[0] + n[1]) / 2;
  if (kind_ == Kind::Triangular) return (n[0] + n[1] + n[2]) / 3;
  if (kind_ == Kind::Weibull) return n[1] * std::tgamma(1 + 1 / n[0]);
  return kind_ == Kind::Cumulative ? curve_mean(n) : n[0];
}

}  // namespace railrisk

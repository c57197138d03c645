#pragma once

#include <random>
#include <string_view>
#include <vector>

namespace railrisk {

/// An uncertain quantity of the flying ballast model.
class BallastVariable {
 public:
  explicit BallastVariable(double fixed = 0) : numbers_{fixed} {}
  /// One of normal(mean, sd), lognormal(mean, sd), uniform(low, high), triangular(low, mode, high),
  /// weibull(shape, scale) and cumulative(value, percent, ...). Throws Error, saying what is wrong.
  BallastVariable(std::string_view distribution, std::vector<double> numbers);

  double draw(std::mt19937_64& random) const;
  double mean() const;
  /// A fixed value is normal, with no spread.
  bool is_normal() const { return kind_ == Kind::Fixed || kind_ == Kind::Normal; }
  /// For a variable that is_normal().
  double normal_sd() const { return kind_ == Kind::Normal ? numbers_[1] : 0; }

 private:
  enum class Kind { Normal, Lognormal, Uniform, Triangular, Weibull, Cumulative, Fixed };

  bool numbers_fit() const;

  Kind kind_ = Kind::Fixed;
  std::vector<double> numbers_;
};

}  // namespace railrisk

#pragma once

#include <memory>
#include <span>
#include <utility>
#include <vector>

namespace railrisk {

/// A symmetric, positive definite matrix whose values change while its pattern stays.
class SparseSystem {
 public:
  using Entry = std::pair<int, int>;

  /// `entries` lists each place of one triangle once, with the whole diagonal.
  SparseSystem(int size, const std::vector<Entry>& entries);
  ~SparseSystem();
  SparseSystem(const SparseSystem&) = delete;
  SparseSystem& operator=(const SparseSystem&) = delete;

  /// A value for each entry. Throws Error if the matrix is not positive definite.
  void factorise(std::span<const double> values);
  std::vector<double> solve(std::span<const double> right_side) const;
  /// The inverse's value at each entry, at about the cost of factorising.
  std::vector<double> inverse_at_entries() const;

 private:
  struct Factors;
  std::unique_ptr<Factors> factors_;
};

}  // namespace railrisk

#include "railrisk/models/regression/sparse_system.h"

#include <Eigen/SparseCholesky>
#include <algorithm>

#include "railrisk/base/error.h"

namespace railrisk {

namespace {

using SparseMatrix = Eigen::SparseMatrix<double>;

/// Where an entry of the lower triangle is among the matrix's values.
std::size_t place_in(const SparseMatrix& matrix, int a, int b) {
  const int* rows = matrix.innerIndexPtr();
  const int* starts = matrix.outerIndexPtr() + std::min(a, b);
  return std::lower_bound(rows + starts[0], rows + starts[1], std::max(a, b)) - rows;
}

}  // namespace

struct SparseSystem::Factors {
  std::vector<Entry> entries;
  std::vector<std::size_t> places;
  std::vector<std::size_t> places_in_factor;  ///< Of the entries off the diagonal.
  SparseMatrix matrix;
  Eigen::SimplicialLDLT<SparseMatrix> ldlt;
};

SparseSystem::SparseSystem(int size, const std::vector<Entry>& entries)
    : factors_(std::make_unique<Factors>()) {
  Factors& f = *factors_;
  f.entries = entries;
  std::vector<Eigen::Triplet<double>> triplets;
  triplets.reserve(entries.size());
  for (const auto& [a, b] : entries) triplets.emplace_back(std::max(a, b), std::min(a, b), 1.0);
  f.matrix.resize(size, size);
  f.matrix.setFromTriplets(triplets.begin(), triplets.end());
  for (const auto& [a, b] : entries) f.places.push_back(place_in(f.matrix, a, b));
  f.ldlt.analyzePattern(f.matrix);
}

SparseSystem::~SparseSystem() = default;

void SparseSystem::factorise(std::span<const double> values) {
  Factors& f = *factors_;
  for (std::size_t i = 0; i < values.size(); ++i) f.matrix.valuePtr()[f.places[i]] = values[i];
  f.ldlt.factorize(f.matrix);
  if (f.ldlt.info() != Eigen::Success || !(f.ldlt.vectorD().array() > 0).all())
    throw Error("The regression has no unique solution.");
  if (!f.places_in_factor.empty()) return;
  const int* moved = f.ldlt.permutationP().indices().data();
  for (const auto& [a, b] : f.entries)
    f.places_in_factor.push_back(a == b ? 0
                                        : place_in(f.ldlt.matrixL().nestedExpression(), moved[a], moved[b]));
}

std::vector<double> SparseSystem::solve(std::span<const double> right_side) const {
  const Eigen::VectorXd solution = factors_->ldlt.solve(
      Eigen::Map<const Eigen::VectorXd>(right_side.data(), static_cast<Eigen::Index>(right_side.size())));
  return {solution.data(), solution.data() + solution.size()};
}

// Takahashi's recurrence, from the last column back: Z(i, j) = -sum of Z(i, k) L(k, j) over the rows k of
// column j. It needs Z only where L has entries.
std::vector<double> SparseSystem::inverse_at_entries() const {
  const Factors& f = *factors_;
  const SparseMatrix& lower = f.ldlt.matrixL().nestedExpression();
  const int* starts = lower.outerIndexPtr();
  const int* rows = lower.innerIndexPtr();
  const double* l = lower.valuePtr();
  const Eigen::VectorXd d = f.ldlt.vectorD();
  std::vector<double> below(lower.nonZeros());
  std::vector<double> diagonal(d.size());
  double* z = below.data();
  for (int j = static_cast<int>(d.size()) - 1; j >= 0; --j) {
    const int end = starts[j + 1];
    for (int k = starts[j]; k < end; ++k) {
      double sum = diagonal[rows[k]] * l[k];
      int at = starts[rows[k]];
      for (int i = k + 1; i < end; ++i) {
        while (rows[at] < rows[i]) ++at;
        z[i] -= z[at] * l[k];
        sum += z[at] * l[i];
      }
      z[k] -= sum;
    }
    diagonal[j] = 1 / d[j];
    for (int k = starts[j]; k < end; ++k) diagonal[j] -= l[k] * z[k];
  }
  const int* moved = f.ldlt.permutationP().indices().data();
  std::vector<double> inverse;
  inverse.reserve(f.entries.size());
  for (const auto& [a, b] : f.entries)
    inverse.push_back(a == b ? diagonal[moved[a]] : below[f.places_in_factor[inverse.size()]]);
  return inverse;
}

}  // namespace railrisk

#include "railrisk/models/treatment/knapsack.h"

#include <glpk.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <memory>

namespace railrisk {

namespace {

/// Nodes of the search, times items.
constexpr double most_work = 1.5e6;

/// GLPK keeps its state for each thread. It is given back unless another user of GLPK was there first.
class GlpkScope {
 public:
  GlpkScope() : is_ours_(glp_init_env() == 0), printed_(glp_term_out(GLP_OFF)) {}
  ~GlpkScope() {
    glp_term_out(printed_);
    if (is_ours_) glp_free_env();
  }
  GlpkScope(const GlpkScope&) = delete;
  GlpkScope& operator=(const GlpkScope&) = delete;

 private:
  bool is_ours_;
  int printed_;
};

// GLPK's arrays count from 1, so each begins with an element that is not used.
struct Search {
  const Feedback& feedback;
  std::vector<double> start{0};
  double tolerance = 0;
  int most_nodes = 0;
  bool started = false;
  double bound = std::numeric_limits<double>::infinity();
};

void watch(glp_tree* tree, void* info) {
  Search& search = *static_cast<Search*>(info);
  if (glp_ios_reason(tree) == GLP_IHEUR && !search.started) {
    search.started = true;
    glp_ios_heur_sol(tree, search.start.data());
  }
  if (glp_ios_reason(tree) != GLP_ISELECT) return;
  search.bound = glp_ios_node_bound(tree, glp_ios_best_node(tree));
  glp_prob* problem = glp_ios_get_prob(tree);
  const bool near_enough =
      glp_mip_status(problem) == GLP_FEAS && search.bound - glp_mip_obj_val(problem) <= search.tolerance;
  int nodes = 0;
  glp_ios_tree_size(tree, nullptr, nullptr, &nodes);
  if (near_enough || nodes > search.most_nodes || search.feedback.cancelled()) glp_ios_terminate(tree);
}

void add_row(glp_prob* problem, const std::vector<int>& columns, const std::vector<double>& values,
             double at_most) {
  const int row = glp_add_rows(problem, 1);
  glp_set_row_bnds(problem, row, GLP_UP, 0, at_most);
  glp_set_mat_row(problem, row, static_cast<int>(columns.size()) - 1, columns.data(), values.data());
}

double largest(const std::vector<KnapsackItem>& items, double KnapsackItem::*value) {
  double most = 0;
  for (const KnapsackItem& item : items) most = std::max(most, std::abs(item.*value));
  return most > 0 ? most : 1;
}

void describe(glp_prob* problem, const std::vector<KnapsackItem>& items, double capacity, double gain_unit) {
  const double cost_unit = largest(items, &KnapsackItem::cost);
  glp_set_obj_dir(problem, GLP_MAX);
  std::vector<int> columns{0};
  std::vector<double> costs{0};
  std::map<std::size_t, std::vector<int>> groups;
  for (const KnapsackItem& item : items) {
    const int column = glp_add_cols(problem, 1);
    glp_set_col_kind(problem, column, GLP_BV);
    glp_set_obj_coef(problem, column, item.gain / gain_unit);
    columns.push_back(column);
    costs.push_back(item.cost / cost_unit);
    groups.try_emplace(item.group, 1, 0).first->second.push_back(column);
  }
  add_row(problem, columns, costs, capacity / cost_unit);
  for (const auto& [group, members] : groups) {
    if (members.size() > 2) add_row(problem, members, std::vector(members.size(), 1.0), 1);
  }
}

}  // namespace

KnapsackAnswer solve_knapsack(const std::vector<KnapsackItem>& items, double capacity,
                              const std::vector<bool>& start, double tolerance, const Feedback& feedback) {
  if (items.empty()) return {};
  const GlpkScope scope;
  const std::unique_ptr<glp_prob, decltype(&glp_delete_prob)> problem(glp_create_prob(), glp_delete_prob);
  // GLPK's tolerances are absolute, and risks can be tiny.
  const double gain_unit = largest(items, &KnapsackItem::gain) / 1000;
  describe(problem.get(), items, capacity, gain_unit);

  Search search{.feedback = feedback,
                .tolerance = tolerance / gain_unit,
                .most_nodes = static_cast<int>(most_work / static_cast<double>(items.size()))};
  search.start.insert(search.start.end(), start.begin(), start.end());
  glp_smcp simplex;
  glp_init_smcp(&simplex);
  glp_iocp branching;
  glp_init_iocp(&branching);
  simplex.msg_lev = branching.msg_lev = GLP_MSG_OFF;
  branching.tol_int = branching.tol_obj = 1e-9;
  branching.cb_func = watch;
  branching.cb_info = &search;
  if (glp_simplex(problem.get(), &simplex) == 0) glp_intopt(problem.get(), &branching);
  feedback.throw_if_cancelled();

  KnapsackAnswer answer{.taken = start, .bound = search.bound * gain_unit};
  const int status = glp_mip_status(problem.get());
  if (status != GLP_OPT && status != GLP_FEAS) return answer;
  for (std::size_t i = 0; i < items.size(); ++i)
    answer.taken[i] = glp_mip_col_val(problem.get(), static_cast<int>(i) + 1) > 0.5;
  const double gain = glp_mip_obj_val(problem.get()) * gain_unit;
  answer.bound = status == GLP_OPT ? gain : std::max(gain, answer.bound);
  return answer;
}

}  // namespace railrisk

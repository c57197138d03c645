#include "railrisk/network/transform.h"

#include <fmt/format.h>
#include <proj.h>

#include <cmath>
#include <limits>
#include <mutex>
#include <vector>

#include "railrisk/base/error.h"
#include "railrisk/base/units.h"

namespace railrisk {

namespace {

using Context = std::unique_ptr<PJ_CONTEXT, decltype(&proj_context_destroy)>;
using Object = std::unique_ptr<PJ, decltype(&proj_destroy)>;

Object own(PJ* object) { return {object, proj_destroy}; }

Context quiet_context() {
  Context context(proj_context_create(), proj_context_destroy);
  proj_log_level(context.get(), PJ_LOG_NONE);
  return context;
}

/// The horizontal part of the CRS.
Object create_crs(PJ_CONTEXT* context, const Crs& crs) {
  Object object = own(proj_create(context, crs.definition.c_str()));
  if (!object || proj_is_crs(object.get()) == 0) {
    throw Error(fmt::format("PROJ does not know the coordinate system '{:.80}'.", crs.definition));
  }
  if (proj_get_type(object.get()) == PJ_TYPE_COMPOUND_CRS)
    return own(proj_crs_get_sub_crs(context, object.get(), 0));
  return object;
}

/// A PROJ operation serves one thread at a time.
struct Operation {
  Context context = quiet_context();
  Object object = own(nullptr);  ///< Null if the coordinates stay as they are.

  Operation(const Crs& from, const Crs& to) {
    const Object source = create_crs(context.get(), from);
    const Object target = create_crs(context.get(), to);
    if (proj_is_equivalent_to_with_ctx(context.get(), source.get(), target.get(),
                                       PJ_COMP_EQUIVALENT_EXCEPT_AXIS_ORDER_GEOGCRS) != 0)
      return;
    const Object found =
        own(proj_create_crs_to_crs_from_pj(context.get(), source.get(), target.get(), nullptr, nullptr));
    if (found) object = own(proj_normalize_for_visualization(context.get(), found.get()));
    if (!object) {
      throw Error(fmt::format("PROJ finds no way from the coordinate system '{}' to '{}'.",
                              proj_get_name(source.get()), proj_get_name(target.get())));
    }
  }
};

}  // namespace

struct Transform::State {
  Crs from;
  Crs to;
  bool identity = true;
  std::mutex mutex;
  std::vector<std::unique_ptr<Operation>> idle;

  std::unique_ptr<Operation> take() {
    std::unique_lock lock(mutex);
    if (idle.empty()) {
      lock.unlock();
      return std::make_unique<Operation>(from, to);
    }
    std::unique_ptr<Operation> operation = std::move(idle.back());
    idle.pop_back();
    return operation;
  }

  void give_back(std::unique_ptr<Operation> operation) {
    const std::lock_guard lock(mutex);
    idle.push_back(std::move(operation));
  }
};

Transform::Transform(const Crs& from, const Crs& to) : state_(std::make_unique<State>()) {
  if (from == to) return;
  state_->from = from;
  state_->to = to;
  std::unique_ptr<Operation> operation = state_->take();
  state_->identity = !operation->object;
  state_->give_back(std::move(operation));
}

Transform::~Transform() = default;
Transform::Transform(Transform&&) noexcept = default;
Transform& Transform::operator=(Transform&&) noexcept = default;

void Transform::apply(std::span<Point> points) const {
  if (state_->identity || points.empty()) return;
  std::unique_ptr<Operation> operation = state_->take();
  proj_trans_generic(operation->object.get(), PJ_FWD, &points[0].x, sizeof(Point), points.size(),
                     &points[0].y, sizeof(Point), points.size(), nullptr, 0, 0, nullptr, 0, 0);
  proj_errno_reset(operation->object.get());
  state_->give_back(std::move(operation));
  constexpr double infinite = std::numeric_limits<double>::infinity();
  for (Point& point : points) {
    if (!std::isfinite(point.x) || !std::isfinite(point.y)) point = {infinite, infinite};
  }
}

Point Transform::operator()(Point point) const {
  apply({&point, 1});
  return point;
}

bool is_in_degrees(const Crs& crs) {
  const Context context = quiet_context();
  Object object = create_crs(context.get(), crs);
  if (proj_get_type(object.get()) == PJ_TYPE_BOUND_CRS)
    object = own(proj_get_source_crs(context.get(), object.get()));
  const Object axes = own(proj_crs_get_coordinate_system(context.get(), object.get()));
  if (!axes || proj_cs_get_type(context.get(), axes.get()) != PJ_CS_TYPE_ELLIPSOIDAL) return false;
  double radians_per_unit = 0;
  proj_cs_get_axis_info(context.get(), axes.get(), 0, nullptr, nullptr, nullptr, &radians_per_unit, nullptr,
                        nullptr, nullptr);
  return std::abs(radians_per_unit - radians_per_degree) < 1e-12;
}

}  // namespace railrisk

#pragma once

#include <memory>
#include <optional>
#include <type_traits>
#include <utility>

#include "railrisk/base/result_table.h"

namespace railrisk {

/// Declares an output layer once, for the docs, the aliases and the values: each column's name, label
/// and help stand beside the function that reads it from a `Row`. The column's type follows from what that
/// function returns: bool, an integer, double, text, or a std::optional of one.
template <class Row>
class Layout {
 public:
  Layout(std::string name, Shape shape, std::string help) : spec_{std::move(name), shape, std::move(help)} {}

  /// `get` is a pointer to a member of Row, or a function of `const Row&`.
  template <class Getter>
  Layout& add(std::string name, std::string label, std::string help, Getter get) {
    using Value = std::remove_cvref_t<std::invoke_result_t<Getter, const Row&>>;
    spec_.columns.push_back({std::move(name), type_of<Value>(), std::move(label), std::move(help)});
    getters_.emplace_back(
        [get](const Row& row, std::string& scratch) { return to_cell(std::invoke(get, row), scratch); });
    return *this;
  }

  const LayerSpec& spec() const { return spec_; }

  /// The table of these rows. The caller sets its `crs` and `geometry` if it has a shape.
  ResultTable bind(const std::shared_ptr<const std::vector<Row>>& rows) const {
    ResultTable table{.spec = spec_, .rows = rows->size()};
    for (const auto& get : getters_) {
      table.readers.emplace_back(
          [rows, get](std::size_t row, std::string& scratch) { return get((*rows)[row], scratch); });
    }
    return table;
  }

  ResultTable bind(std::vector<Row> rows) const {
    return bind(std::make_shared<const std::vector<Row>>(std::move(rows)));
  }

 private:
  template <class T>
  static constexpr bool is_optional = requires(T value) {
    value.has_value();
  };

  template <class T>
  static constexpr ColumnType type_of() {
    if constexpr (is_optional<T>) {
      return type_of<typename T::value_type>();
    } else if constexpr (std::is_integral_v<T>) {
      return std::is_same_v<T, bool> ? ColumnType::Flag : ColumnType::Integer;
    } else {
      return std::is_floating_point_v<T> ? ColumnType::Real : ColumnType::Text;
    }
  }

  template <class Given>
  static Cell to_cell(Given&& value, std::string& scratch) {
    using T = std::remove_cvref_t<Given>;
    if constexpr (is_optional<T>) {
      return value ? to_cell(*std::forward<Given>(value), scratch) : Cell{};
    } else if constexpr (std::is_integral_v<T>) {
      return static_cast<std::int64_t>(value);
    } else if constexpr (std::is_floating_point_v<T>) {
      return static_cast<double>(value);
    } else if constexpr (std::is_same_v<T, std::string> && !std::is_lvalue_reference_v<Given>) {
      scratch = std::forward<Given>(value);
      return std::string_view(scratch);
    } else {
      return std::string_view(value);
    }
  }

  LayerSpec spec_;
  std::vector<std::function<Cell(const Row&, std::string&)>> getters_;
};

}  // namespace railrisk

#pragma once

#include <memory>
#include <optional>
#include <type_traits>
#include <utility>

#include "railrisk/base/result_table.h"

namespace railrisk {

/// The part of Layout that does not depend on the type of a row, and so is compiled once.
class UntypedLayout {
 public:
  const LayerSpec& spec() const { return spec_; }

 protected:
  using Read = Cell (*)(const void* getter, const void* row, std::string& scratch);

  UntypedLayout(std::string name, Shape shape, std::string help);
  /// Takes ownership of `getter`.
  void add_column(std::string_view name, ColumnType type, std::string_view label, std::string_view help,
                  Read read, const void* getter, void (*destroy)(const void*));
  ResultTable bind_rows(const std::shared_ptr<const void>& owner, const void* first, std::size_t row_bytes,
                        std::size_t rows) const;

 private:
  LayerSpec spec_;
  std::vector<std::pair<Read, std::shared_ptr<const void>>> getters_;
};

/// Declares an output layer once, for the docs, the aliases and the values: each column's name, label
/// and help stand beside the function that reads it from a `Row`. The column's type follows from what that
/// function returns: bool, an integer, double, text, or a std::optional of one.
template <class Row>
class Layout : public UntypedLayout {
 public:
  Layout(std::string name, Shape shape, std::string help)
      : UntypedLayout(std::move(name), shape, std::move(help)) {}

  /// `get` is a pointer to a member of Row, or a function of `const Row&`.
  template <class Getter>
  Layout& add(std::string_view name, std::string_view label, std::string_view help, Getter get) {
    using Value = std::remove_cvref_t<decltype(value_of(get, std::declval<const Row&>()))>;
    add_column(name, type_of<Value>(), label, help, read<Getter>, new Getter(std::move(get)),
               destroy<Getter>);
    return *this;
  }

  /// For a column whose type is known only from a declaration: `get` returns a Cell.
  template <class Getter>
  Layout& add(const ColumnSpec& column, Getter get) {
    add_column(column.name, column.type, column.label, column.help, read<Getter>, new Getter(std::move(get)),
               destroy<Getter>);
    return *this;
  }

  /// The table of these rows. The caller sets its `crs` and `geometry` if it has a shape.
  ResultTable bind(const std::shared_ptr<const std::vector<Row>>& rows) const {
    return bind_rows(rows, rows->data(), sizeof(Row), rows->size());
  }

  ResultTable bind(std::vector<Row> rows) const {
    return bind(std::make_shared<const std::vector<Row>>(std::move(rows)));
  }

 private:
  template <class Getter>
  static decltype(auto) value_of(const Getter& get, const Row& row) {
    if constexpr (std::is_member_pointer_v<Getter>) {
      return std::invoke(get, row);
    } else {
      return get(row);
    }
  }

  template <class Getter>
  static Cell read(const void* getter, const void* row, std::string& scratch) {
    return to_cell(value_of(*static_cast<const Getter*>(getter), *static_cast<const Row*>(row)), scratch);
  }

  template <class Getter>
  static void destroy(const void* getter) {
    delete static_cast<const Getter*>(getter);
  }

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
    if constexpr (std::is_same_v<T, Cell>) {
      return value;
    } else if constexpr (is_optional<T>) {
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
};

}  // namespace railrisk

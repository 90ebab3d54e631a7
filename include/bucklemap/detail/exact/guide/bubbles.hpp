#pragma once

// Assembles an element's matrix and eliminates its bubbles, from the highest down. The compiler
// lists the operations that are not on zeros, so the matrix stays in registers.

#include <array>
#include <utility>

#include <bucklemap/detail/exact/guide/series.hpp>
#include <bucklemap/detail/exact/guide/shape_functions.hpp>
#include <bucklemap/detail/numeric/matrix2.hpp>

namespace bucklemap::detail {

/// One operation on an entry of a lower triangle.
struct EntryOperation {
  int row, column;
  /// Adds `weight` times that term's coefficient.
  int term = 0;
  double weight = 0;
};

struct EntryOperations {
  std::array<EntryOperation, 128> all{};
  int count = 0;

  constexpr void add(const EntryOperation& operation) { all[count++] = operation; }
};

/// The operations on the first `Size` of some `Shapes`, with the first `Terms` of their energy.
template <class Shapes, int Size, int Terms>
struct BubblePlan {
  /// The entries that are ever other than zero.
  EntryOperations entries;
  /// For each row: its own terms, and the entries that its elimination changes.
  std::array<EntryOperations, Size> terms{}, changes{};

  constexpr BubblePlan() {
    std::array<std::array<bool, Size>, Size> filled{};
    for (int row = Size - 1; row >= 0; --row) {
      for (int column = 0; column <= row; ++column) {
        const auto integrals = Shapes::integrals(row, column);
        for (int term = 0; term < Terms; ++term) {
          if (integrals[term] * integrals[term] < 1e-26) continue;
          terms[row].add({row, column, term, integrals[term]});
          filled[row][column] = true;
        }
        if (filled[row][column] || row <= 4 || column == row - 1) entries.add({row, column});
      }
      for (int i = 0; i < row && row >= 4; ++i) {
        for (int j = 0; j <= i && filled[row][i]; ++j) {
          if (!filled[row][j]) continue;
          changes[row].add({i, j});
          filled[i][j] = true;
        }
      }
    }
  }
};

template <class Shapes, int Size, int Terms>
inline constexpr BubblePlan<Shapes, Size, Terms> bubble_plan{};

template <class Shapes, int Size, bool Graded, class Number>
class ElementMatrix {
  static constexpr int term_count = Graded ? Shapes::terms : Shapes::graded;

 public:
  using Coefficients = std::array<Number, Shapes::terms>;

  BUCKLEMAP_INLINE explicit ElementMatrix(const Coefficients& coefficients)
      : coefficients_(coefficients) {
    clear(std::make_integer_sequence<int, bubble_plan<Shapes, Size, term_count>.entries.count>());
  }

  /// Adds a row's own terms to what the rows after it have left there, and gives its pivot.
  template <int Row>
  BUCKLEMAP_INLINE const Number& assemble() {
    add_terms<Row>(
        std::make_integer_sequence<int, bubble_plan<Shapes, Size, term_count>.terms[Row].count>());
    return at(Row, Row);
  }

  /// An inverse pivot of 0 leaves the bubble out.
  template <int Row>
  BUCKLEMAP_INLINE void eliminate(const Number& inverse_pivot) {
    change_all<Row>(
        inverse_pivot,
        std::make_integer_sequence<int,
                                   bubble_plan<Shapes, Size, term_count>.changes[Row].count>());
  }

  BUCKLEMAP_INLINE void assemble_ends() {
    assemble<0>();
    assemble<1>();
    assemble<2>();
    assemble<3>();
  }

  BUCKLEMAP_INLINE Number& at(int row, int column) {
    return entries_[row * (row + 1) / 2 + column];
  }

 private:
  template <int... Index>
  BUCKLEMAP_INLINE void clear(std::integer_sequence<int, Index...> /*each*/) {
    (clear_one<Index>(), ...);
  }
  template <int Index>
  BUCKLEMAP_INLINE void clear_one() {
    constexpr EntryOperation entry = bubble_plan<Shapes, Size, term_count>.entries.all[Index];
    at(entry.row, entry.column) = Number(0.0);
  }

  template <int Row, int... Index>
  BUCKLEMAP_INLINE void add_terms(std::integer_sequence<int, Index...> /*each*/) {
    (add_term<Row, Index>(), ...);
  }
  template <int Row, int Index>
  BUCKLEMAP_INLINE void add_term() {
    constexpr EntryOperation own = bubble_plan<Shapes, Size, term_count>.terms[Row].all[Index];
    at(Row, own.column) = at(Row, own.column) + own.weight * coefficients_[own.term];
  }

  template <int Row, int... Index>
  BUCKLEMAP_INLINE void change_all(const Number& inverse_pivot,
                                   std::integer_sequence<int, Index...> /*each*/) {
    (change<Row, Index>(inverse_pivot), ...);
  }
  template <int Row, int Index>
  BUCKLEMAP_INLINE void change(const Number& inverse_pivot) {
    constexpr EntryOperation entry = bubble_plan<Shapes, Size, term_count>.changes[Row].all[Index];
    const Number multiplier = at(Row, entry.row) * inverse_pivot;
    Number& changed = at(entry.row, entry.column);
    if constexpr (is_series<Number>) {
      // A series that couples U with V has a factor θ left out.
      constexpr bool both = Shapes::is_axial(entry.row) != Shapes::is_axial(Row) &&
                            Shapes::is_axial(entry.column) != Shapes::is_axial(Row);
      changed = changed.minus(both ? multiplier.times_s() : multiplier, at(Row, entry.column));
    } else {
      changed = changed - multiplier * at(Row, entry.column);
    }
  }

  const Coefficients& coefficients_;
  std::array<Number, Size*(Size + 1) / 2> entries_;
};

}  // namespace bucklemap::detail

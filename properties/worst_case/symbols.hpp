#pragma once

// Arithmetic on vectors that are not known yet. A symbol holds coefficients over a basis, and an inner
// product of symbols is linear in the Gram matrix of that basis.

#include <firmly/theory/vector.hpp>

#include <vector>

namespace firmly::detail {

struct Symbol {
  Vector coefficients;
};

/// A constant, plus inner products, plus multiples of unknown numbers, such as function values.
struct GramForm {
  struct Product {
    double weight;
    Vector left, right;
  };
  struct Multiple {
    double weight;
    Index unknown;
  };

  GramForm(double number = 0) : constant(number) {}
  static GramForm unknown(Index index, double weight = 1);

  /// The symmetric M for which the inner products add up to ⟨M, Gram matrix⟩.
  Matrix matrix(Index order) const;
  /// What the numbers may be compared with: the sum of the sizes of all terms.
  double size() const;
  /// For an orthonormal basis.
  double value(const Vector& unknowns) const;
  /// The same form for symbols that are multiplied by `change`.
  GramForm transformed(const Matrix& change) const;

  double constant = 0;
  std::vector<Product> products;
  std::vector<Multiple> multiples;
};

/// Only a comparison of two lengths is a form, by their squares.
struct SymbolLength {
  Symbol of;
};

Symbol operator-(const Symbol& a, const Symbol& b);
Symbol operator*(double factor, const Symbol& a);
GramForm dot(const Symbol& a, const Symbol& b);
GramForm squared_norm(const Symbol& a);
SymbolLength norm(const Symbol& a);
SymbolLength operator*(double factor, const SymbolLength& length);

GramForm operator+(GramForm a, const GramForm& b);
GramForm operator-(GramForm a, const GramForm& b);
GramForm operator*(double factor, GramForm a);
GramForm operator/(GramForm a, double divisor);

/// Each gives the form that must not be negative.
GramForm operator>=(const GramForm& left, const GramForm& right);
GramForm operator<=(const GramForm& left, const GramForm& right);
GramForm operator<=(const SymbolLength& left, const SymbolLength& right);

}  // namespace firmly::detail

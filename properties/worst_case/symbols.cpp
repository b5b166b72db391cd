#include <firmly/properties/worst_case/symbols.hpp>

#include <cmath>

namespace firmly::detail {

GramForm GramForm::unknown(Index index, double weight) {
  GramForm form;
  form.multiples.push_back({weight, index});
  return form;
}

Matrix GramForm::matrix(Index order) const {
  Matrix sum = Matrix::Zero(order, order);
  Matrix sizes = sum;
  for (const Product& term : products) {
    for (Index j = 0; j < order; ++j) {
      if (term.right[j] == 0) continue;
      for (Index i = 0; i < order; ++i) {
        const double entry = term.weight * term.left[i] * term.right[j];
        sum(i, j) += entry;
        sizes(i, j) += std::abs(entry);
      }
    }
  }
  // What is left of terms that cancel is rounding, and would only make the matrix dense.
  for (Index j = 0; j < order; ++j) {
    for (Index i = 0; i <= j; ++i) {
      const double both = sum(i, j) + sum(j, i);
      sum(i, j) = sum(j, i) = std::abs(both) > 1e-14 * (sizes(i, j) + sizes(j, i)) ? both / 2 : 0;
    }
  }
  return sum;
}

double GramForm::size() const {
  double sum = std::abs(constant);
  for (const Product& term : products) sum += std::abs(term.weight) * term.left.norm() * term.right.norm();
  for (const Multiple& term : multiples) sum += std::abs(term.weight);
  return sum;
}

double GramForm::value(const Vector& unknowns) const {
  double sum = constant;
  for (const Product& term : products) sum += term.weight * term.left.dot(term.right);
  for (const Multiple& term : multiples) sum += term.weight * unknowns[term.unknown];
  return sum;
}

GramForm GramForm::transformed(const Matrix& change) const {
  GramForm form = *this;
  for (Product& term : form.products) {
    term.left = change * term.left;
    term.right = change * term.right;
  }
  return form;
}

Symbol operator-(const Symbol& a, const Symbol& b) {
  const Vector difference = a.coefficients - b.coefficients;
  return {(difference.array().abs() > 1e-15 * a.coefficients.array().abs()).select(difference, 0)};
}

Symbol operator*(double factor, const Symbol& a) { return {factor * a.coefficients}; }

GramForm dot(const Symbol& a, const Symbol& b) {
  GramForm form;
  form.products.push_back({1, a.coefficients, b.coefficients});
  return form;
}

GramForm squared_norm(const Symbol& a) { return dot(a, a); }
SymbolLength norm(const Symbol& a) { return {a}; }
SymbolLength operator*(double factor, const SymbolLength& length) { return {factor * length.of}; }

GramForm operator+(GramForm a, const GramForm& b) {
  a.constant += b.constant;
  a.products.insert(a.products.end(), b.products.begin(), b.products.end());
  a.multiples.insert(a.multiples.end(), b.multiples.begin(), b.multiples.end());
  return a;
}

GramForm operator-(GramForm a, const GramForm& b) { return std::move(a) + -1 * b; }

GramForm operator*(double factor, GramForm a) {
  if (factor == 0) return {};
  a.constant *= factor;
  for (GramForm::Product& term : a.products) term.weight *= factor;
  for (GramForm::Multiple& term : a.multiples) term.weight *= factor;
  return a;
}

GramForm operator/(GramForm a, double divisor) { return 1 / divisor * std::move(a); }
GramForm operator>=(const GramForm& left, const GramForm& right) { return left - right; }
GramForm operator<=(const GramForm& left, const GramForm& right) { return right - left; }

GramForm operator<=(const SymbolLength& left, const SymbolLength& right) {
  return squared_norm(left.of) <= squared_norm(right.of);
}

}  // namespace firmly::detail

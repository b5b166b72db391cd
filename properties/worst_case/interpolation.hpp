#pragma once

// The conditions under which the traced points belong to members of their classes.

#include <firmly/properties/worst_case/tracer.hpp>

namespace firmly::detail {

/// One inequality of one part, at the pair `at` as seen from the pair `from`.
struct PairInequality {
  std::size_t part = 0;
  std::size_t at = 0;
  std::size_t from = 0;
  std::size_t condition = 0;  ///< Among an operator's. For a function, 1 is the bound on its slope at `at`.
};

/// The traced points in some basis, each part's taken from its first. Inequalities are made on demand, since
/// there may be tens of thousands.
class Interpolation {
 public:
  explicit Interpolation(const Tracer& trace);

  /// The same for symbols that are multiplied by `change`. Each unknown counts in units of its likely size
  /// there, unless `units` are given.
  Interpolation transformed(const Matrix& change, const Vector* units = nullptr) const;

  std::vector<PairInequality> inequalities() const;
  /// What must not be negative.
  GramForm form_of(const PairInequality& which) const;
  std::string law_of(const PairInequality& which) const;
  /// Whether it is of the kind that most proofs use: it joins a point to the first or to the next, and for a
  /// function looks back from the later one.
  bool is_likely(const PairInequality& which) const;
  /// Whether the member that is built on the points is in its class even if they violate this.
  bool is_self_repairing(const PairInequality& which) const;

  /// For a linear map A with Y = AX and V = AᵀU: the entries of XᵀV − YᵀU, which must vanish, and those on
  /// and above the diagonals of L²XᵀX − YᵀY and L²UᵀU − VᵀV, which must be positive semidefinite.
  std::vector<GramForm> adjoint_identities() const;
  std::vector<std::vector<std::vector<GramForm>>> norm_matrices() const;
  /// Replaces the points of the linear maps by orthonormal combinations.
  void orthonormalise();

  /// All symbols that occur in a condition.
  std::vector<Vector> symbols() const;
  const Vector& units() const { return units_; }

 private:
  struct Points {
    std::vector<TracedPair> pairs, adjoint_pairs;
    std::vector<PartClass::Condition> conditions;
    Vector first_image;
  };

  const std::vector<PartClass>* parts_;
  bool has_solution_;
  std::vector<Points> points_;
  Vector units_;
};

}  // namespace firmly::detail

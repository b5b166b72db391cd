#include <firmly/theory/operator_view.hpp>
#include <firmly/theory/require.hpp>
#include <firmly/theory/structure.hpp>

namespace firmly::detail {
namespace {

class StructuredBackend final : public Backend {
 public:
  StructuredBackend(Subject inner, Structure structure)
      : inner_(std::move(inner)), structure_(std::move(structure)) {}

  void call(Oracle oracle, ConstVectorRef x, double step, VectorRef out) override {
    inner_.call(oracle, x, step, out);
  }
  const Structure* structure() const override { return &structure_; }
  const Entrywise* entrywise() const override { return inner_.entrywise(); }

 private:
  Subject inner_;
  Structure structure_;
};

}  // namespace

Subject with_matrix(const Subject& subject, std::function<Eigen::SparseMatrix<double>(Index n)> matrix) {
  return {subject.description(), std::make_shared<StructuredBackend>(subject, Structure{std::move(matrix)})};
}

bool has_matrix(const Subject& subject, Index n) {
  if (subject.structure() != nullptr) return true;
  if (subject.kind() == Kind::linear) return n * subject.output_size(Oracle::apply, n) <= 4'000'000;
  const OperatorView view = view_as_operator(subject.description());
  return view.monotone && view.lipschitz == view.strongly_monotone;
}

Eigen::SparseMatrix<double> matrix_of(const Subject& subject, Index n) {
  require(has_matrix(subject, n), "the matrix of {} is not known", subject.name());
  if (subject.structure() != nullptr) return subject.structure()->matrix(n);
  if (subject.kind() != Kind::linear)
    return sparse_diagonal(Vector::Constant(n, view_as_operator(subject.description()).strongly_monotone));
  Matrix matrix(subject.output_size(Oracle::apply, n), n);
  Vector unit = Vector::Zero(n);
  for (Index column = 0; column < n; ++column) {
    unit[column] = 1;
    subject.call(Oracle::apply, unit, 0, matrix.col(column));
    unit[column] = 0;
  }
  return as_sparse(matrix);
}

Eigen::SparseMatrix<double> as_sparse(const Matrix& matrix) { return matrix.sparseView(); }

Eigen::SparseMatrix<double> sparse_diagonal(const Vector& entries) {
  Eigen::SparseMatrix<double> matrix(entries.size(), entries.size());
  matrix.setIdentity();
  matrix.coeffs() = entries;
  return matrix;
}

}  // namespace firmly::detail

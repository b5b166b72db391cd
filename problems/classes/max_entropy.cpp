#include <firmly/problems/classes/gibbs_law.hpp>
#include <firmly/problems/classes/judging.hpp>
#include <firmly/problems/classes/matrix_data.hpp>
#include <firmly/theory/catalogue/source.hpp>
#include <firmly/theory/linear_maps.hpp>
#include <firmly/theory/require.hpp>
#include <firmly/theory/structure.hpp>

#include <cmath>
#include <mutex>

namespace firmly::detail {
namespace {

/// Σ pⱼ ln pⱼ on the simplex, where it is 1-strongly convex. Its prox is that of the plain sum at x − τ,
/// whose total is convex and falling in τ, so Newton's steps rise to the root from where the greatest entry
/// is 1.
Function entropy_on_simplex(Index n) {
  const auto prox = [plain = negative_entropy(), shifted = Vector(n)](ConstVectorRef x, double step,
                                                                      VectorRef out) mutable {
    shifted = x.array() - x.maxCoeff() + (1 + step);
    for (int round = 0; round < 100; ++round) {
      plain.prox(shifted, step, out);
      const double excess = out.sum() - 1;
      if (!(excess > 1e-14)) break;
      shifted.array() -= excess / (out.array() / (out.array() + step)).sum();
    }
    out /= out.sum();
  };
  return make_function(
      {.name = "entropy-on-simplex", .dimension = n, .prox = prox, .claims = {.strongly_convex = 1}});
}

/// On the simplex a constant may be taken from a moment and its bound. So dense rows are centred, and all get
/// the length 1.
Formulation standardised_moments(MomentBounds data) {
  const Index n = data.moments.cols();
  if (2 * data.moments.nonZeros() > data.moments.size()) {
    Matrix dense = data.moments.toDense();
    const Vector means = data.moments * Vector::Constant(n, 1 / static_cast<double>(n));
    for (Index j = 0; j < n; ++j) dense.col(j) -= means;
    data.moments = as_sparse(dense);
    data.bounds -= means;
  }
  Vector factors = Vector::Zero(data.bounds.size());
  const Index entries = data.moments.nonZeros();
  const int* rows = data.moments.innerIndexPtr();
  double* values = data.moments.valuePtr();
  for (Index k = 0; k < entries; ++k) factors[rows[k]] += values[k] * values[k];
  for (double& factor : factors) factor = factor > 0 ? 1 / std::sqrt(factor) : 1;
  for (Index k = 0; k < entries; ++k) values[k] *= factors[rows[k]];
  return {{.dimension = n,
           .parts = {{"", entropy_on_simplex(n)}, {"A", sparse_matrix(data.moments)}},
           .curvature = static_cast<double>(n),
           .goal = Goal::linear_constraints,
           .target = data.bounds.cwiseProduct(factors),
           .inequalities = factors.size()},
          [factors](Candidate point) {
            if (point.multipliers.size() > 0) point.multipliers.array() *= factors.array();
            return point;
          }};
}

/// Counts each moment from its bound, which changes nothing on the simplex. A row with a zero stays sparse:
/// its origin is one of its values.
MomentBounds counted_from_bounds(MomentBounds data) {
  const Index entries = data.moments.nonZeros();
  const int* rows = data.moments.innerIndexPtr();
  double* values = data.moments.valuePtr();
  Eigen::VectorXi filled = Eigen::VectorXi::Zero(data.bounds.size());
  for (Index k = 0; k < entries; ++k) ++filled[rows[k]];
  Vector origins = data.bounds;
  for (Index i = 0; i < origins.size(); ++i) {
    if (filled[i] < data.moments.cols()) origins[i] = 0;
  }
  for (Index k = 0; k < entries; ++k) values[k] -= origins[rows[k]];
  data.bounds -= origins;
  return data;
}

class MaxEntropy final : public Problem {
 public:
  MaxEntropy(std::string_view source, MomentBounds& data) : source_(source) {
    data_.moments.swap(data.moments);
    data_.moments.makeCompressed();
    data_.bounds.swap(data.bounds);
    require(data_.moments.size() > 0 && data_.moments.rows() == data_.bounds.size(),
            "{}: max-entropy needs the parameter bounds, with a number for each of the {} moments (one a "
            "column); got {}",
            source, data_.moments.rows(), data_.bounds.size());
    require_moderate_data(source, data_.moments.squaredNorm() + data_.bounds.squaredNorm());
    centred_ = counted_from_bounds(data_);
  }

  const MomentBounds& data() const { return data_; }

  std::string name() const override { return fmt::format("max-entropy({})", source_); }
  Index dimension() const override { return data_.moments.cols(); }

  /// The minimiser of the dual is the best for every x, and is found once.
  Vector multipliers_for(ConstVectorRef x) const override {
    require_unknowns(*this, x);
    if (data_.bounds.size() > most_fitted_moments) return Vector::Zero(data_.bounds.size());
    std::call_once(is_fitted_, [&] { fitted_ = fit_gibbs_law(data_, [] { return true; }).multipliers; });
    return fitted_;
  }

  /// Stationarity is p ∝ exp(−Aᵀv). The entropy and the moments are those of x made a distribution.
  Kkt kkt(const Candidate& point) const override {
    const Vector given = multipliers_to_judge(*this, point, data_.bounds.size());
    const Vector v = given.cwiseMax(0);
    const Vector p = as_distribution(point.x);
    Kkt judged{.primal = simplex_residual(point.x)};
    for (const double share : p) judged.objective -= share > 0 ? share * std::log(share) : 0;
    Vector excess = -centred_.bounds;
    Vector terms = Vector::Zero(excess.size());
    for (Index j = 0; j < p.size(); ++j) {
      for (SparseMatrix::InnerIterator entry(centred_.moments, j); entry; ++entry) {
        excess[entry.row()] += p[j] * entry.value();
        terms[entry.row()] += p[j] * std::abs(entry.value());
      }
    }
    for (Index i = 0; i < excess.size(); ++i) {
      judged.primal = worse_residual(
          judged.primal, {std::max(excess[i], 0.0), std::max(terms[i], std::abs(centred_.bounds[i]))});
    }
    Vector gibbs = centred_.moments.transpose() * v;
    const double lowest = gibbs.minCoeff();
    for (double& energy : gibbs) energy = std::exp(lowest - energy);
    judged.dual_objective = (centred_.bounds.dot(v) - lowest) + std::log(gibbs.sum());
    gibbs /= gibbs.sum();
    judged.dual = worse_residual(negativity_of(given),
                                 {largest_size(p - gibbs), std::max(p.maxCoeff(), gibbs.maxCoeff())});
    return judged;
  }

  /// A v ≥ 0 under which every outcome exceeds ⟨b, v⟩, by more than the rounding of the sums.
  bool is_refuted_by(const Certificate& certificate, double /*tolerance*/) const override {
    const Vector& v = certificate.ray;
    if (certificate.of != Certificate::Of::infeasibility || v.size() != data_.bounds.size() || !v.allFinite())
      return false;
    const double rounding = 0x1p-50 * static_cast<double>(v.size() + 1);
    const auto rounded_up = [&](double weight, double entry) {
      return std::max(weight, 0.0) * (entry + rounding * std::abs(entry));
    };
    double allowed = 0;
    for (Index i = 0; i < v.size(); ++i) allowed += rounded_up(v[i], data_.bounds[i]);
    for (Index j = 0; j < dimension(); ++j) {
      double energy = 0;
      for (SparseMatrix::InnerIterator entry(data_.moments, j); entry; ++entry)
        energy -= rounded_up(v[entry.row()], -entry.value());
      if (!(energy > allowed)) return false;
    }
    return true;
  }

  std::vector<FormulationMaker> formulations() const override {
    return {[this] { return standardised_moments(data_); }};
  }

  std::string default_method() const override {
    return data_.bounds.size() <= 200 ? "closed-form" : "restarted-pdhg";
  }

 private:
  std::string source_;
  MomentBounds data_;
  MomentBounds centred_;  ///< What a point is judged by, so that the origin of a moment excuses nothing.
  mutable std::once_flag is_fitted_;
  mutable Vector fitted_;
};

Vector given_moment_bounds(const ProblemOptions& options, Vector usual) {
  const auto found = options.parameters.find("bounds");
  if (found == options.parameters.end()) return usual;
  return Eigen::Map<const Vector>(found->second.data(), std::ssize(found->second));
}

ProblemPtr load_max_entropy(const std::filesystem::path& path, const ProblemOptions& options) {
  MomentBounds data{read_sparse_data(path, options), given_moment_bounds(options, {})};
  const bool is_one_moment = data.moments.rows() == 1 && data.bounds.size() <= 1;
  if (!is_one_moment) data.moments = SparseMatrix(data.moments.transpose());
  return max_entropy(path.filename().string(), std::move(data));
}

/// Up to ten normal moments, with the bounds that a Gibbs law meets: two in three with equality.
ProblemPtr generate_max_entropy(const ProblemOptions& options, std::uint64_t seed) {
  SeededSource source(seed);
  const Index n = options.size;
  const Index m = std::min<Index>(1 + n / 10, 10);
  MomentBounds data{as_sparse(source.normal_matrix(m, n)), {}};
  Vector v(m);
  for (Index i = 0; i < m; ++i) v[i] = i % 3 == 2 ? 0 : source.uniform(0.1, 0.6);
  Vector weights = data.moments.transpose() * v;
  for (double& weight : weights) weight = std::exp(-weight);
  Vector bounds = data.moments * as_distribution(weights);
  for (Index i = 2; i < m; i += 3) bounds[i] += 0.1;
  data.bounds = given_moment_bounds(options, std::move(bounds));
  return max_entropy(generated_source(m, n, seed), std::move(data));
}

}  // namespace

ProblemPtr max_entropy(std::string_view source, MomentBounds data) {
  return std::make_shared<MaxEntropy>(source, data);
}

const MomentBounds* moment_bounds_of(const Problem& problem) {
  const auto* known = dynamic_cast<const MaxEntropy*>(&problem);
  return known != nullptr ? &known->data() : nullptr;
}

std::vector<ProblemClass> max_entropy_classes() {
  return {{.name = "max-entropy",
           .formula = "max −Σ pⱼ ln pⱼ subject to p ≥ 0, Σp = 1 and Ap ≤ b",
           .dual = "min ⟨b, v⟩ + ln Σ exp(−(Aᵀv)ⱼ) subject to v ≥ 0",
           .input = "a row for each outcome and a column for each moment; a single moment may be one row",
           .settings = {{"bounds", "b, one for each moment; a file needs them"}},
           .load = load_max_entropy,
           .generate = generate_max_entropy}};
}

}  // namespace firmly::detail

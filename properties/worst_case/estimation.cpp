#include <firmly/properties/worst_case/estimation.hpp>
#include <firmly/theory/linear_algebra/dense.hpp>

#include <algorithm>
#include <map>

namespace firmly::detail {
namespace {

constexpr double solver_tolerance = 1e-8;
constexpr double wanted_error = 5e-7;
constexpr double accepted_error = 5e-6;
constexpr int most_changes_of_basis = 8;
constexpr std::size_t all_at_once = 30;
constexpr std::size_t most_rows = 8000;

/// The rows of the identity for a greatest set of coordinates in which the symbols are independent. Any other
/// basis vector can be taken into these, so it may be 0. Left in, it would be free to grow without effect.
Matrix independent_coordinates(const std::vector<Vector>& symbols, Index room) {
  Matrix columns(std::ssize(symbols), room);
  for (Index i = 0; i < columns.rows(); ++i)
    columns.row(i) = symbols[static_cast<std::size_t>(i)].normalized();
  std::vector<Index> kept;
  for (Index j = 0; j < room; ++j) {
    const double length = columns.col(j).norm();
    if (length < 1e-14) continue;
    for (int pass = 0; pass < 2; ++pass) {
      for (const Index k : kept) columns.col(j) -= columns.col(k).dot(columns.col(j)) * columns.col(k);
    }
    if (columns.col(j).norm() <= 1e-11 * length) continue;
    columns.col(j).normalize();
    kept.push_back(j);
  }
  Matrix choice = Matrix::Zero(std::max<Index>(std::ssize(kept), 1), room);
  for (std::size_t i = 0; i < kept.size(); ++i) choice(static_cast<Index>(i), kept[i]) = 1;
  return choice;
}

/// F with FᵀF = matrix + floor·I, whose rows get shorter.
Matrix gram_factor(const Matrix& matrix, double floor = 0) {
  const EigenDecomposition eigen = symmetric_eigen(matrix);
  const Vector lengths = (eigen.values.array().max(0) + floor).sqrt();
  return (lengths.asDiagonal() * eigen.vectors.transpose()).colwise().reverse();
}

/// R with RᵀR = AᵀA, by Gram and Schmidt, but with no direction far shorter than those before it suggest.
Matrix spread_of(Matrix runs) {
  Matrix spread = Matrix::Zero(runs.cols(), runs.cols());
  for (Index j = 0; j < runs.cols(); ++j) {
    const double length = runs.col(j).norm();
    for (Index i = 0; i < 2 * j; ++i) {
      const double share = runs.col(i % j).dot(runs.col(j));
      runs.col(j) -= share * runs.col(i % j);
      spread(i % j, j) += share;
    }
    spread(j, j) = length > 0 ? std::max(runs.col(j).norm(), 1e-2 * length) : 1;
    runs.col(j).normalize();
  }
  return spread;
}

GramForm in_units(GramForm form, const Vector& units) {
  for (GramForm::Multiple& term : form.multiples) term.weight *= units[term.unknown];
  return form;
}

/// The linear part of a form, scaled to a length of 1, with the constant on the right. Returns that length
/// too.
std::pair<SemidefiniteRow, double> row_of(const GramForm& form, Index order) {
  const Matrix matrix = form.matrix(order);
  std::map<Index, double> multiples;
  for (const GramForm::Multiple& term : form.multiples) multiples[term.unknown] += term.weight;
  double length = matrix.norm();
  for (const auto& [unknown, weight] : multiples) length = std::hypot(length, weight);
  SemidefiniteRow row;
  if (!(length > 0)) return {row, 0};
  for (Index j = 0; j < order; ++j) {
    for (Index i = 0; i <= j; ++i) {
      if (std::abs(matrix(i, j)) > 1e-16 * length) row.entries.push_back({0, i, j, matrix(i, j) / length});
    }
  }
  for (const auto& [unknown, weight] : multiples) {
    if (weight != 0) row.multiples.emplace_back(unknown, weight / length);
  }
  row.right_side = -form.constant / length;
  return {row, length};
}

}  // namespace

/// The program for the active inequalities, in the present basis.
struct Estimation::Posed {
  struct Scaled {
    Index row = -1;
    double length = 0;
  };

  Posed(const Estimation& whole, const Interpolation& points, const Matrix& penalty)
      : order(whole.order()), program{.orders = {order}, .numbers = points.units().size()} {
    const auto placed = [&](const GramForm& form) {
      return in_units(form.transformed(whole.change_), points.units());
    };
    program.likely_size = whole.cap_ / static_cast<double>(order + points.units().size());
    set_objective(whole.measures_, placed, penalty);
    radius = add_inequality(placed(whole.radius_) <= 1);
    // A cap on the trace keeps each program bounded, as its solver needs.
    GramForm trace;
    for (Index i = 0; i < order; ++i) trace = std::move(trace) + squared_norm(Symbol{Vector::Unit(order, i)});
    for (Index i = 0; i < points.units().size(); ++i) trace = std::move(trace) + GramForm::unknown(i);
    cap = add_inequality(trace <= whole.cap_);
    pairs.reserve(whole.active_.size());
    for (const PairInequality& inequality : whole.active_)
      pairs.push_back(add_inequality(points.form_of(inequality)));
    add_linear_maps(points);
  }

  void set_objective(const std::vector<GramForm>& measures,
                     const std::function<GramForm(const GramForm&)>& placed, const Matrix& penalty) {
    GramForm goal = placed(measures.back());
    if (measures.size() > 1) {
      goal = GramForm::unknown(program.numbers++, row_of(goal, order).second);
      for (const GramForm& measure : measures) add_inequality(placed(measure) >= goal);
    }
    const double length = row_of(goal, order).second;
    for (Index i = 0; i < penalty.rows(); ++i) goal = std::move(goal) - squared_norm(Symbol{penalty.row(i)});
    // The solver's gap is absolute below 1, and a worst case is mostly far below the length of its measure.
    const double weight = 100;
    std::tie(program.objective, objective_unit) = row_of(goal, order);
    for (auto& entry : program.objective.entries) entry.value *= weight;
    for (auto& multiple : program.objective.multiples) multiple.second *= weight;
    objective_unit = length > 0 ? objective_unit / weight : 0;
  }

  Scaled add_inequality(const GramForm& form) {
    auto [row, length] = row_of(form, order);
    if (length == 0) return {};
    row.multiples.emplace_back(program.numbers++,
                               -std::max(1.0, std::abs(row.right_side) / program.likely_size));
    program.rows.push_back(std::move(row));
    return {std::ssize(program.rows) - 1, length};
  }

  void add_linear_maps(const Interpolation& points) {
    for (const GramForm& identity : points.adjoint_identities()) {
      if (auto [row, length] = row_of(identity, order); length > 0) program.rows.push_back(std::move(row));
    }
    for (const auto& columns : points.norm_matrices()) {
      for (std::size_t j = 0; j < columns.size(); ++j) {
        for (std::size_t i = 0; i <= j; ++i) {
          auto [row, length] = row_of(columns[j][i], order);
          row.entries.push_back({program.orders.size(), static_cast<Index>(i), static_cast<Index>(j),
                                 (i == j ? -1 : -0.5) / (length > 0 ? length : 1)});
          program.rows.push_back(std::move(row));
        }
      }
      program.orders.push_back(std::ssize(columns));
    }
  }

  /// In the units of the measure, for the inequality as it was stated.
  double multiplier(const SemidefiniteSolution& solution, Scaled scaled) const {
    return scaled.row < 0 ? 0 : -solution.multipliers[scaled.row] * objective_unit / scaled.length;
  }

  Index order;
  SemidefiniteProgram program;
  double objective_unit = 0;
  Scaled radius, cap;
  std::vector<Scaled> pairs;
};

Estimation::Estimation(const Tracer& trace, GramForm radius, std::vector<GramForm> measures,
                       std::stop_token stop)
    : trace_(trace),
      traced_(trace),
      radius_(std::move(radius)),
      measures_(std::move(measures)),
      stop_(std::move(stop)) {
  std::vector<Vector> symbols = traced_.symbols();
  const auto note = [&](const GramForm& form) {
    // The rows of its matrix span no more than the form can see, even if its terms do.
    const Matrix matrix = form.matrix(trace.basis_size());
    for (Index i = 0; i < matrix.rows(); ++i) {
      if (matrix.col(i).isZero(0)) continue;
      symbols.emplace_back(Vector::Zero(trace.room())).head(matrix.rows()) = matrix.col(i);
    }
  };
  note(radius_);
  std::ranges::for_each(measures_, note);
  change_ = independent_coordinates(symbols, trace.room());
  const std::vector<PairInequality> all = traced_.inequalities();
  const bool are_few = all.size() <= all_at_once + 2 * traced_.adjoint_identities().size();
  for (const PairInequality& inequality : all)
    (are_few || traced_.is_likely(inequality) ? active_ : waiting_).push_back(inequality);
}

void Estimation::untie_calls() {
  active_.clear();
  waiting_.clear();
  for (const PairInequality& inequality : traced_.inequalities())
    (std::min(inequality.at, inequality.from) == 0 ? active_ : untied_).push_back(inequality);
}

bool Estimation::admit_violated(const SemidefiniteSolution& solution, const Interpolation& points) {
  const Interpolation there = points.transformed(gram_factor(solution.matrices[0]), &points.units());
  std::vector<std::pair<double, PairInequality>> ranked;
  ranked.reserve(waiting_.size());
  for (const PairInequality& inequality : waiting_) {
    const GramForm form = there.form_of(inequality);
    ranked.emplace_back(form.value(solution.numbers) / (points.form_of(inequality).size() + 1e-300),
                        inequality);
  }
  std::ranges::sort(ranked, {}, &std::pair<double, PairInequality>::first);
  const auto violated = static_cast<std::size_t>(std::ranges::count_if(
      ranked, [&](const auto& item) { return item.first < -std::max(1e-8, 3 * solution.infeasibility); }));
  const std::size_t taken = std::min(violated, std::max<std::size_t>(active_.size() / 2, 40));
  waiting_.clear();
  for (std::size_t i = 0; i < ranked.size(); ++i)
    (i < taken ? active_ : waiting_).push_back(ranked[i].second);
  return taken > 0;
}

Estimate Estimation::estimate_from(const Posed& posed, const SemidefiniteSolution& solution) const {
  Estimate estimate{.bound = solution.dual * posed.objective_unit,
                    .error_above = 0,
                    .error_below = 0,
                    .radius_multiplier = posed.multiplier(solution, posed.radius)};
  if (posed.objective_unit == 0) return estimate;
  // If the cap binds at all, the truth may lie far beyond it.
  const double capping = posed.multiplier(solution, posed.cap) * cap_ / posed.objective_unit;
  estimate.error_above =
      (solution.dual_doubt + 30 * std::abs(capping) + solver_tolerance) / std::abs(solution.dual);
  estimate.error_below =
      (std::abs(solution.dual - solution.primal) + solution.primal_doubt) / std::abs(solution.dual);
  for (std::size_t i = 0; i < posed.pairs.size(); ++i) {
    const double weight = posed.multiplier(solution, posed.pairs[i]);
    if (weight * posed.pairs[i].length > 1e-7 * std::abs(estimate.bound))
      estimate.multipliers.emplace_back(active_[i], weight);
  }
  return estimate;
}

/// Few of the pairs matter, so the others join the program only once a solution violates them.
Estimation::Round Estimation::solve_lazily(const Matrix& penalty,
                                           const std::function<bool(const Round&)>& suffices) {
  Interpolation points = traced_.transformed(change_);
  if (is_whitened_) points.orthonormalise();
  for (;;) {
    const Posed posed(*this, points, penalty);
    const bool is_posable =
        posed.program.rows.size() <= most_rows && std::isfinite(posed.objective_unit) &&
        std::ranges::all_of(posed.pairs, [](const auto& row) { return std::isfinite(row.length); });
    if (!is_posable || stop_.stop_requested()) return {};
    Round round{solve_semidefinite(posed.program, solver_tolerance, stop_), change_, points.units(), {}};
    const SemidefiniteSolution& solution = round.solution;
    if (!solution.matrices[0].allFinite() || !solution.multipliers.allFinite() || stop_.stop_requested())
      return {};
    round.estimate = estimate_from(posed, solution);
    round.reached = solution.infeasibility < 1e-6 * posed.program.likely_size
                        ? solution.primal * posed.objective_unit
                        : 0;
    round.cap_influence = posed.multiplier(solution, posed.cap) * cap_ / std::abs(round.estimate.bound);
    if (suffices(round) || round.reached == 0 || !admit_violated(solution, points)) return round;
  }
}

/// A bound for some of the pairs is one for all, so a replay that attains it ends the search.
bool Estimation::attains(const Estimate& estimate, const Round& witnessing, const Replayer& is_attained) {
  Round before = std::exchange(best_, witnessing);
  if (!is_attained(estimate.bound)) {
    best_ = std::move(before);
    return false;
  }
  best_.estimate = estimate;
  best_.estimate.error_below = 0;
  return true;
}

std::optional<Estimation::Round> Estimation::unattained_round(const Replayer& is_attained) {
  const auto is_sure = [](const Round& round) {
    return round.estimate.error_above <= wanted_error && round.estimate.error_below <= 1e-3;
  };
  bool has_attained = false;
  Round round = solve_lazily({}, [&](const Round& now) {
    return has_attained = is_sure(now) && attains(now.estimate, now, is_attained);
  });
  if (!has_attained && is_sure(round) && round.estimate.error() > wanted_error) {
    // Where many Gram matrices are worst, the solver ends among them inexactly. A slight cost on the trace
    // picks one.
    const double cost = 1e-5 * round.estimate.bound / static_cast<double>(order());
    solve_lazily(std::sqrt(cost) * Matrix::Identity(order(), order()), [&](const Round& tidy) {
      has_attained = attains(round.estimate, tidy, is_attained);
      return has_attained || tidy.reached < (1 - 1e-3) * round.estimate.bound;
    });
  }
  return has_attained ? std::nullopt : std::optional(std::move(round));
}

Estimate Estimation::solve(bool may_be_unbounded, const Replayer& is_attained) {
  const double first_cap = cap_ = 10 * static_cast<double>(order() + traced_.units().size());
  const Matrix choice = change_;
  int growths = 0;
  double reached = 0;
  for (int attempt = 0; attempt < most_changes_of_basis; ++attempt) {
    std::optional<Round> found = unattained_round(is_attained);
    if (!found || found->solution.matrices.empty()) break;
    Round& round = *found;
    const bool grows = round.cap_influence > 0.1 && round.reached > (growths > 0 ? 2 * reached : 0);
    growths = grows ? growths + 1 : 0;
    reached = round.reached;
    if (may_be_unbounded && growths == 4) return {.outcome = Estimate::Outcome::unbounded};
    // The solver's accuracy is absolute. So the next basis is one in which the vectors of extreme runs, or
    // later those of this solution, are about orthonormal, however large or small they have become.
    const bool is_far_off = attempt == 0 && !(round.estimate.error() < 1e-2);
    change_ = is_far_off ? Matrix(spread_of(trace_.extreme_runs() * choice.transpose()) * choice)
                         : gram_factor(round.solution.matrices[0], 1e-2) * change_;
    is_whitened_ = true;
    if (attempt == 0 || grows) cap_ = std::min(cap_ * 10, 100 * first_cap);
    if (round.estimate.error() < best_.estimate.error()) best_ = std::move(round);
    if (best_.estimate.error() <= (attempt < 2 ? wanted_error : accepted_error)) break;
  }
  if (best_.estimate.error() <= accepted_error) best_.estimate.outcome = Estimate::Outcome::solved;
  return best_.estimate;
}

void Estimation::flatten() {
  // The gradient of ln det(G + δI), which is least at a low rank. Its weight is so slight that the measure
  // gives up next to nothing.
  change_ = best_.change;
  const EigenDecomposition eigen = symmetric_eigen(best_.solution.matrices[0]);
  const Vector sizes = eigen.values.array().max(0) + 1e-2 * eigen.values.maxCoeff();
  const Vector weights = (1e-4 * best_.estimate.bound / static_cast<double>(order()) / sizes.array()).sqrt();
  Round round = solve_lazily(weights.asDiagonal() * eigen.vectors.transpose(),
                             [](const Round& /*never*/) { return false; });
  if (!round.solution.matrices.empty()) best_.solution = std::move(round.solution);
}

std::optional<Witness> Estimation::witness(Index dimension) const {
  if (best_.solution.matrices.empty()) return std::nullopt;
  const Matrix whole = gram_factor(best_.solution.matrices[0]);
  const Vector numbers = best_.solution.numbers.head(best_.units.size());
  Witness found{whole.topRows(dimension) * best_.change, numbers.cwiseProduct(best_.units)};
  if (dimension < order() && whole.row(dimension).norm() > 1e-2 * whole.row(0).norm()) return std::nullopt;
  const Interpolation posed = traced_.transformed(best_.change, &best_.units);
  const Interpolation cut = traced_.transformed(found.basis, &best_.units);
  for (const auto* list : {&active_, &waiting_, &untied_}) {
    for (const PairInequality& inequality : *list) {
      const double slack = traced_.is_self_repairing(inequality) ? 1e-5 : 1e-7;
      if (cut.form_of(inequality).value(numbers) < -slack * posed.form_of(inequality).size())
        return std::nullopt;
    }
  }
  return found;
}

}  // namespace firmly::detail

#include <firmly/problems/programs/program_certificates.hpp>
#include <firmly/problems/programs/program_kkt.hpp>
#include <firmly/problems/programs/program_point.hpp>
#include <firmly/problems/programs/program_splittings.hpp>
#include <firmly/solvers/programs/exact_rays.hpp>
#include <firmly/solvers/programs/interior_path.hpp>
#include <firmly/solvers/referee.hpp>
#include <firmly/solvers/scaling.hpp>
#include <firmly/theory/structure.hpp>

#include <array>
#include <cmath>

namespace firmly::detail {
namespace {

/// Below these fractions of the greatest entry of a ray, an entry may be what the barrier left of a zero.
constexpr std::array ray_noise_levels{1e-6, 1e-10};

/// Unwinds from the middle of a factorisation when a limit is reached.
struct LimitReached : std::exception {};

/// min Σ (pᵢ + qᵢ) over p, q ≥ 0 with Ax + p − q within the bounds of the rows. It always has a solution, and
/// if its value is positive, its multipliers prove the program infeasible.
QuadraticProgram least_violation(const QuadraticProgram& program) {
  const Index m = program.matrix.rows();
  const Index n = program.matrix.cols();
  const SparseMatrix elastic =
      stacked_rows(sparse_diagonal(Vector::Ones(m)), sparse_diagonal(-Vector::Ones(m)));
  return {.hessian = SparseMatrix(n + 2 * m, n + 2 * m),
          .cost = joined(Vector::Zero(n), Vector::Ones(2 * m)),
          .matrix = stacked_rows(program.matrix.transpose(), elastic).transpose(),
          .row_lower = program.row_lower,
          .row_upper = program.row_upper,
          .lower = joined(program.lower, Vector::Zero(2 * m)),
          .upper = joined(program.upper, Vector::Constant(2 * m, HUGE_VAL))};
}

class NewtonMultipliers {
 public:
  NewtonMultipliers(Referee& referee, QuadraticForm form) : referee_(referee), form_(std::move(form)) {}

  void run() {
    try {
      search();
    } catch (const LimitReached&) {
      // The verdict says which.
    }
    if (doubtful_ && referee_.verdict() != StopReason::converged) referee_.offer(*doubtful_);
  }

 private:
  /// A path that stalls suggests that there is no solution. If no proof of that is found, it has probably
  /// started too near the boundary. After that all is tried again in other units.
  void search() {
    for (const bool second_choice : std::array{false, true}) {
      scaled_ = equilibrate(*form_.program, second_choice);
      if (prove_unbounded(improving_axis(recession_cone(scaled_.program)))) return;
      InteriorPath path(scaled_.program, heartbeat_);
      if (seek_solution(path, 6) || seek_infeasibility() || prove_unbounded(improving_ray()) || doubtful_)
        return;
      has_sought_proofs_ = true;
      InteriorPath bolder(scaled_.program, heartbeat_, path.bolder_start());
      if (seek_solution(bolder, 15) || seek_solution(path, 30)) return;
    }
    scaled_ = equilibrate(*form_.program);
    for (const double damping : std::array{1e-6, 1e-12}) {
      InteriorPath path(scaled_.program, heartbeat_, {.slack = 1e4, .price = 1e4, .damping = damping});
      if (seek_solution(path, 50)) return;
    }
  }

  Candidate recovered(const Candidate& point) const {
    return form_.recover ? form_.recover(scaled_.unscale(point)) : scaled_.unscale(point);
  }

  /// A point that meets the tolerance only beside large terms would end the search, so it is held back until
  /// a better one comes or the search for a proof that there is no solution has failed.
  bool offer(const Candidate& scaled_point) {
    Candidate point = recovered(scaled_point);
    if (form_.recover || has_sought_proofs_ || referee_.verdict() == StopReason::converged)
      return referee_.offer(std::move(point));
    const double tolerance = referee_.options().tolerance;
    const double error = referee_.problem().kkt(point).error();
    if (error > tolerance ||
        is_good_on_its_own_terms(*form_.program, point.x, point.multipliers, std::max(tolerance, 1e-6)))
      return referee_.offer(std::move(point));
    if (error < doubtful_error_) {
      doubtful_ = std::move(point);
      doubtful_error_ = error;
    }
    return false;
  }

  /// Steps until `is_done` says so, which is then returned, or until the path has stalled for so many steps.
  bool follow(InteriorPath& path, int patience, const std::function<bool()>& is_done) {
    for (int steps = 0; steps < 500 && path.idle_steps() < patience; ++steps) {
      heartbeat_();
      if (!path.step()) break;
      referee_.count(1, path.take_operations());
      if (is_done()) return true;
      if (path.error() < 1e-30) break;
    }
    return false;
  }

  bool seek_solution(InteriorPath& path, int patience) {
    follow(path, patience, [&] { return offer(path.point()); });
    if (path.error() < 1e-2) {
      const Candidate polished = path.polished();
      referee_.count(0, path.take_operations());
      offer(polished);
    }
    return referee_.verdict().has_value();
  }

  /// Follows the path of an auxiliary program, and tries its points once they are accurate.
  bool try_solutions(const QuadraticProgram& auxiliary, const std::function<bool(const Candidate&)>& accept) {
    InteriorPath path(auxiliary, heartbeat_);
    double last_tried = 1e-5;
    bool is_accepted = false;
    follow(path, 20, [&] {
      if (path.error() > last_tried / 10) return false;
      last_tried = path.error();
      is_accepted = accept(path.point());
      return is_accepted || last_tried < 1e-14;
    });
    return is_accepted || accept(path.point()) || accept(path.polished());
  }

  bool seek_infeasibility() {
    const QuadraticProgram& program = scaled_.program;
    const Index m = program.matrix.rows();
    if (m == 0) return false;
    const QuadraticProgram cone = multiplier_cone(program);
    return try_solutions(least_violation(program), [&](const Candidate& point) {
      // A row that cannot be met has a multiplier of ±1.
      if (point.multipliers.head(m).lpNorm<Eigen::Infinity>() < 0.5) return false;
      return std::ranges::any_of(ray_noise_levels, [&](double tiny) {
        const std::optional<Vector> ray = exact_ray(cone, point.multipliers.head(m), tiny, heartbeat_);
        if (!ray) return false;
        const Vector zeros = Vector::Zero(program.cost.size());
        const Candidate own =
            recovered({zeros, joined(*ray, -sized_adjoint_product(program.matrix, *ray).sum)});
        return referee_.offer(Certificate{.of = Certificate::Of::infeasibility, .ray = own.multipliers});
      });
    });
  }

  /// The steepest direction of recession in the unit cube, if the cost falls along it.
  std::optional<Vector> improving_ray() {
    const QuadraticProgram cone = recession_cone(scaled_.program);
    QuadraticProgram steepest = cone;
    steepest.lower = cone.lower.cwiseMax(-1);
    steepest.upper = cone.upper.cwiseMin(1);
    std::optional<Vector> ray;
    const bool is_found = try_solutions(steepest, [&](const Candidate& point) {
      if (point.x.lpNorm<Eigen::Infinity>() < 0.5 || cone.cost.dot(point.x) >= 0) return false;
      return std::ranges::any_of(ray_noise_levels, [&](double tiny) {
        ray = exact_ray(cone, point.x, tiny, heartbeat_);
        return ray && cone.cost.dot(*ray) < -1e-8 * cone.cost.cwiseProduct(*ray).lpNorm<1>();
      });
    });
    return is_found ? ray : std::nullopt;
  }

  bool prove_unbounded(const std::optional<Vector>& ray) {
    if (!ray) return false;
    const Index n = ray->size();
    QuadraticProgram shortest = scaled_.program;
    shortest.hessian = sparse_diagonal(Vector::Ones(n));
    shortest.cost.setZero();
    const Vector none = Vector::Zero(n + shortest.matrix.rows());
    return try_solutions(shortest, [&](const Candidate& point) {
      return referee_.offer(Certificate{.of = Certificate::Of::unboundedness,
                                        .ray = recovered({*ray, none}).x,
                                        .point = recovered(point).x});
    });
  }

  Referee& referee_;
  QuadraticForm form_;
  ScaledProgram scaled_;
  std::optional<Candidate> doubtful_;
  double doubtful_error_ = HUGE_VAL;
  bool has_sought_proofs_ = false;
  Heartbeat heartbeat_ = [this] {
    const std::optional<StopReason> verdict = referee_.verdict();
    const bool may_polish = verdict == StopReason::converged && !referee_.options().stop.stop_requested() &&
                            referee_.seconds() < referee_.options().time_limit;
    if (verdict && !may_polish) throw LimitReached();
  };
};

StopReason run_newton_multipliers(Referee& referee) {
  QuadraticForm form = referee.problem().quadratic_form().value();
  if (has_crossed_bounds(*form.program)) {
    referee.offer(Certificate{.of = Certificate::Of::infeasibility,
                              .ray = Vector::Zero(form.program->matrix.rows() + form.program->cost.size())});
  } else {
    NewtonMultipliers(referee, std::move(form)).run();
  }
  return referee.verdict().value_or(StopReason::diverged);
}

}  // namespace

Solver newton_multipliers_solver() {
  return {.name = "newton-multipliers",
          .about =
              "the proximal method of multipliers with interior-point Newton steps inside, for whatever is a "
              "quadratic program; with scaling, polishing and certificates",
          .applies = [](const Problem& problem) { return problem.quadratic_form().has_value(); },
          .run = run_newton_multipliers};
}

}  // namespace firmly::detail

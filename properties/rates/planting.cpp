#include <firmly/properties/rates/planting.hpp>
#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/operator_view.hpp>

#include <algorithm>

namespace firmly::detail {
namespace {

/// `image` ∈ A(`point`), once each is moved by at most `error`.
struct GraphSample {
  Vector point;
  Vector image;
  double error = 0;
};

GraphSample sample_graph(const Subject& subject, const Vector& at) {
  const OperatorView view = view_as_operator(subject.description());
  require(view.resolvent || view.forward, "{} needs a resolvent or a forward oracle to be planted",
          subject.name());
  const Oracle oracle = view.resolvent ? *view.resolvent : *view.forward;
  Vector answer(at.size());
  subject.call(oracle, at, 1, answer);
  // Once for the answer, and once for the input at which it is exact.
  const double error = 2 * subject.accuracy().radius(oracle, 1, at.norm(), answer.norm());
  return view.resolvent ? GraphSample{answer, at - answer, error} : GraphSample{at, answer, error};
}

/// Collects a shift, a tilt and an element for each part, and the error of them all.
class Planter {
 public:
  explicit Planter(Splitting splitting)
      : planted_{.splitting = std::move(splitting)}, moves_(parts().size()) {}

  const Subject& part(std::size_t i) { return parts()[i].subject; }
  const Vector& solution() const { return planted_.optimum.x; }

  std::vector<std::size_t> terms_on_x(std::string_view except) {
    std::vector<std::size_t> terms;
    for (std::size_t i = 0; i < parts().size(); ++i) {
      if (part(i).kind() != Kind::linear && (except.empty() || parts()[i].name != except)) terms.push_back(i);
    }
    return terms;
  }

  /// The last term gives x*, and the others are shifted to it.
  void place(const std::vector<std::size_t>& terms, const Vector& z, const Vector& w) {
    planted_.optimum.x = sample_graph(part(terms.back()), z).point;
    for (const std::size_t i : terms) shift_onto(i, i == terms.back() ? z : w, solution());
  }

  /// Tilts the first term so that the elements add up to `total`.
  void balance(const std::vector<std::size_t>& terms, Vector total) {
    for (const std::size_t i : terms) total -= moves_[i].element;
    moves_[terms.front()].tilt = total;
    moves_[terms.front()].element += total;
  }

  /// Between sets: the normals lead to the point that is to be projected, or are not needed.
  void aim_from_outside(const std::vector<std::size_t>& terms) {
    if (planted_.splitting.goal == Goal::nearest_point) planted_.splitting.target = solution();
    for (const std::size_t i : terms) {
      if (planted_.splitting.goal == Goal::nearest_point) {
        planted_.splitting.target += moves_[i].element;
      } else {
        moves_[i].element.setZero();
      }
    }
  }

  // Each of the next three sets the multipliers, and returns what the elements on x must add up to.

  /// An inequality whose entry of v is negative has that much slack.
  Vector bound_rows(const Vector& v) {
    Vector& multipliers = planted_.optimum.multipliers = v;
    Vector& target = planted_.splitting.target = through("A", Oracle::apply, solution());
    for (Index row = v.size() - planted_.splitting.inequalities; row < v.size(); ++row) {
      multipliers[row] = std::max(v[row], 0.0);
      target[row] += multipliers[row] - v[row];
    }
    return -through("A", Oracle::adjoint, multipliers);
  }

  Vector bound_functions(const Vector& v) {
    const Index rows = planted_.splitting.rows();
    Vector total = Vector::Zero(solution().size());
    planted_.optimum.multipliers.resize(rows);
    planted_.splitting.target.resize(rows);
    for (Index row = 0; row < rows; ++row) {
      const Subject& g = planted_.splitting.part("g", static_cast<std::size_t>(row));
      const double seed = v[row % v.size()];
      const double multiplier = planted_.optimum.multipliers[row] = std::max(seed, 0.0);
      const Vector gradient = ask(g, Oracle::gradient, solution(), 1 + multiplier);
      planted_.splitting.target[row] =
          ask(g, Oracle::value, solution(), 1 + gradient.norm())[0] + multiplier - seed;
      total -= multiplier * gradient;
    }
    return total;
  }

  /// Without B, g is shifted onto Ax*. With it, g is tilted so that −Bᵀv is its element, and c follows.
  Vector couple(const Vector& v, const Vector& w) {
    Optimum& optimum = planted_.optimum;
    const auto g = static_cast<std::size_t>(std::ranges::find(parts(), "g", &Part::name) - parts().begin());
    const Vector image = through("A", Oracle::apply, solution());
    if (planted_.splitting.linear_map("B") == nullptr) {
      optimum.y = image;
      shift_onto(g, v, optimum.y);
      optimum.multipliers = moves_[g].element;
    } else {
      Vector at(planted_.splitting.image_dimension());
      for (Index i = 0; i < at.size(); ++i) at[i] = w[i % w.size()];
      optimum.y = sample_graph(part(g), at).point;
      optimum.multipliers = v;
      shift_onto(g, at, optimum.y);
      balance({g}, -through("B", Oracle::adjoint, v));
      planted_.splitting.target = image + through("B", Oracle::apply, optimum.y);
    }
    return -through("A", Oracle::adjoint, optimum.multipliers);
  }

  Planted finish() && {
    for (std::size_t i = 0; i < parts().size(); ++i) {
      const Move& move = moves_[i];
      if (move.shift.size() > 0)
        parts()[i].subject = shifted_and_tilted(part(i), move.shift, move.tilt, error_);
      planted_.optimum.elements.push_back({parts()[i].name, move.element});
    }
    if (planted_.splitting.target.size() > 0)
      planted_.error = error_ + 4 * ulp * planted_.splitting.target.norm();
    return std::move(planted_);
  }

 private:
  struct Move {
    Vector shift, tilt, element;
  };

  std::vector<Part>& parts() { return planted_.splitting.parts; }

  void shift_onto(std::size_t i, const Vector& at, const Vector& point) {
    const GraphSample sample = sample_graph(part(i), at);
    moves_[i] = {point - sample.point, Vector::Zero(point.size()), sample.image};
    error_ += sample.error;
  }

  /// The answer's error counts `weight` times.
  Vector ask(const Subject& subject, Oracle oracle, const Vector& x, double weight = 1) {
    Vector answer(subject.output_size(oracle, x.size()));
    subject.call(oracle, x, 0, answer);
    error_ += weight * (1 + view_as_operator(subject.description()).lipschitz.value_or(1)) *
              subject.accuracy().radius(oracle, 0, x.norm(), answer.norm());
    return answer;
  }

  Vector through(std::string_view name, Oracle oracle, const Vector& x) {
    const Subject* map = planted_.splitting.linear_map(name);
    return map != nullptr ? ask(*map, oracle, x) : x;
  }

  Planted planted_;
  std::vector<Move> moves_;
  double error_ = 0;
};

}  // namespace

Planted plant(Splitting splitting, const Vector& z, const Vector& w) {
  require(!splitting.parts.empty(), "planting needs at least one part");
  Planter planter(std::move(splitting));
  const std::vector<std::size_t> terms = planter.terms_on_x({});
  planter.place(terms, z, w);
  const bool is_map = planter.part(terms.front()).kind() == Kind::map;
  planter.balance(terms, is_map ? planter.solution() : Vector::Zero(z.size()).eval());
  return std::move(planter).finish();
}

Planted plant_for(const Method& method, Splitting splitting, const Seeds& seeds) {
  splitting.goal = method.goal;
  const bool has_map = splitting.linear_map("A") != nullptr;
  const bool is_coupled = has_map || splitting.linear_map("B") != nullptr;
  if (method.goal == Goal::zero && !is_coupled && method.roles.front().need != Need::convex_set)
    return plant(std::move(splitting), seeds.z, seeds.w);

  Planter planter(std::move(splitting));
  const std::vector<std::size_t> terms = planter.terms_on_x("g");
  planter.place(terms, seeds.z, seeds.w);
  if (method.goal == Goal::smooth_constraints) {
    planter.balance(terms, planter.bound_functions(seeds.v));
  } else if (method.goal == Goal::linear_constraints) {
    planter.balance(terms, planter.bound_rows(seeds.v));
  } else if (is_coupled) {
    planter.balance(terms, planter.couple(seeds.v, seeds.w));
  } else {
    planter.aim_from_outside(terms);
  }
  return std::move(planter).finish();
}

PlantedLasso plant_lasso(const Matrix& rows, const Vector& misfit, const Vector& z, double lambda) {
  PlantedLasso planted{.lambda = lambda, .subgradient = z.cwiseMax(-lambda).cwiseMin(lambda)};
  planted.x = z - planted.subgradient;
  const double last_misfit = std::max(lambda, misfit.norm());  // Keeps the new row of the others' size.
  Matrix matrix(rows.rows() + 1, rows.cols());
  matrix.topRows(rows.rows()) = rows;
  matrix.row(rows.rows()) = -(planted.subgradient + rows.transpose() * misfit) / last_misfit;
  planted.data = {.features = matrix.sparseView(), .targets = matrix * planted.x};
  planted.data.targets.head(rows.rows()) -= misfit;
  planted.data.targets[rows.rows()] -= last_misfit;
  return planted;
}

}  // namespace firmly::detail

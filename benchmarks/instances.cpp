#include <firmly/benchmarks/instances.hpp>
#include <firmly/benchmarks/method_steps.hpp>
#include <firmly/theory/catalogue/registry.hpp>
#include <firmly/theory/linear_algebra/dense.hpp>
#include <firmly/theory/operator_view.hpp>

#include <algorithm>
#include <array>
#include <cmath>

namespace firmly::detail {
namespace {

constexpr Index longest_to_factorise = 256;  // With an n × n matrix.
constexpr Index longest_to_store = 1024;     // Likewise.
constexpr Index longest_flat_matrix = 131'072;

Parameter whole(std::string name, Index count) { return {std::move(name), static_cast<double>(count)}; }
double root_of(Index n) { return std::sqrt(static_cast<double>(n)); }
Index side_of(Index n) { return std::max<Index>(2, std::llround(root_of(n))); }
Index half_of(Index n) { return std::max<Index>(1, n / 2); }

/// With a norm near 2 at every size.
Matrix gaussian(Source& source, Index rows, Index columns) {
  Matrix matrix = source.normal_matrix(rows, columns);
  matrix /= root_of(columns);
  return matrix;
}
Matrix definite(Source& source, Index n) {
  Matrix matrix = gram(gaussian(source, n, n));
  matrix.triangularView<Eigen::StrictlyUpper>() = matrix.transpose();  // Symmetric to the last bit.
  matrix.diagonal().array() += 1;
  return matrix;
}
Matrix antisymmetric(Source& source, Index n) {
  const Matrix matrix = gaussian(source, n, n);
  return matrix - matrix.transpose();
}

Parameters square_shape(Source& /*source*/, Index n) {
  return {whole("rows", side_of(n)), whole("columns", side_of(n))};
}
Parameters square_order(Source& /*source*/, Index n) { return {whole("order", side_of(n))}; }
Parameters own_length(Source& /*source*/, Index n) { return {whole("length", std::max<Index>(n, 2))}; }
Parameters two_blocks(Source& /*source*/, Index n) {
  return {{"sizes", Vector(Vector::Constant(2, static_cast<double>(half_of(n))))}};
}
Parameters general_matrix(Source& source, Index n) { return {{"matrix", gaussian(source, n, n)}}; }
Parameters definite_matrix(Source& source, Index n) { return {{"matrix", definite(source, n)}}; }
Parameters skew_matrix(Source& source, Index n) { return {{"matrix", antisymmetric(source, n)}}; }
Parameters orthogonal_matrix(Source& source, Index n) {
  return {{"matrix", symmetric_eigen(definite(source, n)).vectors}};
}
Parameters tridiagonal_matrix(Source& source, Index n) {
  Matrix matrix = Matrix::Zero(n, n);
  for (Index i = 0; i < n; ++i) {
    for (Index j = std::max<Index>(i - 1, 0); j < std::min(i + 2, n); ++j) matrix(i, j) = source.normal();
  }
  return {{"matrix", matrix}};
}
Parameters few_rows(Source& source, Index n) {
  return {{"matrix", gaussian(source, std::min<Index>(4, half_of(n)), n)}};
}
Parameters regression(Source& source, Index n) {
  return {{"matrix", gaussian(source, 2 * n, n)}, {"target", source.normal_vector(2 * n)}};
}
Parameters hull_points(Source& source, Index n) { return {{"points", gaussian(source, 2 * n, n)}}; }
/// ⟨a, x⟩ is within √n or so of zero, so the planes lie well away from it.
Parameters far_plane(Source& source, Index n) {
  return {{"normal", uniform_entries(source, n, -1, 1)}, {"offset", -4 * root_of(n)}};
}
Parameters far_planes(Source& source, Index n) {
  return {
      {"normal", uniform_entries(source, n, -1, 1)}, {"lower", 4 * root_of(n)}, {"upper", 5 * root_of(n)}};
}
Parameters falling_weights(Source& /*source*/, Index n) {
  return {{"weight", Vector(Vector::LinSpaced(n, 1.5, 0.5))}};
}
Parameters a_tenth(Source& /*source*/, Index n) { return {whole("count", std::max<Index>(1, n / 10))}; }
Parameters all_pairs(Source& /*source*/, Index n) { return {whole("pairs", half_of(n))}; }
Parameters signal_length(Source& /*source*/, Index n) { return {whole("columns", std::max<Index>(n, 3))}; }
Parameters diagonal_entries(Source& source, Index n) {
  return {{"entries", uniform_entries(source, n, 1, 2)}};
}
Parameters saddle_blocks(Source& source, Index n) {
  const Index m = half_of(n);
  return {{"convex", definite(source, m)},
          {"coupling", gaussian(source, m, m)},
          {"concave", definite(source, m)}};
}
Parameters equality_program(Source& source, Index n) {
  const Index rows = std::max<Index>(1, n / 4);
  const Index columns = std::max<Index>(1, n - rows);
  return {{"hessian", definite(source, columns)},
          {"cost", source.normal_vector(columns)},
          {"matrix", gaussian(source, rows, columns)},
          {"target", source.normal_vector(rows)}};
}
Parameters metric_and_matrix(Source& source, Index n) {
  return {{"metric", definite(source, n)}, {"matrix", antisymmetric(source, n)}};
}

/// For an entry whose fallbacks are missing, trivial or of one size. Its own draws are made for the laws:
/// they stay small, and change in kind from one to the next.
struct TailoredInstance {
  std::string_view recipe;
  Parameters (*sized)(Source& source, Index n) = nullptr;  ///< The parameters that grow with n.
  Index longest = std::numeric_limits<Index>::max();
};

constexpr auto tailored_instances = std::to_array<TailoredInstance>({
    {"least-squares", regression, longest_to_factorise},
    {"lp-norm(power=1.5)"},
    {"negative-log-det", square_order, longest_flat_matrix},
    {"nuclear-norm", square_shape, longest_flat_matrix},
    {"quadratic(slope=0.5)", definite_matrix, longest_to_factorise},
    {"sorted-l1-norm", falling_weights},
    {"affine-set(target=1)", few_rows, 1'000'000},
    {"convex-hull", hull_points, longest_to_factorise},
    {"ellipsoid", definite_matrix, longest_to_factorise},
    {"halfspace", far_plane},
    {"hyperplane", far_plane},
    {"slab", far_planes},
    {"point(location=0.5)"},
    {"polyhedron(bound=0.1)", general_matrix, longest_to_factorise},
    {"psd-cone", square_order, longest_flat_matrix},
    {"spectral-norm-ball", square_shape, longest_flat_matrix},
    {"sparse-set", a_tenth},
    {"scaled(l1-norm, factor=0.5)"},
    {"translated(l1-norm, offset=0.5)"},
    {"dilated(l1-norm, factor=0.5)"},
    {"tilted(l1-norm, slope=0.5)"},
    {"linear-composition(huber)", general_matrix, longest_to_factorise},
    {"invertible-composition(huber)", definite_matrix, longest_to_factorise},
    {"tight-frame(l1-norm)", orthogonal_matrix, longest_to_factorise},
    {"sum(huber, squared-l2-norm)"},
    {"pointwise-maximum(huber, l1-norm)"},
    {"separable-sum(l1-norm, squared-l2-norm)", two_blocks},
    {"spectral(l1-norm)", square_shape, longest_flat_matrix},
    {"intersection(nonnegative-orthant, l2-ball)"},
    {"product(box, l2-ball)", two_blocks},
    {"translated-set(box, offset=0.5)"},
    {"scaled-set(box, factor=0.5)"},
    {"orthogonal-image(box)", orthogonal_matrix, longest_to_factorise},
    {"minkowski-sum(box, l2-ball)"},
    {"linear-image(box)", general_matrix, longest_to_factorise},
    {"affine-operator(offset=0.5)", definite_matrix, longest_to_factorise},
    {"skew", skew_matrix, longest_to_factorise},
    {"complex-multiplier", all_pairs},
    {"saddle-subdifferential", saddle_blocks, longest_to_factorise},
    {"kkt-operator", equality_program, longest_to_factorise},
    {"affine-change(maximal-step, scale=0.5, offset=0.5, shift=0.5)"},
    {"concatenation(maximal-step, l1-norm)", two_blocks},
    {"congruence(huber)", general_matrix, longest_to_factorise},
    {"convex-combination(resolvent(l1-norm), resolvent(l2-ball), weights=[0.5, 0.5])"},
    {"variable-metric-resolvent", metric_and_matrix, longest_to_factorise},
    {"rotation(angle=1)"},
    {"composition(resolvent(l2-ball), resolvent(l1-norm))"},
    {"difference-1d", own_length},
    {"difference-2d", square_shape},
    {"convolution(kernel=[0.25, 0.5, 0.25])", signal_length},
    {"stack(identity, diagonal(entries=2))", own_length},
    {"dense-matrix", general_matrix, longest_to_factorise},
    {"sparse-matrix", tridiagonal_matrix, longest_to_store},
    {"diagonal", diagonal_entries},
});

std::optional<Recipe> with_fallbacks(const Entry& entry) {
  // A rule gets the first of these that it takes, once or else twice.
  static constexpr std::array simple_parts{"l1-norm",
                                           "huber",
                                           "box",
                                           "nonnegative-orthant",
                                           "maximal-step",
                                           "resolvent(l1-norm)",
                                           "diagonal(entries=2)"};
  const auto builds = [](const Recipe& recipe) {
    try {
      build(recipe);
      return true;
    } catch (const std::invalid_argument&) {
      return false;
    }
  };
  Recipe recipe{.entry = entry.name};
  if (builds(recipe)) return recipe;
  for (const std::size_t count : {1U, 2U}) {
    for (const char* const part : simple_parts) {
      recipe.parts.assign(count, parse_recipe(part));
      if (builds(recipe)) return recipe;
    }
  }
  return std::nullopt;
}

/// A rule may draw any part, and so a matrix.
bool may_draw_a_matrix(const Entry& entry, Source& source) {
  constexpr Index short_length = 8;
  return entry.is_rule() ||
         std::ranges::any_of(draw_recipe(entry, source, short_length).parameters, [](const Parameter& drawn) {
           return std::holds_alternative<Matrix>(drawn.value);
         });
}

}  // namespace

Oracle oracle_to_time(const Subject& subject) {
  const OperatorView view = view_as_operator(subject.description());
  if (view.resolvent) return *view.resolvent;
  if (view.forward) return *view.forward;
  if (subject.has(Oracle::subgradient)) return Oracle::subgradient;
  if (subject.has(Oracle::support)) return Oracle::support;
  for (const Oracle oracle : oracles_of(subject.kind())) {
    if (subject.has(oracle)) return oracle;
  }
  throw std::invalid_argument(subject.name() + " has no oracle to time");
}

std::optional<Recipe> instance_of(const Entry& entry, Index n, Source& source) {
  for (const auto& [text, sized, longest] : tailored_instances) {
    if (text.substr(0, text.find('(')) != entry.name) continue;
    if (n > longest) return std::nullopt;
    Recipe recipe = parse_recipe(text);
    if (sized != nullptr) std::ranges::move(sized(source, n), std::back_inserter(recipe.parameters));
    return recipe;
  }
  if (auto recipe = with_fallbacks(entry)) return recipe;
  if (n > longest_to_factorise && may_draw_a_matrix(entry, source)) return std::nullopt;
  return draw_recipe(entry, source, n);
}

}  // namespace firmly::detail

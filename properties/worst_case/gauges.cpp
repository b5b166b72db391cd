// The measures whose worst case can be asked for.

#include <firmly/properties/worst_case/experiment.hpp>
#include <firmly/theory/names.hpp>
#include <firmly/theory/require.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace firmly::detail {
namespace {

const std::vector<Vector>& every_state(const Laboratory& lab) {
  require(lab.courses[0].has_every_state,
          "this measure needs more than the last iterate, so {} must return a list of all", lab.code.name);
  return lab.courses[0].states;
}

Vector last_answer(const Laboratory& lab) { return lab.courses[0].decode(lab.courses[0].states.back()); }

std::vector<Observable> square_of(const Laboratory& lab, const Vector& z) {
  Observable square;
  lab.add_square(square, z);
  return {square};
}

std::vector<Observable> last_gap(const Laboratory& lab) {
  Observable gap;
  lab.add_gap(gap, last_answer(lab));
  return {gap};
}

std::vector<Observable> every_gap(const Laboratory& lab) {
  std::vector<Observable> gaps;
  for (const Vector& state : every_state(lab)) lab.add_gap(gaps.emplace_back(), lab.courses[0].decode(state));
  return gaps;
}

std::vector<Observable> last_distance(const Laboratory& lab) {
  return square_of(lab, lab.courses[0].states.back() - lab.courses[0].fixed_point);
}

std::vector<Observable> last_error(const Laboratory& lab) {
  const Vector error = last_answer(lab) - lab.scene.optimum.x;
  return {{.products = {{error, error}}}};
}

std::vector<Observable> last_step(const Laboratory& lab) {
  const std::vector<Vector>& states = every_state(lab);
  const Vector& last = states.back();
  return square_of(lab, last - states[states.size() - 2].head(last.size()));
}

std::vector<Observable> last_residual(const Laboratory& lab) {
  const Vector x = last_answer(lab);
  Vector sum = Vector::Zero(x.size());
  for (std::size_t i = 0; i < lab.code.parts.size(); ++i) {
    const Kind kind = lab.code.parts[i].kind;
    require(kind != Kind::linear && lab.code.goal == Goal::zero,
            "residual needs parts that all act on x; for {}, step measures the same", lab.code.name);
    sum += lab.responder.answer(i, Question::forward, x, 0);
    if (kind == Kind::map) sum -= x;
  }
  return {{.products = {{sum, sum}}}};
}

std::vector<Observable> last_separation(const Laboratory& lab) {
  return square_of(lab, lab.courses[0].states.back() - lab.courses[1].states.back());
}

}  // namespace

const char* gauge_name(Measure measure) {
  static constexpr std::array names{"step", "distance", "error", "function-gap", "best-function-gap",
                                    "",     "residual", ""};
  return names.at(static_cast<std::size_t>(measure));
}

const Gauge& find_gauge(std::string_view name) {
  static const std::vector<Gauge> all{
      {.name = "function-gap",
       .formula = "F(xₙ) − F(x*)",
       .read = last_gap,
       .is_of_answers = true,
       .needs_values = true},
      {.name = "best-function-gap",
       .formula = "min F(xₖ) − F(x*) over k ≤ n",
       .read = every_gap,
       .is_of_answers = true,
       .needs_values = true},
      {.name = "distance", .formula = "‖zₙ − z*‖²", .read = last_distance},
      {.name = "error", .formula = "‖xₙ − x*‖²", .read = last_error, .is_of_answers = true},
      {.name = "step", .formula = "‖zₙ − zₙ₋₁‖²", .read = last_step},
      {.name = "residual", .formula = "‖xₙ − Txₙ‖², or ‖Axₙ‖²", .read = last_residual, .is_of_answers = true},
      {.name = "contraction", .formula = "‖zₙ − z′ₙ‖²", .read = last_separation, .has_two_starts = true}};
  const auto found = std::ranges::find(all, name, &Gauge::name);
  require(!name.empty(), "choose a measure: {}", fmt::join(names_of(all), ", "));
  if (found == all.end()) throw std::invalid_argument(unknown_name("measure", name, names_of(all)));
  return *found;
}

}  // namespace firmly::detail

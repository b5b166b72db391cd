#include <firmly/properties/relations/relations.hpp>
#include <firmly/theory/catalogue/entry.hpp>
#include <firmly/theory/linear_algebra/dense.hpp>
#include <firmly/theory/linear_map.hpp>

namespace firmly::detail {
namespace {

std::vector<Relation> listed_relations() {
  std::vector<Relation> all = rule_relations();
  all.push_back({kkt_resolvent_property(), "a convex function with value and prox, and a matrix"});
  return all;
}

}  // namespace

std::vector<Property> relation_properties() {
  std::vector<Property> properties{separation_property()};
  for (Relation& relation : listed_relations()) properties.push_back(std::move(relation.property));
  return properties;
}

std::vector<Listing> relation_listings() {
  // `separation` is listed already, as a law of one set.
  const std::vector<Relation> relations = listed_relations();
  std::vector<Listing> rows;
  rows.reserve(relations.size());
  for (const auto& [property, needs] : relations)
    rows.push_back({"law", property.law, property.statement, {{"needs", needs}}});
  return rows;
}

Subject matrix_as_subject(const Matrix& matrix) {
  require_finite("a linear map", "matrix", matrix);
  const double bound = spectral_norm_bound(matrix);
  Accuracy accuracy = closed_form();
  accuracy.relative *= std::max(1.0, bound);
  return make_linear_map({.name = "matrix",
                          .dimension = matrix.cols(),
                          .output_dimension = matrix.rows(),
                          .apply =
                              [matrix](ConstVectorRef x, VectorRef out) {
                                for (Index i = 0; i < out.size(); ++i) out[i] = matrix.row(i).dot(x);
                              },
                          .adjoint =
                              [matrix](ConstVectorRef v, VectorRef out) {
                                for (Index j = 0; j < out.size(); ++j) out[j] = matrix.col(j).dot(v);
                              },
                          .claims = {.norm = bound},
                          .accuracy = accuracy});
}

void require_convex_with(const Subject& subject, const std::vector<Oracle>& oracles) {
  if (!subject.claims().convex) throw UnsuitedInstance(subject.name() + " must be convex");
  for (const Oracle oracle : oracles) {
    if (!subject.has(oracle))
      throw UnsuitedInstance(fmt::format("{} must have {}", subject.name(), to_string(oracle)));
  }
}

}  // namespace firmly::detail

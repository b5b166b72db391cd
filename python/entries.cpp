// The catalogue.

#include <firmly/properties/listings.hpp>
#include <firmly/python/bindings.hpp>
#include <firmly/python/entries.hpp>
#include <firmly/theory/catalogue/registry.hpp>
#include <firmly/theory/require.hpp>

namespace firmly::detail {
namespace {

/// From a name, the entries column after column, and the shape.
Parameter parameter_from(const py::tuple& item) {
  const auto name = item[0].cast<std::string>();
  const LentNumbers numbers(item[1]);
  const auto shape = item[2].cast<std::vector<Index>>();
  if (shape.empty()) return {name, numbers.vector()[0]};
  if (shape.size() == 1) return {name, Vector(numbers.vector())};
  return {name, Matrix(Eigen::Map<const Matrix>(numbers.vector().data(), shape[0], shape[1]))};
}

std::unique_ptr<SharedEntry> entry_from(const std::string& expression, const py::list& parts,
                                        const py::list& parameters) {
  Recipe recipe = parse_recipe(expression);
  for (const py::handle part : parts) recipe.parts.push_back(part.cast<const SharedEntry&>().recipe);
  for (const py::handle item : parameters)
    recipe.parameters.push_back(parameter_from(item.cast<py::tuple>()));
  const py::gil_scoped_release unlocked;
  Subject subject = build(recipe);
  return std::make_unique<SharedEntry>(std::move(recipe), std::move(subject));
}

Oracle oracle_in(const Subject& subject, const std::string& name) {
  for (const Oracle oracle : oracles_of(subject.kind())) {
    if (to_string(oracle) == name) return oracle;
  }
  throw std::invalid_argument(
      fmt::format("{} is a {}, which has no {}", subject.name(), to_string(subject.kind()), name));
}

py::dict about_entry(const SharedEntry& entry) {
  const Description& about = entry.subject.description();
  std::vector<std::string_view> oracles;
  for (const Oracle oracle : oracles_of(about.kind)) {
    if (about.oracles.contains(oracle)) oracles.push_back(to_string(oracle));
  }
  py::dict claims;
  for (const ClaimField& claim : claims_of(about.kind)) {
    claims[py::cast(claim.name)] =
        claim.flag != nullptr ? py::cast(about.claims.*claim.flag) : py::cast(about.claims.*claim.constant);
  }
  return py::dict(py::arg("kind") = to_string(about.kind), py::arg("dimension") = about.dimension,
                  py::arg("oracles") = oracles, py::arg("claims") = claims);
}

/// The names of each kind's oracles and claims.
py::dict protocol_vocabulary() {
  py::dict kinds;
  for (const Kind kind : all_kinds) {
    std::vector<std::string_view> oracles;
    std::vector<std::string_view> claims;
    for (const Oracle oracle : oracles_of(kind)) oracles.push_back(to_string(oracle));
    for (const ClaimField& claim : claims_of(kind)) claims.push_back(claim.name);
    kinds[py::cast(to_string(kind))] = py::make_tuple(oracles, claims);
  }
  return kinds;
}

}  // namespace

void bind_catalogue(py::module_& module) {
  py::class_<SharedEntry>(module, "Entry")
      .def(py::init(&entry_from))
      .def("about", about_entry)
      .def("expression", [](const SharedEntry& entry) { return to_string(entry.recipe); })
      .def("output_size",
           [](const SharedEntry& entry, const std::string& oracle, Index size) {
             return entry.subject.output_size(oracle_in(entry.subject, oracle), size);
           })
      .def("call", [](SharedEntry& entry, const std::string& oracle, const py::handle& x, double step,
                      const py::handle& out) {
        const LentNumbers input(x);
        const LentNumbers output(out, true);
        const py::gil_scoped_release unlocked;
        const std::scoped_lock lock(entry.in_use);
        entry.subject.call(oracle_in(entry.subject, oracle), input.vector(), step, output.vector());
      });
  module.def("vocabulary", protocol_vocabulary);
  module.def("listings", [] {
    Document document = document_of_this_machine(1);
    document.catalogue = all_listings();
    return document;
  });
}

}  // namespace firmly::detail

#include <firmly/problems/models/model_data.hpp>
#include <firmly/solvers/agents.hpp>

#include <chrono>

namespace firmly::detail {

bool works_by_consensus(std::string_view method) {
  return method == "consensus-douglas-rachford" || method == "generalized-forward-backward";
}

std::optional<Casting> cast_among_agents(const Problem& problem, const Method& method, Settings& settings) {
  const ModelData* data = model_data_of(problem);
  if (data == nullptr || data->model.agents == 1 || !works_by_consensus(method.name)) return std::nullopt;
  const auto began = std::chrono::steady_clock::now();
  const RowShare& share = data->model.share;
  const Index losses = share.end_agent(data->model.agents) - share.first_agent(data->model.agents);
  Formulation formulation = problem.formulations().front()();
  std::vector<Part>& parts = formulation.splitting.parts;
  for (Index i = 0; i < std::ssize(parts); ++i)
    parts[static_cast<std::size_t>(i)].name = i < losses ? method.roles.front().part : "g";
  if (formulation.splitting.terms("g") == 0) parts.push_back({"g", zero_function()});
  if (share.is_split()) {
    settings.reduction = share.sum;
    settings.choose = [&share](const Tunable& tunable) { return -share.largest(-tunable.usual); };
  }
  return Casting{std::move(formulation),
                 std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count()};
}

}  // namespace firmly::detail

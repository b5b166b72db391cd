#include <firmly/solvers/layers/layer.hpp>
#include <firmly/solvers/plain_run.hpp>

namespace firmly::detail {

Solver restarted_fista_solver() {
  return {.name = "restarted-fista",
          .about = "fista, restarted whenever its momentum points uphill",
          .applies = [](const Problem& problem) { return fits_one_of(problem, {"fista"}); },
          .run =
              [](Referee& referee) {
                const LayerBase base = scaled_base(referee.problem(), {"fista"});
                return run_plainly(*base.method, base.formulation, {.given = {{"restart", 1}}}, referee);
              }};
}

}  // namespace firmly::detail

firmly_layer(benchmarks COLD
  PUBLIC firmly::reports firmly::theory
         $<TARGET_NAME_IF_EXISTS:firmly::solvers> $<TARGET_NAME_IF_EXISTS:firmly::properties>
  PRIVATE benchmark::benchmark fmt::fmt)

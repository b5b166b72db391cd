firmly_layer(benchmarks COLD PUBLIC firmly::properties PRIVATE benchmark::benchmark fmt::fmt)

firmly_layer(properties
  PUBLIC firmly::reports firmly::theory $<TARGET_NAME_IF_EXISTS:firmly_solvers> rapidcheck
  PRIVATE fmt::fmt nlohmann_json::nlohmann_json FastFloat::fast_float Boost::headers Threads::Threads)

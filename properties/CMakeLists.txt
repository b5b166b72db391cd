firmly_layer(properties COLD
  PUBLIC firmly::reports firmly::theory firmly::solvers rapidcheck
  PRIVATE fmt::fmt nlohmann_json::nlohmann_json FastFloat::fast_float Boost::headers Threads::Threads
  HOT laws/bounded.cpp laws/probe.cpp sampling/drawing.cpp sampling/examiner.cpp)

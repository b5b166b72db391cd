firmly_layer(properties COLD
  PUBLIC firmly::reports firmly::theory firmly::solvers rapidcheck
  PRIVATE fmt::fmt FastFloat::fast_float Boost::headers Threads::Threads firmly::sdp
  TEST hwy::hwy
  TOGETHER laws+relations+false_claims+constants+mutation sampling+subjects+top rates+traces+problems
  HOT laws/bounded.cpp laws/probe.cpp sampling/drawing.cpp sampling/examiner.cpp)

#pragma once

#include <firmly/properties/traces/trace_file.hpp>

namespace firmly::detail {

/// Holds a trace that was read with these options to the laws of a θ-averaged map. Unless an accuracy is
/// declared, noise of single precision at the end of a run is excused, with a note in the trace. A violation
/// comes with the least accuracy that would excuse the whole trace.
Document audit_trace(LoggedTrace& trace, const std::string& name, double theta, const TraceOptions& options);

}  // namespace firmly::detail

#include <firmly/properties/sampling/run_options.hpp>

#include <random>

namespace firmly {

std::uint64_t fresh_seed() { return std::random_device()(); }

}  // namespace firmly

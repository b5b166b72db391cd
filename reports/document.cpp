#include <firmly/reports/document.hpp>

namespace firmly {

std::string_view to_string(Verdict verdict) {
  switch (verdict) {
    case Verdict::holds:
      return "holds";
    case Verdict::violated:
      return "violated";
    case Verdict::inconclusive:
      return "inconclusive";
    case Verdict::skipped:
      break;
  }
  return "skipped";
}

}  // namespace firmly

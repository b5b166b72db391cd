#include <firmly/properties/sampling/parallel.hpp>
#include <firmly/properties/sampling/time_sharing.hpp>

#include <algorithm>
#include <mutex>
#include <set>
#include <thread>

namespace firmly::detail {

void share_time(const std::vector<TimeSharer>& sharers, int jobs, double turn_seconds,
                const std::function<bool()>& is_over) {
  // The sharers that are not at work, by the time that they have had for their weight.
  std::set<std::pair<double, std::size_t>> waiting;
  for (std::size_t i = 0; i < sharers.size(); ++i) waiting.emplace(sharers[i].patience, i);
  std::vector<double> served(sharers.size());
  std::mutex mutex;
  bool failed = false;
  const auto caller = std::this_thread::get_id();

  const auto work = [&](std::size_t /*worker*/) {
    const bool is_caller = std::this_thread::get_id() == caller;
    std::unique_lock lock(mutex);
    try {
      while (!failed && !is_over()) {
        const auto next = std::ranges::find_if(waiting, [&](const auto& entry) {
          return is_caller || !sharers[entry.second].on_calling_thread;
        });
        if (next == waiting.end()) return;
        const std::size_t index = waiting.extract(next).value().second;
        lock.unlock();
        const Cutoff turn(turn_seconds);
        const bool has_more = sharers[index].take_turn(turn);
        served[index] += turn.elapsed() / sharers[index].weight;
        lock.lock();
        if (has_more) waiting.emplace(served[index], index);
      }
    } catch (...) {
      if (!lock.owns_lock()) lock.lock();
      failed = true;
      throw;
    }
  };
  if (!std::ranges::all_of(sharers, &TimeSharer::on_calling_thread)) in_parallel(sharers.size(), jobs, work);
  work(0);
}

}  // namespace firmly::detail

#include <firmly/cli/run.hpp>

int main(int count, char** words) {
  std::vector<std::string> line(words, words + count);
  line.front() = "bench";
  return firmly::detail::run_command_line(line);
}

#include <firmly/cli/run.hpp>

int main(int count, char** words) { return firmly::detail::run_command_line({words + 1, words + count}); }

// CSDP's `easy_sdp` prints, reads param.csdp from the working folder, and ends the process on some inputs. So
// this calls the solver beneath it, and does the preparation itself. CSDP counts from 1.

#include <firmly/properties/worst_case/semidefinite.hpp>
#include <firmly/theory/linear_algebra/dense.hpp>

#include <csdp/declarations.h>

#include <algorithm>
#include <cmath>
#include <deque>
#include <mutex>

namespace firmly::detail {
namespace {

thread_local const std::stop_token* stop_of_solve = nullptr;

/// Owns what CSDP's structures point to.
class CsdpStorage {
 public:
  explicit CsdpStorage(const SemidefiniteProgram& program) : program_(program) {}

  double* numbers(std::size_t count) { return doubles_.emplace_back(count + 1).data(); }

  blockmatrix matrix(double diagonal = 0, blockcat category = MATRIX) {
    std::vector<blockrec>& blocks = records_.emplace_back(1);
    for (const Index order : program_.orders) {
      double* entries = numbers(static_cast<std::size_t>(order * order));
      for (Index i = 0; i < order; ++i) entries[i * (order + 1)] = diagonal;
      blocks.push_back({{entries}, category, static_cast<int>(order)});
    }
    double* entries = numbers(static_cast<std::size_t>(program_.numbers));
    std::fill_n(entries + 1, program_.numbers, diagonal);
    blocks.push_back({{entries}, DIAG, static_cast<int>(program_.numbers)});
    return {static_cast<int>(blocks.size() - 1), blocks.data()};
  }

  blockmatrix objective() {
    const blockmatrix c = matrix();
    for (const auto& [block, i, j, value] : program_.objective.entries) {
      const Index order = program_.orders[block];
      c.blocks[block + 1].data.mat[i + j * order] = c.blocks[block + 1].data.mat[j + i * order] = value;
    }
    for (const auto& [i, value] : program_.objective.multiples) c.blocks[c.nblocks].data.vec[i + 1] = value;
    return c;
  }

  /// Fills `constraints`, and `by_blocks` with the first piece of each block.
  void link_rows() {
    const std::size_t diagonal = program_.orders.size();
    by_blocks.resize(diagonal + 2);
    std::vector<sparseblock*> last_of_block(diagonal + 2);
    constraints.resize(program_.rows.size() + 1);
    for (std::size_t k = 0; k < program_.rows.size(); ++k) {
      std::vector<SemidefiniteRow::Entry> entries = program_.rows[k].entries;
      for (const auto& [i, value] : program_.rows[k].multiples) entries.push_back({diagonal, i, i, value});
      sparseblock** next = &constraints[k + 1].blocks;
      for (auto first = entries.begin(); first != entries.end();) {
        const std::size_t block = first->block;
        const auto end =
            std::find_if(first, entries.end(), [&](const auto& entry) { return entry.block != block; });
        sparseblock* piece = *next = piece_of({first, end}, k);
        next = &piece->next;
        sparseblock*& last = last_of_block[block + 1];
        (last != nullptr ? last->nextbyblock : by_blocks[block + 1]) = piece;
        last = piece;
        first = end;
      }
    }
  }

  std::vector<constraintmatrix> constraints;
  std::vector<sparseblock*> by_blocks;

 private:
  sparseblock* piece_of(std::span<const SemidefiniteRow::Entry> entries, std::size_t row) {
    const std::size_t block = entries[0].block;
    const bool is_diagonal = block == program_.orders.size();
    const Index order = is_diagonal ? program_.numbers : program_.orders[block];
    // A sparse piece costs a product for each pair of entries, and a dense one two matrix products.
    const auto count = static_cast<double>(entries.size());
    const bool is_sparse =
        is_diagonal || static_cast<double>(program_.rows.size()) * count * count <= std::pow(order, 3);
    sparseblock& piece =
        pieces_.emplace_back(sparseblock{.entries = numbers(entries.size()),
                                         .iindices = integers_.emplace_back(entries.size() + 1).data(),
                                         .jindices = integers_.emplace_back(entries.size() + 1).data(),
                                         .numentries = static_cast<int>(entries.size()),
                                         .blocknum = static_cast<int>(block + 1),
                                         .blocksize = static_cast<int>(order),
                                         .constraintnum = static_cast<int>(row + 1),
                                         .issparse = is_sparse ? 1 : 0});
    for (std::size_t i = 0; i < entries.size(); ++i) {
      piece.entries[i + 1] = entries[i].value;
      piece.iindices[i + 1] = static_cast<int>(entries[i].row + 1);
      piece.jindices[i + 1] = static_cast<int>(entries[i].column + 1);
    }
    return &piece;
  }

  const SemidefiniteProgram& program_;
  std::deque<std::vector<double>> doubles_;
  std::deque<std::vector<int>> integers_;
  std::deque<std::vector<blockrec>> records_;
  std::deque<sparseblock> pieces_;
};

/// `makefill` takes its pieces from malloc.
void free_pieces(constraintmatrix fill) {
  for (sparseblock* piece = fill.blocks; piece != nullptr;) {
    for (void* part : std::initializer_list<void*>{piece->entries, piece->iindices, piece->jindices})
      std::free(part);
    std::free(std::exchange(piece, piece->next));
  }
}

void measure_doubts(const SemidefiniteProgram& program, SemidefiniteSolution& solution) {
  std::vector<Matrix> slacks;
  slacks.reserve(program.orders.size());
  for (const Index order : program.orders) slacks.emplace_back(Matrix::Zero(order, order));
  Vector costs = Vector::Zero(program.numbers);
  const auto add = [&](const SemidefiniteRow& row, double weight) {
    double sum = 0;
    for (const auto& [block, i, j, value] : row.entries) {
      slacks[block](j, i) += weight * value;
      sum += (i == j ? 1 : 2) * value * solution.matrices[block](i, j);
    }
    for (const auto& [i, value] : row.multiples) {
      costs[i] += weight * value;
      sum += value * solution.numbers[i];
    }
    return std::abs(sum - row.right_side);
  };
  add(program.objective, -1);
  for (std::size_t k = 0; k < program.rows.size(); ++k) {
    const double multiplier = solution.multipliers[static_cast<Index>(k)];
    const double miss = add(program.rows[k], multiplier);
    solution.infeasibility = std::max(solution.infeasibility, miss);
    solution.primal_doubt += std::abs(multiplier) * miss;
  }
  solution.dual_doubt = -costs.cwiseMin(0).dot(solution.numbers.cwiseMax(1));
  for (std::size_t block = 0; block < slacks.size(); ++block) {
    solution.dual_doubt -=
        std::min(symmetric_eigenvalues(slacks[block])[0], 0.0) * (1 + solution.matrices[block].trace());
  }
}

}  // namespace

SemidefiniteSolution solve_semidefinite(const SemidefiniteProgram& program, double tolerance,
                                        const std::stop_token& stop) {
  const std::size_t m = program.rows.size();
  Index n = program.numbers;
  for (const Index order : program.orders) n += order;
  CsdpStorage store(program);
  store.link_rows();
  double* right_sides = store.numbers(m);
  for (std::size_t k = 0; k < m; ++k) right_sides[k + 1] = program.rows[k].right_side;
  const blockmatrix c = store.objective();
  const blockmatrix x = store.matrix(program.likely_size);
  const blockmatrix z = store.matrix(10);
  const blockmatrix work = store.matrix();
  double* y = store.numbers(m);
  double* schur = store.numbers((m + 1) * (m + 1));
  const auto vector = [&] { return store.numbers(std::max(m, static_cast<std::size_t>(n))); };
  const auto packed = [&] { return store.matrix(0, PACKEDMATRIX); };
  const paramstruc parameters{
      .axtol = tolerance,
      .atytol = tolerance,
      .objtol = tolerance,
      .pinftol = 1e8,
      .dinftol = 1e8,
      .maxiter = 100,
      .minstepfrac = 0.9,
      .maxstepfrac = 0.97,
      .minstepp = 1e-8,
      .minstepd = 1e-8,
      .usexzgap = 1,
      // Its usual perturbation lowers the dual value, and a bounded program needs none.
      .perturbobj = 0};

  static std::mutex one_at_a_time;
  const std::scoped_lock lock(one_at_a_time);
  SemidefiniteSolution solution;
  const auto rows = static_cast<int>(m);
  constraintmatrix pattern{};
  makefill(rows, c, store.constraints.data(), &pattern, work, 0);
  const std::unique_ptr<constraintmatrix, void (*)(constraintmatrix*)> fill(
      &pattern, [](constraintmatrix* p) { free_pieces(*p); });
  sort_entries(rows, c, store.constraints.data());
  stop_of_solve = &stop;
  sdp(static_cast<int>(n), rows, c, right_sides, 0, store.constraints.data(), store.by_blocks.data(), *fill,
      x, y, z, packed(), packed(), &solution.primal, &solution.dual, work, store.matrix(), store.matrix(),
      vector(), vector(), vector(), vector(), vector(), vector(), vector(), vector(), vector(), packed(),
      vector(), packed(), store.matrix(), schur, vector(), store.matrix(), store.matrix(), vector(), vector(),
      vector(), 0, parameters);
  stop_of_solve = nullptr;

  for (std::size_t block = 0; block < program.orders.size(); ++block) {
    const Index order = program.orders[block];
    solution.matrices.emplace_back(Eigen::Map<const Matrix>(x.blocks[block + 1].data.mat, order, order));
  }
  solution.numbers = Eigen::Map<const Vector>(x.blocks[x.nblocks].data.vec + 1, program.numbers);
  solution.reduced_costs = Eigen::Map<const Vector>(z.blocks[z.nblocks].data.vec + 1, program.numbers);
  solution.multipliers = Eigen::Map<const Vector>(y + 1, rows);
  measure_doubts(program, solution);
  return solution;
}

}  // namespace firmly::detail

/// CSDP asks this after each iteration. Outside firmly's solves it says to go on, as CSDP's own does, and it
/// yields to one of the program's.
extern "C" [[gnu::weak, gnu::visibility("default")]] int user_exit(int, int, blockmatrix, double*, double,
                                                                   double, double, constraintmatrix*,
                                                                   blockmatrix, double*, blockmatrix,
                                                                   paramstruc) {
  const std::stop_token* stop = firmly::detail::stop_of_solve;
  return stop != nullptr && stop->stop_requested() ? 1 : 0;
}

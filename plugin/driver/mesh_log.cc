// mesh_log.csv: the cells, nodes, levels and time by phase at each output time.
#include <fmt/format.h>

#include "input/registry.h"
#include "output/files.h"
#include "output/run_context.h"
#include "solver/grid/cell_key.h"
#include "solver/parallel.h"

namespace plasmofront {
namespace {

class MeshLog : public Output {
 public:
  explicit MeshLog(const Settings& settings)
      : file_(settings.output_directory() / "mesh_log.csv"), run_(*settings.surroundings().run) {}

  void observe(const State& /*state*/) override {
    if (std::exchange(has_started_, true) || !run_.dropped_year) return;
    if (const auto row = text_.rfind("\n" + csv_number(*run_.dropped_year) + ","); row != std::string::npos)
      text_.erase(row + 1);
  }

  void write(const State& state) override {
    std::vector<double> by_level(CellKey::deepest + 1);
    for (const auto& cell : state.cells()) ++by_level[cell.level];
    parallel::sum(by_level, state.communicator());
    const double most_on_a_rank =
        parallel::max(static_cast<double>(state.cells().size()), state.communicator());
    while (by_level.back() == 0) by_level.pop_back();
    double cells = 0;
    for (const double count : by_level) cells += count;

    std::string header = "year,cells,nodes,levels,cells_by_level,most_cells_on_a_rank,steps,remeshes";
    std::string row = fmt::format("{},{:.0f},{},{},{:.0f},{:.0f},{},{}", csv_number(state.year()), cells,
                                  state.node_count(), by_level.size(), fmt::join(by_level, " "),
                                  most_on_a_rank, run_.statistics.steps, run_.statistics.remeshes);
    for (const auto& [phase, seconds] : run_.statistics.phase_seconds) {
      header += "," + phase + "_seconds";
      row += fmt::format(",{:.3f}", seconds);
    }
    if (text_.empty()) text_ = header + "\n";
    text_ += row + "\n";
    if (parallel::rank(state.communicator()) != 0) return;
    if (std::exchange(is_on_disk_, true))
      append_to_file(file_, row + "\n");
    else
      write_file(file_, text_);
  }

  void finish(const State& state) override {
    if (!is_on_disk_ && parallel::rank(state.communicator()) == 0) write_file(file_, text_);
  }

  std::string save(const State& /*state*/) override { return text_; }
  void restore(const std::string& saved) override { text_ = saved; }

 private:
  std::filesystem::path file_;
  const RunContext& run_;
  std::string text_;
  bool has_started_ = false;
  bool is_on_disk_ = false;
};

const Register<Output, MeshLog> registration("mesh log",
                                             "mesh_log.csv: cells, nodes, levels and time by phase.");

}  // namespace
}  // namespace plasmofront

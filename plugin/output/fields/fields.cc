// solution.pvd, and the files in solution/ that it lists. Each rank writes its own cells.
#include <fmt/core.h>

#include "output/fields/grid_maker.h"
#include "output/fields/scene.h"
#include "output/fields/series.h"
#include "output/fields/vtu.h"
#include "output/files.h"

namespace plasmofront {
namespace {

int rank_in(const State& state) {
  int rank = 0;
  MPI_Comm_rank(state.communicator(), &rank);
  return rank;
}

class Fields final : public Output {
 public:
  explicit Fields(const Settings& settings)
      : scenario_(*settings.surroundings().scenario),
        run_(*settings.surroundings().run),
        messages_(*settings.surroundings().messages),
        directory_(settings.output_directory()),
        grids_(scenario_, run_),
        series_(settings.surroundings(), {"solution/grid"}) {}

  void observe(const State& state) override { start(state); }

  void write(const State& state) override {
    start(state);
    const int rank = rank_in(state);
    int ranks = 1;
    MPI_Comm_size(state.communicator(), &ranks);
    const std::string name = numbered_name("grid", series_.add(state.year()));
    const auto piece_name = [&](int of) {
      return ranks == 1 ? name + ".vtu" : fmt::format("{}.{}.vtu", name, of);
    };

    const GridPiece piece = grids_.make(state, {true, {}});
    write_file(directory_ / "solution" / piece_name(rank), vtu_file(piece));
    // Nothing refers to a piece before it is whole.
    MPI_Barrier(state.communicator());
    if (rank != 0) return;
    if (ranks > 1) {
      std::vector<std::string> pieces(ranks);
      for (int other = 0; other < ranks; ++other) pieces[other] = piece_name(other);
      write_file(directory_ / "solution" / (name + ".pvtu"), pvtu_file(piece, pieces));
    }
    list(name + (ranks > 1 ? ".pvtu" : ".vtu"), state.year());
    write_collection();
  }

  void finish(const State& state) override {
    start(state);
    run_.closing_lines.push_back(fmt::format("Fields: {} (open them with: plasmofront view {})",
                                             (directory_ / "solution.pvd").string(), directory_.string()));
  }

  std::string save(const State& state) override {
    start(state);
    return series_.save();
  }

  void restore(const std::string& saved) override { series_.restore(saved); }

 private:
  void start(const State& state) {
    if (started_) return;
    started_ = true;
    series_.settle(state);
    if (rank_in(state) != 0) return;
    write_file(directory_ / "solution" / "scene.json", scene_json(scenario_));
    std::size_t found = 0;
    for (const auto& [number, year] : series_.years())
      for (const char* extension : {".vtu", ".pvtu"}) {
        const std::string file = numbered_name("grid", number) + extension;
        if (!std::filesystem::exists(directory_ / "solution" / file)) continue;
        list(file, year);
        ++found;
      }
    if (found < series_.years().size())
      messages_.warn(fmt::format("solution.pvd lacks {} earlier times, whose files are not in {}.",
                                 series_.years().size() - found, (run_.resumed_from / "solution").string()));
    write_collection();
  }

  void list(const std::string& file, double year) {
    entries_ += fmt::format("<DataSet timestep=\"{:.14g}\" part=\"0\" file=\"solution/{}\"/>\n", year, file);
  }

  void write_collection() const {
    write_file(directory_ / "solution.pvd",
               "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n<Collection>\n" +
                   entries_ + "</Collection>\n</VTKFile>\n");
  }

  const Scenario& scenario_;
  RunContext& run_;
  Messages& messages_;
  std::filesystem::path directory_;
  GridMaker grids_;
  Series series_;
  bool started_ = false;
  std::string entries_;
};

const Register<Output, Fields> registered(
    "fields",
    "Writes all fields at every output time, for ParaView: solution.pvd. On with Output/Write fields.");

}  // namespace
}  // namespace plasmofront

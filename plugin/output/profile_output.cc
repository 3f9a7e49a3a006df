// profile.csv: the six unknowns at the nodes of a 1D mesh.
#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <unordered_set>

#include "output/built_in_output.h"
#include "output/files.h"

namespace plasmofront {
namespace {

constexpr std::array<Field, 6> unknowns{Field::humans_sensitive,     Field::humans_resistant,
                                        Field::immune_uninfected,    Field::immune_infected,
                                        Field::mosquitoes_sensitive, Field::mosquitoes_resistant};

/// The file is too large for a checkpoint, which keeps its length at each output time instead.
class ProfileOutput final : public BuiltInOutput {
 public:
  explicit ProfileOutput(const Settings& settings)
      : BuiltInOutput(settings),
        file_(directory_ / "profile.csv"),
        header_(csv_header(geometry_.is_interval() ? "year,x_km,I1,I2,R,J,i1,i2"
                                                   : "year,x_km,y_km,I1,I2,R,J,i1,i2")) {}

 private:
  struct Node {
    Point point;
    std::array<double, unknowns.size()> values;
  };

  std::vector<Node> nodes_of(const State& state) const {
    std::vector<Node> nodes;
    std::unordered_set<std::uint64_t> seen;
    std::vector<std::uint64_t> indices;
    std::array<std::vector<double>, unknowns.size()> values;
    for (std::size_t cell = 0; cell < state.cells().size(); ++cell) {
      state.node_indices(cell, indices);
      for (std::size_t field = 0; field < unknowns.size(); ++field)
        state.node_values(cell, unknowns[field], values[field]);
      for (std::size_t node = 0; node < indices.size(); ++node) {
        if (!seen.insert(indices[node]).second) continue;
        Node& added = nodes.emplace_back();
        added.point = state.cells()[cell].at({state.node_positions()[node], 0});
        for (std::size_t field = 0; field < unknowns.size(); ++field)
          added.values[field] = values[field][node];
      }
    }
    std::sort(nodes.begin(), nodes.end(), [](const Node& a, const Node& b) {
      return std::pair(a.point.x, a.point.y) < std::pair(b.point.x, b.point.y);
    });
    return nodes;
  }

  void record(const State& state) override {
    if (state.dimension() != 1) return;
    const std::string year = csv_number(state.year(), year_digits);
    for (const Node& node : nodes_of(state)) {
      unwritten_ += year + ',' + csv_number(node.point.x, 12);
      if (!geometry_.is_interval()) unwritten_ += ',' + csv_number(node.point.y, 12);
      // The shortest text that reads back as the same number, however small.
      fmt::format_to(std::back_inserter(unwritten_), ",{}\n", fmt::join(node.values, ","));
    }
    years_.push_back(state.year());
    ends_.push_back(static_cast<double>(written_ + unwritten_.size()));
  }

  void update_files(const State& state) override {
    if (state.dimension() != 1) return;
    if (written_ == 0)
      write_file(file_, header_ + unwritten_);
    else
      append_to_file(file_, unwritten_);
    written_ += unwritten_.size();
    unwritten_.clear();
  }

  void save_to(const State& /*state*/, Saved& saved) override {
    saved.numbers("year") = years_;
    saved.numbers("end") = ends_;
  }

  void restore_from(const Saved& saved) override {
    years_ = saved.numbers("year");
    ends_ = saved.numbers("end", years_.size());
    years_.resize(times_to_keep(saved, years_));
    ends_.resize(years_.size());
    if (years_.empty()) return;

    const auto earlier = (run_.resumed_from.empty() ? directory_ : run_.resumed_from) / file_.filename();
    std::error_code error;
    const auto size = static_cast<double>(std::filesystem::file_size(earlier, error));
    if (!error && ends_.back() > 0 && size >= static_cast<double>(header_.size()) + ends_.back()) {
      unwritten_.resize(static_cast<std::size_t>(ends_.back()));
      std::ifstream stream(earlier, std::ios::binary);
      stream.seekg(static_cast<std::streamoff>(header_.size()));
      stream.read(unwritten_.data(), static_cast<std::streamsize>(unwritten_.size()));
      if (stream && unwritten_.back() == '\n') return;
    }
    messages_.warn(fmt::format(
        "{} is missing or changed, so the new profile.csv starts after the checkpoint.", earlier.string()));
    unwritten_.clear();
    years_.clear();
    ends_.clear();
  }

  std::filesystem::path file_;
  std::string header_;
  std::string unwritten_;
  /// Bytes after the header: in the file, and up to the end of each output time's rows.
  std::size_t written_ = 0;
  std::vector<double> ends_;
  std::vector<double> years_;
};

const Register<Output, ProfileOutput> registration(
    "profile", "profile.csv: the six unknowns at the nodes of a 1D mesh.");

}  // namespace
}  // namespace plasmofront

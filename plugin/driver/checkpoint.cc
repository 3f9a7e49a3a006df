#include "driver/checkpoint.h"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "driver/results_folder.h"
#include "driver/sealed_folder.h"
#include "solver/parallel.h"

namespace plasmofront {

// These keys, and the layouts of the arrays below, are version 1 of the format. The jump years and the
// decay rate are optional.
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Point, x, y)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Place, point, lon, lat, region, footprint)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Past, geometry, beginning, places, years, coefficients,
                                                jump_years, has_jump_years)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Leg, parameters, until_year, past)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Tails, depth, sensitive)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Totals, steps, remeshes, most_nodes, node_years, node_updates)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE_WITH_DEFAULT(Snapshot, year, next_adaptation_year, degree, cell_size,
                                                tails, growth_rate, decay_rate, at_rest, totals)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Checkpoint, snapshot, legs, last_output_year, warnings)

namespace {

namespace fs = std::filesystem;

constexpr int format_version = 1;
static_assert(sizeof(CellKey) == 16 && sizeof(Point) == 16 && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__);

constexpr std::size_t number_digits = 6;

/// Oldest first. Their names start with their number.
std::vector<fs::path> checkpoints_in(const fs::path& directory) {
  std::vector<fs::path> found;
  std::error_code none;
  for (const auto& entry : fs::directory_iterator(directory / ResultsFolder::checkpoints, none)) {
    const auto name = entry.path().filename().string();
    if (name.find_first_not_of("0123456789") == name.find("-year-") && name.find("-year-") >= number_digits &&
        entry.is_directory())
      found.push_back(entry.path());
  }
  std::sort(found.begin(), found.end(), [](const fs::path& a, const fs::path& b) {
    return std::stod(a.filename()) < std::stod(b.filename());
  });
  return found;
}

std::map<std::string, std::string> common_files(const Checkpoint& checkpoint, int parts) {
  nlohmann::json state = checkpoint;
  state["dimension"] = checkpoint.snapshot.mesh.dimension;
  state["numbers_per_cell"] = checkpoint.snapshot.cells.width;
  state["parts"] = parts;
  state["outputs"] = nlohmann::json::array();
  std::map<std::string, std::string> files{
      {"vertices.bin", parallel::to_bytes(checkpoint.snapshot.mesh.vertices)},
      {"coarse-cells.bin", parallel::to_bytes(checkpoint.snapshot.mesh.cells)}};
  std::string& saved = files["outputs.bin"];
  for (const auto& [name, text] : checkpoint.outputs) {
    state["outputs"].push_back({{"name", name}, {"bytes", text.size()}});
    saved += text;
  }
  files["state.json"] = state.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
  return files;
}

/// The ranks check the parts in turn, and each reads an equal share of the cells, whoever wrote them.
CellRecords read_share_of_cells(const SealedFolder& files, int parts, std::size_t width,
                                MPI_Comm communicator) {
  const auto name_of = [](int part) { return fmt::format("cells-{}.bin", part); };
  const int rank = parallel::rank(communicator);
  const int ranks = parallel::size(communicator);
  for (int part = rank; part < parts; part += ranks) files.check(name_of(part));
  const std::size_t record_bytes = width * sizeof(double);
  std::vector<std::size_t> starts{0};
  for (int part = 0; part < parts; ++part)
    starts.push_back(starts.back() + files.size(name_of(part)) / (sizeof(CellKey) + record_bytes));
  const std::size_t first = starts.back() * rank / ranks;
  const std::size_t end = starts.back() * (rank + 1) / ranks;

  CellRecords cells{width, std::vector<CellKey>(end - first), std::vector<double>((end - first) * width)};
  for (int part = 0; part < parts; ++part) {
    const std::size_t from = std::max(first, starts[part]);
    const std::size_t to = std::min(end, starts[part + 1]);
    if (from >= to) continue;
    const std::size_t skipped = from - starts[part];
    const std::size_t key_bytes = (starts[part + 1] - starts[part]) * sizeof(CellKey);
    files.read_unchecked(name_of(part), skipped * sizeof(CellKey), (to - from) * sizeof(CellKey),
                         &cells.keys[from - first]);
    files.read_unchecked(name_of(part), key_bytes + skipped * record_bytes, (to - from) * record_bytes,
                         &cells.values[(from - first) * width]);
  }
  return cells;
}

Checkpoint read_own_share(const fs::path& folder, MPI_Comm communicator) {
  const SealedFolder files(folder);
  if (files.version() > format_version)
    throw InputError(
        fmt::format("{} has format version {}, and this plasmofront reads up to {}. Use a later release.",
                    folder.string(), files.version(), format_version));
  const auto state = nlohmann::json::parse(files.read("state.json"));
  auto checkpoint = state.get<Checkpoint>();
  checkpoint.folder = folder;
  const auto saved = files.read("outputs.bin");
  std::size_t offset = 0;
  for (const auto& output : state.at("outputs")) {
    const std::size_t bytes = output.at("bytes");
    checkpoint.outputs[output.at("name")] = saved.substr(offset, bytes);
    offset += bytes;
  }
  checkpoint.snapshot.mesh = {
      state.at("dimension"), parallel::from_bytes<Point>(files.read("vertices.bin")),
      parallel::from_bytes<std::array<std::uint32_t, 4>>(files.read("coarse-cells.bin"))};
  checkpoint.snapshot.cells =
      read_share_of_cells(files, state.at("parts"), state.at("numbers_per_cell"), communicator);
  return checkpoint;
}

}  // namespace

void write_checkpoint(const Checkpoint& checkpoint, const fs::path& directory, int keep,
                      MPI_Comm communicator) {
  const int rank = parallel::rank(communicator);
  std::map<std::string, std::string> files;
  std::vector<fs::path> earlier;
  std::string name;
  if (rank == 0) {
    files = common_files(checkpoint, parallel::size(communicator));
    earlier = checkpoints_in(directory);
    name =
        fmt::format("{:0{}.0f}-year-{:.8g}", earlier.empty() ? 1 : std::stod(earlier.back().filename()) + 1,
                    number_digits, checkpoint.snapshot.year);
  }
  parallel::broadcast(name, communicator);
  const auto& cells = checkpoint.snapshot.cells;
  auto& part = files[fmt::format("cells-{}.bin", rank)] = parallel::to_bytes(cells.keys);
  parallel::append_bytes(part, cells.values.data(), cells.values.size());
  write_sealed_folder(directory / ResultsFolder::checkpoints / name, format_version, files, communicator);
  std::error_code ignored;
  for (std::size_t old = 0; old + keep <= earlier.size(); ++old) fs::remove_all(earlier[old], ignored);
}

void set_aside_after(const fs::path& folder) {
  const auto all = checkpoints_in(folder.parent_path().parent_path());
  std::error_code ignored;
  for (auto later = all.rbegin(); later != all.rend() && *later != folder; ++later)
    fs::rename(*later, later->parent_path() / ("damaged-" + later->filename().string()), ignored);
}

std::optional<Checkpoint> read_checkpoint(const fs::path& place, MPI_Comm communicator, Messages& messages) {
  const auto candidates =
      fs::exists(place / SealedFolder::manifest) ? std::vector{place} : checkpoints_in(place);
  std::string damage;
  for (auto folder = candidates.rbegin(); folder != candidates.rend(); ++folder) {
    std::optional<Checkpoint> checkpoint;
    std::string fault;
    try {
      checkpoint = read_own_share(*folder, communicator);
    } catch (const RunError& error) {
      fault = error.what() + std::string("\n");
    }
    fault = parallel::gather_all(fault, communicator);
    if (fault.empty()) {
      if (!damage.empty()) messages.note(damage + "Falling back to " + folder->filename().string() + ".");
      return checkpoint;
    }
    damage += fmt::format("The checkpoint {} is damaged: {}. ", folder->string(),
                          fault.substr(0, fault.find('\n')));
  }
  if (damage.empty()) return std::nullopt;
  throw InputError(damage +
                   "No sound checkpoint is left. Restore one from a copy, or start again with --overwrite.");
}

}  // namespace plasmofront

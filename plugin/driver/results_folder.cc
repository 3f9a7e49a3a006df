#include "driver/results_folder.h"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <array>
#include <cstring>

#include "input/files.h"
#include "output/files.h"
#include "plasmofront/errors.h"

namespace plasmofront {
namespace {

namespace fs = std::filesystem;

/// Every run writes this file first.
constexpr const char* marker = ".plasmofront-results";

constexpr std::array result_names{
    "parameters.prm", "summary.json", "front.csv",    "sites.csv",   "site_series.csv",         "regions.csv",
    "misfit.csv",     "profile.csv",  "mesh_log.csv", "arrival.tif", "isochrones.geojson",      "report.html",
    "solution.pvd",   "solution",     "frames",       "front",       ResultsFolder::checkpoints};

bool is_checkpoint(const fs::path& folder) { return fs::exists(folder / "coarse-cells.bin"); }

/// A copy of results can have lost the hidden marker.
bool has_checkpoint(const fs::path& folder) {
  std::error_code none;
  for (const auto& entry : fs::directory_iterator(folder, none))
    if (is_checkpoint(entry.path())) return true;
  return false;
}

}  // namespace

ResultsFolder::ResultsFolder(fs::path folder) : folder_(std::move(folder)) {
  const auto refuse = [&](const std::string& reason) {
    throw InputError(folder_.string() + ": cannot write results there: " + reason +
                     ". Choose another folder with --output.");
  };
  std::error_code error;
  fs::create_directories(folder_, error);
  if (error) refuse(error.message());
  if (is_checkpoint(folder_)) refuse("it is a checkpoint. To go on from it, name it with --branch-from");
  if (access(folder_.c_str(), W_OK | X_OK) != 0) refuse(std::strerror(errno));
  descriptor_ = open(folder_.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  // A file system without locks gives another error, and is used all the same.
  if (flock(descriptor_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    close(descriptor_);
    refuse("another run is writing to it");
  }
}

ResultsFolder::~ResultsFolder() { close(descriptor_); }

void ResultsFolder::check(Existing existing) const {
  const bool holds_results = fs::exists(folder_ / marker) || has_checkpoint(folder_ / checkpoints);
  if (holds_results && existing == Existing::refuse)
    throw InputError(folder_.string() +
                     " holds the results of another run. Choose another folder with --output, replace "
                     "them with --overwrite, or go on with them with --resume.");
  for (const char* name : result_names)
    if (!holds_results && fs::exists(folder_ / name))
      throw InputError((folder_ / name).string() +
                       " would be replaced, but the folder does not hold a run's results. "
                       "Choose another folder with --output.");
}

void ResultsFolder::refuse_to_replace_finished(const std::string& parameters) const {
  const auto text_of = [&](const char* name) {
    constexpr std::uintmax_t most_megabytes = 1000;
    return fs::exists(folder_ / name) ? read_bytes(folder_ / name, most_megabytes) : "";
  };
  if (text_of("summary.json").find(R"("complete": true)") != std::string::npos &&
      text_of("parameters.prm") != parameters)
    throw InputError(folder_.string() +
                     " holds the finished results of other parameters, and no checkpoint to go on from. "
                     "Choose another folder with --output, or replace them with --overwrite.");
}

void ResultsFolder::remove_final_files() const {
  std::error_code ignored;
  for (const char* name : {"report.html", "arrival.tif", "isochrones.geojson"})
    fs::remove(folder_ / name, ignored);
}

void ResultsFolder::prepare(Existing existing) const {
  std::error_code error;
  const auto require = [&] {
    if (error)
      throw RunError(folder_.string() + ": cannot write results there: " + error.message() +
                     ". Choose another folder with --output.");
  };
  write_file(folder_ / marker, "plasmofront run --overwrite replaces the results in this folder.\n");
  if (existing == Existing::remove)
    for (const char* name : result_names) {
      fs::remove_all(folder_ / name, error);
      require();
    }
  fs::create_directory(folder_ / checkpoints, error);
  require();
}

}  // namespace plasmofront

#include "driver/sealed_folder.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>
#include <zlib.h>

#include <fstream>
#include <sstream>

#include "output/files.h"
#include "plasmofront/errors.h"
#include "solver/parallel.h"

namespace plasmofront {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view heading = "plasmofront checkpoint ";

std::string seal_of(std::string_view content) {
  return fmt::format("{} {:08x}", content.size(),
                     crc32_z(0, reinterpret_cast<const Bytef*>(content.data()), content.size()));
}

/// Waits until the disk has it, so that a power cut cannot leave a finished folder with empty files.
void make_durable(const fs::path& path) {
  const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  const bool failed = descriptor < 0 || (fsync(descriptor) != 0 && errno != EINVAL);
  close(descriptor);
  if (failed)
    throw RunError(path.string() +
                   ": the disk did not take the checkpoint. Free some space, and resume the run.");
}

std::string content_of(const fs::path& file) {
  std::ifstream stream;
  if (fs::is_regular_file(file)) stream.open(file, std::ios::binary);
  if (!stream.is_open()) throw RunError(file.filename().string() + " is missing");
  std::string content(fs::file_size(file), '\0');
  stream.read(content.data(), static_cast<std::streamsize>(content.size()));
  return content;
}

}  // namespace

void write_sealed_folder(const fs::path& folder, int version, const std::map<std::string, std::string>& files,
                         MPI_Comm communicator) {
  const fs::path unfinished = folder.parent_path() / "unfinished";
  parallel::on_first_rank(
      [&] {
        fs::remove_all(unfinished);
        fs::create_directories(unfinished);
      },
      communicator);
  std::string lines;
  for (const auto& [name, content] : files) {
    write_file(unfinished / name, content);
    make_durable(unfinished / name);
    lines += name + " " + seal_of(content) + "\n";
  }
  lines = fmt::format("{}{}\n{}", heading, version, parallel::gather_all(lines, communicator));
  parallel::on_first_rank(
      [&] {
        write_file(unfinished / SealedFolder::manifest, lines + "end " + seal_of(lines) + "\n");
        make_durable(unfinished / SealedFolder::manifest);
        fs::rename(unfinished, folder);
        make_durable(folder.parent_path());
      },
      communicator);
}

SealedFolder::SealedFolder(fs::path folder) : folder_(std::move(folder)) {
  const std::string text = content_of(folder_ / manifest);
  const std::string body = text.substr(0, text.rfind("\nend ") + 1);
  if (text.rfind(heading, 0) != 0 || text != body + "end " + seal_of(body) + "\n")
    throw RunError(std::string(manifest) + " is cut short or altered");
  std::istringstream lines(body.substr(heading.size()));
  lines >> version_;
  for (std::string name, seal; lines >> name >> std::ws && std::getline(lines, seal);) seals_[name] = seal;
}

std::string SealedFolder::read(const std::string& name) const {
  auto content = content_of(folder_ / name);
  const auto seal = seals_.find(name);
  if (seal == seals_.end() || seal->second != seal_of(content))
    throw RunError(name + " is cut short or altered");
  return content;
}

}  // namespace plasmofront

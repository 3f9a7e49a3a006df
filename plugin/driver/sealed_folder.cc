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

class Seal {
 public:
  Seal& add(std::string_view bytes) {
    size_ += bytes.size();
    checksum_ = crc32_z(checksum_, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
    return *this;
  }
  std::string text() const { return fmt::format("{} {:08x}", size_, checksum_); }

 private:
  std::size_t size_ = 0;
  uLong checksum_ = 0;
};

std::string seal_of(std::string_view content) { return Seal().add(content).text(); }

[[noreturn]] void refuse_altered(const std::string& name) {
  throw RunError(name + " is cut short or altered");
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

std::ifstream opened(const fs::path& file) {
  std::ifstream stream;
  if (fs::is_regular_file(file)) stream.open(file, std::ios::binary);
  if (!stream.is_open()) throw RunError(file.filename().string() + " is missing");
  return stream;
}

std::string content_of(const fs::path& file) {
  auto stream = opened(file);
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
  if (text.rfind(heading, 0) != 0 || text != body + "end " + seal_of(body) + "\n") refuse_altered(manifest);
  std::istringstream lines(body.substr(heading.size()));
  lines >> version_;
  for (std::string name, seal; lines >> name >> std::ws && std::getline(lines, seal);) seals_[name] = seal;
}

const std::string& SealedFolder::expected_seal(const std::string& name) const {
  const auto seal = seals_.find(name);
  if (seal == seals_.end()) refuse_altered(name);
  return seal->second;
}

std::string SealedFolder::read(const std::string& name) const {
  auto content = content_of(folder_ / name);
  if (expected_seal(name) != seal_of(content)) refuse_altered(name);
  return content;
}

std::size_t SealedFolder::size(const std::string& name) const { return std::stoull(expected_seal(name)); }

void SealedFolder::check(const std::string& name) const {
  auto stream = opened(folder_ / name);
  Seal seal;
  std::string block(1U << 20U, '\0');
  while (stream.read(block.data(), static_cast<std::streamsize>(block.size())).gcount() > 0)
    seal.add({block.data(), static_cast<std::size_t>(stream.gcount())});
  if (expected_seal(name) != seal.text()) refuse_altered(name);
}

void SealedFolder::read_unchecked(const std::string& name, std::size_t offset, std::size_t bytes,
                                  void* into) const {
  if (!opened(folder_ / name)
           .seekg(static_cast<std::streamoff>(offset))
           .read(static_cast<char*>(into), static_cast<std::streamsize>(bytes)))
    refuse_altered(name);
}

}  // namespace plasmofront

// A folder of files with a version and checksums, which appears whole or not at all. See docs/checkpoints.md.
#pragma once

#include <mpi.h>

#include <filesystem>
#include <map>
#include <string>

namespace plasmofront {

/// All ranks call this together, each with its own files: name and content.
void write_sealed_folder(const std::filesystem::path& folder, int version,
                         const std::map<std::string, std::string>& files, MPI_Comm communicator);

/// Its functions throw a RunError that says what is damaged.
class SealedFolder {
 public:
  explicit SealedFolder(std::filesystem::path folder);

  int version() const { return version_; }
  std::string read(const std::string& name) const;

  static constexpr const char* manifest = "manifest.txt";

 private:
  std::filesystem::path folder_;
  int version_ = 0;
  /// Each file's size and checksum.
  std::map<std::string, std::string> seals_;
};

}  // namespace plasmofront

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

  /// For a file that is too large for one rank: its size when sealed, a check of all of it, and a part of it.
  std::size_t size(const std::string& name) const;
  void check(const std::string& name) const;
  void read_unchecked(const std::string& name, std::size_t offset, std::size_t bytes, void* into) const;

  static constexpr const char* manifest = "manifest.txt";

 private:
  const std::string& expected_seal(const std::string& name) const;

  std::filesystem::path folder_;
  int version_ = 0;
  /// Each file's size and checksum.
  std::map<std::string, std::string> seals_;
};

}  // namespace plasmofront

// Scratch folders, and running programs as a user would.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace plasmofront::test {

/// A new folder that is removed with this object.
class Folder {
 public:
  Folder();
  ~Folder();
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;

  const std::filesystem::path& path() const { return path_; }
  std::filesystem::path operator/(const std::string& name) const { return path_ / name; }
  std::filesystem::path write(const std::string& name, const std::string& content) const;

 private:
  std::filesystem::path path_;
};

struct Outcome {
  int status;
  /// Standard output and standard error together.
  std::string text;
};

std::filesystem::path source_directory();
/// The plasmofront program.
std::filesystem::path program();
std::string read_file(const std::filesystem::path& file);

Outcome run_command(const std::vector<std::string>& words);
/// The command that starts plasmofront, under mpirun for several ranks.
std::vector<std::string> plasmofront_command(const std::vector<std::string>& arguments, int ranks = 1);
Outcome run_plasmofront(const std::vector<std::string>& arguments, int ranks = 1);

/// The cells of a column in one of the program's own CSV files, none of which may hold a comma.
std::vector<std::string> csv_column(const std::filesystem::path& file, const std::string& name);
/// The same as numbers, with NaN for an empty cell.
std::vector<double> csv_numbers(const std::filesystem::path& file, const std::string& name);

}  // namespace plasmofront::test

#include "support/support.h"

#include <sys/wait.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <sstream>
#include <stdexcept>

namespace plasmofront::test {
namespace {

std::string shell_quoted(const std::string& word) {
  std::string text = "'";
  for (const char letter : word) text += letter == '\'' ? std::string("'\\''") : std::string(1, letter);
  return text + "'";
}

std::vector<std::string> split_cells(const std::string& line) {
  std::vector<std::string> cells;
  std::istringstream stream(line + ",");
  for (std::string cell; std::getline(stream, cell, ',');) cells.push_back(cell);
  return cells;
}

}  // namespace

Folder::Folder() {
  std::string name = std::filesystem::temp_directory_path() / "plasmofront-test-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot make " + name);
  path_ = name;
}

Folder::~Folder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::filesystem::path Folder::write(const std::string& name, const std::string& content) const {
  std::filesystem::create_directories((path_ / name).parent_path());
  std::ofstream(path_ / name, std::ios::binary) << content;
  return path_ / name;
}

std::filesystem::path source_directory() { return SOURCE_DIRECTORY; }

std::filesystem::path program() {
  return std::filesystem::canonical("/proc/self/exe").parent_path() / "plasmofront";
}

std::string read_file(const std::filesystem::path& file) {
  std::ifstream stream(file, std::ios::binary);
  if (!stream) throw std::runtime_error("cannot read " + file.string());
  std::ostringstream text;
  text << stream.rdbuf();
  return text.str();
}

Outcome run_command(const std::vector<std::string>& words) {
  std::string command;
  for (const auto& word : words) command += shell_quoted(word) + " ";
  FILE* pipe = popen((command + "2>&1 </dev/null").c_str(), "r");
  if (pipe == nullptr) throw std::runtime_error("cannot run " + command);
  std::string text;
  std::array<char, 4096> buffer{};
  while (const auto count = std::fread(buffer.data(), 1, buffer.size(), pipe))
    text.append(buffer.data(), count);
  const int status = pclose(pipe);
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), text};
}

std::vector<std::string> plasmofront_command(const std::vector<std::string>& arguments, int ranks) {
  std::vector<std::string> words;
  if (ranks > 1) words = {"mpirun", "--allow-run-as-root", "--oversubscribe", "-np", std::to_string(ranks)};
  words.push_back(program());
  words.insert(words.end(), arguments.begin(), arguments.end());
  return words;
}

Outcome run_plasmofront(const std::vector<std::string>& arguments, int ranks) {
  return run_command(plasmofront_command(arguments, ranks));
}

std::vector<std::string> csv_column(const std::filesystem::path& file, const std::string& name) {
  std::string text = read_file(file);
  if (text.rfind("\xEF\xBB\xBF", 0) == 0) text.erase(0, 3);
  std::istringstream lines(text);
  std::string line;
  std::getline(lines, line);
  const auto header = split_cells(line);
  const auto column = std::find(header.begin(), header.end(), name);
  if (column == header.end()) throw std::runtime_error(file.string() + " has no column " + name);
  std::vector<std::string> cells;
  while (std::getline(lines, line)) cells.push_back(split_cells(line).at(column - header.begin()));
  return cells;
}

std::vector<double> csv_numbers(const std::filesystem::path& file, const std::string& name) {
  std::vector<double> numbers;
  for (const auto& cell : csv_column(file, name))
    numbers.push_back(cell.empty() ? NAN : std::strtod(cell.c_str(), nullptr));
  return numbers;
}

}  // namespace plasmofront::test

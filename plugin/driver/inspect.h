// The commands that read the input but simulate nothing: check, mesh, parameters and speed. None starts MPI.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace plasmofront {

struct Plan;
struct Scenario;
struct SpeedQuestion;

/// A few lines on the domain and the resolution.
std::string describe(const Scenario& scenario, const Plan& plan);

void check_input(const std::filesystem::path& file, const std::vector<std::string>& overrides);
void save_mesh(const std::filesystem::path& file, const std::vector<std::string>& overrides,
               const std::filesystem::path& output, bool overwrite);
/// The file and the overrides matter only for the plugins that they load.
void print_parameter_reference(const std::filesystem::path& file, const std::vector<std::string>& overrides);
void print_speed(const std::filesystem::path& file, const std::vector<std::string>& overrides,
                 const SpeedQuestion& question);

}  // namespace plasmofront

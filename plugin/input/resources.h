// Where the files that come with the program are, in a build folder or an installation.
#pragma once

#include <filesystem>

namespace plasmofront {

/// Holds params/, mesh/maps/, visualization/, examples/ and plugin/output/report/, laid out as in the source.
std::filesystem::path data_directory();

/// Holds the Catalyst module, if it was built.
std::filesystem::path module_directory();

}  // namespace plasmofront

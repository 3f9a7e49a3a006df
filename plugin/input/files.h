// Finding local files, and reading text in the encodings that editors and spreadsheets save.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>

#include "input/messages.h"

namespace plasmofront {

/// The absolute path that `name` means from the folder `base`. A network address is an InputError that starts
/// with `origin`.
std::filesystem::path local_path(const std::string& name, const std::filesystem::path& base,
                                 const std::string& origin);

/// The same for a regular file that can be read. Pipes and devices, which could block, are refused.
std::filesystem::path local_file(const std::string& name, const std::filesystem::path& base,
                                 const std::string& origin);

/// The bytes of a regular file, which is refused if it has more than `most_megabytes`.
std::string read_bytes(const std::filesystem::path& file, std::uintmax_t most_megabytes);

/// The file as UTF-8 with "\n" line ends, from UTF-8, UTF-16, UTF-32 or, with a note, Windows-1252.
std::string read_text(const std::filesystem::path& file, std::uintmax_t most_megabytes, Messages& messages);

}  // namespace plasmofront

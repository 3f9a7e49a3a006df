// The NetCDF files that GDAL would read wrongly without an error.
#pragma once

#include <filesystem>
#include <string>

namespace plasmofront {

/// Throws an InputError that starts with `label` if the file is cut short, has latitude for columns, or has
/// uneven rows. `warnings` are GDAL's from opening it.
void refuse_misread_netcdf(const std::filesystem::path& file, const std::string& warnings,
                           const std::string& label);

}  // namespace plasmofront

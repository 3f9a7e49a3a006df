#include "coefficients/netcdf_faults.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <fstream>
#include <vector>

#include "input/names.h"
#include "plasmofront/errors.h"

namespace plasmofront {
namespace {

/// The header of the classic formats, CDF-1, CDF-2 and CDF-5. Their library reads missing data as zeros, and
/// does not tell where a variable ends.
class ClassicHeader {
 public:
  explicit ClassicHeader(const std::filesystem::path& file) : stream_(file, std::ios::binary) {}

  /// How long the file must be, or zero if it has another format.
  double least_bytes() {
    std::array<char, 4> magic{};
    stream_.read(magic.data(), magic.size());
    if (std::string(magic.data(), 3) != "CDF") return 0;
    count_bytes_ = magic[3] == 5 ? 8 : 4;
    const double records = count();
    std::vector<double> lengths;
    for_each_item([&] { lengths.push_back(count()); });
    skip_attributes();

    double fixed_end = 0;
    double first_record_end = 0;
    double record_bytes = 0;
    for_each_item([&] {
      double values = 1;
      bool has_records = false;
      for (double left = count(); left > 0 && stream_; --left) {
        const double length = lengths.at(static_cast<std::size_t>(count()));
        has_records = has_records || length == 0;
        values *= std::max(length, 1.0);
      }
      skip_attributes();
      const double bytes = values * value_bytes();
      count();
      double& end = has_records ? first_record_end : fixed_end;
      end = std::max(end, number(magic[3] == 1 ? 4 : 8) + bytes);
      record_bytes += has_records ? bytes : 0;
    });
    return std::max(fixed_end, records > 0 ? first_record_end + (records - 1) * record_bytes : 0);
  }

 private:
  double number(int bytes) {
    double value = 0;
    for (int n = 0; n < bytes; ++n) value = 256 * value + std::max(stream_.get(), 0);
    return value;
  }
  double count() { return number(count_bytes_); }
  double value_bytes() {
    constexpr std::array sizes{0, 1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8};
    return sizes.at(static_cast<std::size_t>(number(4)));
  }
  void skip(double bytes) { stream_.ignore(static_cast<std::streamsize>(4 * std::ceil(bytes / 4))); }

  /// A list is a tag, a count, and items that start with a name.
  template <class Read>
  void for_each_item(const Read& read) {
    number(4);
    for (double left = count(); left > 0 && stream_; --left) {
      skip(count());
      read();
    }
  }
  void skip_attributes() {
    for_each_item([&] {
      const double bytes = value_bytes();
      skip(bytes * count());
    });
  }

  std::ifstream stream_;
  int count_bytes_ = 4;
};

/// GDAL also warns like this of a proper axis that merely lacks its attributes.
bool has_latitude_for_columns(const std::string& warnings) {
  const auto end = warnings.find(") is not a Longitude");
  if (end == std::string::npos) return false;
  const auto start = warnings.rfind('(', end) + 1;
  const std::string name = fold_name(warnings.substr(start, end - start));
  return name == "y" || name.find("lat") != std::string::npos || name.find("north") != std::string::npos;
}

}  // namespace

void refuse_misread_netcdf(const std::filesystem::path& file, const std::string& warnings,
                           const std::string& label) {
  if (static_cast<double>(std::filesystem::file_size(file)) < ClassicHeader(file).least_bytes())
    throw InputError(label +
                     " is damaged or incomplete: it ends before its data do. Download or export it again.");
  if (has_latitude_for_columns(warnings))
    throw InputError(
        label + " is stored by longitude and then latitude. Swap its dimensions, as with ncpdq -a lat,lon.");
  if (warnings.find("not spaced evenly") != std::string::npos)
    throw InputError(label +
                     " has unevenly spaced latitudes. Interpolate it to an even grid, as with cdo remapbil.");
}

}  // namespace plasmofront

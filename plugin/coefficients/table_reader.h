// The rows of a table of coefficients, sorted by region and time.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "coefficients/value_form.h"
#include "input/registry.h"

namespace plasmofront {

struct TableRow {
  /// The year from which it holds or, in a table by month alone, the part of the year.
  double time = 0;
  std::optional<double> value;
  /// Its number in the Csv.
  std::size_t row = 0;
};

struct CoefficientTable {
  /// "treatment.csv"
  std::string name;
  bool by_region = false;
  bool by_year = false;
  bool by_month = false;
  /// The rows of each region, or one list for all of them.
  std::vector<std::vector<TableRow>> rows;
  /// The names in the table that are no region of the domain.
  std::vector<std::string> other_names;
};

CoefficientTable read_coefficient_table(const FileReference& reference, const Surroundings& around);

}  // namespace plasmofront

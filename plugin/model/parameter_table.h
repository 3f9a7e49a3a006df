// The names, units and ranges of the members of ModelParameters.
#pragma once

#include <string>
#include <vector>

#include "plasmofront/model.h"

namespace plasmofront {

struct ModelParameter {
  /// Below `Model/`, for instance "Treated fraction" or "Resistant strain/Mosquito death rate".
  std::string name;
  std::string unit;
  std::string description;
  double lowest;
  double highest;
  /// Whether `lowest` itself is out of range.
  bool excludes_lowest;
  bool default_from_paper;
  double& (*in)(ModelParameters&);
};

/// One entry for each number in ModelParameters.
const std::vector<ModelParameter>& model_parameter_table();

}  // namespace plasmofront

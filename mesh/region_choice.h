// Naming a file's features, and choosing among them.
#pragma once

#include "mesh/gis_file.h"

namespace plasmofront::mesh {

/// The name of each of the layer's features, from Geometry/Name field or the obvious attribute.
std::vector<std::string> feature_names(const Layer& layer, const Source& source, Messages& messages);

/// For each name, whether Geometry/Regions asks for it. `fields` have a value for each name.
std::vector<bool> chosen_features(const std::vector<std::string>& names,
                                  const std::vector<Layer::Field>& fields, const Source& source);

}  // namespace plasmofront::mesh

// One layer of a GIS file, as it is stored.
#pragma once

#include "mesh/sources.h"

namespace plasmofront::mesh {

struct Layer {
  struct Field {
    std::string name;
    bool is_text = false;
    /// For each feature, as trimmed UTF-8.
    std::vector<std::string> values;
  };

  /// WKT; empty if the file declares none.
  std::string crs;
  std::vector<Field> fields;
  /// Unnamed, in the file's coordinates.
  std::vector<Feature> features;
};

Layer read_layer(const Source& source, Messages& messages);

/// Trimmed UTF-8 without control characters. Bytes that are not UTF-8 are read as Windows-1252.
std::string clean_name(const std::string& bytes);

}  // namespace plasmofront::mesh

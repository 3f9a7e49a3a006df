#include "mesh/gis_file.h"

#include <fmt/core.h>
#include <ogrsf_frmts.h>

#include "input/names.h"
#include "input/text.h"
#include "mesh/gis_datasets.h"
#include "mesh/limits.h"
#include "mesh/tally.h"
#include "plasmofront/errors.h"

namespace plasmofront::mesh {
namespace {

std::string recoded(const std::string& text, const char* from, const char* to) {
  const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
  char* result = CPLRecode(text.c_str(), from, to);
  std::string copy = result;
  CPLFree(result);
  return copy;
}

/// Many Shapefiles hold UTF-8 but say that it is Latin-1, which turns "é" into "Ã©".
std::string without_double_encoding(const std::string& text) {
  if (std::any_of(text.begin(), text.end(), [](unsigned char byte) { return byte > 0xC3; })) return text;
  if (!CPLIsUTF8(text.c_str(), -1)) return text;
  const std::string bytes = recoded(text, CPL_ENC_UTF8, CPL_ENC_ISO8859_1);
  return CPLIsUTF8(bytes.c_str(), -1) ? bytes : text;
}

int dimension_of(OGRLayer& layer) {
  int dimension = 0;
  int seen = 0;
  for (const auto& feature : layer) {
    const OGRGeometry* geometry = feature->GetGeometryRef();
    if (geometry) dimension = std::max(dimension, geometry->getDimension());
    if (dimension == 2 || ++seen == 1000) break;
  }
  return dimension;
}

/// Several only for the folders of a KML file.
std::vector<OGRLayer*> choose_layers(const std::vector<std::shared_ptr<GDALDataset>>& datasets,
                                     const Source& source, Messages& messages) {
  std::vector<OGRLayer*> layers;
  std::vector<std::string> names;
  for (const auto& dataset : datasets) {
    for (OGRLayer* layer : dataset->GetLayers()) {
      layers.push_back(layer);
      names.push_back(clean_name(layer->GetName()));
      if (!source.layer.empty() && fold_name(names.back()) == fold_name(source.layer)) return {layer};
    }
  }
  if (!source.layer.empty()) {
    throw InputError(fmt::format("{} has no layer {}.{} Geometry/Layer can be {}.", source.name(),
                                 in_quotes(source.layer), suggestion(source.layer, names), listing(names)));
  }
  if (layers.size() <= 1) return layers;
  if (datasets.size() == 1 && std::string(datasets[0]->GetDriverName()) == "LIBKML") return layers;

  std::vector<OGRLayer*> usable;
  std::vector<std::string> usable_names;
  for (std::size_t i = 0; i < layers.size(); ++i) {
    if (dimension_of(*layers[i]) == 0) continue;
    usable.push_back(layers[i]);
    usable_names.push_back(names[i]);
  }
  if (usable.size() > 1) {
    throw InputError(fmt::format("{} has several layers: {}. Choose one with Geometry/Layer.", source.name(),
                                 listing(usable_names, 30)));
  }
  if (!usable.empty()) {
    messages.note(fmt::format("{}: reading the layer {}, the only one with polygons or lines.", source.name(),
                              in_quotes(usable_names[0])));
  }
  return usable;
}

class LayerReader {
 public:
  LayerReader(const Source& source, Messages& messages) : source_(source), messages_(messages) {}

  void read(OGRLayer& layer) {
    if (const OGRSpatialReference* system = layer.GetSpatialRef()) read_crs(*system);
    std::vector<std::size_t> columns;
    OGRFeatureDefn& definition = *layer.GetLayerDefn();
    columns.reserve(definition.GetFieldCount());
    for (int i = 0; i < definition.GetFieldCount(); ++i)
      columns.push_back(column(*definition.GetFieldDefn(i)));
    for (const auto& stored : layer) {
      if (result_.features.size() == most_features) {
        throw InputError(
            fmt::format("{} has more than the limit of {} features. Use a map of larger regions.",
                        source_.name(), amount(most_features)));
      }
      Feature& feature = result_.features.emplace_back();
      if (const OGRGeometry* geometry = stored->GetGeometryRef()) add(*geometry, feature);
      for (Layer::Field& field : result_.fields) field.values.resize(result_.features.size());
      for (int i = 0; i < static_cast<int>(columns.size()); ++i) {
        result_.fields[columns[i]].values.back() = text(stored->GetFieldAsString(i));
      }
    }
    for (Layer::Field& field : result_.fields) field.values.resize(result_.features.size());
  }

  Layer finish() {
    if (has_heights_) messages_.note(source_.name() + ": heights (Z values) are ignored.");
    if (!example_of_legacy_text_.empty()) {
      messages_.note(
          fmt::format("{} declares no encoding and is not UTF-8, so it is read as Windows-1252, as in {}. If "
                      "that is wrong, "
                      "name the code page in a .cpg file beside it.",
                      source_.name(), in_quotes(example_of_legacy_text_)));
    }
    return std::move(result_);
  }

 private:
  void read_crs(const OGRSpatialReference& system) {
    // A GeoPackage says "undefined" with systems of its own.
    const std::string name = system.GetName() ? system.GetName() : "";
    if (name.rfind("Undefined", 0) == 0 || system.IsLocal()) return;
    char* wkt = nullptr;
    const std::array<const char*, 2> options{"FORMAT=WKT2_2019", nullptr};
    if (system.exportToWkt(&wkt, options.data()) == OGRERR_NONE) result_.crs = wkt;
    CPLFree(wkt);
  }

  std::size_t column(const OGRFieldDefn& field) {
    const std::string name = text(field.GetNameRef());
    for (std::size_t i = 0; i < result_.fields.size(); ++i) {
      if (result_.fields[i].name == name) return i;
    }
    result_.fields.push_back({name, field.GetType() == OFTString, {}});
    return result_.fields.size() - 1;
  }

  std::string text(const char* bytes) {
    std::string name = clean_name(without_double_encoding(bytes));
    if (example_of_legacy_text_.empty() && !CPLIsUTF8(bytes, -1)) example_of_legacy_text_ = name;
    return name;
  }

  Polyline points_of(const OGRSimpleCurve& curve) {
    vertices_ += curve.getNumPoints();
    if (vertices_ > most_map_vertices) refuse_vertex_count(source_);
    Polyline points;
    points.reserve(curve.getNumPoints());
    for (int i = 0; i < curve.getNumPoints(); ++i) {
      points.push_back({curve.getX(i), curve.getY(i)});
      has_heights_ = has_heights_ || curve.getZ(i) != 0;
      if (!std::isfinite(curve.getX(i) + curve.getY(i))) {
        throw InputError(
            fmt::format("{}: feature {} has a coordinate that is not a number. Repair it in a GIS.",
                        source_.name(), result_.features.size()));
      }
    }
    return points;
  }

  void add(const OGRGeometry& geometry, Feature& feature) {
    if (geometry.IsEmpty()) return;
    const OGRwkbGeometryType type = wkbFlatten(geometry.getGeometryType());
    if (geometry.hasCurveGeometry()) {
      const std::unique_ptr<OGRGeometry> straight(geometry.getLinearGeometry());
      if (straight) add(*straight, feature);
    } else if (OGR_GT_IsSubClassOf(type, wkbGeometryCollection)) {
      for (const OGRGeometry* part : *geometry.toGeometryCollection()) add(*part, feature);
    } else if (OGR_GT_IsSubClassOf(type, wkbPolyhedralSurface)) {
      for (const OGRPolygon* part : *geometry.toPolyhedralSurface()) add(*part, feature);
    } else if (OGR_GT_IsSubClassOf(type, wkbPolygon)) {
      Polygon& polygon = feature.polygons.emplace_back();
      for (const OGRLinearRing* ring : *geometry.toPolygon()) polygon.push_back(points_of(*ring));
    } else if (type == wkbLineString) {
      feature.lines.push_back(points_of(*geometry.toLineString()));
    }
  }

  const Source& source_;
  Messages& messages_;
  Layer result_;
  std::size_t vertices_ = 0;
  bool has_heights_ = false;
  std::string example_of_legacy_text_;
};

}  // namespace

std::string clean_name(const std::string& bytes) {
  std::string name = CPLIsUTF8(bytes.c_str(), -1) ? bytes : recoded(bytes, "CP1252", CPL_ENC_UTF8);
  std::replace_if(
      name.begin(), name.end(), [](unsigned char byte) { return byte < ' ' || byte == 127; }, ' ');
  return trim(name);
}

Layer read_layer(const Source& source, Messages& messages) {
  LocalGdal gdal;
  const auto datasets = open_datasets(source, gdal, messages);
  LayerReader reader(source, messages);
  const std::vector<OGRLayer*> layers = choose_layers(datasets, source, messages);
  gdal.take_error();
  for (OGRLayer* layer : layers) reader.read(*layer);
  if (!gdal.refused_address().empty() && source.crs.empty()) {
    throw InputError(fmt::format("{} takes its CRS from {}, but only local files are read. Set Geometry/CRS.",
                                 source.name(), in_quotes(gdal.refused_address())));
  }
  // A file that breaks off would otherwise give a part of its map.
  if (const std::string error = gdal.take_error(); !error.empty()) {
    throw InputError(fmt::format("{} is damaged or incomplete: {}. Download or export it again.",
                                 source.name(), clean_name(error.substr(0, 160))));
  }
  return reader.finish();
}

}  // namespace plasmofront::mesh

#include "mesh/local_gdal.h"

#include <cpl_conv.h>
#include <cpl_http.h>
#include <fmt/core.h>
#include <ogr_spatialref.h>

#include "input/text.h"
#include "plasmofront/errors.h"

namespace plasmofront::mesh {

LocalGdal::LocalGdal() {
  OSRSetPROJEnableNetwork(0);
  CPLPushErrorHandlerEx(
      [](CPLErr level, CPLErrorNum, const char* text) {
        auto& self = *static_cast<LocalGdal*>(CPLGetErrorHandlerUserData());
        if (level >= CE_Failure && self.error_.empty()) self.error_ = text;
        if (level == CE_Warning && self.warnings_.size() < 10000) self.warnings_ += text + std::string("\n");
      },
      this);
  CPLHTTPPushFetchCallback(
      [](const char* address, CSLConstList options, GDALProgressFunc, void*, CPLHTTPFetchWriteFunc, void*,
         void* refused) {
        if (!CSLFetchNameValue(options, "CLOSE_PERSISTENT")) *static_cast<std::string*>(refused) = address;
        auto* result = static_cast<CPLHTTPResult*>(CPLCalloc(1, sizeof(CPLHTTPResult)));
        result->nStatus = 1;
        result->pszErrBuf = CPLStrdup("only local files are read");
        return result;
      },
      &refused_address_);
  const std::vector<std::pair<const char*, const char*>> options{{"CPL_VSIL_CURL_ALLOWED_FILENAME", "none"},
                                                                 {"LIBKML_EXTERNAL_STYLE", "NO"},
                                                                 {"LIBKML_RESOLVE_STYLE", "NO"},
                                                                 {"LIBKML_READ_GROUND_OVERLAY", "NO"},
                                                                 {"OGR_GEOJSON_MAX_OBJ_SIZE", "0"},
                                                                 {"SHAPE_RESTORE_SHX", "NO"}};
  for (const auto& [name, value] : options) {
    const char* old = CPLGetThreadLocalConfigOption(name, nullptr);
    saved_options_.emplace_back(name, old ? std::optional<std::string>(old) : std::nullopt);
    CPLSetThreadLocalConfigOption(name, value);
  }
}

LocalGdal::~LocalGdal() {
  for (const auto& [name, value] : saved_options_) {
    CPLSetThreadLocalConfigOption(name, value ? value->c_str() : nullptr);
  }
  CPLHTTPPopFetchCallback();
  CPLPopErrorHandler();
}

bool could_be_lon_lat(const Box& box) {
  return box.lower.x >= -200 && box.upper.x <= 360.001 && box.lower.y >= -90.001 && box.upper.y <= 90.001;
}

struct Crs::State {
  LocalGdal gdal;
  std::string file;
  OGRSpatialReference system;
  /// Null for WGS 84 itself.
  std::unique_ptr<OGRCoordinateTransformation> to_wgs84;
};

Crs::Crs(const std::string& text, const Source& source) : state_(std::make_unique<State>()) {
  state_->file = source.name();
  OGRSpatialReference& system = state_->system;
  const bool is_code = text.find_first_not_of("0123456789") == std::string::npos;
  const std::string spelled = is_code ? "EPSG:" + text : text;
  if (system.SetFromUserInput(spelled.c_str(), OGRSpatialReference::SET_FROM_USER_INPUT_LIMITATIONS_get()) !=
          OGRERR_NONE ||
      !(system.IsGeographic() || system.IsProjected())) {
    throw InputError(
        fmt::format("{}: {} is not a known geographic or projected CRS. Set Geometry/CRS to a code such as "
                    "EPSG:32628, to "
                    "WKT or to a PROJ string.",
                    source.name(), in_quotes(text)));
  }
  system.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
  const char* code = system.GetAuthorityCode(nullptr);
  if (code && (std::string(code) == "4326" || std::string(code) == "CRS84")) return;

  OGRSpatialReference wgs84;
  wgs84.SetWellKnownGeogCS("WGS84");
  wgs84.SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
  state_->to_wgs84.reset(OGRCreateCoordinateTransformation(&system, &wgs84));
  if (!state_->to_wgs84) {
    throw InputError(
        fmt::format("{}: the CRS {} cannot be converted to longitude and latitude. Set Geometry/CRS.",
                    source.name(), in_quotes(system.GetName())));
  }
}

Crs::~Crs() = default;

bool Crs::is_geographic() const { return state_->system.IsGeographic(); }

double Crs::units_per_km() const {
  return is_geographic() ? 1 / (6371 * state_->system.GetAngularUnits())
                         : 1000 / state_->system.GetLinearUnits();
}

void Crs::to_lon_lat(std::vector<Point>& points) const {
  const auto refuse = [&](Point point) {
    throw InputError(
        fmt::format("{}: the point ({:.8g}, {:.8g}) cannot be in the CRS {}{}. Set Geometry/CRS to the "
                    "file's true system, "
                    "such as EPSG:32628.",
                    state_->file, point.x, point.y, in_quotes(state_->system.GetName()),
                    is_geographic() ? ", which has longitude first and latitude second" : ""));
  };
  for (Point& point : points) {
    Point result = point;
    if (state_->to_wgs84 && !state_->to_wgs84->Transform(1, &result.x, &result.y)) refuse(point);
    if (!could_be_lon_lat({result, result})) refuse(point);
    point = {result.x, std::clamp(result.y, -90.0, 90.0)};
  }
}

}  // namespace plasmofront::mesh

#include "mesh/geos.h"

#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

#include "plasmofront/errors.h"

namespace plasmofront::mesh {
namespace {

struct Context {
  Context() : handle(GEOS_init_r()) {
    GEOSContext_setErrorMessageHandler_r(
        handle, [](const char* message, void* text) { *static_cast<std::string*>(text) = message; }, &error);
  }
  ~Context() { GEOS_finish_r(handle); }
  Context(const Context&) = delete;
  Context& operator=(const Context&) = delete;

  GEOSContextHandle_t handle;
  std::string error;
};

Context& context() {
  thread_local Context instance;
  return instance;
}

GEOSContextHandle_t geos() { return context().handle; }

GEOSCoordSequence* sequence(const Polyline& points) {
  static_assert(sizeof(Point) == 2 * sizeof(double));
  return GEOSCoordSeq_copyFromBuffer_r(geos(), &points[0].x, points.size(), 0, 0);
}

Polyline points_of(const GEOSGeometry* line) {
  const GEOSCoordSequence* coordinates = GEOSGeom_getCoordSeq_r(geos(), line);
  unsigned size = 0;
  GEOSCoordSeq_getSize_r(geos(), coordinates, &size);
  Polyline points(size);
  if (size > 0) GEOSCoordSeq_copyToBuffer_r(geos(), coordinates, &points[0].x, 0, 0);
  points.erase(std::unique(points.begin(), points.end(), same_point), points.end());
  return points;
}

Polyline wound(const GEOSGeometry* ring, bool anticlockwise) {
  Polyline points = points_of(ring);
  char is_anticlockwise = 0;
  GEOSCoordSeq_isCCW_r(geos(), GEOSGeom_getCoordSeq_r(geos(), ring), &is_anticlockwise);
  if ((is_anticlockwise != 0) != anticlockwise) std::reverse(points.begin(), points.end());
  return points;
}

void collect(const GEOSGeometry* geometry, int type, std::vector<const GEOSGeometry*>& found) {
  if (GEOSisEmpty_r(geos(), geometry)) return;
  const int own_type = GEOSGeomTypeId_r(geos(), geometry);
  if (own_type == type) found.push_back(geometry);
  if (own_type < GEOS_MULTIPOINT) return;
  for (int i = 0; i < GEOSGetNumGeometries_r(geos(), geometry); ++i) {
    collect(GEOSGetGeometryN_r(geos(), geometry, i), type, found);
  }
}

}  // namespace

Figure::Figure(GEOSGeometry* geometry) {
  if (!geometry) {
    throw InputError("The map's shapes could not be combined (" + context().error +
                     "). Repair its geometries in a GIS.");
  }
  geometry_.reset(geometry, [](GEOSGeometry* owned) { GEOSGeom_destroy_r(geos(), owned); });
}

Figure Figure::polygon(const Polygon& rings) {
  std::vector<GEOSGeometry*> made;
  made.reserve(rings.size());
  for (const Polyline& ring : rings) made.push_back(GEOSGeom_createLinearRing_r(geos(), sequence(ring)));
  return Figure(GEOSGeom_createPolygon_r(geos(), made[0], made.data() + 1, made.size() - 1));
}

Figure Figure::line(const Polyline& points) {
  return Figure(GEOSGeom_createLineString_r(geos(), sequence(points)));
}

Figure Figure::collection(const std::vector<Figure>& parts) {
  if (parts.size() == 1) return parts[0];
  std::vector<GEOSGeometry*> copies;
  copies.reserve(parts.size());
  for (const Figure& part : parts) copies.push_back(GEOSGeom_clone_r(geos(), part.geometry_.get()));
  return Figure(GEOSGeom_createCollection_r(geos(), GEOS_GEOMETRYCOLLECTION, copies.data(), copies.size()));
}

std::string Figure::fault() const {
  char* reason = nullptr;
  const bool valid = GEOSisValidDetail_r(geos(), geometry_.get(), 0, &reason, nullptr) == 1;
  std::string text = valid ? "" : reason ? reason : "invalid";
  GEOSFree_r(geos(), reason);
  return text;
}

Figure Figure::repaired() const {
  GEOSMakeValidParams* method = GEOSMakeValidParams_create_r(geos());
  GEOSMakeValidParams_setMethod_r(geos(), method, GEOS_MAKE_VALID_STRUCTURE);
  GEOSMakeValidParams_setKeepCollapsed_r(geos(), method, 0);
  GEOSGeometry* result = GEOSMakeValidWithParams_r(geos(), geometry_.get(), method);
  GEOSMakeValidParams_destroy_r(geos(), method);
  return Figure(result);
}

Figure Figure::merged() const { return Figure(GEOSUnaryUnion_r(geos(), geometry_.get())); }

Figure Figure::noded(double grid) const {
  const Figure pieces(GEOSUnaryUnionPrec_r(geos(), geometry_.get(), grid));
  return Figure(GEOSLineMerge_r(geos(), pieces.geometry_.get()));
}

Figure Figure::buffered(double width) const {
  return Figure(GEOSBuffer_r(geos(), geometry_.get(), width, 8));
}

Figure Figure::simplified(double tolerance) const {
  return Figure(GEOSTopologyPreserveSimplify_r(geos(), geometry_.get(), tolerance));
}

Figure Figure::without(const Figure& other) const {
  return Figure(GEOSDifference_r(geos(), geometry_.get(), other.geometry_.get()));
}

double Figure::area() const {
  double area = 0;
  GEOSArea_r(geos(), geometry_.get(), &area);
  return area;
}

std::vector<Polygon> Figure::polygons() const {
  std::vector<const GEOSGeometry*> found;
  collect(geometry_.get(), GEOS_POLYGON, found);
  std::vector<Polygon> polygons;
  for (const GEOSGeometry* part : found) {
    Polygon& polygon = polygons.emplace_back(1, wound(GEOSGetExteriorRing_r(geos(), part), true));
    for (int i = 0; i < GEOSGetNumInteriorRings_r(geos(), part); ++i) {
      polygon.push_back(wound(GEOSGetInteriorRingN_r(geos(), part, i), false));
    }
  }
  return polygons;
}

std::vector<Polyline> Figure::lines() const {
  std::vector<const GEOSGeometry*> found;
  collect(geometry_.get(), GEOS_LINESTRING, found);
  std::vector<Polyline> lines;
  lines.reserve(found.size());
  for (const GEOSGeometry* part : found) lines.push_back(points_of(part));
  return lines;
}

}  // namespace plasmofront::mesh

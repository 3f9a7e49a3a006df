// The few operations on polygons and lines that are left to GEOS.
#pragma once

#include <memory>

#include "mesh/plane.h"

struct GEOSGeom_t;

namespace plasmofront::mesh {

/// A value that owns a GEOS geometry. A failure inside GEOS is an InputError.
class Figure {
 public:
  /// The rings may wind either way.
  static Figure polygon(const Polygon& rings);
  static Figure line(const Polyline& points);
  static Figure collection(const std::vector<Figure>& parts);

  /// Empty if the figure is valid.
  std::string fault() const;
  Figure repaired() const;
  /// The union of the parts.
  Figure merged() const;
  /// Lines, rounded to `grid`, that run from one junction or end to the next.
  Figure noded(double grid) const;
  Figure buffered(double width) const;
  /// No two rings come to cross.
  Figure simplified(double tolerance) const;
  Figure without(const Figure& other) const;
  /// In the plane.
  double area() const;

  std::vector<Polygon> polygons() const;
  std::vector<Polyline> lines() const;

 private:
  explicit Figure(GEOSGeom_t* geometry);

  std::shared_ptr<GEOSGeom_t> geometry_;
};

}  // namespace plasmofront::mesh

// Makes coefficients from the text of one parameter, on a chosen geometry.
#pragma once

#include <gmock/gmock.h>

#include "coefficients/coefficients.h"
#include "input/registry.h"
#include "support/support.h"

namespace plasmofront::test {

inline auto refused_with(const std::string& text) {
  return testing::ThrowsMessage<InputError>(testing::HasSubstr(text));
}

class CoefficientTest : public testing::Test {
 protected:
  /// The index of `Treated fraction`.
  static constexpr std::size_t treated = 0;

  void use_geometry(const std::string& lines) {
    geometry_ = load_geometry(parse("subsection Geometry\n" + lines + "\nend"), messages_);
  }

  /// The squares West, Thiès and East, each one degree wide, from `west` eastwards and from 14 to 15 N.
  void use_map(int west = -17) {
    std::string features;
    for (const char* name : {"West", "Thiès", "East"}) {
      const auto lon = [](int degrees) { return std::to_string(degrees > 180 ? degrees - 360 : degrees); };
      const std::string left = west == 180 ? "-180" : lon(west);
      const std::string right = lon(++west);
      features += std::string(features.empty() ? "" : ",") + R"({"type":"Feature","properties":{"name":")" +
                  name + R"("},"geometry":{"type":"Polygon","coordinates":[[[)" + left + ",14],[" + right +
                  ",14],[" + right + ",15],[" + left + ",15],[" + left + ",14]]]}}";
    }
    folder_.write("map.geojson", R"({"type":"FeatureCollection","features":[)" + features + "]}");
    use_geometry("set Type = map\nset File = map.geojson");
  }

  Coefficients make(const std::string& value, const std::string& name = "Treated fraction") {
    if (!geometry_) use_geometry("set Type = rectangle");
    return {parse("set Model/" + name + " = " + value), *geometry_, start_, end_, messages_};
  }

  /// At (lon, lat) on a map.
  std::vector<Place> place(Point position, double footprint = 0) const {
    std::vector<Point> points{position};
    if (geometry_->projection() != nullptr) geometry_->projection()->to_plane(points);
    auto places = places_at(*geometry_, points);
    places.front().footprint = footprint;
    return places;
  }

  double value(const Coefficients& coefficients, double year, Point position = {},
               double footprint = 0) const {
    return coefficients.at(place(position, footprint), year).front().treated_fraction;
  }

  /// "space", "yearly", "space and time", ...
  std::string kind(const std::string& text) {
    const Variation variation = make(text).variation();
    const std::string time = !variation.in_time ? "" : variation.yearly ? "yearly" : "time";
    return !variation.in_space ? time : time.empty() ? "space" : "space and " + time;
  }

  Parameters parse(const std::string& text) {
    Parameters parameters;
    declare_geometry_parameters(parameters);
    Coefficients::declare(parameters);
    declare_plugin_parameters(parameters);
    Problems problems;
    parameters.assign(parse_assignments(text, "run.prm", folder_.path(), problems, messages_), problems);
    problems.throw_if_any();
    return parameters;
  }

  Folder folder_;
  Messages messages_;
  std::unique_ptr<Geometry> geometry_;
  double start_ = 2000;
  double end_ = 2010;
};

}  // namespace plasmofront::test

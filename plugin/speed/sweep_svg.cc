#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "model/parameter_table.h"
#include "speed/sweep_files.h"

namespace plasmofront {
namespace {

/// The edges of the plot in a picture of 760 by 480.
constexpr double left = 80;
constexpr double right = 620;
constexpr double top = 50;
constexpr double bottom = 415;
constexpr std::size_t most_curves = 7;
constexpr std::size_t most_tiles = 120;
constexpr std::size_t most_curve_points = 1000;
constexpr const char* speed_title = "v* (km/year)";
constexpr const char* no_spread_colour = "#dddddd";

/// Maps a span onto the pixels from `start` to `end`.
struct Scale {
  Span span;
  double start;
  double end;

  double pixel(double value) const {
    const double fraction = span.is_logarithmic ? std::log(value / span.low) / std::log(span.high / span.low)
                                                : (value - span.low) / (span.high - span.low);
    return start + fraction * (end - start);
  }
};

/// 1, 2 or 5 times a power of ten, which divides the length into at most eight parts.
double round_step(double length) {
  const double power = std::pow(10, std::floor(std::log10(length / 8)));
  for (const double factor : {1, 2, 5}) {
    if (length <= 8 * factor * power) return factor * power;
  }
  return 10 * power;
}

std::vector<double> ticks(const Span& span) {
  std::vector<double> values;
  const auto add = [&](double value) {
    if (value >= span.low * (1 - 1e-12) && value <= span.high * (1 + 1e-12)) values.push_back(value);
  };
  const double decades = span.is_logarithmic ? std::log10(span.high / span.low) : 0;
  if (decades >= 1) {
    const int stride = static_cast<int>(std::ceil(decades / 8));
    for (int power = static_cast<int>(std::floor(std::log10(span.low))); power <= std::log10(span.high);
         power += stride) {
      for (const double factor : {1, 2, 5}) {
        if (factor == 1 || decades <= 3) add(factor * std::pow(10, power));
      }
    }
    return values;
  }
  const double step = round_step(span.high - span.low);
  for (int index = 0; index < 10; ++index) add((std::floor(span.low / step) + index) * step);
  return values;
}

std::string title_of(const Span& axis) {
  const ModelParameter& entry = model_parameter_table()[axis.parameter];
  return entry.unit.empty() ? entry.name : fmt::format("{} ({})", entry.name, entry.unit);
}

std::string label(double x, double y, const std::string& text, const char* anchor = "middle") {
  return fmt::format("<text x='{:.1f}' y='{:.1f}' text-anchor='{}'>{}</text>\n", x, y + 4.5, anchor, text);
}

std::string upright_label(double x, const std::string& text) {
  return fmt::format("<text transform='translate({} {}) rotate(-90)' text-anchor='middle'>{}</text>\n", x,
                     (top + bottom) / 2, text);
}

std::string line(double x1, double y1, double x2, double y2, const char* colour, double width = 1) {
  return fmt::format("<path d='M{:.1f} {:.1f}L{:.1f} {:.1f}' stroke='{}' stroke-width='{}'/>\n", x1, y1, x2,
                     y2, colour, width);
}

std::string tile(double x1, double y1, double x2, double y2, const std::string& colour) {
  return fmt::format(
      "<path d='M{:.1f} {:.1f}H{:.1f}V{:.1f}H{:.1f}z' fill='{}' shape-rendering='crispEdges'/>\n", x1, y1, x2,
      y2, x1, colour);
}

std::string frame(const Scale& x, const Scale& y, const std::string& y_title) {
  std::string svg = fmt::format("<path d='M{} {}H{}V{}H{}z' fill='none' stroke='black'/>\n", left, top, right,
                                bottom, left);
  for (const double value : ticks(x.span)) {
    svg += line(x.pixel(value), bottom, x.pixel(value), bottom + 5, "black") +
           label(x.pixel(value), bottom + 17, fmt::format("{:g}", value));
  }
  for (const double value : ticks(y.span)) {
    svg += line(left - 5, y.pixel(value), left, y.pixel(value), "black") +
           label(left - 9, y.pixel(value), fmt::format("{:g}", value), "end");
  }
  return svg + label((left + right) / 2, bottom + 43, title_of(x.span)) + upright_label(22, y_title);
}

/// Dark blue through green to yellow. It brightens steadily, so it reads in grey and to the colour-blind.
std::string shade(double fraction) {
  constexpr std::array<std::array<double, 3>, 5> stops{
      {{68, 1, 84}, {59, 82, 139}, {33, 145, 140}, {94, 201, 98}, {253, 231, 37}}};
  const double position = std::clamp(fraction, 0.0, 1.0) * 4;
  const std::size_t first = std::min<std::size_t>(static_cast<std::size_t>(position), 3);
  std::string colour = "#";
  for (std::size_t channel = 0; channel < 3; ++channel) {
    const double from = stops[first][channel];
    colour += fmt::format("{:02x}", std::lround(from + (position - static_cast<double>(first)) *
                                                           (stops[first + 1][channel] - from)));
  }
  return colour;
}

/// At most `most` evenly spread indices of the axis, with the first and the last.
std::vector<std::size_t> thinned(const Span& axis, std::size_t most) {
  const std::size_t count = std::min(axis.count, most);
  std::vector<std::size_t> indices(count);
  for (std::size_t index = 0; index < count; ++index) indices[index] = index * (axis.count - 1) / (count - 1);
  return indices;
}

std::string curves(const std::vector<Span>& axes, const std::vector<SweepRow>& rows, const Scale& speed) {
  // Okabe and Ito's colours
  constexpr std::array<const char*, most_curves> colours{"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                                         "#e69f00", "#56b4e9", "#000000"};
  const Scale x{axes.front(), left, right};
  std::string svg;
  for (const double value : ticks(speed.span))
    svg += line(left, speed.pixel(value), right, speed.pixel(value), "#e8e8e8");
  svg += frame(x, speed, speed_title);
  for (std::size_t curve = 0; curve < rows.size() / x.span.count; ++curve) {
    svg += fmt::format("<polyline fill='none' stroke='{}' stroke-width='2.5' points='", colours.at(curve));
    for (const std::size_t index : thinned(x.span, most_curve_points)) {
      const SweepRow& row = rows[curve * x.span.count + index];
      svg += fmt::format("{:.1f},{:.1f} ", x.pixel(row.values.front()),
                         speed.pixel(row.front.speed * days_per_year));
    }
    svg += "'/>\n";
    if (axes.size() == 1) continue;
    const double y = top + 20 + 22 * static_cast<double>(curve);
    svg += line(right + 15, y, right + 40, y, colours.at(curve), 2.5) +
           label(right + 46, y, fmt::format("{:.4g}", axes.back().value(curve)), "start");
  }
  if (axes.size() == 2) return svg + label(750, top - 10, title_of(axes.back()), "end");

  const double threshold = rows.front().threshold.value_or(-1);
  if (title_of(x.span) == "Treated fraction" && threshold >= x.span.low && threshold <= x.span.high) {
    svg += line(x.pixel(threshold), top, x.pixel(threshold), bottom, "#888888") +
           label(x.pixel(threshold) + 6, top + 14, fmt::format("f* = {:.3g}", threshold), "start");
  }
  return svg;
}

std::string colour_map(const std::vector<Span>& axes, const std::vector<SweepRow>& rows, const Scale& speed) {
  const Scale x{axes.front(), left, right};
  const Scale y{axes.back(), bottom, top};
  // A tile reaches halfway to its neighbours.
  const auto edges = [](const Scale& scale, const std::vector<std::size_t>& indices) {
    std::vector<double> pixels{scale.start};
    for (std::size_t index = 1; index < indices.size(); ++index) {
      pixels.push_back((scale.pixel(scale.span.value(indices[index - 1])) +
                        scale.pixel(scale.span.value(indices[index]))) /
                       2);
    }
    pixels.push_back(scale.end);
    return pixels;
  };
  const std::vector<std::size_t> across = thinned(x.span, most_tiles);
  const std::vector<std::size_t> up = thinned(y.span, most_tiles);
  const std::vector<double> xs = edges(x, across);
  const std::vector<double> ys = edges(y, up);
  std::string svg;
  for (std::size_t row = 0; row < up.size(); ++row) {
    for (std::size_t column = 0; column < across.size(); ++column) {
      const Invasion& front = rows[up[row] * x.span.count + across[column]].front;
      svg += tile(xs[column], ys[row], xs[column + 1], ys[row + 1],
                  front.spreads ? shade(front.speed * days_per_year / speed.span.high) : no_spread_colour);
    }
  }
  constexpr int shades = 64;
  const double height = (bottom - top) / shades;
  for (int index = 0; index < shades; ++index) {
    svg += tile(right + 20, bottom - index * height, right + 40, bottom - (index + 1) * height,
                shade((index + 0.5) / shades));
  }
  for (const double value : ticks(speed.span))
    svg += label(right + 46, speed.pixel(value), fmt::format("{:g}", value), "start");
  return svg + upright_label(right + 105, speed_title) +
         tile(right + 20, bottom + 20, right + 40, bottom + 36, no_spread_colour) +
         label(right + 46, bottom + 28, "no spread", "start") + frame(x, y, title_of(y.span));
}

}  // namespace

std::string sweep_svg(const std::vector<Span>& axes, const std::vector<SweepRow>& rows) {
  double fastest = 0;
  for (const SweepRow& row : rows) fastest = std::max(fastest, row.front.speed * days_per_year);
  if (fastest == 0) fastest = 1;
  const double step = round_step(fastest);
  const Scale speed{{0, 0, std::ceil(fastest / step) * step}, bottom, top};
  const bool has_few_curves = axes.size() == 1 || axes.back().count <= most_curves;
  return "<svg xmlns='http://www.w3.org/2000/svg' width='760' height='480' viewBox='0 0 760 480' "
         "font-family='sans-serif' font-size='13'>\n"
         "<rect width='760' height='480' fill='white'/>\n"
         "<text x='80' y='24' font-size='16'>The speed at which resistance spreads</text>\n" +
         (has_few_curves ? curves(axes, rows, speed) : colour_map(axes, rows, speed)) + "</svg>\n";
}

}  // namespace plasmofront

// How resistance first appears: as the paper's step, or through introductions.
#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "coefficients/value_form.h"
#include "input/text.h"
#include "scenario/readers.h"

namespace plasmofront {
namespace {

constexpr const char* type_path = "Initial state/Type";
constexpr const char* step_path = "Initial state/Step position";
constexpr const char* list_path = "Initial state/Introductions";
constexpr const char* radius_path = "Initial state/Introduction radius";
constexpr const char* fraction_path = "Initial state/Introduction fraction";

constexpr Range radius_range{0.1, 10000, false};
constexpr Range fraction_range{0, 1, true};
constexpr std::size_t most_introductions = 10'000;

void warn_if_set(const Parameters& parameters, const char* path, const std::string& reason,
                 Messages& messages) {
  if (parameters.was_set(path) && !parameters.text(path).empty())
    messages.warn(parameters.origin(path) + " has no effect, because " + reason + ".");
}

/// The parts between commas. If there are too many, commas between digits are taken as decimal marks.
std::vector<std::string> split_numbers(const std::string& item, std::size_t expected) {
  auto parts = split(item, ',');
  if (parts.size() <= expected) return parts;
  parts = {""};
  for (std::size_t n = 0; n < item.size(); ++n) {
    const bool in_number = n > 0 && std::isdigit(static_cast<unsigned char>(item[n - 1])) != 0 &&
                           std::isdigit(static_cast<unsigned char>(item[n + 1])) != 0;
    if (item[n] == ',' && !in_number)
      parts.emplace_back();
    else
      parts.back() += item[n] == ',' ? '.' : item[n];
  }
  return parts;
}

class IntroductionReader {
 public:
  IntroductionReader(const Parameters& parameters, const Geometry* geometry, Years years, Messages& messages)
      : parameters_(parameters), positions_(geometry), years_(years), messages_(messages) {}

  std::vector<Introduction> read(Problems& problems) {
    problems.attempt([&] { radius_ = parameters_.number(radius_path, radius_range); });
    problems.attempt([&] { fraction_ = parameters_.number(fraction_path, fraction_range); });
    problems.attempt([&] {
      const std::string text = parameters_.text(list_path);
      if (text.empty())
        throw InputError(fmt::format("{}: no introductions are given. Set {} = {}, year.",
                                     parameters_.origin(type_path), list_path,
                                     positions_.are_known() ? positions_.names() : "lon, lat"));
      if (choose_source(text).name == "table" || choose_source(text).name == "raster")
        read_file();
      else if (positions_.are_known())
        read_list(text, problems);
    });
    if (!late_.empty())
      messages_.warn(fmt::format("{}{} comes after the End year, {}, and has no effect.", late_.front(),
                                 late_.size() > 1 ? fmt::format(", like {} more,", late_.size() - 1) : "",
                                 years_.end));
    std::stable_sort(introductions_.begin(), introductions_.end(),
                     [](const Introduction& a, const Introduction& b) { return a.year < b.year; });
    return std::move(introductions_);
  }

 private:
  void check_count(std::size_t count) const {
    if (count > most_introductions)
      throw InputError(fmt::format("{}: there are {} introductions. The limit is {}.",
                                   parameters_.origin(list_path), count, most_introductions));
  }

  void read_list(const std::string& text, Problems& problems) {
    const std::string origin = parameters_.origin(list_path);
    const std::size_t coordinates = positions_.headings().size();
    auto items = split(text, ';');
    items.erase(std::remove(items.begin(), items.end(), ""), items.end());
    check_count(std::max<std::size_t>(items.size(), 1));
    if (items.empty()) throw InputError(origin + ": no introductions are given.");
    for (const auto& item : items)
      problems.attempt([&] {
        const auto parts = split_numbers(item, coordinates + 1);
        if (parts.size() != coordinates + 1)
          throw InputError(
              fmt::format("{}: cannot read {}. Write '{}, year' for each introduction, with ';' between "
                          "them, or name a CSV file.",
                          origin, in_quotes(item), positions_.names()));
        std::vector<double> numbers;
        for (const auto& part : parts) {
          const auto number = parse_number(part);
          if (!number) throw InputError(origin + ": " + why_not_a_number(part));
          numbers.push_back(*number);
        }
        add({{numbers[0], coordinates == 2 ? numbers[1] : 0}, numbers.back(), radius_, fraction_}, origin,
            "");
      });
  }

  void read_file() {
    const Headings year_headings{"year", "année"};
    auto required = positions_.headings();
    required.push_back(year_headings);
    const Csv table(parameters_.file(list_path), required, messages_);
    check_count(table.rows());
    const auto columns = positions_.columns(table);
    const std::size_t year = table.column(year_headings);
    const auto radius = table.find({"radius", "radius km", "introduction radius"});
    const auto fraction = table.find({"fraction", "introduction fraction"});
    const auto name = table.find({"name", "site", "place"});

    std::vector<std::string> unused;
    for (std::size_t n = 0; n < table.header().size() && positions_.are_known(); ++n)
      if (n != year && n != radius && n != fraction && n != name && !table.header()[n].empty() &&
          std::find(columns.begin(), columns.end(), n) == columns.end())
        unused.push_back(table.header()[n]);
    if (!unused.empty())
      messages_.note(
          fmt::format("{}: not used: {}. The columns that count are {}, year, radius (km) and fraction.",
                      table.name(), listing(unused), positions_.names()));

    bool radius_needed = false;
    bool fraction_needed = false;
    for_each_row(table, [&](std::size_t row) {
      const auto own_or = [&](std::optional<std::size_t> column, Range range, double common, bool& needed) {
        if (!column || table.is_missing(row, *column)) {
          needed = true;
          return common;
        }
        const double value = table.number(row, *column);
        if (!range.holds(value))
          throw InputError(table.origin(row, *column) + ": " + out_of_range(value, range));
        return value;
      };
      add({positions_.read(table, row, columns), table.number(row, year),
           own_or(radius, radius_range, radius_, radius_needed),
           own_or(fraction, fraction_range, fraction_, fraction_needed)},
          table.origin(row), name ? in_quotes(table.text(row, *name)) + " " : "");
    });
    const std::string reason = "every row of " + table.name() + " has its own";
    if (!radius_needed) warn_if_set(parameters_, radius_path, reason, messages_);
    if (!fraction_needed) warn_if_set(parameters_, fraction_path, reason, messages_);
  }

  /// Its point is still in the user's coordinates.
  void add(Introduction introduction, const std::string& origin, const std::string& name) {
    const std::string label = fmt::format("{}: the introduction at {}{} in year {}", origin, name,
                                          positions_.text(introduction.point), introduction.year);
    const Landing landing = positions_.land(introduction.point);
    Problems problems;
    if (!landing.is_near) problems.add(label + " " + positions_.why_outside(introduction.point));
    if (introduction.year < years_.start)
      problems.add(fmt::format("{} comes before the Start year, {}.", label, years_.start));
    problems.throw_if_any();
    if (landing.distance > 1e-3)
      messages_.note(
          fmt::format("{} is moved {:.2g} km, to the nearest point of the domain.", label, landing.distance));
    if (introduction.year > years_.end) late_.push_back(label);
    introduction.point = landing.point;
    introductions_.push_back(introduction);
  }

  const Parameters& parameters_;
  Positions positions_;
  Years years_;
  Messages& messages_;
  double radius_ = 0;
  double fraction_ = 0;
  std::vector<Introduction> introductions_;
  std::vector<std::string> late_;
};

double read_step(const Parameters& parameters, const Geometry* geometry, Messages& messages) {
  for (const char* path : {list_path, radius_path, fraction_path})
    warn_if_set(parameters, path, std::string(type_path) + " is 'step'", messages);
  const double position = parameters.number(step_path);
  if (geometry == nullptr) return position;
  const Box box = geometry->bounds();
  if (position < box.lower.x || position > box.upper.x) {
    const std::string text = fmt::format(
        "{}: the step at x = {} km is outside the domain, where x runs from {:.6g} to {:.6g}, so there is no "
        "front. "
        "Move it, or set {}.",
        parameters.origin(step_path), position, box.lower.x, box.upper.x, list_path);
    if (parameters.was_set(step_path)) throw InputError(text);
    messages.warn(text);
  } else if (geometry->projection() != nullptr && !parameters.was_set(type_path)) {
    messages.warn(
        fmt::format("{} is not set, so the run starts from a step: all land west of x = {} km, counted from "
                    "the map's centre, is resistant.",
                    list_path, position));
  }
  return position;
}

}  // namespace

void declare_initial_state(Parameters& parameters) {
  parameters.declare(
      "Initial state",
      {{"Type", "step", "",
        "`step`: the resistant equilibrium for x below the step, the sensitive one above. `introductions`: "
        "the "
        "sensitive equilibrium, into which resistance is introduced. If only Introductions is set, it is the "
        "latter."},
       {"Step position", "-500", "km", "The x of the step."},
       {"Introductions", "", "",
        "`lon, lat, year; ...` on a map, `x, year` on an interval, `x, y, year` elsewhere. Or a CSV file "
        "with those "
        "columns and, if wanted, `radius` and `fraction`."},
       {"Introduction radius", "10", "km", "How far an introduction reaches. At least 0.1."},
       {"Introduction fraction", "0.01", "",
        "The fraction of the non-immune people at an introduction's centre who get the resistant strain."}});
}

InitialState read_initial_state(const Parameters& parameters, const Geometry* geometry, Years years,
                                Problems& problems, Messages& messages) {
  bool introduced = !parameters.text(list_path).empty();
  if (parameters.was_set(type_path)) {
    problems.attempt([&] { introduced = parameters.choice(type_path, {"step", "introductions"}) != "step"; });
  } else if (introduced) {
    messages.note(parameters.origin(list_path) + " is set, so the Type is taken to be 'introductions'.");
    parameters.record_inferred(type_path, "introductions");
  }
  InitialState state;
  if (introduced) {
    warn_if_set(parameters, step_path, std::string(type_path) + " is 'introductions'", messages);
    state.introductions = IntroductionReader(parameters, geometry, years, messages).read(problems);
  } else {
    problems.attempt([&] { state.step_position = read_step(parameters, geometry, messages); });
  }
  return state;
}

}  // namespace plasmofront

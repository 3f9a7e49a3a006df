// The places for which a run reports, and what was observed there.
#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "coefficients/value_form.h"
#include "input/names.h"
#include "input/text.h"
#include "scenario/readers.h"

namespace plasmofront {
namespace {

constexpr std::size_t most_sites = 100'000;
constexpr std::size_t most_told_singly = 10;

const Headings name_headings{"name", "site", "site name", "town", "city", "village", "place", "nom"};

struct GivenSite {
  std::string name;
  Point position;
  std::size_t row;
};

std::vector<GivenSite> read_rows(const Csv& table, const Positions& positions, Messages& messages) {
  if (table.rows() > most_sites)
    throw InputError(
        fmt::format("{} has {} sites. The limit is {}.", table.name(), table.rows(), most_sites));
  const std::size_t name_column = table.column(name_headings);
  const auto columns = positions.columns(table);
  std::vector<GivenSite> given;
  std::map<std::string, Point> first_position;
  std::vector<std::string> namesakes;
  for_each_row(table, [&](std::size_t row) {
    const GivenSite site{table.text(row, name_column), positions.read(table, row, columns), row};
    if (site.name.empty()) throw InputError(table.origin(row) + ": the site has no name.");
    const auto [first, is_new] = first_position.emplace(site.name, site.position);
    if (!is_new) namesakes.push_back(site.name);
    if (is_new || first->second.x != site.position.x || first->second.y != site.position.y)
      given.push_back(site);
  });
  if (!namesakes.empty())
    messages.note(fmt::format("{} names {} more than once. Each different position is a site of its own.",
                              table.name(), listing(namesakes, 4)));
  return given;
}

}  // namespace

SiteList read_sites(const Parameters& parameters, const Positions& positions, Messages& messages) {
  const auto file = parameters.file("Output/Sites");
  if (file.empty()) return {};
  auto required = positions.headings();
  required.insert(required.begin(), name_headings);
  const Csv table(file, required, messages);
  const auto given = read_rows(table, positions, messages);

  SiteList list;
  std::vector<std::string> moves;
  std::vector<std::string> suspects;
  for (const GivenSite& site : given) {
    const auto label = [&] {
      return fmt::format("{}: the site {} {} ", table.origin(site.row), in_quotes(site.name),
                         positions.text(site.position));
    };
    const Landing landing = positions.land(site.position);
    if (landing.is_near) {
      list.sites.push_back({site.name, landing.point});
      if (landing.distance > 1e-3)
        moves.push_back(label() + fmt::format("is moved {:.2g} km, to the nearest point of the domain.",
                                              landing.distance));
      continue;
    }
    list.left_out.push_back(site.name);
    if (suspects.size() < most_told_singly &&
        (!std::isfinite(landing.distance) || positions.fits_swapped(site.position)))
      suspects.push_back(label() + positions.why_outside(site.position));
  }

  const auto fits_swapped = [&](const GivenSite& site) { return positions.fits_swapped(site.position); };
  if (!suspects.empty()) {
    const std::size_t fitting = std::count_if(given.begin(), given.end(), fits_swapped);
    if (fitting > list.sites.size())
      throw InputError(
          fmt::format("{}: longitude and latitude seem to be swapped. {} of the {} sites are on the map, "
                      "and {} would be if the two columns were exchanged.",
                      table.name(), list.sites.size(), given.size(), fitting));
  }
  for (const auto& text : suspects) messages.warn(text);
  for (std::size_t n = 0; n < std::min(moves.size(), most_told_singly); ++n) messages.note(moves[n]);
  if (moves.size() > most_told_singly)
    messages.note(
        fmt::format("{}: {} more sites are moved likewise.", table.name(), moves.size() - most_told_singly));
  if (!list.left_out.empty())
    messages.warn(fmt::format(
        "{}: left out because they lie outside the domain: {}.{}", table.name(), listing(list.left_out),
        list.sites.empty() ? " The first " + positions.why_outside(given.front().position) : ""));
  return list;
}

std::vector<Observation> read_observations(const Parameters& parameters, const SiteList& list, Years years,
                                           Messages& messages) {
  const std::string path = "Output/Observations";
  const auto file = parameters.file(path);
  if (file.empty()) return {};
  if (parameters.text("Output/Sites").empty())
    throw InputError(parameters.origin(path) +
                     ": observations need the positions of their sites. Set Output/Sites.");
  Headings site_headings = name_headings;
  std::swap(site_headings[0], site_headings[1]);
  const std::vector<Headings> required{
      site_headings, {"year", "année"}, {"share", "resistant share", "resistance"}};
  const Csv table(file, required, messages);
  const std::size_t site_column = table.column(required[0]);
  const std::size_t year_column = table.column(required[1]);
  const std::size_t share_column = table.column(required[2]);

  std::vector<std::string> names;
  names.reserve(list.sites.size() + list.left_out.size());
  for (const Site& site : list.sites) names.push_back(site.name);
  names.insert(names.end(), list.left_out.begin(), list.left_out.end());
  const NameIndex index(names);

  std::vector<Observation> observations;
  std::size_t without_share = 0, outside_domain = 0, outside_years = 0;
  for_each_row(table, [&](std::size_t row) {
    const std::string& name = table.text(row, site_column);
    const auto found = index.find(name);
    if (found.empty())
      throw InputError(fmt::format("{}: Output/Sites has no site {}.{}", table.origin(row), in_quotes(name),
                                   suggestion(name, names)));
    if (found.size() > 1)
      throw InputError(fmt::format("{}: several sites are named {}. Give them different names.",
                                   table.origin(row), in_quotes(name)));
    const double year = table.number(row, year_column);
    if (table.is_missing(row, share_column)) return void(++without_share);
    const double share = table.number(row, share_column);
    if (const Range range{0, 1}; !range.holds(share))
      throw InputError(table.origin(row, share_column) + ": " + out_of_range(share, range));
    if (found.front() >= list.sites.size()) return void(++outside_domain);
    if (year < years.start || year > years.end) ++outside_years;
    observations.push_back({found.front(), year, share});
  });
  for (const auto& [count, reason] : {std::pair{without_share, "have no share"},
                                      {outside_domain, "are for sites outside the domain"},
                                      {outside_years, "are for years outside the run"}})
    if (count > 0)
      messages.note(fmt::format("{}: {} of its {} rows {}, and cannot be compared with the run.",
                                table.name(), count, table.rows(), reason));
  std::stable_sort(observations.begin(), observations.end(), [](const Observation& a, const Observation& b) {
    return std::pair(a.site, a.year) < std::pair(b.site, b.year);
  });
  return observations;
}

}  // namespace plasmofront

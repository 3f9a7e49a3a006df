#include "mesh/region_choice.h"

#include <fmt/core.h>

#include <set>
#include <tuple>

#include "input/names.h"
#include "input/text.h"
#include "mesh/tally.h"
#include "plasmofront/errors.h"

namespace plasmofront::mesh {
namespace {

std::vector<std::string> distinct(const std::vector<std::string>& values) {
  std::set<std::string> set(values.begin(), values.end());
  set.erase("");
  return {set.begin(), set.end()};
}

const Layer::Field& find_field(const std::vector<Layer::Field>& fields, const std::string& name,
                               const Source& source) {
  std::vector<std::string> names;
  for (const Layer::Field& field : fields) {
    if (field.name == name) return field;
    names.push_back(field.name);
  }
  for (const Layer::Field& field : fields) {
    if (fold_name(field.name) == fold_name(name)) return field;
  }
  throw InputError(fmt::format("{} has no attribute {}.{} It has {}.", source.name(), in_quotes(name),
                               suggestion(name, names), names.empty() ? "none" : listing(names, 40)));
}

/// How likely an attribute of this name holds the names of places, from 0 to 3.
int likeness_to_a_name(const std::string& field) {
  const std::string name = fold_name(field);
  const auto has = [&](std::initializer_list<const char*> parts) {
    return std::any_of(parts.begin(), parts.end(),
                       [&](const char* part) { return name.find(part) != std::string::npos; });
  };
  if (name == "name" || name == "nom") return 3;
  if (has({"code", " id", "iso", "varname", "nl name", "alt", "type", "ref"})) return 0;
  if (has({"name", "nom"})) return 2;
  return has({"adm", "region", "district", "provinc", "country", "county", "state", "depart", "commun"}) ? 1
                                                                                                         : 0;
}

/// Of the attributes that look like names, the one that tells most features apart.
const Layer::Field* obvious_name_field(const Layer& layer) {
  const Layer::Field* best = nullptr;
  std::tuple<bool, double, int> best_rank{false, 0, 0};
  for (const Layer::Field& field : layer.fields) {
    const int likeness = likeness_to_a_name(field.name);
    const std::size_t count = field.is_text ? distinct(field.values).size() : 0;
    if (count == 0 || (likeness == 0 && count < layer.features.size())) continue;
    // The head start lets `name` win over a translation that splits a few more.
    const std::tuple rank{likeness > 0, count * (1 + 0.2 * likeness), likeness};
    if (rank > best_rank) {
      best_rank = rank;
      best = &field;
    }
  }
  return best;
}

bool mark(const std::vector<std::string>& values, const std::string& wanted, std::vector<bool>& chosen) {
  const std::string folded = fold_name(wanted);
  const std::optional<double> number = parse_number(wanted);
  bool found = false;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (fold_name(values[i]) != folded && !(number && parse_number(values[i]) == number)) continue;
    chosen[i] = true;
    found = true;
  }
  return found;
}

}  // namespace

std::vector<std::string> feature_names(const Layer& layer, const Source& source, Messages& messages) {
  const Layer::Field* field = source.name_field.empty()
                                  ? obvious_name_field(layer)
                                  : &find_field(layer.fields, source.name_field, source);
  if (field && source.name_field.empty() && likeness_to_a_name(field->name) < 3) {
    messages.note(
        fmt::format("{}: regions are named by the attribute {}. Geometry/Name field chooses another.",
                    source.name(), in_quotes(field->name)));
  }
  std::vector<std::string> names = field ? field->values : std::vector<std::string>(layer.features.size());
  if (distinct(names).empty() && names.size() == 1) return {whole_domain_name};
  std::size_t unnamed = 0;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (!names[i].empty()) continue;
    names[i] = fmt::format("region {}", i + 1);
    unnamed += layer.features[i].polygons.empty() && layer.features[i].lines.empty() ? 0 : 1;
  }
  if (unnamed > 0) {
    messages.note(fmt::format(
        "{}: no name was found for {}, now called 'region N' by the order in the file. Geometry/Name field "
        "chooses the attribute.",
        source.name(), counted(unnamed, "feature")));
  }
  return names;
}

std::vector<bool> chosen_features(const std::vector<std::string>& names,
                                  const std::vector<Layer::Field>& fields, const Source& source) {
  std::vector<bool> chosen(names.size(), source.regions.empty());
  // One name may itself hold a comma.
  if (source.regions.empty() || mark(names, source.regions, chosen)) return chosen;

  Problems problems;
  const Layer::Field* field = nullptr;
  const char separator = source.regions.find(';') == std::string::npos ? ',' : ';';
  for (const std::string& item : split(source.regions, separator)) {
    std::string wanted = unquote(item);
    if (wanted.empty() || (field && mark(field->values, wanted, chosen)) || mark(names, wanted, chosen))
      continue;
    // The attribute holds for the values that follow too, as in `country=SEN, GMB`.
    if (const std::size_t equals = wanted.find('='); equals != std::string::npos) {
      field = &find_field(fields, unquote(wanted.substr(0, equals)), source);
      wanted = unquote(wanted.substr(equals + 1));
    }
    if (field && mark(field->values, wanted, chosen)) continue;

    const std::vector<std::string> known = distinct(field ? field->values : names);
    std::string hint = suggestion(wanted, known);
    for (const Layer::Field& other : fields) {
      std::vector<bool> unused(names.size());
      if (mark(other.values, wanted, unused))
        hint = fmt::format(" Did you mean '{}={}'?", other.name, wanted);
    }
    problems.add(fmt::format("Geometry/Regions: {} has no region {} {}.{}", source.name(),
                             field ? "whose " + field->name + " is" : "called", in_quotes(wanted),
                             hint.empty() ? " It has " + listing(known, 30) + "." : hint));
  }
  problems.throw_if_any();
  return chosen;
}

}  // namespace plasmofront::mesh

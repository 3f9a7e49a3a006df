#include "coefficients/table_reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "input/csv.h"
#include "input/names.h"
#include "input/text.h"

namespace plasmofront {
namespace {

const Headings region_headings{"region", "name", "nom", "district", "province", "country", "pays"};
const Headings year_headings{"year", "année", "ano", "yr"};
const Headings month_headings{"month", "mois", "mes"};

/// From 0.
int read_month(const Csv& table, std::size_t row, std::size_t column) {
  constexpr std::array names{"january", "february", "march",     "april",   "may",      "june",
                             "july",    "august",   "september", "october", "november", "december",
                             "janvier", "fevrier",  "mars",      "avril",   "mai",      "juin",
                             "juillet", "aout",     "septembre", "octobre", "novembre", "decembre"};
  const std::string& text = table.text(row, column);
  const double number = parse_number(text).value_or(0);
  if (number >= 1 && number <= 12 && number == std::floor(number)) return static_cast<int>(number) - 1;
  std::string word = fold_name(text);
  if (!word.empty() && word.back() == '.') word.pop_back();
  std::set<int> months;
  for (std::size_t n = 0; n < names.size(); ++n)
    if (word.size() >= 3 && std::string_view(names[n]).substr(0, word.size()) == word) months.insert(n % 12);
  if (months.size() == 1) return *months.begin();
  throw InputError(fmt::format("{}: {} is no month. Write a number from 1 to 12, or the month's name.",
                               table.origin(row, column), in_quotes(text)));
}

bool is_about_places(const std::string& heading) {
  constexpr std::array parts{"region", "zone",  "area",  "adm",   "district", "provinc", "depart",
                             "commun", "count", "state", "place", "locat",    "iso",     "code"};
  return heading == "id" || std::any_of(parts.begin(), parts.end(), [&](const char* part) {
           return heading.find(part) != std::string::npos;
         });
}

/// The column that names the most regions. Numbers count as names only under a heading like "region".
std::optional<std::size_t> find_region_column(const Csv& table, const NameIndex& regions,
                                              const std::set<std::optional<std::size_t>>& taken) {
  const auto headed = table.find(region_headings);
  auto best = taken.count(headed) == 0 ? headed : std::nullopt;
  const auto matches = [&](std::size_t column) {
    std::set<std::string> names;
    for (std::size_t row = 0; row < table.rows(); ++row)
      if (column == headed || !parse_number(table.text(row, column))) names.insert(table.text(row, column));
    return std::count_if(names.begin(), names.end(),
                         [&](const auto& name) { return !regions.find(name).empty(); });
  };
  auto most = best ? matches(*best) : 0;
  for (std::size_t column = 0; column < table.header().size(); ++column) {
    const auto count = taken.count(column) == 0 ? matches(column) : 0;
    if (count > most) std::tie(most, best) = std::pair(count, column);
  }
  return best;
}

class TableReader {
 public:
  TableReader(const FileReference& reference, const Surroundings& around)
      : around_(around),
        regions_(around.region_names),
        table_(around.parameters->file(around.parameter_path, reference.file),
               reference.column.empty() ? std::vector<Headings>{} : std::vector<Headings>{{reference.column}},
               *around.messages),
        no_data_(reference.number("nodata")) {
    if (reference.column.empty())
      throw InputError(fmt::format("{}: name a column, as in '{}:{}'. The header has {}.",
                                   around.parameters->origin(around.parameter_path), reference.file,
                                   table_.header().back(), listing(table_.header())));
    value_ = table_.column({reference.column});
    year_ = table_.find(year_headings);
    month_ = table_.find(month_headings);
    region_ = reference.option("region").empty()
                  ? find_region_column(table_, regions_, {value_, year_, month_})
                  : table_.column({reference.option("region")});
    if (!region_ && !year_ && !month_)
      throw InputError(
          fmt::format("{} has no column 'region', 'year' or 'month', and none names a region of the "
                      "domain. The header has {}; the regions are {}.",
                      table_.name(), listing(table_.header()), listing(around.region_names)));
    for (std::size_t column = 0; column < table_.header().size(); ++column)
      if (column != value_ && column != year_ && column != month_ && column != region_)
        warn_if_it_seems_meant(column);
  }

  CoefficientTable read() {
    result_ = {table_.name(), region_.has_value(), year_.has_value(), month_.has_value(), {}, {}};
    result_.rows.resize(region_ ? around_.region_names.size() : 1);
    for_each_row(table_, [&](std::size_t row) { read_row(row); });
    for (auto& rows : result_.rows) sort_by_time(rows);
    if (year_ || month_) warn_of_stray_rows();
    return std::move(result_);
  }

 private:
  /// A column that is left unused, although it may hold the times or the regions.
  void warn_if_it_seems_meant(std::size_t column) const {
    const std::string heading = fold_name(table_.header()[column]);
    const bool may_be_times = !year_ && !month_;
    const bool may_be_regions = !region_ && around_.region_names.size() > 1 && is_about_places(heading);
    if (!may_be_times && !may_be_regions) return;
    std::set<std::string> words;
    bool has_years = true;
    for (std::size_t row = 0; row < table_.rows(); ++row) {
      const auto number = parse_number(table_.text(row, column));
      has_years = has_years && number.value_or(0) >= 1900 && number.value_or(0) <= 2200;
      if (!number && !table_.is_missing(row, column)) words.insert(table_.text(row, column));
    }
    const std::string start =
        table_.name() + ": the column " + in_quotes(table_.header()[column]) + " has no effect";
    if (may_be_times && (heading == "date" || has_years))
      around_.messages->warn(start + ". Times go under 'year' and 'month'.");
    else if (may_be_regions && words.size() > 1)
      around_.messages->warn(
          fmt::format("{}, so every row holds for the whole domain. To give values by region, name them as "
                      "the map does: {}.",
                      start, listing(around_.region_names, 4)));
  }

  void read_row(std::size_t row) {
    const auto region = region_ ? region_of(row, *region_) : 0;
    if (!region) return;
    TableRow entry{0, {}, row};
    if (year_) entry.time = table_.number(row, *year_);
    if (year_ && month_ && entry.time != std::floor(entry.time))
      throw InputError(table_.origin(row, *year_) + ": beside a month, the year must be a whole number.");
    if (month_) entry.time += read_month(table_, row, *month_) / 12.0;
    if (!table_.is_missing(row, value_)) entry.value = table_.number(row, value_);
    if (entry.value == no_data_) entry.value.reset();
    if (entry.value && !around_.range.holds(*entry.value))
      throw InputError(fmt::format("{}, for {}: {}", table_.origin(row, value_), around_.parameter_path,
                                   out_of_range(*entry.value, around_.range)));
    result_.rows[*region].push_back(entry);
  }

  std::optional<std::size_t> region_of(std::size_t row, std::size_t column) {
    const std::string& name = table_.text(row, column);
    if (name.empty()) throw InputError(table_.origin(row, column) + ": the name of a region is missing.");
    const auto [entry, is_new] = known_.try_emplace(name);
    if (is_new) entry->second = regions_.find(name);
    const auto& found = entry->second;
    if (found.size() > 1)
      throw InputError(fmt::format("{}: {} could be {} or {}. Spell it as the map does.", table_.origin(row),
                                   in_quotes(name), in_quotes(around_.region_names[found[0]]),
                                   in_quotes(around_.region_names[found[1]])));
    if (!found.empty()) return found.front();
    if (is_new) {
      result_.other_names.push_back(name);
      other_rows_.push_back(row);
    }
    return {};
  }

  /// One misspelt row among a region's many leaves no gap, since the value before it goes on holding.
  void warn_of_stray_rows() const {
    constexpr std::size_t most_compared = 200;
    for (std::size_t n = 0; n < std::min(other_rows_.size(), most_compared); ++n) {
      const std::string* near = nearest_name(result_.other_names[n], around_.region_names);
      if (near == nullptr) continue;
      const auto at_same_time = [&](const TableRow& own) {
        const auto agrees = [&](std::optional<std::size_t> column) {
          return !column || table_.text(own.row, *column) == table_.text(other_rows_[n], *column);
        };
        return agrees(year_) && agrees(month_);
      };
      const auto& rows = result_.rows[near - around_.region_names.data()];
      if (std::none_of(rows.begin(), rows.end(), at_same_time))
        around_.messages->warn(
            fmt::format("{}: the domain has no region {}, so the row is skipped. Did you mean {}?",
                        table_.origin(other_rows_[n]), in_quotes(result_.other_names[n]), in_quotes(*near)));
    }
  }

  void sort_by_time(std::vector<TableRow>& rows) const {
    std::stable_sort(rows.begin(), rows.end(), [](const auto& a, const auto& b) { return a.time < b.time; });
    for (std::size_t n = 1; n < rows.size(); ++n)
      if (rows[n].time == rows[n - 1].time && rows[n].value != rows[n - 1].value)
        throw InputError(
            fmt::format("{} and {} give different values for the same region and time. Remove one, or "
                        "name the columns that tell them apart 'region', 'year' or 'month'.",
                        table_.origin(rows[n - 1].row), table_.origin(rows[n].row)));
  }

  const Surroundings& around_;
  NameIndex regions_;
  Csv table_;
  std::optional<double> no_data_;
  std::size_t value_ = 0;
  std::optional<std::size_t> year_, month_, region_;
  std::map<std::string, std::vector<std::size_t>> known_;
  /// The first row with each of the other names.
  std::vector<std::size_t> other_rows_;
  CoefficientTable result_;
};

}  // namespace

CoefficientTable read_coefficient_table(const FileReference& reference, const Surroundings& around) {
  return TableReader(reference, around).read();
}

}  // namespace plasmofront

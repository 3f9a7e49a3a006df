#include "input/csv.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "input/files.h"
#include "input/names.h"
#include "input/text.h"
#include "plasmofront/errors.h"

namespace plasmofront {
namespace {

constexpr std::uintmax_t most_megabytes = 100;
constexpr std::size_t most_cells = 10'000'000;
constexpr std::size_t most_columns = 20'000;
constexpr std::size_t most_title_rows = 100;
constexpr std::array delimiters{',', ';', '\t', '|'};

/// Splits text into records as RFC 4180 does, and skips the blank ones.
class Records {
 public:
  Records(std::string_view text, char delimiter) : text_(text), delimiter_(delimiter) {}

  bool next(Csv::Record& record) {
    while (position_ < text_.size()) {
      record = {++line_, {}};
      do {
        record.cells.push_back(cell());
      } while (position_ < text_.size() && text_[position_++] == delimiter_ &&
               record.cells.size() <= most_columns);
      while (!record.cells.empty() && record.cells.back().empty()) record.cells.pop_back();
      if (!record.cells.empty()) return true;
    }
    return false;
  }

  /// The first line on which a quotation mark opens a cell and nothing ends it; 0 if there is none.
  std::size_t unclosed_quote() const { return unclosed_quote_; }

 private:
  std::string cell() {
    std::string content;
    const auto start = text_.find_first_not_of(' ', position_);
    if (start != std::string_view::npos && text_[start] == '"' && unclosed_quote_ == 0) {
      auto end = text_.find('"', start + 1);
      while (end != std::string_view::npos && text_.substr(end + 1, 1) == "\"")
        end = text_.find('"', end + 2);
      if (end == std::string_view::npos) {
        unclosed_quote_ = line_;
      } else {
        for (auto n = start + 1; n < end; n += text_[n] == '"' ? 2 : 1)
          content += text_[n] == '\n' ? ' ' : text_[n];
        line_ += std::count(text_.begin() + start, text_.begin() + end, '\n');
        position_ = end + 1;
      }
    }
    for (; position_ < text_.size() && text_[position_] != delimiter_ && text_[position_] != '\n';
         ++position_)
      content += text_[position_];
    return trim(content);
  }

  std::string_view text_;
  char delimiter_;
  std::size_t position_ = 0;
  std::size_t line_ = 0;
  std::size_t unclosed_quote_ = 0;
};

/// Folded, and without a unit that needs no conversion other than that of per cent.
std::string bare_heading(const std::string& heading) {
  std::string bare = fold_name(heading.substr(0, 200));
  if (!bare.empty() && bare[0] == '#') bare.erase(0, 1);
  if (!bare.empty() && bare.back() == '%') bare.pop_back();
  const auto bracket = bare.find_first_of("([");
  if (bracket != std::string::npos && (bare.back() == ')' || bare.back() == ']')) {
    const std::string unit = trim(bare.substr(bracket + 1, bare.size() - bracket - 2));
    for (const char* known : {"%", "km", "°", "°e", "°n", "deg", "degrees", "decimal degrees", "dd", "wgs84"})
      if (unit == known) bare.erase(bracket);
  }
  return trim(bare);
}

/// The columns that match the earliest of the headings that any column matches.
std::vector<std::size_t> matches(const std::vector<std::string>& header, const Headings& headings) {
  std::vector<std::string> bare(header.size());
  std::transform(header.begin(), header.end(), bare.begin(), bare_heading);
  for (const auto& heading : headings) {
    if (auto found = NameIndex(header).find(heading); !found.empty()) return found;
    if (auto found = NameIndex(bare).find(heading); !found.empty()) return found;
  }
  return {};
}

std::string missing_column(const std::string& name, const Csv::Record& header, const Headings& headings) {
  return fmt::format("{}:{}: there is no column {}.{} The header has {}.", name, header.line,
                     in_quotes(headings.front()), suggestion(headings.front(), header.cells),
                     listing(header.cells));
}

struct HeaderChoice {
  char delimiter = ',';
  Csv::Record record;
  std::size_t found = 0;

  /// A row with one cell is a title, even if it is the name of a column.
  auto merit() const { return std::pair(record.cells.size() > 1, found); }
};

HeaderChoice choose_header(std::string_view text, const std::vector<Headings>& required) {
  HeaderChoice best;
  for (const char delimiter : delimiters) {
    Records records(text, delimiter);
    HeaderChoice choice{delimiter, {}, 0};
    for (std::size_t n = 0; n < most_title_rows && records.next(choice.record); ++n) {
      choice.found = std::count_if(required.begin(), required.end(), [&](const Headings& headings) {
        return !matches(choice.record.cells, headings).empty();
      });
      if (choice.merit() > best.merit() || best.record.cells.empty()) best = choice;
      if (choice.merit() == std::pair(true, required.size())) break;
    }
  }
  return best;
}

/// "treated (%)" and "0-100%" are, but a quantile's "50%" and "upper 95% CI" are not.
bool is_in_per_cent(const std::string& heading) {
  for (auto at = heading.find('%'); at != std::string::npos; at = heading.find('%', at + 1)) {
    const auto start = heading.substr(0, at).find_last_not_of("0123456789.") + 1;
    if (parse_number(heading.substr(start, at - start), DecimalMark::point).value_or(100) >= 100) return true;
  }
  return false;
}

}  // namespace

Csv::Csv(const std::filesystem::path& file, const std::vector<Headings>& required, Messages& messages)
    : name_(file.filename()) {
  const std::string content = read_text(file, most_megabytes, messages);
  const HeaderChoice choice = choose_header(content, required);
  delimiter_ = choice.delimiter;
  header_ = choice.record;
  if (header_.cells.empty()) throw InputError(name_ + " is empty.");
  if (header_.cells.size() > most_columns)
    throw InputError(fmt::format("{} has more than the limit of {} columns.", name_, most_columns));
  for (const auto& headings : required) column(headings);

  const std::size_t lines = std::count(content.begin(), content.end(), '\n');
  if (lines * header_.cells.size() > most_cells)
    throw InputError(fmt::format("{} has {} lines of {} cells. The limit is {} cells.", name_, lines,
                                 header_.cells.size(), most_cells));
  Records records(content, delimiter_);
  for (Record record; records.next(record);) {
    if (records.unclosed_quote() != 0)
      throw InputError(
          fmt::format("{}:{}: a quotation mark is never closed.", name_, records.unclosed_quote()));
    const bool is_comment = record.cells.size() == 1 && record.cells[0][0] == '#';
    if (record.line <= header_.line || record.cells == header_.cells || is_comment) continue;
    if (record.cells[0][0] == '#')
      messages.note(name_ + ": rows that start with '#' are taken as comments.");
    else
      add_row(std::move(record));
  }
  if (rows_.empty()) throw InputError(name_ + " has no rows below its header.");
  survey_marks();
}

void Csv::add_row(Record record) {
  if (record.cells.size() > header_.cells.size())
    throw InputError(fmt::format(
        "{}:{}: the row has {} cells, but the header has {}.{}", name_, record.line, record.cells.size(),
        header_.cells.size(),
        delimiter_ == ',' ? " Put double quotes around a name with a comma or a number with a decimal comma."
                          : ""));
  record.cells.resize(header_.cells.size());
  rows_.push_back(std::move(record));
}

void Csv::survey_marks() {
  column_marks_.resize(header_.cells.size());
  for (const auto& row : rows_)
    for (std::size_t n = 0; n < row.cells.size(); ++n) {
      const DecimalMark mark = decimal_mark_of(row.cells[n]);
      if (mark == DecimalMark::point) file_marks_.point = column_marks_[n].point = true;
      if (mark == DecimalMark::comma) file_marks_.comma = column_marks_[n].comma = true;
    }
}

std::optional<std::size_t> Csv::find(const Headings& headings) const {
  const auto found = matches(header_.cells, headings);
  if (found.size() > 1)
    throw InputError(fmt::format("{}:{}: columns {} and {} are both named {}. Rename one.", name_,
                                 header_.line, found[0] + 1, found[1] + 1,
                                 in_quotes(header_.cells[found[0]])));
  return found.empty() ? std::nullopt : std::optional(found.front());
}

std::size_t Csv::column(const Headings& headings) const {
  if (const auto found = find(headings)) return *found;
  throw InputError(missing_column(name_, header_, headings));
}

bool Csv::is_missing(std::size_t row, std::size_t column) const {
  const std::string& cell = text(row, column);
  if (cell.size() > 8 || cell.find_first_of("0123456789") != std::string::npos) return false;
  const std::string word = fold_name(cell);
  constexpr std::array words{"",   "na",      "n/a", "#n/a", "nan", "null", "none",
                             "nd", "no data", "-",   "–",    ".",   ".."};
  return std::find(words.begin(), words.end(), word) != words.end();
}

double Csv::number(std::size_t row, std::size_t column) const {
  std::string cell = text(row, column);
  if (is_in_per_cent(header_.cells[column]) && cell.find('%') == std::string::npos && !cell.empty())
    cell += '%';

  // What 1,234 and 1.234 mean is shown by the column's other numbers or, failing that, by the file's.
  const Marks own = column_marks_[column];
  DecimalMark mark = DecimalMark::unknown;
  if (own.point != own.comma) {
    mark = own.point ? DecimalMark::point : DecimalMark::comma;
  } else if (file_marks_.comma && !file_marks_.point && cell.find('.') == std::string::npos) {
    mark = DecimalMark::comma;
  } else if (file_marks_.comma &&
             parse_number(cell, DecimalMark::comma) != parse_number(cell, DecimalMark::point)) {
    throw InputError(origin(row, column) + ": " + why_not_a_number(cell));
  }
  if (const auto value = parse_number(cell, mark)) return *value;
  throw InputError(origin(row, column) + ": " + why_not_a_number(text(row, column)));
}

std::string Csv::origin(std::size_t row) const { return fmt::format("{}:{}", name_, rows_[row].line); }

std::string Csv::origin(std::size_t row, std::size_t column) const {
  return origin(row) + ": column " + in_quotes(header_.cells[column]);
}

void for_each_row(const Csv& table, const std::function<void(std::size_t)>& read) {
  constexpr int most_faults = 10;
  Problems problems;
  int faults = 0;
  std::size_t row = 0;
  for (; row < table.rows() && faults < most_faults; ++row)
    faults += problems.attempt([&] { read(row); }) ? 0 : 1;
  if (row < table.rows()) problems.add(table.origin(row) + ": the rows from here on were not checked.");
  problems.throw_if_any();
}

}  // namespace plasmofront

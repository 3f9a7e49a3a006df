// Tables as spreadsheets save them: any delimiter, decimal mark and encoding, with titles and blank rows.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "input/messages.h"

namespace plasmofront {

/// The headings that one column may have. Messages use the first.
using Headings = std::vector<std::string>;

class Csv {
 public:
  /// The header is the first row that has all the `required` columns. It must have rows below it.
  Csv(const std::filesystem::path& file, const std::vector<Headings>& required, Messages& messages);

  const std::string& name() const { return name_; }
  const std::vector<std::string>& header() const { return header_.cells; }
  std::size_t rows() const { return rows_.size(); }

  /// Letter case, accents and a unit such as "(km)" or "%" are ignored. Two matches are an error.
  std::optional<std::size_t> find(const Headings& headings) const;
  /// The same for a column that must exist.
  std::size_t column(const Headings& headings) const;

  /// Trimmed.
  const std::string& text(std::size_t row, std::size_t column) const { return rows_[row].cells[column]; }
  /// Whether the cell is empty or says NA, n/a, NaN, null or the like.
  bool is_missing(std::size_t row, std::size_t column) const;
  /// Under a heading with the unit "%", 30 is 0.3.
  double number(std::size_t row, std::size_t column) const;

  /// "towns.csv:7" and "towns.csv:7: column 'lat'", to start a message with.
  std::string origin(std::size_t row) const;
  std::string origin(std::size_t row, std::size_t column) const;

  struct Record {
    std::size_t line = 0;
    std::vector<std::string> cells;
  };

 private:
  /// The decimal marks that unambiguous numbers show.
  struct Marks {
    bool point = false;
    bool comma = false;
  };

  void add_row(Record record);
  void survey_marks();

  std::string name_;
  char delimiter_ = ',';
  Record header_;
  std::vector<Record> rows_;
  std::vector<Marks> column_marks_;
  Marks file_marks_;
};

/// Runs `read` on every row, and throws one InputError with the first few of their problems.
void for_each_row(const Csv& table, const std::function<void(std::size_t)>& read);

}  // namespace plasmofront

// Every model parameter as a function of place and time.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "input/parameters.h"
#include "mesh/geometry.h"
#include "plasmofront/model.h"
#include "plasmofront/plugin.h"

namespace plasmofront {

/// An `index` is that of model_parameter_table(). At a jump, the value is the new one.
class Coefficients {
 public:
  /// Declares `subsection Model`, `Extinction threshold` included.
  static void declare(Parameters& parameters);

  /// Throws one InputError with all problems, values out of range anywhere in the years given among them.
  Coefficients(const Parameters& parameters, const Geometry& geometry, double start_year, double end_year,
               Messages& messages);

  /// Finds the problems that show without a geometry, for when that could not be loaded.
  static void check_alone(const Parameters& parameters, Problems& problems);

  /// Takes the parameter `name`, as in model_parameter_table(), from the caller's own source.
  void replace(const std::string& name, std::shared_ptr<const CoefficientSource> source);

  /// Of all parameters together, within the run's years. `yearly` holds if every one that changes in time
  /// repeats each year, and so also if none changes.
  Variation variation() const;
  Variation variation(std::size_t index) const;
  /// Whether it repeats yearly, or at least rises and falls within most years.
  bool is_seasonal(std::size_t index) const { return entries_.at(index).is_seasonal; }
  /// Sorted, and within (start_year, end_year].
  const std::vector<double>& jump_years() const { return jump_years_; }

  /// A value that is out of range or not a number is an InputError that names the place and the year.
  void evaluate(std::size_t index, const std::vector<Place>& places, double year,
                std::vector<double>& values) const;
  std::vector<ModelParameters> at(const std::vector<Place>& places, double year) const;

 private:
  struct Entry {
    std::shared_ptr<const CoefficientSource> source;
    Variation variation;
    Range range;
    /// Starts its messages.
    std::string origin;
    std::vector<double> jump_years;
    bool is_seasonal = false;
  };

  void adopt(std::size_t index, std::shared_ptr<const CoefficientSource> source);
  void check_range(std::size_t index, const std::vector<Place>& probes) const;
  void find_seasons(std::size_t index);
  void merge_jump_years();

  bool on_map_;
  double start_year_;
  double end_year_;
  std::vector<Place> season_probes_;
  std::vector<Entry> entries_;
  std::vector<double> jump_years_;
};

}  // namespace plasmofront

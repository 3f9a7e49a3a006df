// When theory says that the front arrives: the local v* along the fastest path, with the logarithmic delay.
#pragma once

#include <memory>

#include "scenario/scenario.h"

namespace plasmofront {

class PredictedArrival {
 public:
  /// Finds the fastest paths from all introductions, or from the step. The scenario must outlive this object.
  explicit PredictedArrival(const Scenario& scenario);
  PredictedArrival(PredictedArrival&&) noexcept;
  PredictedArrival& operator=(PredictedArrival&&) noexcept;
  ~PredictedArrival();

  /// The year of arrival at a point of the plane, in or just off the domain; NaN if the front never gets
  /// there. It can lie after the end year, unless coefficients change in a way that does not repeat yearly.
  double year_at(Point point) const;

 private:
  class Paths;
  std::unique_ptr<Paths> paths_;
};

}  // namespace plasmofront

// How much of the two strains' tails a run carries. See docs/method.md.
#pragma once

#include "solver/survey.h"

namespace plasmofront {

/// Nearly as deep as a double goes.
constexpr double deepest_tail = 650;
/// That, or less if an extinction threshold ends the tail.
double deepest_useful_tail(const Scenario& scenario);

/// At one time.
struct Tails {
  /// The resistant strain is dropped where it is below exp(-depth).
  double depth = 0;
  /// Whether the mesh follows the sensitive strain's tail too.
  bool sensitive = false;

  /// A tail that is somewhat too short soon grows to its new length.
  bool include(const Tails& other) const {
    return depth >= 0.6 * other.depth && (sensitive || !other.sensitive);
  }
};

/// The tail deepens as the front ages. That does not depend on the end year, so a run can be extended.
class TailPlan {
 public:
  TailPlan() = default;
  /// `speed_error` is the share of its speed that a front may lose to the cut.
  TailPlan(const Scenario& scenario, const Survey& fronts, double speed_error);

  Tails at(double year) const;
  bool follows_sensitive() const { return sensitive_; }
  /// Makes this plan carry all that the other does.
  void extend_to(const TailPlan& other);

 private:
  double least_depth_ = 0;
  double greatest_depth_ = 0;
  /// The depth of the front itself.
  double front_depth_ = 0;
  double first_year_ = 0;
  /// sigma per year, and D lambda / v.
  double growth_ = 0;
  double spreading_ = 0;
  double speed_error_ = 1;
  bool sensitive_ = false;
};

}  // namespace plasmofront

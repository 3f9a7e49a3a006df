#include "coefficients/formula_timing.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "plasmofront/errors.h"

namespace plasmofront {
namespace {

constexpr std::size_t most_switches = 200'000;
/// Bounds the work, in operations, that the analysis of one formula may take.
constexpr double operation_budget = 1e8;

bool alike(double a, double b, double tolerance = 0) {
  return a == b || std::abs(a - b) <= tolerance * std::max({1e-3, std::abs(a), std::abs(b)}) ||
         (std::isnan(a) && std::isnan(b));
}

/// Whether what decides the node's piece changes gradually.
bool switches_with(const Expression& formula, const Node& node, Dependence Node::*dependence) {
  if (node.operation == nullptr || node.operation->piece == nullptr) return false;
  const auto gradual = [&](int k) { return (formula.nodes()[node.arguments[k]].*dependence).gradually; };
  if (node.operation->name == "/") return gradual(1);
  return gradual(0) || (node.operation->name != "if" && gradual(1));
}

double round_year(double year) {
  const double whole = std::floor(year);
  for (const double parts : {12.0, 365.0, 1e6}) {
    const double candidate =
        parts < 1e6 ? whole + std::round((year - whole) * parts) / parts : std::round(year * parts) / parts;
    if (std::abs(candidate - year) < same_instant / 4) return candidate;
  }
  return year;
}

/// Watches the pieces that the formula's switches are on, and bisects wherever two times disagree. Each
/// switch is watched on its own, so a short pulse between two of them is found however coarse the scan is.
class Scanner {
 public:
  explicit Scanner(const Expression& formula) : formula_(formula) {
    for (const Node& node : formula.nodes())
      if (switches_with(formula, node, &Node::on_time) && !switches_with(formula, node, &Node::on_space))
        watched_.push_back(&node);
  }

  /// One place for each set of arguments that the switches get. `year < (x < 0 ? 2003 : 2005)` needs two.
  std::vector<Place> distinct(const std::vector<Place>& probes, double year) {
    std::vector<Place> places;
    std::set<std::vector<double>> seen;
    for (const Place& place : watched_.empty() ? std::vector<Place>{} : probes) {
      formula_.trace(place, year, values_);
      std::vector<double> arguments;
      for (const Node* node : watched_)
        for (int k = node->operation->name == "/" ? 1 : 0; k < (node->operation->name == "if" ? 1 : 2); ++k)
          arguments.push_back(std::isnan(values_[node->arguments[k]]) ? 0 : values_[node->arguments[k]]);
      if (seen.insert(arguments).second) places.push_back(place);
    }
    return places;
  }

  void scan(const Place& place, double from, double to, int samples) {
    place_ = place;
    Sample left = sample(from);
    for (int n = 1; n <= samples; ++n) {
      Sample right = sample(from + (to - from) * n / samples);
      bisect(left, right);
      left = std::move(right);
    }
  }

  std::vector<Switch> found;

 private:
  struct Sample {
    double year;
    std::vector<double> pieces;
  };

  Sample sample(double year) {
    work_ += formula_.nodes().size();
    if (found.size() > most_switches || work_ > 5 * operation_budget)
      throw InputError(fmt::format("the formula jumps too often. The limit is {} jumps.", most_switches));
    formula_.trace(place_, year, values_);
    Sample result{year, std::vector<double>(watched_.size())};
    for (std::size_t n = 0; n < watched_.size(); ++n)
      result.pieces[n] = watched_[n]->operation->piece(values_[watched_[n]->arguments[0]],
                                                       values_[watched_[n]->arguments[1]]);
    return result;
  }

  void bisect(const Sample& left, const Sample& right) {
    if (std::equal(left.pieces.begin(), left.pieces.end(), right.pieces.begin(),
                   [](double a, double b) { return alike(a, b); }))
      return;
    const double year = left.year + (right.year - left.year) / 2;
    // Near year 0 the doubles are far denser than is of any use.
    if (year <= left.year || year >= right.year || right.year - left.year < 1e-18)
      return found.push_back({round_year(right.year), left.year, right.year});
    const Sample middle = sample(year);
    bisect(left, middle);
    bisect(middle, right);
  }

  const Expression& formula_;
  std::vector<const Node*> watched_;
  Place place_;
  std::vector<double> values_;
  double work_ = 0;
};

bool jumps_repeat(const std::vector<Switch>& switches, double period, double from, double to) {
  std::vector<double> years;
  for (const Switch& jump : switches)
    if (jump.changes_value) years.push_back(jump.year);
  const auto expected_at = [&](double year) {
    if (year < from + same_instant || year > to - same_instant) return true;
    const auto next = std::lower_bound(years.begin(), years.end(), year - same_instant);
    return next != years.end() && *next < year + same_instant;
  };
  return std::all_of(years.begin(), years.end(), [&](double year) {
    return year <= from || year >= to || (expected_at(year + period) && expected_at(year - period));
  });
}

}  // namespace

std::vector<Switch> find_switches(const Expression& formula, const std::vector<Place>& probes, double from,
                                  double to) {
  constexpr double samples_a_year = 1461;
  Scanner scanner(formula);
  const auto places = scanner.distinct(probes, from + (to - from) / M_PI);
  const double affordable =
      operation_budget / (formula.nodes().size() + 20) / std::max<std::size_t>(places.size(), 1);
  const int samples = 16 + static_cast<int>(std::min((to - from) * samples_a_year, affordable));
  for (const Place& place : places) scanner.scan(place, from - same_instant, to + same_instant, samples);

  std::sort(scanner.found.begin(), scanner.found.end(),
            [](const Switch& a, const Switch& b) { return a.before < b.before; });
  std::vector<Switch> switches;
  for (const Switch& next : scanner.found)
    if (!switches.empty() && next.after - switches.back().after < same_instant)
      switches.back().after = std::max(switches.back().after, next.after);
    else
      switches.push_back(next);

  // Probes could miss the one spot where a switch matters, so only formulas in time alone are thinned.
  if (formula.result().on_space.at_all) return switches;
  std::vector<double> before;
  std::vector<double> after;
  for (Switch& jump : switches) {
    formula.trace({}, jump.before, before);
    formula.trace({}, jump.after, after);
    jump.changes_value = !alike(before.back(), after.back(), 1e-7);
  }
  return switches;
}

bool has_moving_step(const Expression& formula) {
  return std::any_of(formula.nodes().begin(), formula.nodes().end(), [&](const Node& node) {
    return switches_with(formula, node, &Node::on_time) && switches_with(formula, node, &Node::on_space) &&
           node.operation->name != "/";
  });
}

bool repeats(const Expression& formula, const std::vector<Place>& probes, const std::vector<Switch>& switches,
             double period, double from, double to) {
  if (!jumps_repeat(switches, period, from, to)) return false;
  const auto& nodes = formula.nodes();
  const std::size_t places = formula.result().on_space.at_all ? std::min<std::size_t>(probes.size(), 12) : 1;
  const auto times =
      static_cast<int>(std::min(200 * (to - from), operation_budget / 10 / places / nodes.size()));

  // Compare every node at times that the golden ratio spreads evenly and that no period can alias.
  std::vector<bool> differs(nodes.size()), changes(nodes.size());
  std::vector<double> first, now, later;
  for (std::size_t p = 0; p < places; ++p) {
    const Place& place = probes[p * probes.size() / places];
    for (int n = 1; n <= times; ++n) {
      const double year = from + std::fmod(n * 0.6180339887498949, 1) * (to - from - period);
      formula.trace(place, year, now);
      formula.trace(place, year + period, later);
      if (n == 1) first = now;
      for (std::size_t k = 0; k < nodes.size(); ++k) {
        if (!alike(now[k], later[k], 1e-7)) differs[k] = true;
        if (!alike(now[k], first[k], 1e-7)) changes[k] = true;
      }
    }
  }

  // The probes settle a part that depends on time alone. One that depends on the place too repeats if its
  // arguments do, or if it is seen to change and to come back, as sin(2 pi (year - lat / 90)) is. If the
  // probes see no change although an argument drifts, the drift hides between them, and nothing above can be
  // trusted.
  enum class Verdict { repeats, drifts, hides };
  std::vector<Verdict> verdicts(nodes.size(), Verdict::repeats);
  for (std::size_t k = 0; k < nodes.size(); ++k) {
    const Node& node = nodes[k];
    if (!node.on_time.at_all) continue;
    const Verdict seen = differs[k] ? Verdict::drifts : Verdict::repeats;
    const auto [a, b, c] = node.arguments;
    const Verdict inner = std::max({verdicts[a], verdicts[b], verdicts[c]});
    if (!node.on_space.at_all)
      verdicts[k] = seen;
    else if (inner == Verdict::drifts)
      verdicts[k] = changes[k] ? seen : Verdict::hides;
    else
      verdicts[k] = inner;
  }
  return verdicts.back() == Verdict::repeats;
}

}  // namespace plasmofront

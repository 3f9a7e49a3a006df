// Dijkstra's algorithm, in which a link takes as long as the front's schedule and the local v* say.
#include "speed/predicted_arrival.h"

#include <algorithm>
#include <limits>
#include <queue>

#include "speed/analytic_summary.h"
#include "speed/cycle.h"
#include "speed/front_schedule.h"
#include "speed/segment_index.h"
#include "speed/speed_map.h"

namespace plasmofront {
namespace {

constexpr double never = std::numeric_limits<double>::infinity();

struct Source {
  /// For a step, only x counts.
  Point point;
  bool is_step;
  /// When the resistant strain begins to grow there.
  double year;
  FrontSchedule schedule;

  Point nearest_to(Point target) const { return is_step ? Point{point.x, target.y} : point; }
};

/// The front as it passes a point.
struct Passage {
  double year = never;
  std::size_t source = 0;
  /// How far it has come, and how long that takes, in the units of FrontSchedule.
  double distance = 0;
  double time = 0;
};

}  // namespace

class PredictedArrival::Paths {
 public:
  explicit Paths(const Scenario& scenario)
      : routes_(scenario.geometry->dimension() == 1 ? line_routes(*scenario.geometry)
                                                    : land_routes(*scenario.geometry)),
        nodes_(routes_->nodes()),
        speeds_(scenario, *routes_),
        is_uniform_(!scenario.coefficients->variation().in_space),
        passages_(nodes_.size()) {
    if (const auto& step = scenario.initial_state.step_position) start_from_step(scenario, *step);
    for (const Introduction& introduction : scenario.initial_state.introductions)
      start_from(scenario, introduction);
    spread();
  }

  double year_at(Point point) const {
    if (step_ && point.x <= sources_.front().point.x) return sources_.front().year;
    double year = never;
    std::size_t tried = sources_.size();
    for (const Link& link : routes_->attach(point, 2 * routes_->spacing())) {
      const Passage& near = passages_[link.node];
      if (near.year == never) continue;
      year = std::min(year, travel(near, link.node, link.node, link.length).year);
      if (near.source == tried) continue;
      tried = near.source;
      year = std::min(year, straight_from(near.source, point, link.node).year);
    }
    return year < never ? year : std::numeric_limits<double>::quiet_NaN();
  }

 private:
  static Rates rates_at(const Scenario& scenario, const Place& place, double year) {
    return derive_rates(mean_parameters(cycles_at(scenario, {place}, year, 24).front()));
  }

  void start_from_step(const Scenario& scenario, double position) {
    const Rates rates = rates_at(scenario, resistance_origin(scenario).place, scenario.start_year);
    sources_.push_back({{position, 0}, true, scenario.start_year, FrontSchedule::from_step(rates)});
    step_ = true;
    for (std::size_t node = 0; node < nodes_.size(); ++node) {
      if (nodes_[node].x > position) {
        passages_[node] = straight_from(0, nodes_[node], node);
      } else if (speeds_.decay_rate(node) > 0) {
        passages_[node] = {scenario.start_year, 0, 0, 0};
      }
    }
  }

  void start_from(const Scenario& scenario, const Introduction& introduction) {
    if (!(introduction.fraction > 0)) return;
    const Place place = places_at(*scenario.geometry, {introduction.point}).front();
    double year = introduction.year;
    double log_fraction = std::log(introduction.fraction);
    Rates rates = rates_at(scenario, place, year);
    // An introduction that comes before it can spread dwindles until then.
    for (const double end : speeds_.period_ends()) {
      if (!drifts(scenario) || invasion(rates).spreads) break;
      if (end <= year) continue;
      log_fraction += growth_rate(rates, Strain::resistant, 0) * (end - year) * days_per_year;
      year = end;
      rates = rates_at(scenario, place, year);
    }
    sources_.push_back({introduction.point, false, year,
                        FrontSchedule::from_introduction(rates, scenario.geometry->dimension(),
                                                         introduction.radius, log_fraction)});

    const std::vector<Link> links = routes_->attach(introduction.point, routes_->reach());
    const auto nearest =
        std::min_element(links.begin(), links.end(),
                         [](const Link& left, const Link& right) { return left.length < right.length; });
    source_nodes_.resize(sources_.size(), nearest->node);
    const Passage start = departure(sources_.size() - 1, nearest->node);
    for (const Link& link : links) {
      const Passage passage = travel(start, nearest->node, link.node, link.length);
      if (passage.year < passages_[link.node].year) passages_[link.node] = passage;
    }
  }

  /// The front as it forms at a source, which has the coefficients of `node`.
  Passage departure(std::size_t source, std::size_t node) const {
    if (speeds_.decay_rate(node) == 0) return {};
    const double time = sources_[source].schedule.time_at(0);
    return {speeds_.year_after(node, sources_[source].year, time / speeds_.decay_rate(node)), source, 0,
            time};
  }

  /// The front at a point close to its source, and next to `node`.
  Passage straight_from(std::size_t source, Point point, std::size_t node) const {
    const Point from = sources_[source].nearest_to(point);
    const double length = distance(from, point);
    if (length > routes_->reach() || !routes_->in_sight(from, point)) return {};
    const std::size_t start =
        sources_[source].is_step ? routes_->node_near(from).value_or(node) : source_nodes_[source];
    return travel(departure(source, start), start, node, length);
  }

  /// The front after a further `length`, over which the coefficients are those between two nodes.
  Passage travel(Passage passage, std::size_t from, std::size_t to, double length) const {
    const double progress = length * (speeds_.decay_rate(from) + speeds_.decay_rate(to)) / 2;
    if (passage.year == never || speeds_.decay_rate(to) == 0) return {};
    if (progress == 0) return passage;
    const double time_before = passage.time;
    passage.distance += progress;
    passage.time = sources_[passage.source].schedule.time_at(passage.distance);
    // The delay acts as extra length.
    const double stretched = length * (passage.time - time_before) / progress;

    // The trapezoidal rule, with a point in each cell, so that no link jumps over a barrier.
    const int pieces = is_uniform_ ? 1 : static_cast<int>(length / routes_->spacing() + 0.999);
    const double piece = stretched / std::max(pieces, 1);
    passage.year = speeds_.year_after(from, passage.year, piece / 2);
    for (int index = 1; index < pieces; ++index) {
      const Point point = between(nodes_[from], nodes_[to], static_cast<double>(index) / pieces);
      passage.year = speeds_.year_after(routes_->node_near(point).value_or(from), passage.year, piece);
    }
    passage.year = speeds_.year_after(to, passage.year, piece / 2);
    return passage;
  }

  void spread() {
    using Entry = std::pair<double, std::size_t>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    for (std::size_t node = 0; node < nodes_.size(); ++node) {
      if (passages_[node].year < never) queue.emplace(passages_[node].year, node);
    }
    std::vector<Link> links;
    while (!queue.empty()) {
      const auto [year, node] = queue.top();
      queue.pop();
      if (year > passages_[node].year) continue;
      routes_->links_from(node, links);
      for (const Link& link : links) {
        if (passages_[link.node].year <= year) continue;
        const Passage passage = travel(passages_[node], node, link.node, link.length);
        if (passage.year >= passages_[link.node].year) continue;
        if (!link.is_open && !routes_->in_sight(nodes_[node], nodes_[link.node])) continue;
        passages_[link.node] = passage;
        queue.emplace(passage.year, link.node);
      }
    }
  }

  std::unique_ptr<Routes> routes_;
  const std::vector<Point>& nodes_;
  SpeedMap speeds_;
  bool is_uniform_;
  /// Whether the first source is a step.
  bool step_ = false;
  std::vector<Source> sources_;
  /// The node nearest to each introduction.
  std::vector<std::size_t> source_nodes_;
  std::vector<Passage> passages_;
};

PredictedArrival::PredictedArrival(const Scenario& scenario) : paths_(std::make_unique<Paths>(scenario)) {}
PredictedArrival::PredictedArrival(PredictedArrival&&) noexcept = default;
PredictedArrival& PredictedArrival::operator=(PredictedArrival&&) noexcept = default;
PredictedArrival::~PredictedArrival() = default;

double PredictedArrival::year_at(Point point) const { return paths_->year_at(point); }

}  // namespace plasmofront

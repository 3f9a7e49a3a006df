// A peer on a map: five-point finite volumes on a masked raster, with second-order Chebyshev time steps.
//
//   raster_map STEP_DAYS YEARS < INPUT
//
// The input is what rasterize.py writes. The output is "name,years to arrival" for each site. Standard error
// gets the number of land cells, and the seconds that a stage took for each.
#include <malloc.h>
#ifdef __SSE__
#include <xmmintrin.h>
#endif

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <iostream>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "raster_model.h"

namespace raster {
namespace {

/// I1, I2, R, J, i1 and i2, which are zero in water.
using State = std::array<std::vector<double>, 6>;
/// A stage is w[0] start + w[1] last + w[2] older + w[3] F(last) + w[4] F(start).
using Weights = std::array<double, 5>;

struct Site {
  std::string name;
  int cell = 0;
  double logit = -HUGE_VAL;
  double arrival = NAN;
};

struct Map {
  int columns = 0;
  double cell_size = 0;
  std::vector<Site> sites;
  /// 1 on land, 0 in water.
  std::vector<double> land;
  /// The sensitive strain's rates that depend on treatment.
  std::vector<double> removal;
  std::vector<double> mosquito_infection;
  /// The stretches of land along the rows, each as its first cell and the one past its last.
  std::vector<std::pair<int, int>> stretches;
};

/// Also sets the start state. Returns whether the input was whole.
bool read_map(std::istream& input, Map& map, State& state) {
  int rows = 0;
  int site_count = 0;
  double origin_x = 0;
  double origin_y = 0;
  if (!(input >> map.columns >> rows >> map.cell_size >> site_count >> origin_x >> origin_y)) return false;
  map.sites.resize(site_count);
  for (Site& site : map.sites) input >> site.name >> site.cell;
  const int size = map.columns * rows;
  for (auto& field : state) field.assign(size, 0);
  for (auto* field : {&map.land, &map.removal, &map.mosquito_infection}) field->assign(size, 0);
  std::map<double, std::pair<Strain, std::array<double, 4>>> known;
  for (int cell = 0; cell < size; ++cell) {
    double treated = 0;
    if (!(input >> treated)) return false;
    if (treated < 0) continue;
    if (known.count(treated) == 0)
      known[treated] = {sensitive_strain(treated), equilibrium(sensitive_strain(treated))};
    const auto& [sensitive, settled] = known[treated];
    const int row = cell / map.columns;
    const double share = introduced(std::hypot((cell % map.columns + 0.5) * map.cell_size - origin_x,
                                               (row + 0.5) * map.cell_size - origin_y));
    map.land[cell] = 1;
    map.removal[cell] = sensitive.removal;
    map.mosquito_infection[cell] = sensitive.mosquito_infection;
    state[0][cell] = settled[0] * (1 - share);
    state[1][cell] = share * (1 - settled[1] - settled[2]);
    for (int field = 2; field < 5; ++field) state[field][cell] = settled[field - 1];
    if (map.stretches.empty() || map.stretches.back().second != cell) map.stretches.emplace_back(cell, cell);
    ++map.stretches.back().second;
  }
  return true;
}

/// The damped second-order Runge-Kutta-Chebyshev method, with as many stages as stability needs.
std::vector<Weights> chebyshev_stages(double step, double cell_size) {
  const double spectral_radius = 8 * diffusion / (cell_size * cell_size) + 0.5;
  const int stages = std::max(2, static_cast<int>(std::sqrt(1 + step * spectral_radius / 0.65)) + 1);
  const double w0 = 1 + 2. / 13 / stages / stages;
  // The Chebyshev polynomials at w0, and their derivatives.
  std::vector<double> T{1, w0};
  std::vector<double> dT{0, 1};
  std::vector<double> ddT{0, 0};
  for (int j = 2; j <= stages; ++j) {
    T.push_back(2 * w0 * T[j - 1] - T[j - 2]);
    dT.push_back(2 * T[j - 1] + 2 * w0 * dT[j - 1] - dT[j - 2]);
    ddT.push_back(4 * dT[j - 1] + 2 * w0 * ddT[j - 1] - ddT[j - 2]);
  }
  const auto b = [&](int j) { return ddT[std::max(j, 2)] / std::pow(dT[std::max(j, 2)], 2); };
  const double w1 = dT[stages] / ddT[stages];
  std::vector<Weights> result{{0, 0, 0, b(1) * w1 * step, 0}};
  for (int j = 2; j <= stages; ++j) {
    const double mu = 2 * b(j) * w0 / b(j - 1);
    const double nu = -b(j) / b(j - 2);
    const double part = 2 * b(j) * w1 / b(j - 1) * step;
    result.push_back({1 - mu - nu, mu, nu, part, -part * (1 - b(j - 1) * T[j - 1])});
  }
  return result;
}

template <typename Fields>
auto pointers(Fields& fields) {
  return std::array{fields[0].data(), fields[1].data(), fields[2].data(),
                    fields[3].data(), fields[4].data(), fields[5].data()};
}

/// The first stage stores F(start) in `start_rates`. `result` may be `older`.
template <bool first>
void stage(const Map& map, const Weights weights, const State& start, const State& last, const State& older,
           State& start_rates, State& result) {
  const Strain sensitive = sensitive_strain(0);
  const Strain resistant = resistant_strain();
  const double coupling = diffusion / (map.cell_size * map.cell_size);
  const int row = map.columns;
  const double* land = map.land.data();
  const double* removal = map.removal.data();
  const double* mosquito_infection = map.mosquito_infection.data();
  const auto from_start = pointers(start);
  const auto from_last = pointers(last);
  const auto from_older = pointers(older);
  const auto rates = pointers(start_rates);
  const auto to = pointers(result);
  for (const auto& stretch : map.stretches) {
    const int begin = stretch.first;
    const int end = stretch.second;
#ifndef __clang__
#pragma GCC ivdep
#endif
    for (int j = begin; j < end; ++j) {
      const double I1 = from_last[0][j], I2 = from_last[1][j], R = from_last[2][j], J = from_last[3][j];
      const double i1 = from_last[4][j], i2 = from_last[5][j];
      const double S = 1 - I1 - I2 - R - J, s = 1 - i1 - i2;
      const double reinfection = (sensitive.immune_infection * i1 + resistant.immune_infection * i2) * R;
      const double neighbours = land[j - 1] + land[j + 1] + land[j - row] + land[j + row];
      const auto spread = [&](const double* u) {
        return coupling * (u[j - 1] + u[j + 1] + u[j - row] + u[j + row] - neighbours * u[j]);
      };
      const auto put = [&](int field, double rate) {
        if constexpr (first) {
          rates[field][j] = rate;
          to[field][j] = from_start[field][j] + weights[3] * rate;
        } else {
          to[field][j] = weights[0] * from_start[field][j] + weights[1] * from_last[field][j] +
                         weights[2] * from_older[field][j] + weights[3] * rate + weights[4] * rates[field][j];
        }
      };
      put(0, sensitive.infection * S * i1 - removal[j] * I1);
      put(1, resistant.infection * S * i2 - resistant.removal * I2);
      put(2, immunity_acquisition * (I1 + I2) - immunity_loss * R - reinfection + immune_recovery * J);
      put(3, reinfection - immune_recovery * J);
      put(4, mosquito_infection[j] * s * I1 - sensitive.mosquito_death * i1 + spread(from_last[4]));
      put(5, resistant.mosquito_infection * s * I2 - resistant.mosquito_death * i2 + spread(from_last[5]));
    }
  }
}

/// Stops early when every site is reached.
void simulate(Map& map, State& state, double step, double years) {
  State last = state;
  State older = state;
  State start_rates = state;
  const std::vector<Weights> stages = chebyshev_stages(step, map.cell_size);
  const auto started = std::chrono::steady_clock::now();
  int steps = 0;
  for (std::size_t waiting = map.sites.size(); (steps + 1) * step <= 365 * years && waiting > 0;) {
    stage<true>(map, stages[0], state, state, state, start_rates, last);
    for (std::size_t index = 1; index < stages.size(); ++index) {
      stage<false>(map, stages[index], state, last, index == 1 ? state : older, start_rates, older);
      std::swap(last, older);
    }
    std::swap(state, last);
    ++steps;
    for (Site& site : map.sites) {
      const double logit = std::log(state[1][site.cell] / state[0][site.cell]);
      if (std::isnan(site.arrival) && logit > 0) {
        site.arrival = (steps - logit / (logit - site.logit)) * step / 365;
        --waiting;
      }
      site.logit = logit;
    }
  }
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - started;
  const double cells = std::count(map.land.begin(), map.land.end(), 1.);
  std::fprintf(stderr, "%.0f %g\n", cells, taken.count() / (cells * steps * stages.size()));
}

}  // namespace
}  // namespace raster

int main(int count, char** arguments) {
#ifdef __SSE__
  // Denormal numbers, which fill the tail and are slow, count as zero.
  _mm_setcsr(_mm_getcsr() | 0x8040);
#endif
  // Arrays that each start on a page of their own would share cache sets.
  mallopt(M_MMAP_MAX, 0);
  raster::Map map;
  raster::State state;
  if (count != 3 || !raster::read_map(std::cin, map, state)) {
    std::fputs("usage: raster_map STEP_DAYS YEARS < the output of rasterize.py\n", stderr);
    return 2;
  }
  raster::simulate(map, state, std::stod(arguments[1]), std::stod(arguments[2]));
  for (const auto& site : map.sites) std::printf("%s,%.3f\n", site.name.c_str(), site.arrival);
}

// The scheme ARS(2,3,2) of Ascher, Ruuth and Spiteri (1997): L-stable in the diffusion, explicit in the
// reactions. Both solves of a step use one factorisation.
#include <algorithm>
#include <cmath>
#include <optional>

#include "solver/time/diffusion_solver.h"
#include "solver/time/time_scheme.h"

namespace plasmofront {
namespace {

/// Two pieces match the explicit scheme's accuracy. The reactions are stable up to a rate of 2.5 / dt.
int pieces_for(const Equations& equations, double days) {
  return static_cast<int>(std::max(2., std::ceil(days * equations.reaction_rate() / 2)));
}

class ImplicitScheme : public TimeScheme {
 public:
  explicit ImplicitScheme(const Equations& equations) : equations_(equations) {}

  int step(double days, Numbers& unknowns, Numbers& next) override {
    const int pieces = pieces_for(equations_, days);
    prepare(days / pieces, unknowns.size());
    next = unknowns;
    for (int piece = 0; piece < pieces; ++piece) advance(next);
    return 3 * pieces;
  }

 private:
  static constexpr double gamma = 1 - M_SQRT1_2;
  static constexpr double delta = -2 * M_SQRT2 / 3;

  void prepare(double days, std::size_t length) {
    // Equal steps differ by round-off in the year, which is not worth a new factorisation.
    if (revision_ != equations_.diffusion_revision() || std::abs(days - days_) > 1e-7 * days) {
      revision_ = equations_.diffusion_revision();
      days_ = days;
      solver_.reset();
      solver_.emplace(equations_, gamma * days);
    }
    for (auto* array : {&stage_, &first_, &second_, &third_}) array->resize(length);
    for (auto* array : {&no_outflow_, &second_diffusion_, &third_diffusion_}) array->resize(length / 3);
  }

  /// The change that the reactions would make over a step.
  void react(const Numbers& state, Numbers& change) {
    kernels::best().stage(equations_.rates(),
                          {no_outflow_.size(), state.data(), state.data(), nullptr, change.data(), 0, 0, 0,
                           days_, no_outflow_.data(), equations_.diffusion().inverse_mass().data(),
                           equations_.source(), nullptr, nullptr});
  }

  /// Solves for the stage's mosquitoes, and sets the change that diffusion would make over a step there.
  void diffuse(Numbers& change) {
    double* mosquitoes = &stage_[2 * change.size()];
    std::copy_n(mosquitoes, change.size(), change.begin());
    solver_->solve(mosquitoes);
    for (std::size_t n = 0; n < change.size(); ++n) change[n] = (mosquitoes[n] - change[n]) / gamma;
  }

  void advance(Numbers& state) {
    const std::size_t block = no_outflow_.size();
    react(state, first_);
    for (std::size_t n = 0; n < state.size(); ++n) stage_[n] = state[n] + gamma * first_[n];
    diffuse(second_diffusion_);
    react(stage_, second_);
    for (std::size_t n = 0; n < state.size(); ++n)
      stage_[n] = state[n] + delta * first_[n] + (1 - delta) * second_[n];
    for (std::size_t n = 0; n < block; ++n) stage_[2 * block + n] += (1 - gamma) * second_diffusion_[n];
    diffuse(third_diffusion_);
    react(stage_, third_);
    for (std::size_t n = 0; n < state.size(); ++n) state[n] += (1 - gamma) * second_[n] + gamma * third_[n];
    for (std::size_t n = 0; n < block; ++n)
      state[2 * block + n] += (1 - gamma) * second_diffusion_[n] + gamma * third_diffusion_[n];
  }

  const Equations& equations_;
  std::uint64_t revision_ = 0;
  double days_ = 0;
  std::optional<DiffusionSolver> solver_;
  Numbers stage_;
  Numbers first_;
  Numbers second_;
  Numbers third_;
  Numbers no_outflow_;
  Numbers second_diffusion_;
  Numbers third_diffusion_;
};

}  // namespace

std::unique_ptr<TimeScheme> make_implicit_scheme(const Equations& equations) {
  return std::make_unique<ImplicitScheme>(equations);
}

double implicit_cost(const Equations& equations, double days) {
  // Two solves and a share of the factorisations, as measured on the Senegal map and on an interval.
  return pieces_for(equations, days) * (equations.grid().dimension == 1 ? 15. : 110.);
}

}  // namespace plasmofront

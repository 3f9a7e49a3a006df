#include "plasmofront/plugin.h"

namespace plasmofront {
namespace {

class Uniform : public Criterion {
 public:
  explicit Uniform(const Settings& /*settings*/) {}

  bool is_absolute() const override { return true; }

  std::vector<double> indicators(const State& state) override {
    return std::vector<double>(state.cells().size(), 1);
  }

  std::vector<Disc> finest_zones(const State& /*state*/) override { return {{{0, 0}, 1e300}}; }
};

const Register<Criterion, Uniform> registration("uniform", "The finest cells everywhere.");

}  // namespace
}  // namespace plasmofront

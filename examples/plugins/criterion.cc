// A refinement criterion: fine cells wherever the resistant share lies between two bounds.
#include <plasmofront/plugin.h>

namespace {

using plasmofront::Field;

class ShareBand : public plasmofront::Criterion {
 public:
  explicit ShareBand(const plasmofront::Settings& settings) : lowest_(settings.number("Lowest share")) {}

  bool is_absolute() const override { return true; }

  std::vector<double> indicators(const plasmofront::State& state) override {
    std::vector<double> result(state.cells().size());
    std::vector<double> sensitive;
    std::vector<double> resistant;
    for (std::size_t cell = 0; cell < result.size(); ++cell) {
      state.node_values(cell, Field::humans_sensitive, sensitive);
      state.node_values(cell, Field::humans_resistant, resistant);
      for (std::size_t node = 0; node < sensitive.size(); ++node) {
        const double infected = sensitive[node] + resistant[node];
        if (resistant[node] > lowest_ * infected && resistant[node] < 0.999 * infected) result[cell] = 1;
      }
    }
    return result;
  }

 private:
  double lowest_;
};

const plasmofront::Register<plasmofront::Criterion, ShareBand> registration(
    "share band", "Fine cells where the resistant share is between a lowest value and 0.999.",
    {{"Lowest share", "1e-30", "", "Below this share the cells may be coarse."}});

}  // namespace

// A refinement criterion: the finest cells within some distance of where the resistant share is below a bound
// but not zero.
#include <plasmofront/plugin.h>

namespace {

class ShareBand : public plasmofront::Criterion {
 public:
  explicit ShareBand(const plasmofront::Settings& settings)
      : highest_(settings.number("Highest share")), margin_(settings.number("Margin")) {}

  bool is_absolute() const override { return true; }
  bool follows_tail() const override { return true; }

  std::vector<double> indicators(const plasmofront::State& state) override {
    std::vector<double> result(state.cells().size());
    std::vector<double> sensitive;
    std::vector<double> resistant;
    for (std::size_t cell = 0; cell < result.size(); ++cell) {
      state.node_values(cell, plasmofront::Field::humans_sensitive, sensitive);
      state.node_values(cell, plasmofront::Field::humans_resistant, resistant);
      for (std::size_t node = 0; node < sensitive.size(); ++node)
        if (resistant[node] > 0 && resistant[node] < highest_ * (sensitive[node] + resistant[node]))
          result[cell] = 1;
    }
    return result;
  }

  // Without room ahead, the tail would run on to coarse cells and race over them.
  std::vector<Disc> finest_zones(const plasmofront::State& state) override {
    const auto marked = indicators(state);
    std::vector<Disc> discs;
    for (std::size_t cell = 0; cell < marked.size(); ++cell)
      if (marked[cell] > 0) discs.push_back({state.cells()[cell].at({0.5, 0.5}), margin_});
    return discs;
  }

 private:
  double highest_;
  double margin_;
};

const plasmofront::Register<plasmofront::Criterion, ShareBand> registration(
    "share band", "Fine cells around the places where the resistant share is above zero and below a bound.",
    {{"Highest share", "0.999", "", "Above this share the cells may be coarse."},
     {"Margin", "50", "km", "How far around."}});

}  // namespace

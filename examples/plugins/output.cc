// An output: the mean of I2 over the domain at each output time.
#include <plasmofront/plugin.h>

#include <fstream>

namespace {

class MeanInfected : public plasmofront::Output {
 public:
  explicit MeanInfected(const plasmofront::Settings& settings)
      : file_(settings.output_directory() / settings.text("File name")) {}

  void write(const plasmofront::State& state) override {
    std::array<double, 2> sums{};
    std::vector<double> values;
    std::vector<double> weights;
    for (std::size_t cell = 0; cell < state.cells().size(); ++cell) {
      state.node_values(cell, plasmofront::Field::humans_resistant, values);
      state.node_weights(cell, weights);
      for (std::size_t node = 0; node < values.size(); ++node) {
        sums[0] += weights[node] * values[node];
        sums[1] += weights[node];
      }
    }
    MPI_Allreduce(MPI_IN_PLACE, sums.data(), 2, MPI_DOUBLE, MPI_SUM, state.communicator());
    table_ += std::to_string(state.year()) + "," + std::to_string(sums[0] / sums[1]) + "\n";
    int rank = 0;
    MPI_Comm_rank(state.communicator(), &rank);
    if (rank == 0 && !(std::ofstream(file_) << table_ << std::flush))
      throw plasmofront::RunError("Cannot write " + file_.string());
  }

  // With these two, a resumed run has no doubled or missing rows.
  std::string save(const plasmofront::State& /*state*/) override { return table_; }
  void restore(const std::string& saved) override { table_ = saved; }

 private:
  std::filesystem::path file_;
  std::string table_ = "year,mean_I2\n";
};

const plasmofront::Register<plasmofront::Output, MeanInfected> registration(
    "mean infected", "The mean of I2 over the domain.",
    {{"File name", "mean_infected.csv", "", "In the folder of the results."}});

}  // namespace

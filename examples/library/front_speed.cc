// v* from the analytic module alone, which needs neither deal.II nor MPI.
#include <plasmofront/model.h>

#include <iostream>

int main() {
  plasmofront::ModelParameters parameters;
  parameters.treated_fraction = 0.5;
  const auto front = plasmofront::invasion(plasmofront::derive_rates(parameters));
  std::cout << front.speed * plasmofront::days_per_year << " km/year\n";
}

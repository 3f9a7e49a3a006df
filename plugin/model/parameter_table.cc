#include "model/parameter_table.h"

namespace plasmofront {
namespace {

template <double ModelParameters::*member>
double& shared(ModelParameters& parameters) {
  return parameters.*member;
}

template <StrainParameters ModelParameters::*strain, double StrainParameters::*member>
double& of_strain(ModelParameters& parameters) {
  return parameters.*strain.*member;
}

constexpr bool above_lowest = true;
constexpr bool from_lowest = false;
constexpr bool paper = true;
constexpr bool ours = false;

}  // namespace

const std::vector<ModelParameter>& model_parameter_table() {
  static const std::vector<ModelParameter> table{
      {"Treated fraction", "", "The fraction f of non-immune infected people who take the drug.", 0, 1,
       from_lowest, paper, shared<&ModelParameters::treated_fraction>},
      {"Recovery rate", "1/day",
       "The rate b at which non-immune people recover without the drug, or from the resistant strain.", 0,
       100, above_lowest, paper, shared<&ModelParameters::recovery_rate>},
      {"Recovery rate with drug", "1/day",
       "The rate b-hat at which treated people recover from the sensitive strain.", 0, 100, above_lowest,
       paper, shared<&ModelParameters::recovery_rate_with_drug>},
      {"Immunity acquisition rate", "1/day", "The rate c at which non-immune infected people become immune.",
       0, 100, from_lowest, paper, shared<&ModelParameters::immunity_acquisition_rate>},
      {"Mosquito diffusion", "km²/day", "The diffusion coefficient d of mosquitoes.", 0, 1e6, above_lowest,
       paper, shared<&ModelParameters::mosquito_diffusion>},
      {"Human death rate", "1/day", "The death rate mu of all people. Births replace them.", 0, 100,
       from_lowest, paper, shared<&ModelParameters::human_death_rate>},
      {"Malaria death rate", "1/day", "The further death rate nu of non-immune infected people.", 0, 100,
       from_lowest, paper, shared<&ModelParameters::malaria_death_rate>},
      {"Sensitive strain/Mosquito death rate", "1/day",
       "The death rate b1' of mosquitoes that carry the sensitive strain.", 0, 100, above_lowest, paper,
       of_strain<&ModelParameters::sensitive, &StrainParameters::mosquito_death_rate>},
      {"Sensitive strain/Human latent period", "days",
       "The time T1 until a person with the sensitive strain is infectious.", 0, 1000, from_lowest, paper,
       of_strain<&ModelParameters::sensitive, &StrainParameters::human_latent_period>},
      {"Sensitive strain/Mosquito latent period", "days",
       "The time T1' until a mosquito with the sensitive strain is infectious.", 0, 1000, from_lowest, paper,
       of_strain<&ModelParameters::sensitive, &StrainParameters::mosquito_latent_period>},
      {"Resistant strain/Mosquito death rate", "1/day",
       "The death rate b2' of mosquitoes that carry the resistant strain.", 0, 100, above_lowest, paper,
       of_strain<&ModelParameters::resistant, &StrainParameters::mosquito_death_rate>},
      {"Resistant strain/Human latent period", "days",
       "The time T2 until a person with the resistant strain is infectious.", 0, 1000, from_lowest, paper,
       of_strain<&ModelParameters::resistant, &StrainParameters::human_latent_period>},
      {"Resistant strain/Mosquito latent period", "days",
       "The time T2' until a mosquito with the resistant strain is infectious.", 0, 1000, from_lowest, paper,
       of_strain<&ModelParameters::resistant, &StrainParameters::mosquito_latent_period>},
      {"Biting rate", "1/day", "The rate k at which one mosquito bites people.", 0, 100, from_lowest, ours,
       shared<&ModelParameters::biting_rate>},
      {"Mosquitoes per human", "", "The number q of mosquitoes for each person.", 0, 1e9, from_lowest, ours,
       shared<&ModelParameters::mosquitoes_per_human>},
      {"Infection probability", "", "The chance p that an infectious bite infects a non-immune person.", 0, 1,
       from_lowest, ours, shared<&ModelParameters::infection_probability>},
      {"Immune infection probability", "",
       "The chance p-bar that an infectious bite infects an immune person.", 0, 1, from_lowest, ours,
       shared<&ModelParameters::immune_infection_probability>},
      {"Mosquito infection probability", "",
       "The chance p' that biting an infectious person infects a mosquito.", 0, 1, from_lowest, ours,
       shared<&ModelParameters::mosquito_infection_probability>},
      {"Immunity loss rate", "1/day", "The rate e at which uninfected immune people lose their immunity.", 0,
       100, from_lowest, ours, shared<&ModelParameters::immunity_loss_rate>},
      {"Immune recovery rate", "1/day", "The rate b-bar at which immune people clear an infection.", 0, 100,
       from_lowest, ours, shared<&ModelParameters::immune_recovery_rate>},
      {"Human density", "1/km²",
       "The number P of people per km², or per km in 1D. Where it is zero nobody is bitten.", 0, 1e9,
       from_lowest, ours, shared<&ModelParameters::human_density>},
  };
  return table;
}

}  // namespace plasmofront

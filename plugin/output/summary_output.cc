// summary.json, and the lines that are printed when the run ends.
#include <nlohmann/json.hpp>

#include "output/built_in_output.h"
#include "output/closing_lines.h"
#include "output/files.h"
#include "output/ranks.h"
#include "output/speed_summary.h"
#include "output/summary_json.h"
#include "speed/analytic_summary.h"

namespace plasmofront {
namespace {

using Json = nlohmann::ordered_json;

void add_statistics(const RunStatistics& statistics, Json& json) {
  json["degree"] = statistics.degree;
  json["cell_size_km"] = statistics.cell_size_km;
  json["time_step_days"] = statistics.time_step_days;
  json["time_scheme"] = statistics.time_scheme;
  json["ranks"] = statistics.ranks;
  json["steps"] = statistics.steps;
  json["remeshes"] = statistics.remeshes;
  json["mean_nodes"] = statistics.mean_nodes;
  json["most_nodes"] = statistics.most_nodes;
  json["uniform_nodes"] = statistics.uniform_nodes;
  json["mesh_size"] = statistics.mesh_size;
  json["node_updates"] = statistics.node_updates;
  json["wall_seconds"] = statistics.wall_seconds;
  json["phase_seconds"] = Json::object();
  for (const auto& [phase, seconds] : statistics.phase_seconds) json["phase_seconds"][phase] = seconds;
}

Json measured_json(const Scenario& scenario, const Results& results) {
  const auto speed = summarise_speed(results.front, scenario.geometry->is_interval());
  if (!speed) return nullptr;
  return {{"from_year", speed->from_year},
          {"to_year", speed->to_year},
          {"speed_km_per_year", speed->measured},
          {"asymptotic_speed_km_per_year", speed->asymptotic},
          {"finite_time_speed_km_per_year", speed->finite_time}};
}

Json misfit_json(const Scenario& scenario, const Misfit& misfit) {
  if (scenario.observations.empty()) return nullptr;
  return {{"observations", scenario.observations.size()},
          {"compared", misfit.count},
          {"root_mean_square", misfit.root_mean_square},
          {"mean", misfit.mean}};
}

class SummaryOutput final : public BuiltInOutput {
 public:
  using BuiltInOutput::BuiltInOutput;

  void finish(const State& state) override {
    const auto lines = closing_lines_for(scenario_, results_);
    run_.closing_lines.insert(run_.closing_lines.begin(), lines.begin(), lines.end());
    if (is_writer(state)) update_files(state);
  }

 private:
  void update_files(const State& /*state*/) override {
    if (analytic_.is_null()) analytic_ = analytic_summary(scenario_);
    Json json = summary_json(scenario_, run_, messages_);
    json["analytic"] = analytic_;
    write_file(directory_ / "summary.json", json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n");
  }

  Json analytic_;
};

const Register<Output, SummaryOutput> registration(
    "summary",
    "summary.json: analytic results, the measured speed, the misfit, warnings and the run's cost.");

}  // namespace

Json summary_json(const Scenario& scenario, const RunContext& run, const Messages& messages) {
  const Results& results = run.results;
  const double year = results.front.empty() ? no_value : results.front.back().year;
  Json json{{"format_version", 1},
            {"plasmofront_version", PLASMOFRONT_VERSION},
            {"complete", year > scenario.end_year - year_tolerance},
            {"start_year", scenario.start_year},
            {"end_year", scenario.end_year},
            {"last_output_year", year},
            {"branch_years", run.branch_years},
            {"dimension", scenario.geometry->dimension()},
            {"domain_size", scenario.geometry->size()},
            {"invaded_size", results.front.empty() ? no_value : results.front.back().invaded},
            {"measured", measured_json(scenario, results)},
            {"misfit", misfit_json(scenario, results.misfit)},
            {"warnings", messages.warnings()},
            {"notes", messages.notes()},
            {"failures", run.failures}};
  add_statistics(run.statistics, json);
  return json;
}

}  // namespace plasmofront

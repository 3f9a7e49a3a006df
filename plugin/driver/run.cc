#include "driver/run.h"

#include <fmt/format.h>

#include <cmath>
#include <numeric>

#include "driver/console.h"
#include "driver/continuation.h"
#include "driver/inspect.h"
#include "driver/mpi_session.h"
#include "driver/results_folder.h"
#include "driver/stop_signals.h"
#include "output/files.h"
#include "output/run_context.h"
#include "solver/parallel.h"
#include "solver/solver.h"

namespace plasmofront {
namespace {

class Run {
 public:
  Run(const RunRequest& request, const Inputs& inputs, MPI_Comm communicator, Console& console,
      Messages& messages, Stopwatch& stopwatch)
      : request_(request),
        inputs_(inputs),
        scenario_(inputs.scenario),
        directory_(inputs.run.directory),
        communicator_(communicator),
        console_(console),
        messages_(messages),
        stopwatch_(stopwatch) {}

  void execute() {
    set_up();
    const MeshState& state = solver_->state();
    console_.begin_progress(state.now, scenario_.end_year);
    update_statistics();
    observe(state);
    if (last_output_year_ < scenario_.start_year) write_outputs();
    // Without one, a branch that is cut short would resume from the beginning, under its new policy.
    if (is_branch()) save_checkpoint();
    while (last_output_year_ < scenario_.end_year - same_time) {
      // A run that resumes with a shorter interval has passed some of its output times.
      const double interval = inputs_.run.output_interval;
      const double passed = periods(std::max(last_output_year_, state.now - 2 * same_time), interval);
      const double next_output = std::min(scenario_.start_year + (passed + 1) * interval, scenario_.end_year);
      const double before = state.now;
      if (state.now < next_output - same_time)
        solver_->step(next_output, [&](const State& now) { observe(now); });
      if (state.now >= next_output - same_time) write_outputs();
      console_.show_progress(state.now, static_cast<double>(state.node_count()));
      if (state.now < scenario_.end_year - same_time) checkpoint_if_due(before);
    }
    finish();
  }

 private:
  double periods(double year, double interval) const {
    return std::floor((year - scenario_.start_year + same_time) / interval);
  }

  bool is_branch() const { return !context_.resumed_from.empty() && context_.resumed_from != directory_; }

  std::string branch_text() const {
    return fmt::format(
        "This run is a branch. Its coefficients hold from the year {:.8g} on; the years before are another "
        "run's, so repeating it needs --branch-from, and no arrival is predicted.",
        context_.branch_years.back());
  }

  void set_up() {
    using Existing = ResultsFolder::Existing;
    const Existing allowed = request_.resume || request_.overwrite ? Existing::keep : Existing::refuse;
    parallel::on_first_rank([&] { folder_.emplace(directory_).check(allowed); }, communicator_);
    stopwatch_.switch_to(Phase::checkpoints);
    auto checkpoint = find_checkpoint();
    stopwatch_.switch_to(Phase::meshing);
    const Plan plan = checkpoint ? plan_continuation(*checkpoint, inputs_, is_branch(), communicator_,
                                                     messages_, stopwatch_)
                                 : make_plan(scenario_, inputs_.solver, communicator_, messages_);
    refuse_if_too_costly(plan, scenario_, inputs_.solver);
    console_.print(describe(scenario_, plan));
    catch_stop_signals();
    solver_.emplace(
        Solver::Context{scenario_, inputs_.solver, *inputs_.criterion, messages_, stopwatch_, communicator_},
        plan, checkpoint ? &checkpoint->snapshot : nullptr);

    // Nothing is removed until the new run is known to be able to start.
    stopwatch_.switch_to(Phase::output);
    legs_ = checkpoint ? checkpoint->legs : std::vector<Leg>{{inputs_.parameters.to_prm(), 0, {}}};
    for (std::size_t leg = 0; leg + 1 < legs_.size(); ++leg)
      context_.branch_years.push_back(legs_[leg].until_year);
    if (legs_.size() > 1) messages_.note(branch_text());
    parallel::on_first_rank(
        [&] {
          folder_->prepare(context_.resumed_from == directory_ ? Existing::keep : Existing::remove);
          if (checkpoint && checkpoint->snapshot.year < scenario_.end_year - same_time)
            folder_->remove_final_files();
          write_file(directory_ / "parameters.prm",
                     legs_.back().parameters + (legs_.size() > 1 ? "# " + branch_text() + "\n" : ""));
        },
        communicator_);
    make_outputs(checkpoint);
    last_checkpoint_seconds_ = stopwatch_.total();
  }

  std::optional<Checkpoint> find_checkpoint() {
    std::optional<Checkpoint> checkpoint;
    if (request_.resume) checkpoint = read_checkpoint(directory_, communicator_, messages_);
    if (checkpoint) {
      context_.resumed_from = directory_;
      saved_year_ = checkpoint->snapshot.year;
      if (parallel::rank(communicator_) == 0) set_aside_after(checkpoint->folder);
    } else if (!request_.branch_from.empty()) {
      checkpoint = read_checkpoint(request_.branch_from, communicator_, messages_);
      if (!checkpoint)
        throw InputError(request_.branch_from.string() +
                         " holds no checkpoint. Give --branch-from a run's results folder, or "
                         "one of the folders in its checkpoints/.");
      context_.resumed_from = std::filesystem::canonical(checkpoint->folder).parent_path().parent_path();
      if (std::filesystem::equivalent(context_.resumed_from, directory_))
        throw InputError("A branch needs a folder of its own. Choose one with --output.");
    } else if (request_.resume) {
      parallel::on_first_rank([&] { folder_->refuse_to_replace_finished(inputs_.parameters.to_prm()); },
                              communicator_);
      messages_.note(directory_.string() + " holds no checkpoint yet, so the run starts from the beginning.");
    }
    if (checkpoint)
      console_.print(fmt::format("Going on from {}, in the year {:.8g}.", checkpoint->folder.string(),
                                 checkpoint->snapshot.year));
    return checkpoint;
  }

  void make_outputs(const std::optional<Checkpoint>& checkpoint) {
    context_.write_fields = inputs_.run.write_fields;
    context_.output_interval = inputs_.run.output_interval;
    surroundings_ = inputs_.surroundings;
    surroundings_.output_directory = directory_;
    surroundings_.run = &context_;
    for (const auto& name : inputs_.run.outputs) {
      outputs_.emplace_back(
          name, make_plugin<Output>(name, inputs_.parameters.origin("Output/Plugins"), surroundings_));
      if (checkpoint && checkpoint->outputs.count(name) > 0)
        outputs_.back().second->restore(checkpoint->outputs.at(name));
    }
    if (!checkpoint) return;
    last_output_year_ = checkpoint->last_output_year;
    earlier_outputs_ = checkpoint->outputs;
    for (const auto& warning : checkpoint->warnings) messages_.warn(warning);
  }

  void observe(const State& state) {
    const Stopwatch::Scope timing(stopwatch_, Phase::output);
    for (auto& [name, output] : outputs_) output->observe(state);
  }

  void write_outputs() {
    update_statistics();
    for (auto& [name, output] : outputs_) output->write(solver_->state());
    last_output_year_ = solver_->state().now;
  }

  void checkpoint_if_due(double previous_year) {
    constexpr double automatic_seconds = 300;
    const double year = solver_->state().now;
    const auto& interval = inputs_.run.checkpoint_interval;
    const bool due = interval ? periods(year, *interval) > periods(previous_year, *interval)
                              : stopwatch_.total() > last_checkpoint_seconds_ + automatic_seconds;
    const double wish = parallel::max(stop_is_requested() ? 2 : due ? 1 : 0, communicator_);
    if (wish > 0) save_checkpoint();
    if (wish == 2)
      throw RunError(
          fmt::format("Stopped by a signal in the year {:.8g}. A checkpoint was written: repeat the command "
                      "with --resume to go on.",
                      year));
  }

  void save_checkpoint() {
    const Stopwatch::Scope timing(stopwatch_, Phase::checkpoints);
    const MeshState& state = solver_->state();
    if (std::exchange(saved_year_, state.now) == state.now) return;
    legs_.back().until_year = state.now;
    if (parallel::rank(communicator_) == 0) legs_.back().past = past_of(scenario_, state.now);
    Checkpoint checkpoint{solver_->snapshot(),  legs_, last_output_year_, earlier_outputs_,
                          messages_.warnings(), {}};
    for (auto& [name, output] : outputs_) checkpoint.outputs[name] = output->save(state);
    write_checkpoint(checkpoint, directory_, inputs_.run.checkpoints_kept, communicator_);
    last_checkpoint_seconds_ = stopwatch_.total();
  }

  void finish() {
    save_checkpoint();
    update_statistics();
    for (auto& [name, output] : outputs_) output->finish(solver_->state());
    console_.print("");
    for (const auto& line : context_.closing_lines) console_.print(line);
    if (!messages_.warnings().empty())
      console_.print(
          fmt::format("There were warnings ({}): see above, or the report.", messages_.warnings().size()));
    console_.print(fmt::format("Done in {}. The results are in {}", duration_text(stopwatch_.total()),
                               directory_.string()));
    if (!context_.failures.empty()) throw RunError(fmt::format("{}", fmt::join(context_.failures, "\n")));
  }

  void update_statistics() {
    const MeshState& state = solver_->state();
    const Totals& totals = solver_->totals();
    const Resolution& resolution = solver_->resolution();
    RunStatistics& statistics = context_.statistics;
    statistics.degree = resolution.degree;
    statistics.cell_size_km = resolution.cell_size;
    statistics.time_step_days = resolution.step_days;
    statistics.time_scheme = solver_->is_implicit() ? "implicit" : "explicit";
    statistics.ranks = parallel::size(communicator_);
    statistics.steps = totals.steps;
    statistics.remeshes = totals.remeshes;
    const double years = state.now - scenario_.start_year;
    statistics.mean_nodes = years > 0 ? totals.node_years / years : static_cast<double>(state.node_count());
    statistics.most_nodes = totals.most_nodes;
    statistics.uniform_nodes =
        state.forest->roots().finest_cell_count() * std::pow(resolution.degree, state.dimension());
    statistics.mesh_size = parallel::sum(
        std::accumulate(state.grid.weights.begin(), state.grid.weights.end(), 0.), communicator_);
    statistics.node_updates = totals.node_updates;
    statistics.wall_seconds = stopwatch_.total();
    statistics.phase_seconds.clear();
    for (std::size_t phase = 0; phase < phase_names.size(); ++phase)
      statistics.phase_seconds.emplace_back(phase_names[phase], stopwatch_.seconds()[phase]);
  }

  const RunRequest& request_;
  const Inputs& inputs_;
  const Scenario& scenario_;
  const std::filesystem::path& directory_;
  MPI_Comm communicator_;
  Console& console_;
  Messages& messages_;
  Stopwatch& stopwatch_;

  std::optional<ResultsFolder> folder_;
  std::optional<Solver> solver_;
  RunContext context_;
  Surroundings surroundings_;
  std::vector<std::pair<std::string, std::unique_ptr<Output>>> outputs_;
  /// What the outputs saved before, which those that are now switched off will need again.
  std::map<std::string, std::string> earlier_outputs_;
  std::vector<Leg> legs_;
  double last_output_year_ = -HUGE_VAL;
  double saved_year_ = -HUGE_VAL;
  double last_checkpoint_seconds_ = 0;
};

}  // namespace

int run(const RunRequest& request) {
  Stopwatch stopwatch;
  return run_with_mpi([&] {
    Console console(parallel::rank(MPI_COMM_WORLD) == 0);
    Messages messages([&](const std::string& line) { console.print(line); });
    const auto inputs = read_inputs(request.file, request.overrides, messages);
    const auto execute = [&](MPI_Comm communicator) {
      Run(request, *inputs, communicator, console, messages, stopwatch).execute();
    };
    if (inputs->scenario.geometry->dimension() == 2) return execute(MPI_COMM_WORLD);
    // A line has too few nodes to be worth dividing.
    if (parallel::rank(MPI_COMM_WORLD) != 0) catch_stop_signals();
    run_on_first_rank_alone([&] { execute(MPI_COMM_SELF); });
  });
}

}  // namespace plasmofront

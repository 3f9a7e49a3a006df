// Runs the Catalyst scripts at every output time. A script that fails is dropped, and the rest goes on.
#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <exception>
#include <optional>
#include <thread>

#include "input/resources.h"
#include "output/fields/catalyst_module.h"
#include "output/fields/catalyst_settings.h"
#include "output/fields/display.h"
#include "output/fields/grid_maker.h"
#include "output/fields/scene.h"
#include "output/fields/series.h"

namespace plasmofront {
namespace {

/// The error of the lowest rank that has one, on all ranks; empty if none has.
std::string shared_error(std::string error, MPI_Comm communicator) {
  int rank = 0;
  int ranks = 0;
  MPI_Comm_rank(communicator, &rank);
  MPI_Comm_size(communicator, &ranks);
  int first = error.empty() ? ranks : rank;
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Iallreduce(MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, communicator, &request);
  // If a script failed on this rank alone, the others may wait inside it for ever.
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::minutes(2);
  for (int done = 0; !error.empty() && done == 0; MPI_Test(&request, &done, MPI_STATUS_IGNORE)) {
    if (std::chrono::steady_clock::now() > deadline)
      throw RunError(
          fmt::format("A Catalyst script failed on rank {} while other ranks wait for it:\n{}", rank, error));
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  MPI_Wait(&request, MPI_STATUS_IGNORE);
  if (first == ranks) return {};
  int length = static_cast<int>(error.size());
  MPI_Bcast(&length, 1, MPI_INT, first, communicator);
  error.resize(length);
  MPI_Bcast(error.data(), length, MPI_CHAR, first, communicator);
  return error;
}

std::string trimmed(const std::string& text) { return text.substr(0, text.find_last_not_of(" \n") + 1); }

class Catalyst final : public Output {
 public:
  explicit Catalyst(const Settings& settings)
      : scenario_(*settings.surroundings().scenario),
        run_(*settings.surroundings().run),
        messages_(*settings.surroundings().messages),
        directory_(settings.output_directory()),
        settings_(
            read_catalyst_settings(*settings.surroundings().parameters, scenario_.geometry->dimension())),
        grids_(scenario_, run_),
        series_(settings.surroundings(),
                {"frames/map", "frames/mesh", "frames/arrival", "frames/profile", "front/front"}) {}

  ~Catalyst() override {
    // Ending ParaView needs all ranks, and after an error the others are elsewhere.
    if (std::uncaught_exceptions() > 0 && adaptor_ && communicator_size_ > 1) abandoned = adaptor_.release();
  }

  void observe(const State& state) override { series_.settle(state); }

  void write(const State& state) override {
    series_.settle(state);
    const int step = series_.add(state.year());
    if (!started_) start(state);

    std::vector<std::size_t> due;
    ArrayRequest wanted{false, {}, true};
    for (std::size_t script = 0; script < scripts_.size(); ++script) {
      if (scripts_[script].failed) continue;
      const auto request = adaptor_->request(script, step, state.year());
      if (!went_well(script, state) || !request) continue;
      due.push_back(script);
      wanted.all = wanted.all || request->all;
      wanted.only_front = wanted.only_front && request->only_front;
      wanted.names.insert(wanted.names.end(), request->names.begin(), request->names.end());
    }
    if (due.empty()) return;

    adaptor_->set_grid(grids_.make(state, wanted));
    for (const std::size_t script : due) {
      adaptor_->execute(script, step, state.year());
      went_well(script, state);
    }
  }

  void finish(const State& state) override {
    series_.settle(state);
    for (std::size_t script = 0; script < scripts_.size(); ++script) {
      if (scripts_[script].failed) continue;
      adaptor_->finalize(script);
      went_well(script, state);
    }
    adaptor_.reset();
    display_.reset();
    if (std::filesystem::exists(directory_ / "frames"))
      run_.closing_lines.push_back(fmt::format("Pictures: {} (make a film with: plasmofront movie {})",
                                               (directory_ / "frames").string(), directory_.string()));
  }

  std::string save(const State& state) override {
    series_.settle(state);
    return series_.save();
  }

  void restore(const std::string& saved) override { series_.restore(saved); }

 private:
  struct Script {
    std::string name;
    bool failed = false;
  };

  void start(const State& state) {
    started_ = true;
    MPI_Comm_size(state.communicator(), &communicator_size_);
    AdaptorFactory factory = nullptr;
    std::string problem;
    try {
      factory = load_catalyst_module();
    } catch (const RunError& error) {
      problem = error.what();
    }
    if (!catalyst_works(problem, state) || factory == nullptr) return;

    auto scripts = scripts_that_can_run(state);
    if (scripts.empty()) return;
    adaptor_ =
        start_adaptor(factory, {state.communicator(), std::filesystem::absolute(directory_),
                                data_directory() / "visualization", scene_json(scenario_, &settings_)});
    if (!catalyst_works(take_errors("ParaView"), state)) return;
    for (const auto& script : scripts) {
      scripts_.push_back({script.name, false});
      adaptor_->add_script(script.file);
      went_well(scripts_.size() - 1, state);
    }
  }

  std::vector<CatalystScript> scripts_that_can_run(const State& state) {
    auto scripts = settings_.scripts;
    if (settings_.live) scripts.push_back(live_script());
    // A user's script can make a view in ways that its text does not show.
    const auto may_render = [](const CatalystScript& script) {
      return script.renders || !script.is_built_in;
    };
    if (std::none_of(scripts.begin(), scripts.end(), may_render)) return scripts;
    display_.emplace();
    const std::string problem = shared_error(display_->problem(), state.communicator());
    if (problem.empty()) return scripts;
    std::vector<CatalystScript> data_only;
    for (const auto& script : scripts) {
      if (script.renders)
        run_.failures.push_back(
            fmt::format("The Catalyst script '{}' did not run. {}", script.name, problem));
      else
        data_only.push_back(script);
    }
    return data_only;
  }

  bool catalyst_works(const std::string& problem, const State& state) {
    const std::string error = shared_error(problem, state.communicator());
    if (!error.empty()) run_.failures.push_back("Catalyst did not run. " + error);
    return error.empty();
  }

  /// Passes the warnings on. Later errors mostly follow from the first few.
  std::string take_errors(const std::string& source) {
    auto [errors, warnings] = adaptor_->take_complaints();
    for (const auto& warning : warnings) messages_.warn(fmt::format("{}: {}", source, trimmed(warning)));
    errors.resize(std::min<std::size_t>(errors.size(), 3));
    std::transform(errors.begin(), errors.end(), errors.begin(), trimmed);
    return fmt::format("{}", fmt::join(errors, "\n"));
  }

  bool went_well(std::size_t script, const State& state) {
    const std::string source = fmt::format("The Catalyst script '{}'", scripts_[script].name);
    const std::string error = shared_error(take_errors(source), state.communicator());
    if (error.empty()) return true;
    if (scripts_[script].name == live_script().name && error.find("Socket") != std::string::npos) {
      // The user may close ParaView at any time.
      messages_.note("The connection to ParaView was lost. The run goes on.");
      return true;
    }
    scripts_[script].failed = true;
    run_.failures.push_back(fmt::format("{} failed in year {:g}:\n{}", source, state.year(), error));
    messages_.warn(fmt::format("{} failed in year {:g}. The run goes on without it.", source, state.year()));
    return false;
  }

  static inline const Adaptor* abandoned = nullptr;

  const Scenario& scenario_;
  RunContext& run_;
  Messages& messages_;
  std::filesystem::path directory_;
  CatalystSettings settings_;
  GridMaker grids_;
  Series series_;
  bool started_ = false;
  int communicator_size_ = 1;
  std::vector<Script> scripts_;
  // In this order, so that ParaView ends before its display does.
  std::optional<RenderDisplay> display_;
  std::unique_ptr<Adaptor> adaptor_;
};

const Register<Output, Catalyst> registered(
    "catalyst", "Runs ParaView Catalyst during the simulation. On with Catalyst/Scripts or Catalyst/Live.");

}  // namespace
}  // namespace plasmofront

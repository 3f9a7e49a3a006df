// The three kinds of plugin: refinement criteria, coefficient sources and outputs. See docs/plugins.md.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "plasmofront/errors.h"
#include "plasmofront/place.h"
#include "plasmofront/state.h"
#include "plasmofront/version.h"

namespace plasmofront {

/// Lies in every binary built with this header. It is checked before any code of a plugin library runs.
[[gnu::used, gnu::retain]] static const char build_stamp[] =
    "<plasmofront-build>" PLASMOFRONT_VERSION " " PLASMOFRONT_BUILD_TYPE;

/// A parameter. A plugin's parameters stand in the subsection that has the plugin's name.
struct Declaration {
  std::string name;
  std::string default_value;
  std::string unit;
  std::string description;
};

struct Surroundings;

/// What a plugin is made from. Copy the values that you need: it lives only during the constructor.
class Settings {
 public:
  virtual ~Settings() = default;

  /// The plugin's own parameters. A value of the wrong kind throws an InputError that names its place.
  virtual std::string text(const std::string& name) const = 0;
  virtual double number(const std::string& name) const = 0;
  virtual bool flag(const std::string& name) const = 0;
  virtual std::filesystem::path file(const std::string& name) const = 0;

  /// For a coefficient source, what follows its name in `set Treated fraction = @name argument`.
  virtual std::string argument() const = 0;
  virtual std::vector<std::string> region_names() const = 0;
  /// For an output, the folder of the results.
  virtual std::filesystem::path output_directory() const = 0;

  /// The library's own objects, whose layout can change between releases.
  virtual const Surroundings& surroundings() const = 0;
};

/// Decides where the mesh is fine. All ranks call its functions together.
class Criterion {
 public:
  struct Disc {
    Point centre;
    double radius = 0;
  };

  virtual ~Criterion() = default;

  /// One non-negative number for each of state.cells(): the larger, the more the cell needs refining.
  virtual std::vector<double> indicators(const State& state) = 0;
  /// True if an indicator of 1 or more means "too coarse". Otherwise they are compared with the largest.
  virtual bool is_absolute() const { return false; }
  /// Where this rank wants the finest cells whatever the indicators say, on any rank's part of the mesh.
  virtual std::vector<Disc> finest_zones(const State& /*state*/) { return {}; }
  /// True if the mesh must adapt as soon as a strain's tail touches a coarse cell.
  virtual bool follows_tail() const { return false; }
};

struct Variation {
  bool in_space = false;
  bool in_time = false;
  /// Its change in time, if any, repeats every year.
  bool yearly = false;
};

/// Gives one model parameter as a function of place and time.
class CoefficientSource {
 public:
  virtual ~CoefficientSource() = default;

  /// Sets `values` to one number for each place.
  virtual void evaluate(const std::vector<Place>& places, double year, std::vector<double>& values) const = 0;
  virtual Variation variation() const { return {true, true, false}; }
  /// The years within (from, to) at which the value jumps. Time steps end there exactly.
  virtual std::vector<double> jump_years(double /*from*/, double /*to*/) const { return {}; }
};

/// Records results. All ranks of state.communicator() call its functions together.
class Output {
 public:
  virtual ~Output() = default;

  /// At the start, after every time step, and again whenever the mesh or the solution changed in no time.
  virtual void observe(const State& /*state*/) {}
  /// At every output time, the first and the last included.
  virtual void write(const State& /*state*/) {}
  /// Once, after the last write().
  virtual void finish(const State& /*state*/) {}

  /// What a checkpoint must keep. The text of rank 0 is stored.
  virtual std::string save(const State& /*state*/) { return {}; }
  /// On every rank, before any other call, when a run resumes. Output times that were written before the
  /// checkpoint are not written again; anything on disk from after it should be dropped.
  virtual void restore(const std::string& /*saved*/) {}
};

template <class Kind>
struct PluginEntry {
  std::string name;
  std::string description;
  std::vector<Declaration> parameters;
  std::function<std::unique_ptr<Kind>(const Settings&)> make;
};

void add_plugin(PluginEntry<Criterion> entry);
void add_plugin(PluginEntry<CoefficientSource> entry);
void add_plugin(PluginEntry<Output> entry);

/// A static object of this type offers `Plugin`, which is constructed from a `const Settings&`, by name.
template <class Kind, class Plugin>
struct Register {
  Register(std::string name, std::string description, std::vector<Declaration> parameters = {}) {
    add_plugin(PluginEntry<Kind>{std::move(name), std::move(description), std::move(parameters),
                                 [](const Settings& settings) -> std::unique_ptr<Kind> {
                                   return std::make_unique<Plugin>(settings);
                                 }});
  }
};

}  // namespace plasmofront

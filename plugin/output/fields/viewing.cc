#include "output/fields/viewing.h"

#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>

#include "input/names.h"
#include "input/resources.h"
#include "output/fields/programs.h"
#include "output/fields/series.h"
#include "plasmofront/errors.h"

namespace plasmofront {
namespace {

namespace fs = std::filesystem;

void check_folder(const fs::path& directory) {
  if (!fs::is_directory(directory))
    throw InputError(
        fmt::format("{} is not a folder. Give the folder of a run's results.", directory.string()));
}

bool is_set(const char* variable) {
  const char* value = std::getenv(variable);
  return value != nullptr && *value != '\0';
}

std::vector<fs::path> frames_of(const fs::path& directory, const std::string& pipeline) {
  std::vector<fs::path> frames;
  for (const auto& [number, file] : numbered_files(directory / "frames", pipeline))
    if (file.extension() == ".png") frames.push_back(fs::absolute(file));
  return frames;
}

std::string choose_pipeline(const MovieRequest& request) {
  if (!request.pipeline.empty() && !frames_of(request.directory, request.pipeline).empty())
    return request.pipeline;
  std::vector<std::string> present;
  for (const char* name : {"map", "profile", "arrival", "mesh"})
    if (!frames_of(request.directory, name).empty()) present.emplace_back(name);
  const std::string folder = (request.directory / "frames").string();
  if (present.empty())
    throw InputError(
        fmt::format("{} holds no frames. Run again with --set \"Catalyst/Scripts=map\".", folder));
  if (request.pipeline.empty()) return present.front();
  throw InputError(fmt::format("{} holds no frames of '{}', only of {}.{}", folder, request.pipeline,
                               fmt::join(present, ", "), suggestion(request.pipeline, present)));
}

/// A folder that is removed with this object.
struct ScratchFolder {
  ScratchFolder() {
    std::string name = fs::temp_directory_path() / "plasmofront-movie-XXXXXX";
    if (mkdtemp(name.data()) == nullptr)
      throw RunError(fmt::format("Cannot make the folder {}: {}.", name, std::strerror(errno)));
    path = name;
  }
  ~ScratchFolder() {
    std::error_code ignored;
    fs::remove_all(path, ignored);
  }
  fs::path path;
};

std::vector<std::string> encoding(const MovieRequest& request, bool gif) {
  const std::string width = request.width > 0 ? std::to_string(request.width) : "iw";
  // One palette for all frames keeps colours from flickering, and without dithering flat areas stay small.
  if (gif)
    return {
        "-vf",
        fmt::format("scale={}:-1:flags=lanczos,split[a][b];[a]palettegen=128[p];[b][p]paletteuse=dither=none",
                    width),
        "-final_delay",
        "200",
        "-f",
        "gif"};
  // Players want even sides and yuv420p.
  return {"-vf",       fmt::format("scale=trunc({}/2)*2:-2:flags=lanczos,format=yuv420p", width),
          "-crf",      "18",
          "-movflags", "+faststart",
          "-f",        "mp4"};
}

}  // namespace

void open_in_paraview(const fs::path& directory, const std::string& pipeline) {
  const fs::path folder =
      directory.filename() == "solution.pvd" ? fs::absolute(directory).parent_path() : directory;
  check_folder(folder);
  for (const char* file : {"solution.pvd", "solution/scene.json"})
    if (!fs::exists(folder / file))
      throw InputError(fmt::format("{} has no {}. Give the folder of a run with Output/Write fields = true.",
                                   folder.string(), file));
  const fs::path program = find_program("paraview");
  if (program.empty())
    throw RunError("ParaView is not on PATH. Install the packages paraview and python3-paraview.");
  if (!is_set("DISPLAY") && !is_set("WAYLAND_DISPLAY"))
    throw RunError(
        fmt::format("There is no display to open ParaView on. Copy {} to a machine that has one, or look at "
                    "its report.html.",
                    folder.string()));

  // A path goes in the environment, never into the text of a script.
  const fs::path scripts = data_directory() / "visualization";
  setenv("PLASMOFRONT_VISUALIZATION", scripts.c_str(), 1);
  setenv("PLASMOFRONT_RESULT", fs::absolute(folder).c_str(), 1);
  setenv("PLASMOFRONT_PIPELINE", pipeline.c_str(), 1);
  std::vector<std::string> words{program, "--script", scripts / "open_result.py"};
  execv(program.c_str(), argument_vector(words).data());
  throw RunError(fmt::format("Cannot start {}: {}.", program.string(), std::strerror(errno)));
}

fs::path make_movie(const MovieRequest& request) {
  check_folder(request.directory);
  const std::string pipeline = choose_pipeline(request);
  fs::path file = request.file.empty() ? request.directory / (pipeline + ".mp4") : request.file;
  const std::string format = fold_name(file.extension());
  if (format != ".mp4" && format != ".gif")
    throw InputError(fmt::format("--output {}: give a name that ends in .mp4 or .gif.", file.string()));
  if (fs::exists(file) && !request.overwrite)
    throw InputError(fmt::format("{} exists. Add --overwrite, or choose another --output.", file.string()));
  const fs::path folder = fs::absolute(file).parent_path();
  if (access(folder.c_str(), W_OK) != 0)
    throw InputError(fmt::format("--output {}: cannot write to {}: {}.", file.string(), folder.string(),
                                 std::strerror(errno)));
  const fs::path program = find_program("ffmpeg");
  if (program.empty()) throw RunError("FFmpeg is not on PATH. Install the package ffmpeg.");

  // FFmpeg wants numbers without gaps, and would read a % or : in the user's path as its own syntax.
  const ScratchFolder links;
  int count = 0;
  for (const auto& frame : frames_of(request.directory, pipeline))
    fs::create_symlink(frame, links.path / fmt::format("{}.png", count++));
  const fs::path draft = folder / ("." + file.filename().string() + ".part");
  std::vector<std::string> words{program,      "-nostdin",
                                 "-y",         "-loglevel",
                                 "error",      "-xerror",
                                 "-framerate", fmt::format("{}", request.frames_per_second),
                                 "-i",         "file:" + (links.path / "%d.png").string()};
  for (auto& word : encoding(request, format == ".gif")) words.push_back(std::move(word));
  words.push_back("file:" + draft.string());
  if (!run_program(words)) {
    fs::remove(draft);
    throw RunError(fmt::format("FFmpeg could not make {}; its reason is above.", file.string()));
  }
  fs::rename(draft, file);
  return file;
}

}  // namespace plasmofront

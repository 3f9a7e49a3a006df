// The only C++ file that knows ParaView. It uses the vtkCPProcessor interface, which Debian's ParaView has;
// Catalyst 2 would be another implementation of Adaptor here.
#include <vtkCPDataDescription.h>
#include <vtkCPInputDataDescription.h>
#include <vtkCPProcessor.h>
#include <vtkCPPythonScriptV2Pipeline.h>
#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkDoubleArray.h>
#include <vtkFieldData.h>
#include <vtkIntArray.h>
#include <vtkLogger.h>
#include <vtkMPI.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkPoints.h>
#include <vtkPythonInterpreter.h>
#include <vtkSmartPointer.h>
#include <vtkStringArray.h>
#include <vtkUnstructuredGrid.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <iostream>
#include <mutex>
#include <utility>

#include "visualization/adaptor.h"

namespace plasmofront {
namespace {

constexpr const char* channel = "grid";

/// A copy, because a script may keep a grid for as long as it likes.
template <class Array, class Value>
vtkSmartPointer<Array> copied(const std::string& name, const std::vector<Value>& values, int components = 1) {
  auto array = vtkSmartPointer<Array>::New();
  array->SetName(name.c_str());
  array->SetNumberOfComponents(components);
  array->SetNumberOfValues(static_cast<vtkIdType>(values.size()));
  std::copy(values.begin(), values.end(), array->Begin());
  return array;
}

vtkSmartPointer<vtkStringArray> strings(const char* name, const std::vector<std::string>& values) {
  auto array = vtkSmartPointer<vtkStringArray>::New();
  array->SetName(name);
  for (const auto& value : values) array->InsertNextValue(value);
  return array;
}

class CatalystAdaptor final : public Adaptor {
 public:
  explicit CatalystAdaptor(const AdaptorSetup& setup) {
    // ParaView's messages must never be mistaken for the solver's.
    MPI_Comm_dup(setup.communicator, &communicator_);
    MPI_Comm_rank(communicator_, &rank_);
    vtkLogger::EnableUnsafeSignalHandler = false;
    vtkLogger::SetStderrVerbosity(vtkLogger::VERBOSITY_OFF);
    vtkMPICommunicatorOpaqueComm opaque(&communicator_);
    processor_->Initialize(opaque, setup.output_directory.c_str());
    vtkLogger::SetStderrVerbosity(vtkLogger::VERBOSITY_OFF);
    vtkLogger::AddCallback("plasmofront", &CatalystAdaptor::hear, this, vtkLogger::VERBOSITY_INFO);
    start_python(setup.python_directory);

    description_->AddInput(channel);
    vtkNew<vtkFieldData> user_data;
    user_data->AddArray(strings("scene", {setup.scene}));
    description_->SetUserData(user_data);
  }

  ~CatalystAdaptor() override {
    pipelines_.clear();
    description_ = nullptr;
    grid_ = nullptr;
    processor_->Finalize();
    processor_ = nullptr;
    vtkLogger::RemoveCallback("plasmofront");
    MPI_Comm_free(&communicator_);
  }

  void add_script(const std::string& file) override {
    pipelines_.push_back(vtkSmartPointer<vtkCPPythonScriptV2Pipeline>::New());
    if (!pipelines_.back()->Initialize(file.c_str())) fail("ParaView cannot load it.");
  }

  std::optional<ArrayRequest> request(std::size_t script, int step, double year) override {
    const Turn turn(*this, script, step, year);
    auto* input = description_->GetInputDescriptionByName(channel);
    if (processor_->RequestDataDescription(description_) == 0 || !input->GetIfGridIsNecessary()) return {};
    ArrayRequest request{input->GetAllFields(), {}};
    // GetFieldName() does not return the names that were asked for in ParaView 5.11.
    for (const char* name : array_names)
      if (input->IsFieldNeeded(name, vtkDataObject::POINT) || input->IsFieldNeeded(name, vtkDataObject::CELL))
        request.names.emplace_back(name);
    request.only_front = !request.all && input->IsFieldNeeded("only_front", vtkDataObject::FIELD);
    return request;
  }

  void set_grid(const GridPiece& piece) override {
    grid_ = vtkSmartPointer<vtkUnstructuredGrid>::New();
    vtkNew<vtkPoints> points;
    points->SetData(copied<vtkDoubleArray>("Points", piece.coordinates, 3));
    grid_->SetPoints(points);

    vtkNew<vtkCellArray> cells;
    cells->SetData(piece.corners_per_cell, copied<vtkCellArray::ArrayType64>("corners", piece.corners));
    grid_->SetCells(piece.corners_per_cell == 2 ? VTK_LINE : VTK_QUAD, cells);

    for (const auto& [name, values] : piece.point_arrays)
      grid_->GetPointData()->AddArray(copied<vtkDoubleArray>(name, values));
    for (const auto& [name, values] : piece.cell_arrays)
      grid_->GetCellData()->AddArray(copied<vtkIntArray>(name, values));
    for (const auto& [name, values] : piece.numbers)
      grid_->GetFieldData()->AddArray(copied<vtkDoubleArray>(name, values));
    grid_->GetFieldData()->AddArray(strings("region_names", piece.region_names));
  }

  void execute(std::size_t script, int step, double year) override {
    const Turn turn(*this, script, step, year);
    description_->GetInputDescriptionByName(channel)->SetGrid(grid_);
    if (processor_->CoProcess(description_) == 0) fail("ParaView cannot run it.");
  }

  void finalize(std::size_t script) override { pipelines_[script]->Finalize(); }

  Complaints take_complaints() override {
    const std::lock_guard lock(mutex_);
    return std::exchange(complaints_, {});
  }

 private:
  /// The processor holds one pipeline at a time, so that an error is known to be that pipeline's.
  struct Turn {
    Turn(CatalystAdaptor& adaptor, std::size_t script, int step, double year)
        : processor(adaptor.processor_) {
      processor->AddPipeline(adaptor.pipelines_[script]);
      adaptor.description_->SetTimeData(year, step);
    }
    ~Turn() { processor->RemoveAllPipelines(); }
    vtkCPProcessor* processor;
  };

  void start_python(const std::string& directory) {
    // With PYTHONINSPECT, a script's sys.exit() is an error like any other, and does not end the simulation.
    setenv("PYTHONINSPECT", "1", 1);
    vtkPythonInterpreter::SetRedirectOutput(false);
    vtkPythonInterpreter::Initialize(0);
    unsetenv("PYTHONINSPECT");
    vtkPythonInterpreter::PrependPythonPath(directory.c_str());
    if (vtkPythonInterpreter::RunSimpleString("import sys\n"
                                              "sys.dont_write_bytecode = True\n"
                                              "import plasmofront_views.errors\n"
                                              "plasmofront_views.errors.send_to_log()\n") != 0)
      fail("ParaView's Python does not start. Install the package python3-paraview.");
  }

  static void hear(void* self, const vtkLogger::Message& message) {
    // Catalyst itself causes this one, by setting a script's first grid twice.
    if (std::strstr(message.message, "New time step is not after last time step") != nullptr) return;
    auto& adaptor = *static_cast<CatalystAdaptor*>(self);
    const std::lock_guard lock(adaptor.mutex_);
    if (message.verbosity <= vtkLogger::VERBOSITY_ERROR)
      adaptor.complaints_.errors.emplace_back(message.message);
    else if (message.verbosity == vtkLogger::VERBOSITY_WARNING)
      adaptor.complaints_.warnings.emplace_back(message.message);
    else if (adaptor.rank_ == 0)
      std::cout << message.message << std::endl;
  }

  /// For a failure that may have come without any message.
  void fail(const std::string& text) {
    const std::lock_guard lock(mutex_);
    if (complaints_.errors.empty()) complaints_.errors.push_back(text);
  }

  MPI_Comm communicator_ = MPI_COMM_NULL;
  int rank_ = 0;
  std::mutex mutex_;
  Complaints complaints_;
  vtkSmartPointer<vtkCPProcessor> processor_ = vtkSmartPointer<vtkCPProcessor>::New();
  vtkSmartPointer<vtkCPDataDescription> description_ = vtkSmartPointer<vtkCPDataDescription>::New();
  vtkSmartPointer<vtkUnstructuredGrid> grid_;
  std::vector<vtkSmartPointer<vtkCPPythonScriptV2Pipeline>> pipelines_;
};

}  // namespace

extern "C" Adaptor* plasmofront_make_adaptor(const AdaptorSetup& setup) { return new CatalystAdaptor(setup); }

}  // namespace plasmofront

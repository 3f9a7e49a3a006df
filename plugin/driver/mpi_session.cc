#include "driver/mpi_session.h"

#include <deal.II/base/exceptions.h>
#include <deal.II/base/mpi.h>
#include <malloc.h>

#include <chrono>
#include <cstdlib>
#include <iostream>
#include <sstream>
#include <thread>

#include "plasmofront/errors.h"
#include "solver/parallel.h"

namespace plasmofront {
namespace {

using namespace std::chrono_literals;

int status_for(const std::exception& error) {
  return dynamic_cast<const InputError*>(&error) != nullptr ? 2 : 1;
}

/// Open MPI spends most of its start looking for networks, which one machine does not need.
void skip_network_search() {
  const char* size = std::getenv("OMPI_COMM_WORLD_SIZE");
  const char* local_size = std::getenv("OMPI_COMM_WORLD_LOCAL_SIZE");
  const bool alone =
      size == nullptr && std::getenv("PMIX_RANK") == nullptr && std::getenv("PMI_RANK") == nullptr;
  if (!alone && (size == nullptr || local_size == nullptr || std::string(size) != local_size)) return;
  setenv("OMPI_MCA_pml", "ob1", 0);
  setenv("OMPI_MCA_btl", alone ? "self" : "self,vader", 0);
  setenv("OMPI_MCA_mtl", "^ofi,psm,psm2", 0);
  setenv("OMPI_MCA_osc", "^ucx", 0);
  setenv("HWLOC_COMPONENTS", "-gl,-opencl,-pci,-linuxio", 0);
  if (alone) setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
}

bool completes_within(MPI_Request& request, std::chrono::duration<double> limit) {
  const auto start = std::chrono::steady_clock::now();
  for (int done = 0; std::chrono::steady_clock::now() - start < limit; std::this_thread::sleep_for(1ms)) {
    MPI_Test(&request, &done, MPI_STATUS_IGNORE);
    if (done != 0) return true;
  }
  return false;
}

/// Each rank that fails tells the higher ones, so only the lowest speaks.
int end_after(const std::exception& error, MPI_Comm communicator) {
  const int rank = parallel::rank(communicator);
  std::vector<MPI_Request> notices(parallel::size(communicator) - rank - 1);
  for (std::size_t n = 0; n < notices.size(); ++n)
    MPI_Isend(nullptr, 0, MPI_BYTE, rank + 1 + static_cast<int>(n), 0, communicator, &notices[n]);
  MPI_Request all_failed = MPI_REQUEST_NULL;
  MPI_Ibarrier(communicator, &all_failed);
  if (completes_within(all_failed, 3s)) {
    for (int lower = 0; lower < rank; ++lower)
      MPI_Recv(nullptr, 0, MPI_BYTE, lower, 0, communicator, MPI_STATUS_IGNORE);
    MPI_Waitall(static_cast<int>(notices.size()), notices.data(), MPI_STATUSES_IGNORE);
    return rank == 0 ? report_failure(error) : status_for(error);
  }
  int lower_failed = 0;
  MPI_Iprobe(MPI_ANY_SOURCE, 0, communicator, &lower_failed, MPI_STATUS_IGNORE);
  if (lower_failed != 0) std::this_thread::sleep_for(30s);
  // The others are waiting for this rank. The launcher ends them when it exits.
  std::cout.flush();
  std::_Exit(report_failure(error));
}

}  // namespace

int report_failure(const std::exception& error) {
  std::ostringstream text;
  if (const auto* from_deal_ii = dynamic_cast<const dealii::ExceptionBase*>(&error)) {
    text << "deal.II reports: ";
    from_deal_ii->print_info(text);
  } else if (dynamic_cast<const std::bad_alloc*>(&error) != nullptr) {
    text << "There is not enough memory. Raise Discretization/Tolerance, or use more machines.";
  } else {
    text << error.what();
  }
  std::cout.flush();
  std::istringstream lines(text.str());
  for (std::string line; std::getline(lines, line);) std::cerr << "error: " + line + "\n";
  return status_for(error);
}

int run_with_mpi(const std::function<void()>& command) {
  skip_network_search();
  // Each new mesh takes the memory of the last, which is faster than asking the system again.
  mallopt(M_MMAP_MAX, 0);
  mallopt(M_TRIM_THRESHOLD, 1 << 30);
  int count = 1;
  std::string name = "plasmofront";
  std::array<char*, 2> words{name.data(), nullptr};
  char** arguments = words.data();
  const dealii::Utilities::MPI::MPI_InitFinalize mpi(count, arguments, 1);
  MPI_Comm failures = MPI_COMM_NULL;
  MPI_Comm_dup(MPI_COMM_WORLD, &failures);
  int status = 0;
  try {
    command();
  } catch (const std::exception& error) {
    status = end_after(error, failures);
  }
  MPI_Comm_free(&failures);
  return status;
}

void run_on_first_rank_alone(const std::function<void()>& action) {
  std::exception_ptr failure;
  try {
    if (parallel::rank(MPI_COMM_WORLD) == 0) action();
  } catch (const std::exception&) {
    failure = std::current_exception();
  }
  MPI_Request finished = MPI_REQUEST_NULL;
  MPI_Ibarrier(MPI_COMM_WORLD, &finished);
  while (!completes_within(finished, 1h)) continue;
  parallel::on_first_rank(
      [&] {
        if (failure) std::rethrow_exception(failure);
      },
      MPI_COMM_WORLD);
}

}  // namespace plasmofront

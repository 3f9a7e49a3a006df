#include "solver/parallel.h"

#include <limits>

#include "plasmofront/errors.h"

namespace plasmofront::parallel {
namespace {

int message_size(std::size_t bytes) {
  if (bytes > static_cast<std::size_t>(std::numeric_limits<int>::max()))
    throw RunError("One rank has more than 2 GB to exchange. Use more ranks, or a larger Tolerance.");
  return static_cast<int>(bytes);
}

/// One more entry than `counts`: the last is the total.
std::vector<int> offsets_of(const std::vector<int>& counts) {
  std::vector<int> offsets{0};
  for (const int count : counts) offsets.push_back(message_size(std::size_t{0} + offsets.back() + count));
  return offsets;
}

}  // namespace

int rank(MPI_Comm communicator) {
  int result = 0;
  MPI_Comm_rank(communicator, &result);
  return result;
}

int size(MPI_Comm communicator) {
  int result = 0;
  MPI_Comm_size(communicator, &result);
  return result;
}

double sum(double value, MPI_Comm communicator) {
  MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_SUM, communicator);
  return value;
}

double max(double value, MPI_Comm communicator) {
  MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_MAX, communicator);
  return value;
}

bool any(bool value, MPI_Comm communicator) { return max(value ? 1 : 0, communicator) > 0; }

void sum(std::vector<double>& values, MPI_Comm communicator) {
  MPI_Allreduce(MPI_IN_PLACE, values.data(), message_size(values.size()), MPI_DOUBLE, MPI_SUM, communicator);
}

void on_first_rank(const std::function<void()>& action, MPI_Comm communicator) {
  std::string failure;
  try {
    if (rank(communicator) == 0) action();
  } catch (const InputError& error) {
    failure = std::string("i") + error.what();
  } catch (const std::exception& error) {
    failure = std::string("r") + error.what();
  }
  broadcast(failure, communicator);
  if (failure.empty()) return;
  if (failure[0] == 'i') throw InputError(failure.substr(1));
  throw RunError(failure.substr(1));
}

void broadcast(std::string& bytes, MPI_Comm communicator) {
  int count = message_size(bytes.size());
  MPI_Bcast(&count, 1, MPI_INT, 0, communicator);
  bytes.resize(count);
  MPI_Bcast(bytes.data(), count, MPI_BYTE, 0, communicator);
}

std::string gather_all(const std::string& bytes, MPI_Comm communicator) {
  const int count = message_size(bytes.size());
  std::vector<int> counts(size(communicator));
  MPI_Allgather(&count, 1, MPI_INT, counts.data(), 1, MPI_INT, communicator);
  const auto offsets = offsets_of(counts);
  std::string all(offsets.back(), '\0');
  MPI_Allgatherv(bytes.data(), count, MPI_BYTE, all.data(), counts.data(), offsets.data(), MPI_BYTE,
                 communicator);
  return all;
}

std::vector<std::string> deliver(const std::vector<std::string>& outgoing, MPI_Comm communicator) {
  std::vector<int> sent_counts;
  std::string sent;
  for (const auto& bytes : outgoing) {
    sent_counts.push_back(message_size(bytes.size()));
    sent += bytes;
  }
  std::vector<int> counts(outgoing.size());
  MPI_Alltoall(sent_counts.data(), 1, MPI_INT, counts.data(), 1, MPI_INT, communicator);
  const auto offsets = offsets_of(counts);
  std::string received(offsets.back(), '\0');
  MPI_Alltoallv(sent.data(), sent_counts.data(), offsets_of(sent_counts).data(), MPI_BYTE, received.data(),
                counts.data(), offsets.data(), MPI_BYTE, communicator);
  std::vector<std::string> incoming;
  for (std::size_t r = 0; r < counts.size(); ++r) incoming.push_back(received.substr(offsets[r], counts[r]));
  return incoming;
}

}  // namespace plasmofront::parallel

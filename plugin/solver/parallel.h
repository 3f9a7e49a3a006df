// The few collective operations that the solver needs, on plain data.
#pragma once

#include <mpi.h>

#include <cstdint>
#include <cstring>
#include <functional>
#include <string>
#include <type_traits>
#include <vector>

namespace plasmofront::parallel {

int rank(MPI_Comm communicator);
int size(MPI_Comm communicator);

double sum(double value, MPI_Comm communicator);
double max(double value, MPI_Comm communicator);
bool any(bool value, MPI_Comm communicator);
void sum(std::vector<double>& values, MPI_Comm communicator);

/// Runs `action` on rank 0. If that throws, all ranks do.
void on_first_rank(const std::function<void()>& action, MPI_Comm communicator);

/// Every rank gets the bytes of rank 0.
void broadcast(std::string& bytes, MPI_Comm communicator);
/// The bytes of all ranks, one after the other.
std::string gather_all(const std::string& bytes, MPI_Comm communicator);
/// Sends `outgoing[r]` to rank r, and returns what each rank sent here.
std::vector<std::string> deliver(const std::vector<std::string>& outgoing, MPI_Comm communicator);

template <class T>
void append_bytes(std::string& bytes, const T* items, std::size_t count) {
  static_assert(std::is_trivially_copyable_v<T>);
  if (count > 0) bytes.append(reinterpret_cast<const char*>(items), count * sizeof(T));
}

template <class T>
std::string to_bytes(const std::vector<T>& items) {
  std::string bytes;
  append_bytes(bytes, items.data(), items.size());
  return bytes;
}

template <class T>
std::vector<T> from_bytes(const std::string& bytes) {
  static_assert(std::is_trivially_copyable_v<T>);
  std::vector<T> items(bytes.size() / sizeof(T));
  if (!items.empty()) std::memcpy(static_cast<void*>(items.data()), bytes.data(), items.size() * sizeof(T));
  return items;
}

template <class T>
void broadcast(std::vector<T>& items, MPI_Comm communicator) {
  auto bytes = to_bytes(items);
  broadcast(bytes, communicator);
  items = from_bytes<T>(bytes);
}

template <class T>
std::vector<T> gather_all(const std::vector<T>& items, MPI_Comm communicator) {
  return from_bytes<T>(gather_all(to_bytes(items), communicator));
}

}  // namespace plasmofront::parallel

// How a rank's cells share their nodes: with each other, across hanging faces, and with other ranks.
#pragma once

#include <mpi.h>

#include <cstdint>
#include <vector>

namespace plasmofront {

/// A node on the border between ranks is held by all of them, with bitwise equal values.
struct NodeSpace {
  struct Master {
    std::uint32_t node;
    double weight;
  };
  struct Neighbour {
    int rank;
    /// In the same order on both ranks.
    std::vector<std::uint32_t> nodes;
  };
  enum class Combine { sum, min, max };

  MPI_Comm communicator = MPI_COMM_SELF;
  std::size_t nodes_per_cell = 0;
  std::vector<std::uint32_t> cell_nodes;
  /// The order in which the kernels take the cells. If empty, it is their own.
  std::vector<std::uint32_t> cell_order;
  /// The nodes from this one on are hanging. Each rank interpolates those for itself.
  std::size_t free_count = 0;
  /// Hanging node h has the masters from master_starts[h] up to master_starts[h + 1].
  std::vector<std::uint32_t> master_starts{0};
  std::vector<Master> masters;
  /// Sorted by rank.
  std::vector<Neighbour> neighbours;

  std::size_t node_count() const { return free_count + master_starts.size() - 1; }
  std::size_t cell_count() const { return cell_nodes.size() / nodes_per_cell; }
  const std::uint32_t* nodes_of(std::size_t cell) const { return cell_nodes.data() + cell * nodes_per_cell; }

  /// The node itself with weight 1, or a hanging node's masters.
  std::vector<Master> masters_of(std::uint32_t node) const;

  /// `pairs` has two numbers for each node.
  void interpolate_hanging(double* pairs) const;
  /// The transpose of that: moves the hanging nodes' values to their masters.
  void collect_hanging(double* pairs) const;
  /// Combines the ranks' values at the nodes that they share. There are `width` for each node.
  void share(double* values, std::size_t width, Combine how) const;

  /// The space of some cells alone. `whole_nodes` receives the number that each of its nodes has here.
  /// All ranks call this together.
  NodeSpace restricted_to(const std::vector<std::size_t>& cells,
                          std::vector<std::uint32_t>& whole_nodes) const;

  /// Fills `neighbours`, given each free node's global index and how many indices this rank owns.
  void find_neighbours(const std::vector<std::uint64_t>& global_indices, std::uint64_t own_count);

 private:
  mutable std::vector<double> sent_;
  mutable std::vector<double> received_;
  mutable std::vector<MPI_Request> requests_;
};

}  // namespace plasmofront

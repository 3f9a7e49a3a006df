#include "solver/grid/node_space.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <unordered_map>
#include <utility>

#include "solver/kernels/numbers.h"
#include "solver/parallel.h"

namespace plasmofront {
namespace {

double combined(double a, double b, NodeSpace::Combine how) {
  if (how == NodeSpace::Combine::sum) return a + b;
  return how == NodeSpace::Combine::min ? std::min(a, b) : std::max(a, b);
}

struct Holder {
  std::uint64_t index;
  std::uint64_t rank;
};

}  // namespace

std::vector<NodeSpace::Master> NodeSpace::masters_of(std::uint32_t node) const {
  if (node < free_count) return {{node, 1}};
  return {masters.begin() + master_starts[node - free_count],
          masters.begin() + master_starts[node - free_count + 1]};
}

void NodeSpace::interpolate_hanging(double* pairs) const {
  for (std::size_t h = 0; h + 1 < master_starts.size(); ++h) {
    Pair sum{};
    for (auto m = master_starts[h]; m < master_starts[h + 1]; ++m)
      sum += masters[m].weight * pair_at(pairs, masters[m].node);
    pair_at(pairs, free_count + h) = sum;
  }
}

void NodeSpace::collect_hanging(double* pairs) const {
  for (std::size_t h = 0; h + 1 < master_starts.size(); ++h) {
    const Pair value = pair_at(pairs, free_count + h);
    pair_at(pairs, free_count + h) = Pair{};
    for (auto m = master_starts[h]; m < master_starts[h + 1]; ++m)
      pair_at(pairs, masters[m].node) += masters[m].weight * value;
  }
}

void NodeSpace::share(double* values, std::size_t width, Combine how) const {
  if (neighbours.empty()) return;
  sent_.clear();
  for (const auto& neighbour : neighbours)
    for (const auto node : neighbour.nodes)
      for (std::size_t c = 0; c < width; ++c) sent_.push_back(values[node * width + c]);
  received_.resize(sent_.size());
  requests_.resize(2 * neighbours.size());
  std::size_t offset = 0;
  MPI_Request* request = requests_.data();
  for (const auto& neighbour : neighbours) {
    const auto count = static_cast<int>(neighbour.nodes.size() * width);
    MPI_Irecv(&received_[offset], count, MPI_DOUBLE, neighbour.rank, 0, communicator, request++);
    MPI_Isend(&sent_[offset], count, MPI_DOUBLE, neighbour.rank, 0, communicator, request++);
    offset += count;
  }
  MPI_Waitall(static_cast<int>(requests_.size()), requests_.data(), MPI_STATUSES_IGNORE);

  // Every rank sums from the lowest rank up, so that round-off is the same on all of them.
  const auto for_each_entry = [&](const auto& action) {
    std::size_t at = 0;
    for (const auto& neighbour : neighbours)
      for (const auto node : neighbour.nodes)
        for (std::size_t c = 0; c < width; ++c) action(neighbour.rank, values[node * width + c], at++);
  };
  const int own_rank = parallel::rank(communicator);
  if (how == Combine::sum && neighbours.size() > 1) {
    for_each_entry([&](int, double& value, std::size_t) { value = 0; });
    for_each_entry(
        [&](int rank, double& value, std::size_t at) { value += rank < own_rank ? received_[at] : 0; });
    for_each_entry([&](int, double& value, std::size_t at) { sent_[at] += value; });
    for_each_entry([&](int, double& value, std::size_t at) { value = sent_[at]; });
    for_each_entry(
        [&](int rank, double& value, std::size_t at) { value += rank > own_rank ? received_[at] : 0; });
  } else {
    for_each_entry([&](int, double& value, std::size_t at) { value = combined(value, received_[at], how); });
  }
}

NodeSpace NodeSpace::restricted_to(const std::vector<std::size_t>& cells,
                                   std::vector<std::uint32_t>& whole_nodes) const {
  std::vector<double> used(node_count());
  for (const auto cell : cells)
    for (std::size_t q = 0; q < nodes_per_cell; ++q) used[nodes_of(cell)[q]] = 1;
  for (std::uint32_t node = free_count; node < node_count(); ++node)
    if (used[node] > 0)
      for (const auto& master : masters_of(node)) used[master.node] = 1;
  share(used.data(), 1, Combine::max);

  NodeSpace part;
  part.communicator = communicator;
  part.nodes_per_cell = nodes_per_cell;
  whole_nodes.clear();
  std::vector<std::uint32_t> number(node_count());
  for (std::uint32_t node = 0; node < node_count(); ++node) {
    if (used[node] == 0) continue;
    number[node] = whole_nodes.size();
    whole_nodes.push_back(node);
    if (node < free_count) {
      ++part.free_count;
    } else {
      for (const auto& master : masters_of(node))
        part.masters.push_back({number[master.node], master.weight});
      part.master_starts.push_back(part.masters.size());
    }
  }
  for (const auto cell : cells)
    for (std::size_t q = 0; q < nodes_per_cell; ++q) part.cell_nodes.push_back(number[nodes_of(cell)[q]]);
  for (const auto& neighbour : neighbours) {
    Neighbour kept{neighbour.rank, {}};
    for (const auto node : neighbour.nodes)
      if (used[node] > 0) kept.nodes.push_back(number[node]);
    if (!kept.nodes.empty()) part.neighbours.push_back(std::move(kept));
  }
  return part;
}

void NodeSpace::find_neighbours(const std::vector<std::uint64_t>& global_indices, std::uint64_t own_count) {
  const auto ranks = static_cast<std::size_t>(parallel::size(communicator));
  if (ranks == 1) return;
  const auto own_rank = static_cast<std::size_t>(parallel::rank(communicator));
  auto ends = parallel::gather_all(std::vector{own_count}, communicator);
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  const std::uint64_t first = ends[own_rank] - own_count;

  // Each rank tells the owners which of their nodes it holds, and they tell every holder about the others.
  std::vector<std::uint32_t> own_nodes(own_count);
  std::unordered_map<std::uint64_t, std::uint32_t> other_nodes;
  std::vector<std::string> outgoing(ranks);
  for (std::uint32_t node = 0; node < free_count; ++node) {
    const auto index = global_indices[node];
    if (index - first < own_count) {
      own_nodes[index - first] = node;
    } else {
      other_nodes[index] = node;
      parallel::append_bytes(outgoing[std::upper_bound(ends.begin(), ends.end(), index) - ends.begin()],
                             &index, 1);
    }
  }
  std::map<std::uint64_t, std::vector<std::size_t>> holders;
  const auto claims = parallel::deliver(outgoing, communicator);
  for (std::size_t rank = 0; rank < ranks; ++rank)
    for (const auto index : parallel::from_bytes<std::uint64_t>(claims[rank]))
      holders.try_emplace(index, 1, own_rank).first->second.push_back(rank);
  outgoing.assign(ranks, {});
  for (const auto& [index, sharing] : holders)
    for (const auto rank : sharing)
      for (const auto other : sharing)
        if (const Holder holder{index, other}; other != rank)
          parallel::append_bytes(outgoing[rank], &holder, 1);

  // The answers arrive sorted by global index, because the owners' ranges are.
  std::map<int, std::vector<std::uint32_t>> shared;
  for (const auto& answer : parallel::deliver(outgoing, communicator))
    for (const auto& [index, rank] : parallel::from_bytes<Holder>(answer))
      shared[static_cast<int>(rank)].push_back(index - first < own_count ? own_nodes[index - first]
                                                                         : other_nodes.at(index));
  for (auto& [rank, nodes] : shared) neighbours.push_back({rank, std::move(nodes)});
}

}  // namespace plasmofront

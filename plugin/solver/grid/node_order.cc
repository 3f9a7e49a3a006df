#include "solver/grid/node_order.h"

#include <cmath>

#include "solver/kernels/kernels.h"

namespace plasmofront {
namespace {

constexpr std::size_t group = kernels::widest / 2;
constexpr std::uint32_t unnumbered = ~0U;

/// Families come as they are, and the other cells whenever there are enough for a group.
std::vector<std::uint32_t> grouped_cells(const NodeSpace& space, int side) {
  const auto starts_family = [&](std::size_t cell) {
    const auto centre = space.nodes_of(cell)[space.nodes_per_cell - 1];
    return cell + group <= space.cell_count() && space.nodes_of(cell + 3)[0] == centre &&
           space.nodes_of(cell + 2)[side - 1] == centre;
  };
  std::vector<std::uint32_t> order;
  std::vector<std::uint32_t> loose;
  for (std::uint32_t cell = 0; cell < space.cell_count();) {
    if (starts_family(cell))
      for (std::size_t child = 0; child < group; ++child) order.push_back(cell++);
    else
      loose.push_back(cell++);
    if (loose.size() < group && cell < space.cell_count()) continue;
    order.insert(order.end(), loose.begin(), loose.end());
    loose.clear();
  }
  return order;
}

class Numbering {
 public:
  explicit Numbering(const NodeSpace& space) : space_(space), numbers_(space.node_count(), unnumbered) {}

  /// Numbers the nodes of a group's run, unless one of them hangs or has a number.
  bool add_run(const std::uint32_t* cells, kernels::Run run, int side) {
    const std::size_t before = formers_.size();
    for (int q = 0; q < side * side; ++q)
      for (std::size_t lane = 0; lane < group && kernels::is_in(run, q % side, q / side, side); ++lane) {
        const auto node = space_.nodes_of(cells[lane])[q];
        if (node < space_.free_count && add(node)) continue;
        for (; formers_.size() > before; formers_.pop_back()) numbers_[formers_.back()] = unnumbered;
        return false;
      }
    return true;
  }

  /// Returns false if the node has a number.
  bool add(std::uint32_t node) {
    if (numbers_[node] != unnumbered) return false;
    numbers_[node] = formers_.size();
    formers_.push_back(node);
    return true;
  }

  std::uint32_t number_of(std::uint32_t former) const { return numbers_[former]; }
  const std::vector<std::uint32_t>& formers() const { return formers_; }

 private:
  const NodeSpace& space_;
  std::vector<std::uint32_t> numbers_;
  std::vector<std::uint32_t> formers_;
};

}  // namespace

std::vector<std::uint32_t> order_for_kernels(NodeSpace& space, int dimension) {
  Numbering numbering(space);
  if (dimension == 2) {
    const auto side = static_cast<int>(std::lround(std::sqrt(space.nodes_per_cell)));
    space.cell_order = grouped_cells(space, side);
    for (std::size_t first = 0; first + group <= space.cell_count(); first += group)
      if (!numbering.add_run(&space.cell_order[first], kernels::Run::upper_right, side))
        numbering.add_run(&space.cell_order[first], kernels::Run::inner, side);
  }
  // The runs come first, so that their vectors are aligned. The hanging nodes stay last.
  for (std::uint32_t node = 0; node < space.node_count(); ++node) numbering.add(node);

  for (auto& node : space.cell_nodes) node = numbering.number_of(node);
  for (auto& master : space.masters) master.node = numbering.number_of(master.node);
  for (auto& neighbour : space.neighbours)
    for (auto& node : neighbour.nodes) node = numbering.number_of(node);
  return numbering.formers();
}

}  // namespace plasmofront

#include "solver/grid/forest.h"

#include <deal.II/distributed/tria.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_tools.h>
#include <deal.II/grid/grid_tools.h>
#include <deal.II/lac/affine_constraints.h>

#include <numeric>
#include <unordered_map>

#include "solver/parallel.h"

namespace plasmofront {
namespace {

using Index = dealii::types::global_dof_index;

/// `cells` are those of `keys`, in the same order.
template <int dim, class Iterator>
Grid grid_of(const dealii::DoFHandler<dim, 2>& dofs, const dealii::AffineConstraints<double>& hanging,
             const std::vector<Iterator>& cells, const std::vector<CellKey>& keys, const Roots& roots,
             MPI_Comm communicator) {
  const unsigned degree = dofs.get_fe().degree;
  Grid grid;
  grid.dimension = dim;
  grid.basis = &Basis::of_degree(static_cast<int>(degree));
  grid.keys = keys;
  grid.owned_count = dofs.n_locally_owned_dofs();
  grid.first_owned = grid.owned_count == 0 ? 0 : dofs.locally_owned_dofs().nth_index_in_set(0);
  auto& space = grid.space;
  space.communicator = communicator;
  space.nodes_per_cell = dofs.get_fe().n_dofs_per_cell();

  // Nodes are numbered as the cells meet them, which keeps neighbours close in memory.
  constexpr std::uint32_t unseen = ~0U;
  constexpr std::uint32_t hanging_mark = 1U << 31U;
  std::vector<std::uint32_t> own_numbers(grid.owned_count, unseen);
  std::unordered_map<Index, std::uint32_t> other_numbers;
  std::vector<Index> hanging_indices;
  const auto number_of = [&](Index index) {
    auto& number = index - grid.first_owned < grid.owned_count
                       ? own_numbers[index - grid.first_owned]
                       : other_numbers.try_emplace(index, unseen).first->second;
    if (number != unseen) return number;
    if (hanging.is_constrained(index)) {
      number = hanging_mark + hanging_indices.size();
      hanging_indices.push_back(index);
    } else {
      number = grid.global_indices.size();
      grid.global_indices.push_back(index);
    }
    return number;
  };
  const auto lexicographic = dealii::FETools::lexicographic_to_hierarchic_numbering<dim>(degree);
  std::vector<Index> indices(space.nodes_per_cell);
  for (const auto& cell : cells) {
    typename dealii::DoFHandler<dim, 2>::active_cell_iterator(&dofs.get_triangulation(), cell->level(),
                                                              cell->index(), &dofs)
        ->get_dof_indices(indices);
    for (const auto position : lexicographic) space.cell_nodes.push_back(number_of(indices[position]));
  }
  for (std::size_t h = 0; h < hanging_indices.size(); ++h) {
    for (const auto& [master, weight] : *hanging.get_constraint_entries(hanging_indices[h]))
      space.masters.push_back({number_of(master), weight});
    space.master_starts.push_back(space.masters.size());
  }
  space.free_count = grid.global_indices.size();
  for (auto& node : space.cell_nodes)
    if (node >= hanging_mark) node = node - hanging_mark + space.free_count;
  grid.global_indices.insert(grid.global_indices.end(), hanging_indices.begin(), hanging_indices.end());
  grid.complete(roots);
  return grid;
}

/// deal.II cannot coarsen a branching line mesh reliably, so the leaves are kept here, and the triangulation
/// is made anew from them.
class LineForest : public Forest {
 public:
  LineForest(const CoarseMesh& mesh, int degree, const Projection* projection, double finest_size)
      : element_(degree) {
    coarse_mesh_ = mesh;
    root_order_.resize(mesh.cells.size());
    std::iota(root_order_.begin(), root_order_.end(), 0);
    roots_ = std::make_unique<Roots>(mesh, projection, finest_size);
    for (const auto root : root_order_) leaves_.push_back({root, 0, 0});
  }

  MPI_Comm communicator() const override { return MPI_COMM_SELF; }
  const dealii::DoFHandler<1, 2>* dof_handler_1d() const override { return &dofs_; }

  bool adapt(const std::vector<Wish>& wishes) override {
    std::vector<CellKey> next;
    for (std::size_t leaf = 0; leaf < leaves_.size(); ++leaf) {
      if (wishes[leaf] == Wish::refine) {
        next.push_back(leaves_[leaf].child(0));
        next.push_back(leaves_[leaf].child(1));
      } else if (family_wants_coarsening(wishes, leaf)) {
        next.push_back(leaves_[leaf++].parent());
      } else {
        next.push_back(leaves_[leaf]);
      }
    }
    leaves_.swap(next);
    return leaves_ != next;
  }

  Grid make_grid() override {
    std::vector<dealii::Point<2>> vertices;
    for (const auto vertex : coarse_mesh_.vertices) vertices.emplace_back(vertex.x, vertex.y);
    std::vector<dealii::CellData<1>> lines(leaves_.size());
    for (std::size_t leaf = 0; leaf < leaves_.size(); ++leaf) {
      const auto& key = leaves_[leaf];
      const auto& ends = coarse_mesh_.cells[key.root];
      lines[leaf].vertices[0] = key.path == 0 ? ends[0] : lines[leaf - 1].vertices[1];
      lines[leaf].vertices[1] = ends[1];
      if (key.corner().x + key.width() < 1) {
        const Point end = roots_->cell(key).corners[1];
        lines[leaf].vertices[1] = vertices.size();
        vertices.emplace_back(end.x, end.y);
      }
    }
    dofs_.clear();
    triangulation_.clear();
    triangulation_.create_triangulation(vertices, lines, {});
    dofs_.reinit(triangulation_);
    dofs_.distribute_dofs(element_);
    std::vector<dealii::Triangulation<1, 2>::active_cell_iterator> cells;
    for (const auto& cell : triangulation_.active_cell_iterators()) cells.push_back(cell);
    return grid_of(dofs_, dealii::AffineConstraints<double>(), cells, leaves_, *roots_, communicator());
  }

 private:
  dealii::Triangulation<1, 2> triangulation_;
  dealii::FE_Q<1, 2> element_;
  dealii::DoFHandler<1, 2> dofs_;
};

class QuadForest : public Forest {
 public:
  QuadForest(const CoarseMesh& mesh, int degree, const Projection* projection, double finest_size,
             MPI_Comm communicator)
      : triangulation_(communicator), element_(degree) {
    std::vector<dealii::Point<2>> vertices;
    for (const auto vertex : mesh.vertices) vertices.emplace_back(vertex.x, vertex.y);
    std::vector<dealii::CellData<2>> quadrilaterals(mesh.cells.size());
    for (std::size_t cell = 0; cell < mesh.cells.size(); ++cell)
      quadrilaterals[cell].vertices.assign(mesh.cells[cell].begin(), mesh.cells[cell].end());
    dealii::GridTools::consistently_order_cells(quadrilaterals);
    triangulation_.create_triangulation(vertices, quadrilaterals, {});

    coarse_mesh_ = mesh;
    for (std::size_t cell = 0; cell < mesh.cells.size(); ++cell)
      std::copy_n(quadrilaterals[cell].vertices.begin(), 4, coarse_mesh_.cells[cell].begin());
    const auto& order = triangulation_.get_p4est_tree_to_coarse_cell_permutation();
    root_order_.assign(order.begin(), order.end());
    roots_ = std::make_unique<Roots>(coarse_mesh_, root_order_, projection, finest_size);
    list_leaves();
  }

  MPI_Comm communicator() const override { return triangulation_.get_communicator(); }
  const dealii::DoFHandler<2, 2>* dof_handler_2d() const override { return dofs_.get(); }

  bool adapt(const std::vector<Wish>& wishes) override {
    bool flagged = false;
    for (std::size_t leaf = 0; leaf < leaves_.size(); ++leaf) {
      if (wishes[leaf] == Wish::refine) {
        cells_[leaf]->set_refine_flag();
        flagged = true;
      } else if (family_wants_coarsening(wishes, leaf)) {
        for (std::size_t child = 0; child < 4; ++child) cells_[leaf + child]->set_coarsen_flag();
        flagged = true;
      }
    }
    if (!parallel::any(flagged, communicator())) return false;
    dofs_.reset();
    triangulation_.execute_coarsening_and_refinement();
    list_leaves();
    return true;
  }

  Grid make_grid() override {
    dofs_ = std::make_unique<dealii::DoFHandler<2>>(triangulation_);
    dofs_->distribute_dofs(element_);
    dealii::IndexSet relevant = dofs_->locally_owned_dofs();
    if (parallel::size(communicator()) > 1) dealii::DoFTools::extract_locally_relevant_dofs(*dofs_, relevant);
    dealii::AffineConstraints<double> hanging(relevant);
    dealii::DoFTools::make_hanging_node_constraints(*dofs_, hanging);
    hanging.close();
    return grid_of(*dofs_, hanging, cells_, leaves_, *roots_, communicator());
  }

 private:
  using Iterator = dealii::Triangulation<2>::cell_iterator;

  void list_leaves() {
    leaves_.clear();
    cells_.clear();
    for (std::uint32_t root = 0; root < root_order_.size(); ++root)
      add_leaves(Iterator(&triangulation_, 0, static_cast<int>(root_order_[root])), {root, 0, 0});
  }

  void add_leaves(const Iterator& cell, const CellKey& key) {
    if (cell->has_children()) {
      for (unsigned child = 0; child < 4; ++child) add_leaves(cell->child(child), key.child(child));
    } else if (cell->is_locally_owned()) {
      leaves_.push_back(key);
      cells_.push_back(cell);
    }
  }

  dealii::parallel::distributed::Triangulation<2> triangulation_;
  dealii::FE_Q<2> element_;
  std::unique_ptr<dealii::DoFHandler<2>> dofs_;
  std::vector<Iterator> cells_;
};

}  // namespace

std::unique_ptr<Forest> Forest::make(const CoarseMesh& mesh, int degree, const Projection* projection,
                                     double finest_size, MPI_Comm communicator) {
  if (mesh.dimension == 1) return std::make_unique<LineForest>(mesh, degree, projection, finest_size);
  return std::make_unique<QuadForest>(mesh, degree, projection, finest_size, communicator);
}

bool Forest::family_wants_coarsening(const std::vector<Wish>& wishes, std::size_t first) const {
  const unsigned children = 1U << coarse_mesh_.dimension;
  if (leaves_[first].level == 0 || first + children > leaves_.size()) return false;
  const CellKey parent = leaves_[first].parent();
  for (unsigned child = 0; child < children; ++child)
    if (wishes[first + child] != Wish::coarsen || !(leaves_[first + child] == parent.child(child)))
      return false;
  return true;
}

}  // namespace plasmofront

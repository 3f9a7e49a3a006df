#include "solver/grid/adaptation.h"

#include <algorithm>

namespace plasmofront {
namespace {

/// Answers which cells the zones want refined. It is quick when asked in the order of the keys.
class ZoneSearch {
 public:
  ZoneSearch(const Roots& roots, const std::vector<Zone>& zones) : roots_(roots), zones_(zones) {}

  bool wants_refined(const CellKey& key) {
    if (key.root != root_) {
      root_ = key.root;
      const Cell& root = roots_.all()[root_];
      const Box box = box_around(root);
      nearby_.clear();
      for (const auto& zone : zones_)
        if (is_too_coarse(root, box, zone)) nearby_.push_back(zone);
    }
    if (nearby_.empty() || key.level == CellKey::deepest) return false;
    const Cell cell = roots_.cell(key);
    const Box box = box_around(cell);
    return std::any_of(nearby_.begin(), nearby_.end(),
                       [&](const Zone& zone) { return is_too_coarse(cell, box, zone); });
  }

 private:
  static bool is_too_coarse(const Cell& cell, const Box& box, const Zone& zone) {
    return (cell.level < cell.finest_level || cell.size > zone.size) &&
           distance(box, zone.centre) <= zone.radius;
  }

  const Roots& roots_;
  const std::vector<Zone>& zones_;
  std::uint32_t root_ = ~0U;
  std::vector<Zone> nearby_;
};

double highest_level_in(const CellRecords& levels, const CellKey& cell) {
  double highest = 0;
  for (auto record = first_reaching(levels.keys, cell);
       record < levels.keys.size() && !cell.last().starts_before(levels.keys[record]); ++record)
    highest = std::max(highest, levels.values[record]);
  return highest;
}

}  // namespace

bool adapt_forest(Forest& forest, const CellRecords& levels, const std::vector<Zone>& zones) {
  for (bool first_pass = true;; first_pass = false) {
    CellRecords nearby_levels = levels;
    nearby_levels.deal_out(forest.leaves(), forest.communicator());
    ZoneSearch search(forest.roots(), zones);
    std::vector<Forest::Wish> wishes;
    for (const auto& leaf : forest.leaves()) {
      const double wanted = highest_level_in(nearby_levels, leaf);
      if (wanted > leaf.level || search.wants_refined(leaf))
        wishes.push_back(Forest::Wish::refine);
      else if (first_pass && wanted < leaf.level && !search.wants_refined(leaf.parent()))
        wishes.push_back(Forest::Wish::coarsen);
      else
        wishes.push_back(Forest::Wish::keep);
    }
    if (!forest.adapt(wishes)) return !first_pass;
  }
}

}  // namespace plasmofront

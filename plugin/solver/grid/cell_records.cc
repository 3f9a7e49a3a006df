#include "solver/grid/cell_records.h"

#include <algorithm>
#include <cstring>

#include "solver/parallel.h"

namespace plasmofront {
namespace {

/// The stretch of the space-filling curve that a rank holds.
struct Stretch {
  CellKey first;
  CellKey last;
  std::uint64_t rank;
};

}  // namespace

void CellRecords::deal_out(const std::vector<CellKey>& leaves, MPI_Comm communicator) {
  const auto in_order = [](const CellKey& a, const CellKey& b) { return a.starts_before(b); };
  if (parallel::size(communicator) == 1 && std::is_sorted(keys.begin(), keys.end(), in_order)) return;
  const auto own_rank = static_cast<std::uint64_t>(parallel::rank(communicator));
  std::vector<Stretch> stretches;
  if (!leaves.empty()) stretches.push_back({leaves.front(), leaves.back().last(), own_rank});
  stretches = parallel::gather_all(stretches, communicator);

  struct Found {
    CellKey key;
    const void* values;
  };
  std::vector<Found> found;
  std::vector<std::string> outgoing(parallel::size(communicator));
  for (std::size_t record = 0; record < keys.size(); ++record) {
    const CellKey& key = keys[record];
    auto stretch = std::partition_point(stretches.begin(), stretches.end(),
                                        [&](const Stretch& s) { return s.last.starts_before(key); });
    for (; stretch != stretches.end() && !key.last().starts_before(stretch->first); ++stretch) {
      if (stretch->rank == own_rank) {
        found.push_back({key, of(record)});
      } else {
        parallel::append_bytes(outgoing[stretch->rank], &key, 1);
        parallel::append_bytes(outgoing[stretch->rank], of(record), width);
      }
    }
  }
  const auto incoming = parallel::deliver(outgoing, communicator);
  for (const auto& bytes : incoming)
    for (std::size_t at = 0; at < bytes.size(); at += sizeof(CellKey) + width * sizeof(double)) {
      found.push_back({{}, &bytes[at + sizeof(CellKey)]});
      std::memcpy(&found.back().key, &bytes[at], sizeof(CellKey));
    }
  std::sort(found.begin(), found.end(),
            [](const Found& a, const Found& b) { return a.key.starts_before(b.key); });

  CellRecords result{width, {}, std::vector<double>(found.size() * width)};
  for (const auto& record : found) {
    std::memcpy(&result.values[result.keys.size() * width], record.values, width * sizeof(double));
    result.keys.push_back(record.key);
  }
  *this = std::move(result);
}

}  // namespace plasmofront

// The model on one grid, as ordinary differential equations at its nodes.
#pragma once

#include <array>
#include <memory>
#include <vector>

#include "plasmofront/model.h"
#include "solver/diffusion.h"

namespace plasmofront {

/// The coefficients stay as they were last set. The driver sets those of a step's midpoint, which is second
/// order. Each list has one entry for each node, or one for all. All ranks call the setters together.
class Equations {
 public:
  explicit Equations(const Grid& grid);

  /// `dilution` is g before its lower bound, per day. Empty means none.
  void set_coefficients(const std::vector<ModelParameters>& parameters,
                        const std::vector<double>& dilution = {});
  /// A term that is added to the time derivative, laid out like the unknowns. Manufactured solutions need it.
  void set_source(Numbers source) { source_ = std::move(source); }

  const Grid& grid() const { return grid_; }
  const Diffusion& diffusion() const { return *diffusion_; }
  /// Changes whenever diffusion() does, on all ranks together.
  std::uint64_t diffusion_revision() const { return diffusion_revision_; }
  const kernels::RatePairs& rates() const { return rates_; }
  const double* source() const { return source_.empty() ? nullptr : source_.data(); }
  /// No eigenvalue of the reactions is larger than this, per day, on any rank.
  double reaction_rate() const { return reaction_rate_; }

 private:
  void set_rates(const std::vector<ModelParameters>& parameters, const std::vector<double>& dilution);
  void set_diffusion(const std::vector<ModelParameters>& parameters);

  const Grid& grid_;
  std::array<Numbers, 8> rate_values_;
  kernels::RatePairs rates_{};
  double reaction_rate_ = 0;
  Numbers source_;
  std::vector<double> diffusivity_;
  std::vector<double> density_;
  std::unique_ptr<Diffusion> diffusion_;
  std::uint64_t diffusion_revision_ = 0;
};

}  // namespace plasmofront

#pragma once

#include "host/model/exact/buckle_table.hpp"
#include "host/model/exact/exact_minima.hpp"
#include "host/model/exact/exact_options.hpp"
#include "host/model/exact/overall_stress.hpp"

namespace bucklemap::detail {

/// What the exact method's models for pinned ends share, whichever kernel solves their points.
class PinnedModel : public Model,
                    public BuckledShapes,
                    public SignatureMinima,
                    public OverallStresses {
 public:
  std::optional<Fault> fault(std::span<const double> point) const override {
    return member_.fault(point);
  }

  std::optional<ResultTable> buckled_shape(std::span<const double> point,
                                           Extent extent) const override {
    if (!member_.length || options_.job.space != Space::whole) return {};
    return BuckleTable(member_, point, extent).of_pinned(options_.job.roots);
  }

  std::optional<ResultTable> signature_minima(std::span<const double> point) const override {
    return list_minima(member_, point);
  }

  std::vector<double> overall_stresses(TileWork& tile) const override {
    return pure_overall_stresses(member_, Ends::pinned, tile);
  }

 protected:
  PinnedModel(Member member, const ExactOptions& options)
      : member_(std::move(member)), options_(options) {
    if (member_.length && options_.job.space == Space::whole)
      traits_.curves = {member_.length->parameter, *member_.m};
  }

  Member member_;
  ExactOptions options_;
};

}  // namespace bucklemap::detail

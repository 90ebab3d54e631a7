#pragma once

#include <bucklemap/detail/exact/condensation/workspace.hpp>
#include <bucklemap/detail/numeric/dual.hpp>

namespace bucklemap::detail {

/// Scratch space for values with a derivative, after `offset` plain ones.
template <class Memory>
struct DualScratch {
  using Real = Dual<typename Memory::Real>;
  Memory memory;
  int offset;

  BUCKLEMAP_INLINE Real read(int index) const {
    return Real::with(memory.read(offset + 2 * index),
                      [&](int) { return memory.read(offset + 2 * index + 1); });
  }
  BUCKLEMAP_INLINE void write(int index, const Real& x) const {
    memory.write(offset + 2 * index, x.value);
    memory.write(offset + 2 * index + 1, x.slopes[0]);
  }
};

/// How much scratch space a workspace takes together with its `dual_workspace`.
BUCKLEMAP_INLINE int size_with_duals(const Program& program, const WorkspacePlan& plan) {
  return plan.size() + 2 * WorkspacePlan(program, 0).size();
}

/// The one that follows `plain`.
template <class Memory>
BUCKLEMAP_INLINE Workspace<DualScratch<Memory>> dual_workspace(const Program& program,
                                                               const Workspace<Memory>& plain) {
  return {{plain.memory(), plain.plan().size()}, WorkspacePlan(program, 0)};
}

/// Returns scratch space for dual numbers, with the section of `plain` in it as constants.
template <class Memory>
BUCKLEMAP_OUTLINE Workspace<DualScratch<Memory>> dual_copy(const Program& program,
                                                           const Workspace<Memory>& plain) {
  const auto dual = dual_workspace(program, plain);
  const Memory source = plain.memory();
  const DualScratch<Memory> target = dual.memory();
  for (int i = 0, end = plain.plan().section_size(); i < end; ++i)
    target.write(i, DualScratch<Memory>::Real::variable(source.read(i), -1));
  return dual;
}

}  // namespace bucklemap::detail

#include "kernels/cpu/tile_curves.hpp"

namespace bucklemap::detail {

TileCurves::Page& TileCurves::page_of(std::uint64_t section, CurveStore& store) {
  std::shared_ptr<Page>& page = pages_[section / Page::sections];
  if (!page) page = store.page(section / Page::sections);
  return *page;
}

const double* const* TileCurves::find(const AnyKernel& tracer, const Columns& inputs,
                                      const TileSections& sections, Worker& worker) {
  using State = Page::State;
  // Few are claimed at a time, so that the threads share the tracing.
  constexpr std::size_t most_claims = 16;
  pages_.clear();
  unready_.clear();
  curves_.assign(inputs.stride(), nullptr);
  const double** const curves = curves_.data();
  Page* page = nullptr;
  std::uint64_t page_number = 0;
  for (std::size_t row = 0; row < sections.numbers.size(); ++row) {
    const std::uint64_t section = sections.numbers[row];
    if (page == nullptr || section / Page::sections != page_number) {
      page = &page_of(section, sections.store);
      page_number = section / Page::sections;
    }
    const std::size_t slot = section % Page::sections;
    State state = page->states[slot].load(std::memory_order_acquire);
    if (state == State::ready) {
      curves[row] = &page->values[slot];
      continue;
    }
    unready_.push_back({page, slot, row});
    if (state == State::absent && is_finite(inputs[length_column][row]) &&
        page->states[slot].compare_exchange_strong(state, State::claimed))
      claimed_.push_back(unready_.back());
    if (claimed_.size() == most_claims) trace_claimed(tracer, inputs, sections, worker);
  }
  trace_claimed(tracer, inputs, sections, worker);
  for (const auto& [its_page, slot, row] : unready_) {
    if (its_page->states[slot].load(std::memory_order_acquire) == State::ready)
      curves[row] = &its_page->values[slot];
  }
  return curves;
}

/// The sections of one octave are side by side, since they take like turns.
void TileCurves::trace_claimed(const AnyKernel& tracer, const Columns& inputs,
                               const TileSections& sections, Worker& worker) {
  if (claimed_.empty()) return;
  const KernelSizes sizes = sizes_of(tracer);
  const std::size_t count = claimed_.size();
  octaves_.resize(sizes.inputs, count * CurveLayout::octaves);
  traced_.resize(sizes.outputs, octaves_.rows());
  for (std::size_t i = 0; i < count; ++i) {
    const std::size_t row = claimed_[i].row;
    const double unit = inputs[length_column][row] / sections.lengths[row];
    for (int octave = 0; octave < CurveLayout::octaves; ++octave) {
      write_octave(
          static_cast<int>(sizes.inputs), octave,
          {unit * sections.range.low, unit * sections.range.high},
          [&](int column) { return inputs[column][row]; },
          [&](int column, double x) { octaves_[column][octave * count + i] = x; });
    }
  }
  worker.run(tracer, octaves_, traced_);
  for (std::size_t value = 0; value < Page::curve_values; ++value) {
    const std::span<const double> of_sections =
        traced_[first_result_column + value / CurveLayout::octaves].subspan(
            value % CurveLayout::octaves * count);
    for (std::size_t i = 0; i < count; ++i)
      claimed_[i].page->values[value * Page::sections + claimed_[i].slot] = of_sections[i];
  }
  for (const auto& [page, slot, row] : claimed_)
    page->states[slot].store(Page::State::ready, std::memory_order_release);
  claimed_.clear();
}

}  // namespace bucklemap::detail

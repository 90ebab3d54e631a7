// The threads of a block take turns, and wait for each other at barriers, shuffles and votes.

#include "tests/ptxrun/block.hpp"

#include <sys/mman.h>

#include <boost/context/fiber.hpp>
#include <optional>
#include <random>
#include <utility>

namespace ptxrun {
namespace {

constexpr std::size_t most_threads = 1024;
/// What a shuffle reads from a lane that takes no part in it.
constexpr std::uint32_t undefined = 0xdeadbeef;

/// One thread's stack, which outlasts its launches.
struct KeptStack {
  std::size_t index;

  char* top() const {
    static char* const all =
        static_cast<char*>(mmap(nullptr, most_threads * stack_size, PROT_READ | PROT_WRITE,
                                MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0));
    return all + (index + 1) * stack_size;
  }
  boost::context::stack_context allocate() const {
    boost::context::stack_context stack;
    stack.size = stack_size;
    stack.sp = top();
    return stack;
  }
  static void deallocate(boost::context::stack_context& /*stack*/) {}
};

/// Calls `visit` with the place of each bit that is set.
template <class Visit>
void for_each_lane(std::uint32_t lanes, const Visit& visit) {
  for (; lanes != 0; lanes &= lanes - 1) visit(static_cast<unsigned>(std::countr_zero(lanes)));
}

class RunningBlock {
 public:
  RunningBlock(const Entry& entry, char** arguments, std::span<const Thread> threads, Order order)
      : order_(order),
        members_(threads.size()),
        warps_((threads.size() + warp_size - 1) / warp_size) {
    for (std::size_t i = 0; i < threads.size(); ++i) {
      members_[i].state = threads[i];
      members_[i].state.stack_top = std::bit_cast<std::uint64_t>(KeptStack{i}.top());
      members_[i].fiber = {std::allocator_arg, KeptStack{i},
                           [this, &entry, arguments](boost::context::fiber&& scheduler) {
                             scheduler_ = std::move(scheduler);
                             entry.run(arguments);
                             leave();
                             return std::move(scheduler_);
                           }};
      warps_[i / warp_size].alive |= 1U << i % warp_size;
    }
    for (Warp& warp : warps_) warp.ready = warp.alive;
  }

  std::uint64_t run() {
    while (const std::optional<std::size_t> chosen = next()) {
      current_ = *chosen;
      thread = members_[current_].state;
      members_[current_].fiber = std::move(members_[current_].fiber).resume();
    }
    if (std::ranges::any_of(warps_, &Warp::alive))
      fail("threads wait for each other at barriers, or with masks, that differ");
    return meetings_;
  }

  void pause() { scheduler_ = std::move(scheduler_).resume(); }

  Met meet_warp(const Meeting& meeting) {
    if ((meeting.mask & own_lane()) == 0) fail("a lane is not in its own mask");
    members_[current_].meeting = meeting;
    own_warp().at_meeting |= own_lane();
    own_warp().ready &= ~own_lane();
    end_meeting_of(current_);
    pause();
    return members_[current_].met;
  }

  Votes meet_block(bool vote) {
    ++votes_.voters;
    votes_.ayes += vote ? 1 : 0;
    own_warp().at_barrier |= own_lane();
    own_warp().ready &= ~own_lane();
    end_barrier();
    pause();
    return members_[current_].votes;
  }

 private:
  struct Member {
    Thread state;
    boost::context::fiber fiber;
    Meeting meeting;
    Met met;
    Votes votes;
  };
  /// Each has a bit for each lane.
  struct Warp {
    std::uint32_t alive = 0, ready = 0, at_meeting = 0, at_barrier = 0;
  };

  Warp& own_warp() { return warps_[current_ / warp_size]; }
  std::uint32_t own_lane() const { return 1U << current_ % warp_size; }

  std::optional<std::size_t> next() {
    const std::uint64_t luck = order_ == Order::interleaved ? random_() : 0;
    for (std::size_t i = 0; i < warps_.size(); ++i) {
      const std::size_t warp = order_ == Order::backward ? warps_.size() - 1 - i
                                                         : (luck / warp_size + i) % warps_.size();
      const std::uint32_t ready = warps_[warp].ready;
      if (ready == 0) continue;
      const auto start = static_cast<int>(luck % warp_size);
      const unsigned lane = order_ == Order::backward
                                ? std::bit_width(ready) - 1
                                : (start + std::countr_zero(std::rotr(ready, start))) % warp_size;
      return warp * warp_size + lane;
    }
    return {};
  }

  /// Nobody waits for a thread that has ended.
  void leave() {
    own_warp().alive &= ~own_lane();
    own_warp().ready &= ~own_lane();
    for_each_lane(own_warp().at_meeting,
                  [&](unsigned lane) { end_meeting_of(current_ / warp_size * warp_size + lane); });
    end_barrier();
  }

  /// If all have come to it.
  void end_meeting_of(std::size_t member) {
    Warp& warp = warps_[member / warp_size];
    Member* const lanes = &members_[member / warp_size * warp_size];
    const Meeting& own = members_[member].meeting;
    const std::uint32_t present = own.mask & warp.alive;
    if ((present & ~warp.at_meeting) != 0) return;
    bool is_one_meeting = true;
    std::uint32_t ballot = 0;
    for_each_lane(present, [&](unsigned lane) {
      const Meeting& other = lanes[lane].meeting;
      is_one_meeting = is_one_meeting && other.kind == own.kind && other.mask == own.mask;
      ballot |= other.value != 0 ? 1U << lane : 0;
    });
    if (!is_one_meeting) return;
    for_each_lane(present, [&](unsigned lane) {
      const unsigned source = lanes[lane].meeting.source;
      const bool is_there = (present >> source & 1U) != 0;
      lanes[lane].met = {is_there ? lanes[source].meeting.value : undefined, ballot, present};
    });
    warp.at_meeting &= ~present;
    warp.ready |= present;
    meetings_ += std::popcount(present) > 1 ? 1 : 0;
  }

  void end_barrier() {
    if (std::ranges::any_of(warps_, [](const Warp& warp) { return warp.at_barrier != warp.alive; }))
      return;
    for (Member& member : members_) member.votes = votes_;
    votes_ = {};
    for (Warp& warp : warps_) warp.ready |= std::exchange(warp.at_barrier, 0);
  }

  Order order_;
  std::vector<Member> members_;
  std::vector<Warp> warps_;
  std::size_t current_ = 0;
  boost::context::fiber scheduler_;
  Votes votes_{};
  std::uint64_t meetings_ = 0;
  // NOLINTNEXTLINE(cert-msc32-c,cert-msc51-cpp): a run must repeat
  std::mt19937_64 random_;
};

// NOLINTNEXTLINE(cppcoreguidelines-avoid-non-const-global-variables): kernels reach it from afar
RunningBlock* running_block = nullptr;

[[gnu::noinline]] void run_alone(const Entry& entry, char** arguments, const Thread& state) {
  thread = state;
  thread.stack_top = std::bit_cast<std::uint64_t>(__builtin_frame_address(0));
  entry.run(arguments);
}

}  // namespace

void give_way() { running_block->pause(); }
Met meet_warp(const Meeting& meeting) { return running_block->meet_warp(meeting); }
Votes meet_block(bool vote) { return running_block->meet_block(vote); }

std::uint64_t run_block(const Entry& entry, char** arguments, std::span<const Thread> threads,
                        Order order) {
  if (!entry.has_meetings && order != Order::interleaved) {
    for (std::size_t i = 0; i < threads.size(); ++i)
      run_alone(entry, arguments, threads[order == Order::forward ? i : threads.size() - 1 - i]);
    return 0;
  }
  RunningBlock block(entry, arguments, threads, order);
  running_block = &block;
  const std::uint64_t meetings = block.run();
  running_block = nullptr;
  return meetings;
}

}  // namespace ptxrun

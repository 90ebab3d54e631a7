#pragma once

// Where a GPU has few sections, a team of its threads solves each. All of them follow the same
// search, and so hold the same bits. But making pieces is most of the work, and no piece depends on
// another, so each member makes a different one of the next few and they swap.

#include <bucklemap/detail/exact/condensation/cutting.hpp>

namespace bucklemap::detail {

/// Scratch space of a thread that may be in a team. `meet` waits for the other members, and
/// `mailbox` is a member's space for one piece.
template <class Memory>
concept TeamMemory = requires(const Memory memory, int member) {
  { memory.team_size() } -> std::same_as<int>;
  { memory.member() } -> std::same_as<int>;
  memory.meet();
  memory.mailbox(member).read(0);
};

inline constexpr int mailbox_size = sizeof(Piece<double>) / sizeof(double);

/// Calls `visit(entry, index)` for each entry of a piece.
template <class Real, class Visit>
BUCKLEMAP_INLINE void for_each_entry(Piece<Real>& piece, const Visit& visit) {
  const auto matrix = [&](Matrix2<Real>& m, int first) BUCKLEMAP_LAMBDA {
    visit(m.a, first);
    visit(m.b, first + 1);
    visit(m.c, first + 2);
    visit(m.d, first + 3);
  };
  const auto transfer = [&](StripTransfer<Real>& t, int first) BUCKLEMAP_LAMBDA {
    matrix(t.dd, first);
    matrix(t.df, first + 4);
    matrix(t.fd, first + 8);
    matrix(t.ff, first + 12);
  };
  transfer(piece.membrane, 0);
  transfer(piece.bending, 16);
}

/// Gives a condensation each new piece in turn. A thread on its own is a team of one.
template <class Memory>
class TeamSupply {
  using Real = typename Memory::Real;

 public:
  /// Replaces `piece` with number `number` of its wall, which `needs_new`.
  BUCKLEMAP_INLINE void next(const Cutter<Memory>& cutter, int walls, Cutting<Real> cutting,
                             int number, Piece<Real>& piece) {
    const Memory& memory = cutter.space.memory();
    if (turn_ == 0) {
      look_ahead(cutter, walls, memory.member(), cutting, number);
      // It is never the piece before, so no register need hold that meanwhile.
      cutting.needs_uniform = !cutting.graded;
      cutter.make(cutting, true, cutting.division.start_of(number), piece);
      if (memory.team_size() == 1) return;
      memory.meet();
      const auto own = memory.mailbox(memory.member());
      for_each_entry(piece, [&](Real& entry, int i) BUCKLEMAP_LAMBDA { own.write(i, entry); });
      memory.meet();
    }
    const auto other = memory.mailbox(turn_);
    for_each_entry(piece, [&](Real& entry, int i) BUCKLEMAP_LAMBDA { entry = other.read(i); });
    if (++turn_ == memory.team_size()) turn_ = 0;
  }

 private:
  /// Moves on by `count` new pieces, or to the end of the section.
  BUCKLEMAP_INLINE static void look_ahead(const Cutter<Memory>& cutter, int walls, int count,
                                          Cutting<Real>& cutting, int& number) {
    while (count > 0) {
      if (cutting.graded && cutting.division.pieces > number + 1.0) {
        ++number;
      } else if (cutting.wall + 1 < walls) {
        cutting = cutter.cut(cutting.wall + 1, cutter.space.wall(cutting.wall + 1), 1, true);
        number = 0;
      } else {
        return;
      }
      if (cutting.division.pieces > 0.0 && cutting.needs_new(true)) --count;
    }
  }

  /// The member whose piece comes next.
  int turn_ = 0;
};

}  // namespace bucklemap::detail

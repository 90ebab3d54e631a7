#include "host/section/member/elimination_order.hpp"

#include <map>
#include <utility>

#include "host/section/geometry/groups.hpp"
#include "host/text/precondition.hpp"

namespace bucklemap::detail {
namespace {

/// Walks the walls depth first, so that each step comes after all those behind it.
class EliminationPlanner {
 public:
  EliminationPlanner(const Topology& topology, const std::vector<Support>& supports)
      : vertices_(topology.node_count) {
    for (std::size_t i = 0; i < topology.walls.size(); ++i) {
      links_.push_back({topology.walls[i].first, topology.walls[i].second, {i, 0, 1}});
    }
    for (const Support& support : supports) {
      const std::size_t vertex =
          support.on_wall ? vertex_at(support.index, support.along) : support.index;
      vertices_[vertex].supports.push_back(support);
    }
  }

  EliminationOrder plan(std::size_t main_wall, const SectionSymmetry& symmetry) {
    std::size_t last = links_[main_wall].from;
    order_.program.symmetry = symmetry.kind;
    if (symmetry.kind != Symmetry::none) {
      last = split(symmetry.wall, 0.5);
      links_.back().crossed = true;
    } else if (std::ranges::any_of(vertices_,
                                   [](const Vertex& v) { return !v.supports.empty(); })) {
      // A restraint must have some wall between it and the last node, or its pivot is zero.
      last = halve_widest_link(main_wall);
    }
    Groups parts(vertices_.size());
    for (const Link& link : links_) parts.join(link.from, link.to);
    for (std::size_t node = 0; node < vertices_.size(); ++node) {
      if (!parts.join(node, last)) continue;
      arrive_at(node);
      emit(Step::Kind::gap);
      order_.gaps.push_back(node);
      if (++order_.program.gaps > 1) emit(Step::Kind::join);
    }
    arrive_at(last);
    if (order_.program.gaps > 0) emit(Step::Kind::join);
    return order_;
  }

 private:
  struct Vertex {
    std::vector<Support> supports;
    /// The first of the four constraints of each cell that is cut open here.
    std::vector<int> cuts;
    bool visited = false;
  };

  struct Link {
    std::size_t from;
    std::size_t to;
    Stretch stretch;
    bool crossed = false;
  };

  /// Splits the wall there, unless it is split already.
  std::size_t vertex_at(std::size_t wall, double along) {
    const auto link = std::ranges::find_if(links_, [&](const Link& each) {
      return each.stretch.wall == wall && each.stretch.from < along && along <= each.stretch.to;
    });
    return link->stretch.to == along ? link->to : split(link - links_.begin(), along);
  }

  std::size_t halve_widest_link(std::size_t wall) {
    const auto widest = std::ranges::max_element(links_, {}, [wall](const Link& each) {
      return each.stretch.wall == wall ? each.stretch.to - each.stretch.from : 0;
    });
    return split(widest - links_.begin(), (widest->stretch.from + widest->stretch.to) / 2);
  }

  /// At a share of the whole wall's width. Returns the new vertex, after which is the last link.
  std::size_t split(std::size_t index, double along) {
    Link second = links_[index];
    Link& first = links_[index];
    first.to = second.from = vertices_.size();
    first.stretch.to = second.stretch.from = along;
    links_.push_back(second);
    vertices_.emplace_back();
    return second.from;
  }

  void emit(Step::Kind kind, Freedom freedom = Freedom::axial, int constraint = 0) {
    Program& program = order_.program;
    program.steps.at(program.step_count++) =
        Step{kind, freedom, static_cast<std::uint8_t>(constraint)};
    open_branches_ += kind == Step::Kind::edge ? 1 : kind == Step::Kind::join ? -1 : 0;
    program.depth = std::max(program.depth, open_branches_);
  }

  void emit_cut(Step::Kind kind, int first) {
    for (int i = 0; i < 4; ++i) emit(kind, static_cast<Freedom>(i), first + i);
  }

  void arrive_at(std::size_t index) {
    Vertex& vertex = vertices_[index];
    Program& program = order_.program;
    vertex.visited = true;
    int branches = 0;
    for (Link& link : links_) {
      if (link.crossed || (link.from != index && link.to != index)) continue;
      link.crossed = true;
      const bool forwards = link.to == index;
      const std::size_t behind = forwards ? link.from : link.to;
      if (vertices_[behind].visited) {
        vertices_[behind].cuts.push_back(program.constraints);
        emit(Step::Kind::edge);
        emit_cut(Step::Kind::hold, std::exchange(program.constraints, program.constraints + 4));
      } else {
        arrive_at(behind);
      }
      emit(Step::Kind::wall);
      ++program.walls;
      order_.stretches.push_back(link.stretch);
      if (!forwards) std::swap(order_.stretches.back().from, order_.stretches.back().to);
      if (++branches > 1) emit(Step::Kind::join);
    }
    if (branches == 0) emit(Step::Kind::edge);
    for (const int first : vertex.cuts) emit_cut(Step::Kind::tie, first);
    for (const Support& support : vertex.supports) {
      if (support.stiffness) {
        emit(Step::Kind::spring, support.freedom);
        order_.springs.push_back({*support.stiffness, support.freedom});
        ++program.springs;
      } else if (support.tie) {
        const auto [tie, is_first] = ties_.emplace(*support.tie, program.constraints);
        emit(is_first ? Step::Kind::hold : Step::Kind::tie, support.freedom, tie->second);
        if (is_first) ++program.constraints;
      } else {
        emit(Step::Kind::hold, support.freedom, program.constraints++);
      }
    }
  }

  std::vector<Vertex> vertices_;
  std::vector<Link> links_;
  /// The constraint of each tie that has been met.
  std::map<std::size_t, int> ties_;
  EliminationOrder order_;
  int open_branches_ = 0;
};

void number_flats(const Flats& flats, EliminationOrder& order) {
  Program& program = order.program;
  std::map<std::size_t, std::uint8_t> numbers;
  for (int i = 0; i < program.walls; ++i) {
    const std::optional<std::size_t> flat = flats.of_wall[order.stretches[i].wall];
    program.flat_of.at(i) =
        flat ? numbers.emplace(*flat, numbers.size()).first->second : Program::no_flat;
    if (flat) program.last_wall_of.at(program.flat_of.at(i)) = static_cast<std::uint16_t>(i);
  }
  program.flats = static_cast<int>(numbers.size());
  program.distortions = static_cast<int>(flats.balanced);
}

/// Marks each run of two or more chords that nothing is attached to.
void mark_bends(const Flats& flats, EliminationOrder& order) {
  // A longer run is an arc, which is seldom narrow enough to be condensed as one.
  constexpr int most_chords = 16;
  Program& program = order.program;
  std::vector<bool> is_chord(program.step_count + 1);
  for (int i = 0, wall = 0; i < program.step_count; ++i) {
    is_chord[i] = program.steps.at(i).kind == Step::Kind::wall &&
                  !flats.of_wall[order.stretches[wall++].wall];
  }
  for (int i = 0; i < program.step_count;) {
    int chords = 0;
    while (chords < most_chords && is_chord[i + chords]) ++chords;
    if (chords > 1) {
      program.steps.at(i).constraint = static_cast<std::uint8_t>(chords);
      ++program.bends;
    }
    i += std::max(chords, 1);
  }
}

}  // namespace

EliminationOrder plan_elimination(const Topology& topology, const std::vector<Support>& supports,
                                  const SectionSymmetry& symmetry, WithFlats with_flats) {
  precondition(symmetry.kind == Symmetry::none || (supports.empty() && topology.cells() == 0),
               "only an open section with no supports is halved");
  precondition(topology.walls.size() <= max_walls + 1 && topology.cells() <= max_cells,
               "a section is within the limits of a program");
  EliminationOrder order =
      EliminationPlanner(topology, supports).plan(topology.main_wall, symmetry);
  order.program.is_free = supports.empty() && topology.parts == 1;
  if (topology.flats.of_wall.size() == topology.walls.size()) mark_bends(topology.flats, order);
  if (with_flats == WithFlats::yes && topology.flats.count <= max_flats)
    number_flats(topology.flats, order);
  return order;
}

}  // namespace bucklemap::detail

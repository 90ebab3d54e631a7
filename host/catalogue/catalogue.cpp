#include "host/catalogue/catalogue.hpp"

#include <algorithm>

namespace bucklemap::detail {
namespace {

/// Each of its depths is made in every thickness from one to another.
struct ProductLine {
  SfiaName::Style style;
  int flange, least_mils, most_mils;
  std::vector<int> depths;
};

std::vector<ProductLine> product_lines() {
  using enum SfiaName::Style;
  return {{stud, 125, 18, 33, {162}},
          {stud, 125, 18, 68, {250, 350, 362, 400, 550, 600}},
          {stud, 125, 33, 68, {800}},
          {stud, 137, 33, 68, {250, 362, 400}},
          {stud, 137, 33, 97, {600, 800}},
          {stud, 162, 33, 68, {250}},
          {stud, 162, 33, 97, {350, 362, 400, 550}},
          {stud, 162, 33, 118, {600, 800}},
          {stud, 162, 43, 118, {1000}},
          {stud, 162, 54, 118, {1200}},
          {stud, 200, 43, 97, {350}},
          {stud, 200, 33, 97, {362, 400, 550}},
          {stud, 200, 33, 118, {600, 800}},
          {stud, 200, 43, 118, {1000}},
          {stud, 200, 54, 118, {1200, 1400}},
          {stud, 200, 68, 118, {1600}},
          {stud, 250, 33, 97, {362, 400}},
          {stud, 250, 43, 118, {600, 800, 1000}},
          {stud, 250, 54, 118, {1200, 1400}},
          {stud, 250, 68, 118, {1600}},
          {stud, 300, 33, 97, {362, 400}},
          {stud, 300, 54, 118, {600, 800, 1000, 1200, 1400}},
          {stud, 300, 68, 118, {1600}},
          {stud, 350, 54, 118, {600, 800, 1000, 1200, 1400}},
          {stud, 350, 68, 118, {1600}},
          {track, 125, 18, 33, {162}},
          {track, 125, 18, 68, {250}},
          {track, 125, 18, 97, {350, 362, 400}},
          {track, 125, 27, 97, {550, 600}},
          {track, 125, 33, 97, {800}},
          {track, 125, 43, 97, {1000}},
          {track, 125, 54, 97, {1200}},
          {track, 125, 54, 118, {1400, 1600}},
          {track, 150, 27, 68, {250}},
          {track, 150, 27, 97, {350, 362, 400, 550, 600}},
          {track, 150, 33, 97, {800}},
          {track, 150, 43, 97, {1000}},
          {track, 150, 54, 97, {1200}},
          {track, 150, 54, 118, {1400, 1600}},
          {track, 200, 33, 68, {250}},
          {track, 200, 33, 97, {350, 362, 400, 550, 600, 800}},
          {track, 200, 43, 97, {1000}},
          {track, 200, 54, 118, {1200, 1400, 1600}}};
}

}  // namespace

const std::vector<Designation>& catalogue() {
  static const std::vector<Designation> all = [] {
    std::vector<Designation> names;
    for (const ProductLine& line : product_lines()) {
      for (const int depth : line.depths) {
        for (const auto& [mils, thickness] : SfiaName::thickness_by_mils()) {
          if (mils >= line.least_mils && mils <= line.most_mils)
            names.push_back({{depth, line.style, line.flange, mils}});
        }
      }
    }
    std::ranges::sort(names, {}, &Designation::number);
    return names;
  }();
  return all;
}

}  // namespace bucklemap::detail

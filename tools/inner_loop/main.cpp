// Prints, for each instruction set, one core's GFLOP/s in a loop of multiply-adds and in the tape's interpreter.
#include <fmt/core.h>

#include <algorithm>
#include <chrono>

#include "loops.h"

namespace isomarch {
namespace {

// Counted from the formulas, with a multiply-add as 2 and abs, min, max and sqrt as 1: a moved sphere, a turned box,
// a turned torus, and a step of the smooth union for each.
constexpr double kOperationsPerTrio = 10 + 39 + 29 + 3 * 8;
constexpr int kTrios = 8;

Shape blobs() {
  Shape shape{.form = Csg{.smooth = 0.2f}};
  for (int i = 0; i < kTrios; i++) {
    const Placement turned{.rotate_degrees = {10, 20, 30}, .translate = {i, 0, 0}};
    shape.children.push_back({.form = Primitive(Sphere{}), .placement = {.translate = {i, 1, 0}}});
    shape.children.push_back({.form = Primitive(Cuboid{}), .placement = turned});
    shape.children.push_back({.form = Primitive(Torus{}), .placement = turned});
  }
  return shape;
}

template <typename Work>
double best_seconds(const Work& work) {
  double best = kInfinity;
  for (int i = 0; i < 5; i++) {
    const auto start = std::chrono::steady_clock::now();
    work();
    best = std::min(best, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  }
  return best;
}

}  // namespace
}  // namespace isomarch

int main() {
  using namespace isomarch;
  const Shape shape = blobs();
  const Tape tape({&shape, 1}, dvec3(0));
  constexpr int kSums = 10'000'000;
  constexpr int kPackets = 10'000;
  for (const Isa isa : supported_isas()) {
    int lanes = 0;
    const double peak = best_seconds([&] { ISOMARCH_DISPATCH(isa, multiply_add)(kSums, 0.5f, lanes); });
    const double ours = best_seconds([&] { ISOMARCH_DISPATCH(isa, evaluate_packets)(tape, kPackets); });
    fmt::print("{} {:.1f} {:.1f}\n", isa_name(isa), 2e-9 * kSums * kChains * lanes / peak,
               1e-9 * kPackets * kPacketSize * kTrios * kOperationsPerTrio / ours);
  }
}

#include <fmt/core.h>

#include <algorithm>

#include "scene/types/shape_rows.h"

namespace isomarch::table {
namespace {

Tube build_tube(const Value& node) {
  return node.cached([&] {
    const auto points = node.get<std::vector<dvec3>>("points");
    const Value radius = node["radius"];
    const auto radii = radius.is(Type::Kind::list) ? radius.as<std::vector<double>>()
                                                   : std::vector(points.size(), radius.as<double>());
    radius.require(radii.size() == points.size(),
                   fmt::format("has {} numbers for {} points; give one for each, or a single number", radii.size(),
                               points.size()));
    radius.require(std::ranges::max(radii) > 0, "must be above 0 somewhere");
    std::vector<glm::dvec4> balls;
    balls.reserve(points.size());
    for (size_t i = 0; i < points.size(); i++) balls.emplace_back(points[i], radii[i]);
    return Tube::through(balls, node.get<Tube::Curve>("curve"), node.get<bool>("closed"));
  });
}

// Floats cannot tell more turns than this apart.
void check_turns(const Value& node, double pitch) {
  node["pitch"].require(node.get<double>("height") <= limits::kTurns * pitch,
                        fmt::format("is so small that there are more than {} turns", limits::kTurns));
}

Helix build_helix(const Value& node) {
  check_turns(node, node.get<double>("pitch"));
  return {node.get<float>("radius"), node.get<float>("tube"), node.get<float>("pitch"), node.get<float>("height") / 2,
          node.get<bool>("left_handed")};
}

Thread build_thread(const Value& node) {
  const auto diameter = node.get<float>("diameter");
  const Thread thread{diameter / 2, node.get<std::optional<float>>("pitch").value_or(0.15f * diameter),
                      node.get<float>("height") / 2, node.get<bool>("left_handed")};
  node["pitch"].require(thread.pitch <= 0.75f * diameter,
                        "must be at most 3/4 of the diameter, or the groove leaves no core");
  check_turns(node, thread.pitch);
  return thread;
}

}  // namespace

Group<ShapeForm> wire_rows() {
  const Parameter left_handed{"left_handed", boolean(), "false",
                              "Whether it winds the other way from an ordinary screw."};
  return {"Tubes and threads",
          {},
          {
              {"tube",
               "A round tube through some points, with round ends.",
               {{"points", list(vector(3), 2, limits::kCorners), "[[-0.5, -0.5, 0], [0, 0.5, 0], [0.5, -0.5, 0]]",
                 "What its middle passes through."},
                {"radius", either({positive(), list(non_negative(), 2, limits::kCorners)}), "0.1",
                 "One, or one for each point."},
                {"closed", boolean(), "false", "Whether it goes on from the last point to the first."},
                {"curve", choice<Tube::Curve>({{"spline", Tube::Curve::spline}, {"linear", Tube::Curve::linear}}),
                 "spline", "Whether it is smooth, or straight from point to point."}},
               build_tube},
              {"helix",
               "A coil of round wire about y, with round ends. At y = 0 it passes through +x.",
               {{"radius", positive(), "0.5", "From the axis to the middle of the wire."},
                {"tube", positive(), "0.1", "The radius of the wire."},
                {"pitch", positive(), "0.4", "How far it rises in one turn."},
                {"height", positive(), "1", "How far the middle of the wire rises in all."},
                left_handed},
               build_helix},
              {"thread",
               "A threaded rod with the basic ISO metric profile. At y = 0 its crest faces +x.",
               {{"diameter", positive(), "1", "The major diameter: 8 for M8."},
                {"pitch", positive(), kOptional, "From one crest to the next. By default, 0.15 of the diameter."},
                {"height", positive(), "1", "Its full extent along y."},
                left_handed},
               build_thread},
          }};
}

}  // namespace isomarch::table

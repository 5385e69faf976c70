#include "mesh/triangles/separate.h"

#include "mesh/inspect.h"

namespace isomarch::meshing {
namespace {

TEST(SeparateVertices, MendsAMeshThatRoundingHasCrushed) {
  const TriangleMesh ball = mesh_of({leaf(Sphere{1})}, {.resolution = 24}).mesh;
  TriangleMesh mesh = ball;
  for (vec3& position : mesh.positions) position = glm::round(position * 8.0f) / 8.0f;
  ASSERT_FALSE(is_sound(mesh));
  separate_vertices(mesh, 1e-5);
  EXPECT_TRUE(is_sound(mesh));
  for (size_t i = 0; i < mesh.positions.size(); i++) {
    EXPECT_LT(glm::distance(mesh.positions[i], glm::round(ball.positions[i] * 8.0f) / 8.0f), 1e-3);
  }
}

TEST(SeparateVertices, PartsTwoPiecesThatTouchAtAPoint) {
  TriangleMesh mesh{
      .positions = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {-0.0f, 0, 0}, {0, -1, 0}, {-1, 0, 0}, {0, 0, -1}},
      .triangles = {{0, 2, 1}, {0, 1, 3}, {0, 3, 2}, {1, 2, 3}, {4, 6, 5}, {4, 5, 7}, {4, 7, 6}, {5, 6, 7}}};
  ASSERT_FALSE(is_sound(mesh));
  separate_vertices(mesh, 1e-5);
  EXPECT_TRUE(is_sound(mesh));
  EXPECT_EQ(mesh.positions[1], vec3(1, 0, 0));
}

}  // namespace
}  // namespace isomarch::meshing

// The same functions, through us and through Mesa llvmpipe.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include "glsl/mesa.h"
#include "glsl/run.h"
#include "glsl/source/tokens.h"

namespace isomarch {
namespace {

// llvmpipe's arc functions are good to about 4e-4. elementary_test.cpp holds ours to much less.
float tolerance_for(const std::string& function) { return function.find("arc") != std::string::npos ? 5e-4f : 3e-5f; }

void expect_agreement(const std::string& source, const std::string& function) {
  const std::vector<vec3> points = random_points(1024);
  const std::vector<vec4> expected = run_on_mesa(source, function, points);
  const glsl::Program program = program_of(shader_of(source, {.function = function}));
  for (const Isa isa : supported_isas()) {
    for (const Way way : {Way::fastest, Way::interpreted}) {
      const std::vector<vec4> values = values_at(program, points, isa, way);
      for (size_t i = 0; i < 4 * points.size(); i++) {
        const float theirs = expected[i / 4][static_cast<int>(i % 4)];
        ASSERT_NEAR(values[i / 4][static_cast<int>(i % 4)], theirs,
                    tolerance_for(function) * std::max(1.0f, std::abs(theirs)))
            << function << " on " << isa_name(isa) << (way == Way::fastest ? "" : ", interpreted") << ": point "
            << i / 4 << ", component " << i % 4;
      }
    }
  }
}

void expect_agreement_on_cases(const std::string& file) {
  const std::string source = glsl::SourceText::read(file).text;
  int cases = 0;
  for (size_t at = source.find("\nvec4 case_"); at != std::string::npos; at = source.find("\nvec4 case_", at + 1)) {
    expect_agreement(source, std::string(glsl::leading_word(std::string_view(source).substr(at + 6))));
    cases++;
  }
  EXPECT_GT(cases, 15);
}

// Random nests of branches, loops, jumps and calls over integers, on which the two must agree exactly.
class RandomShader {
 public:
  explicit RandomShader(unsigned seed) : random_(seed) {}

  std::string write(int depth) {
    std::string text =
        "int g = 1;\nint helper(int a, inout int b) { int c = 5; " + block(depth - 1, false, "return a;");
    text += " return c; }\n";
    may_call_ = true;
    return text + "vec4 f(vec3 p) { int a = int(p.x * 40.0), b = int(p.y * 40.0), c = 3;\n" +
           block(depth, false, kFinish) + kFinish + "}";
  }

 private:
  static constexpr const char* kFinish = "return vec4(ivec4(a, b, c, g) & 1023);";

  unsigned below(unsigned count) { return random_() % count; }
  char variable() { return "abcg"[below(4)]; }
  std::string condition() {
    return fmt::format("({} & {}) {} {}", variable(), 3 + 4 * below(2), below(2) ? "<" : "==", 1 + below(3));
  }

  std::string block(int depth, bool in_loop, const std::string& finish) {
    std::string text = "{";
    for (unsigned count = 2 + below(3); count > 0; count--) text += statement(depth, in_loop, finish) + "\n";
    return text + "}";
  }

  std::string statement(int depth, bool in_loop, const std::string& finish) {
    const auto inner = [&](bool loops) { return block(depth - 1, in_loop || loops, finish); };
    switch (below(depth > 0 ? 11 : 6)) {
      case 0: return fmt::format("{} = {};", variable(), variable());
      case 1: return fmt::format("if ({} && {}) {{ c++; {} }}", condition(), condition(), finish);
      case 2:
        return in_loop ? fmt::format("if ({}) {{ a += 3; {}; }}", condition(), below(2) ? "break" : "continue")
                       : "c = 7;";
      case 3: return may_call_ ? "{ int r = helper(a, b); c += r; }" : "g ^= b;";
      case 4:
      case 5: return fmt::format("{} += {} * {} + ({} >> 2);", variable(), variable(), 1 + below(9), variable());
      case 6: return "if (" + condition() + ") " + inner(false);
      case 7:
      case 8: return "if (" + condition() + ") " + inner(false) + " else " + inner(false);
      case 9: return fmt::format("for (int i = 0; i < {}; i++) ", 1 + below(3)) + inner(true);
      default: return fmt::format("for (int i = {} & 3; i < 4; i++) ", variable()) + inner(true);
    }
  }

  std::mt19937 random_;
  bool may_call_ = false;
};

class AgainstMesa : public testing::Test {
  void SetUp() override {
    if (!mesa_is_installed()) GTEST_SKIP() << "libosmesa6 is not installed";
  }
};

TEST_F(AgainstMesa, BuiltInsAgree) { expect_agreement_on_cases("tests/glsl/built_ins.glsl"); }
TEST_F(AgainstMesa, ConstructsAgree) { expect_agreement_on_cases("tests/glsl/constructs.glsl"); }

TEST_F(AgainstMesa, RandomControlFlowAgrees) {
  for (unsigned seed = 0; seed < 12 && !HasFailure(); seed++) {
    const std::string source = RandomShader(seed).write(1);
    SCOPED_TRACE(source);
    expect_agreement(source, "f");
  }
}

// LLVM takes minutes over deeper nests. Their reference is the same function of a uniform, for which every branch is
// decided as it is compiled, with no masks, merges or back end.
TEST(GlslMasks, AgreeWithPlainBranches) {
  const std::vector<vec3> points = random_points(48);
  for (unsigned seed = 0; seed < 60; seed++) {
    const std::string source = RandomShader(seed).write(3) + "uniform vec3 q; vec4 plain(vec3 p) { return f(q); }";
    const glsl::Shader plain = shader_of(source, {.function = "plain"});
    std::vector<vec4> expected;
    expected.reserve(points.size());
    for (const vec3& p : points)
      expected.push_back(
          values_at(program_of(plain, {.uniforms = {{"q", {p.x, p.y, p.z}}}}), {p}, best_isa(), Way::interpreted)[0]);
    const glsl::Program masked = program_of(shader_of(source, {.function = "f"}));
    for (const Isa isa : supported_isas()) ASSERT_TRUE(values_at(masked, points, isa) == expected) << source;
  }
}

}  // namespace
}  // namespace isomarch

#include "glsl/mesa.h"

#include <dlfcn.h>

#include <array>
#include <cstdlib>
#include <stdexcept>

namespace isomarch {
namespace {

// From GL/glcorearb.h and GL/osmesa.h.
enum : int {
  kOsMesaProfile = 0x33,
  kOsMesaCoreProfile = 0x34,
  kOsMesaMajorVersion = 0x36,
  kOsMesaMinorVersion = 0x37,
  kTriangles = 4,
  kUnsignedByte = 0x1401,
  kFloat = 0x1406,
  kRgba = 0x1908,
  kRgba32f = 0x8814,
  kFragmentShader = 0x8B30,
  kVertexShader = 0x8B31,
  kCompileStatus = 0x8B81,
  kColorAttachment0 = 0x8CE0,
  kFramebuffer = 0x8D40,
  kRenderbuffer = 0x8D41,
};
constexpr int kMostPoints = 1024;

void* library() {
  static void* const handle = dlopen("libOSMesa.so.8", RTLD_NOW);
  return handle;
}

template <class Result, class... Arguments>
Result os_mesa(const char* name, Arguments... arguments) {
  return reinterpret_cast<Result (*)(Arguments...)>(dlsym(library(), name))(arguments...);
}

template <class... Arguments>
int gl(const std::string& name, Arguments... arguments) {
  void* address = os_mesa<void*>("OSMesaGetProcAddress", ("gl" + name).c_str());
  return reinterpret_cast<int (*)(Arguments...)>(address)(arguments...);
}

int generate(const std::string& name) {
  int id = 0;
  gl(name, 1, &id);
  return id;
}

bool open_context() {
  setenv("MESA_SHADER_CACHE_DISABLE", "true", 1);
  const std::array<int, 7> attributes{
      kOsMesaProfile, kOsMesaCoreProfile, kOsMesaMajorVersion, 4, kOsMesaMinorVersion, 5, 0};
  static void* const context = os_mesa<void*>("OSMesaCreateContextAttribs", attributes.data(), nullptr);
  static int unused_pixel = 0;
  os_mesa<bool>("OSMesaMakeCurrent", context, &unused_pixel, kUnsignedByte, 1, 1);
  gl("BindVertexArray", generate("GenVertexArrays"));
  gl("BindFramebuffer", kFramebuffer, generate("GenFramebuffers"));
  const int buffer = generate("GenRenderbuffers");
  gl("BindRenderbuffer", kRenderbuffer, buffer);
  gl("RenderbufferStorage", kRenderbuffer, kRgba32f, kMostPoints, 1);
  gl("FramebufferRenderbuffer", kFramebuffer, kColorAttachment0, kRenderbuffer, buffer);
  return true;
}

void attach(int program, int stage, const std::string& source) {
  const std::string text = "#version 450 core\n" + source;
  const char* start = text.c_str();
  const int shader = gl("CreateShader", stage);
  gl("ShaderSource", shader, 1, &start, nullptr);
  gl("CompileShader", shader);
  int compiled = 0;
  gl("GetShaderiv", shader, kCompileStatus, &compiled);
  if (compiled == 0) {
    std::array<char, 2048> log{};
    gl("GetShaderInfoLog", shader, static_cast<int>(log.size()), nullptr, log.data());
    throw std::runtime_error(log.data());
  }
  gl("AttachShader", program, shader);
}

}  // namespace

bool mesa_is_installed() { return library() != nullptr; }

std::vector<vec4> run_on_mesa(const std::string& source, const std::string& function, const std::vector<vec3>& points) {
  [[maybe_unused]] static const bool is_open = open_context();
  const int program = gl("CreateProgram");
  attach(program, kVertexShader,
         "void main() { gl_Position = vec4(gl_VertexID == 1 ? 3 : -1, gl_VertexID == 2 ? 3 : -1, 0, 1); }");
  attach(program, kFragmentShader,
         source + "\nuniform vec3 points[1024];\nout vec4 value;\nvoid main() { value = " + function +
             "(points[int(gl_FragCoord.x)]); }");
  const int count = static_cast<int>(points.size());
  gl("LinkProgram", program);
  gl("UseProgram", program);
  gl("Uniform3fv", gl("GetUniformLocation", program, "points"), count, points.data());
  gl("Viewport", 0, 0, count, 1);
  gl("DrawArrays", kTriangles, 0, 3);
  std::vector<vec4> values(points.size());
  gl("ReadPixels", 0, 0, count, 1, kRgba, kFloat, values.data());
  return values;
}

}  // namespace isomarch

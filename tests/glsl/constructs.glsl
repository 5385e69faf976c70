// Each function named case_* runs on isomarch and on Mesa llvmpipe, at points in the cube from -2 to 2.

#define SQUARE(x) ((x) * (x))
#define JOIN(a, b) a##b
#if defined(SQUARE) && 2 > 1
#define GAIN 3.0
#else
#define GAIN 5.0
#endif
vec4 case_macros(vec3 p) { return JOIN(vec, 4)(SQUARE(p.x - -p.y) * GAIN); }

vec4 case_swizzles(vec3 p) {
  vec4 v = p.zyxx;
  v.wx = v.xw; v.yz += p.xx; v.rgb.zx = p.st; v.xyz.y *= 2.0; v[2] -= 1.0;
  p.xy = p.x < p.y ? p.yx : p.xy;
  return v + p.pstt + p.x.xxxx;
}
vec4 case_constructors(vec3 p) { return vec4(vec2(p), ivec2(p.zy)) + vec4(true, 2u, p.yz) + vec4(float(p)) + vec4(mat2(p.x)); }
vec4 case_increments(vec3 p) {
  int i = int(p.x * 3.0);
  int before = i++; int after = --i; p.yz++; float x = p.x--;
  return vec4(before + 2 * after, ++p.y, x + p.x, (p.z += 1.0, p.z * 2.0));
}
vec4 case_assignment_chains(vec3 p) { float a, b; vec2 c; a = b = p.x; c.y = (c.x = a + 1.0) * 2.0; return vec4(a, b += p.y, c); }

void turn(inout vec2 v, float angle) { v = cos(angle) * v + sin(angle) * vec2(v.y, -v.x); }
float split(float x, out float whole, out vec2 rest) {
  whole = floor(x);
  rest = vec2(x - whole, 1);
  if (x < 0.0) return -1.0;
  rest.y = 2.0;
  return 1.0;
}
float spoil(in float x, const float by) { x *= by; return x; }
vec4 case_parameters(vec3 p) {
  vec4 r;
  turn(p.zx, p.y);
  r.x = split(p.x, r.w, r.zy);
  r.x += spoil(p.y, 3.0);
  return r + p.y;
}

float pick(float x) { return x + 1.0; }
float pick(int x) { return float(x) * 2.0; }
float pick(vec2 x) { return x.y; }
float pick(float x, float y);
vec4 case_overloads(vec3 p) { return vec4(pick(p.x), pick(int(p.y)), pick(p.xz), pick(p.x, 2)); }
float pick(float x, float y) { return x * y; }

uniform float strength = 1.5;
uniform ivec2 counts = ivec2(3, 4);
const vec2 kFixed = normalize(vec2(1, 2));
vec2 drift = kFixed * strength;
float glow = 0.0;
int calls;
bool note(bool truth) { calls++; glow += 0.5; return truth; }
vec4 case_globals(vec3 p) {
  calls = counts.y;
  if (p.x > 0.0) drift.y += p.z;
  bool truth = note(p.x > 0.5) && note(p.y > 0.0) || note(p.z > 1.0);
  p.y > p.z ? note(true) : false;
  return vec4(drift.y, glow, calls, truth);
}

struct Hit { float d; int material; vec2 uv; bool inside; };
struct Pair { Hit hits[2]; mat2 frame; };
Hit nearer(Hit a, Hit b) { return a.d < b.d ? a : b; }
void flip(inout Hit hit) { hit.d = -hit.d; hit.uv.yx = hit.uv; hit.inside = !hit.inside; }
vec4 case_structs(vec3 p) {
  Pair pair = Pair(Hit[](Hit(p.x, 1, p.yz, true), Hit(p.y, 2, p.zx, p.z > 0.0)), mat2(2.0));
  flip(pair.hits[p.z > 1.0 ? 1 : 0]);
  Hit hit = nearer(pair.hits[0], pair.hits[1]);
  return vec4(hit.d + float(hit.material), pair.frame * hit.uv, int(hit == pair.hits[0]) + 2 * int(hit.inside));
}

const float kTable[8] = float[](3., 1., 4., 1., 5., 9., 2., 6.);
const ivec2 kPairs[] = {{1, 2}, {3, 4}, {5, 6}, {7, 8}, {9, 10}, {11, 12}};
float total(float parts[4]) { float sum = 0.0; for (int i = 0; i < parts.length(); i++) sum += parts[i] * float(i + 1); return sum; }
float[2] both(float x) { return float[2](x, -2.0 * x); }
vec4 case_arrays(vec3 p) {
  int i = int(p.x + 2.0), j = int(p.y + 2.0);
  float parts[4] = float[4](p.x, p.y, p.z, 1.0);
  parts[i] += 10.0; parts[j] = parts[3 - i];
  return vec4(total(parts), kTable[i + j], kPairs[(i + j) % 6].y, both(p.z)[i & 1]);
}
vec4 case_varying_indices(vec3 p) {
  int i = int(p.x * 0.7 + 1.5), j = int(p.y * 0.7 + 1.5);
  mat3 m = mat3(p, p.yzx, p.zxy);
  float grid[3][2] = {{1.0, 2.0}, {3.0, 4.0}, {5.0, p.z}};
  m[i][j] = 7.0; m[j].zx = vec2(1, 2); p[i] = 9.0; grid[j][i & 1] *= 2.0;
  return vec4(m[j] + m[1] + p.zyx[j], grid[i][j & 1]);
}
vec4 case_sorting(vec3 p) {
  float a[6] = float[](p.x, p.y, p.z, -p.x, 0.5, p.y * p.z);
  for (int i = 1; i < 6; i++) {
    for (int j = 1; j <= 6 - i; j++) if (a[j - 1] > a[j]) { float t = a[j]; a[j] = a[j - 1]; a[j - 1] = t; }
  }
  return vec4(a[0], a[2], a[3], a[5]);
}

vec4 case_branches(vec3 p) {
  vec4 r = vec4(0);
  if (p.x > 1.0) r.x = sin(p.y) * cos(p.z);
  else if (p.x > 0.0) { r.y = 2.0; if (p.y > 0.0) return vec4(exp(p), 9); else r.z = 3.0; }
  else { float p = p.z; r.w = p; }
  return r + 1.0;
}
vec4 case_switch(vec3 p) {
  vec4 r = vec4(0);
  switch (int(p.x * 2.0)) {
    case -2: r.x = 1.0;
    case -1: r.y = 2.0; break;
    default: r.z = p.y; if (p.z > 0.0) break;
    case 1: case 2: r.w = 4.0; break;
    case 3: return vec4(p, 5);
  }
  return r;
}
vec4 case_break_and_continue(vec3 p) {
  vec4 r = vec4(0);
  int i;
  for (i = 0; i < 12; i++) {
    if (fract(p.x * float(i)) < 0.3) continue;
    r.xy += sin(p.yz * float(i));
    if (r.x > 1.5) break;
    r.z++;
  }
  return vec4(r.xyz, i);
}
vec4 case_while_and_do(vec3 p) {
  int steps = 0, n = int(abs(p.x) * 100.0) + 1;
  while (n != 1) { n = n % 2 == 0 ? n / 2 : 3 * n + 1; steps++; }
  float halvings = 0.0;
  do { p.y *= 0.5; halvings++; } while (abs(p.y) > 0.01);
  while (bool more = p.z < 5.0) p.z += 1.0;
  return vec4(steps, halvings, p.yz);
}
vec4 case_swap_in_loop(vec3 p) {
  for (int i = int(p.x * 20.0); i < 30; i++) { p = p.yzx; if (i == 7) p.x += 1.0; }
  return p.xyzx;
}
float search(vec3 p, out vec2 at) {
  at = vec2(-1);
  for (float y = 0.0; y < 40.0; y++) {
    for (int x = 0; x < 40 + int(p.z); x++) {
      if (x > int(y)) break;
      if (distance(vec2(x, y) * 0.1 - 2.0, p.xy) < 0.08) { at = vec2(x, y); return y; }
    }
  }
  return -2.0;
}
vec4 case_return_from_loops(vec3 p) { vec2 at; float found = search(p, at); return vec4(found, at, 1); }
vec4 case_long_loop(vec3 p) {
  vec4 sum = vec4(0);
  for (int i = 0; i < 3000; i++) sum += vec4(abs(p * 0.001 + float(i & 3)), kTable[i & 7]);
  return sum;
}
vec4 case_many_live_values(vec3 p) {
  vec4 kept[24];
  for (int i = 0; i < 24; i++) kept[i] = abs(p.xyzx * float(i) - vec4(1, 2, 3, 4));
  vec4 r = vec4(0);
  for (int k = 0; k < 2 + int(p.x); k++) {
    for (int i = 0; i < 24; i++) r = mix(max(r * 0.5, kept[23 - i]), kept[i] * kept[(i + 5) % 24] * 0.01 + r, lessThan(kept[i], r));
  }
  return r;
}

uint stir(uint x) { x ^= x >> 15; x *= 0x9e3779b1u; x ^= x >> 13; x *= 0x85ebca77u; return x ^ x >> 16; }
float corner(ivec3 cell) { return float(stir(uint(cell.x) + stir(uint(cell.y) + stir(uint(cell.z))))) / float(0xffffffffu); }
vec4 case_integer_noise(vec3 p) {
  ivec3 cell = ivec3(floor(p * 3.0));
  vec3 f = smoothstep(0.0, 1.0, fract(p * 3.0));
  float sum = 0.0;
  for (int i = 0; i < 8; i++) {
    ivec3 o = ivec3(i, i >> 1, i >> 2) & 1;
    vec3 w = mix(1.0 - f, f, vec3(o));
    sum += w.x * w.y * w.z * corner(cell + o);
  }
  return vec4(sum, corner(cell), (cell.x * 1103515245 + 12345) >> 24, 0);
}

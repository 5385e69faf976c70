// Each function named case_* runs on isomarch and on Mesa llvmpipe, at points in the cube from -2 to 2.

ivec3 whole(vec3 p) { return ivec3(floor(p * 50.0)); }
uvec3 scrambled(vec3 p) { return floatBitsToUint(p) * 2654435761u ^ floatBitsToUint(p.yzx) >> 7; }
// Small enough that no bit hides within the tolerance.
vec4 bytes(uint x) { return vec4(uvec4(x, x >> 8, x >> 16, x >> 24) & 255u); }
vec4 bytes(int x) { return bytes(uint(x)); }

vec4 case_arithmetic(vec3 p) { return vec4(p.x + p.y * p.z, p.x * p.y - p.z, p.z - p.x * p.y, -p.x / (3.0 + p.y)); }
vec4 case_scalar_with_vector(vec3 p) { return vec4(2.0 / (3.0 + p.xy) - p.z, p.x - p.yz * 0.0 + -p.zx * -1.0); }
vec4 case_angles(vec3 p) { return vec4(radians(p.x * 90.0), degrees(p.y), sin(p.z * 20.0), cos(p.x * 20.0)); }
vec4 case_arcs(vec3 p) { return vec4(tan(p.x * 0.7), asin(p.y * 0.5), acos(p.z * 0.5), atan(p.x * 4.0)); }
vec4 case_two_argument_arc(vec3 p) { return vec4(atan(p, p.yzx), atan(p.x, 1.0)); }
vec4 case_hyperbolic(vec3 p) { return vec4(sinh(p.x * 2.0), cosh(p.y * 2.0), tanh(p.z * 4.0), tanh(p.x * 0.001)); }
vec4 case_inverse_hyperbolic(vec3 p) { return vec4(asinh(p.x * 3.0), acosh(3.1 + p.y), atanh(p.xz * 0.49)); }
vec4 case_exponentials(vec3 p) { return vec4(exp(p.x * 5.0), exp2(p.y * 9.0), log(abs(p.z)), log2(abs(p.x) * 1e4)); }
vec4 case_powers(vec3 p) { p = abs(p); return vec4(pow(p.x, p.y - 1.0), pow(p.y, 7.0), pow(p.z, -2.0), pow(p.x, 0.5)); }
vec4 case_roots(vec3 p) { return vec4(sqrt(abs(p.xy)), inversesqrt(abs(p.z)), pow(2.5, p.x)); }
vec4 case_rounding(vec3 p) { p *= 4.0; return vec4(floor(p.x), ceil(p.y), trunc(p.z), round(p.x)); }
vec4 case_ties(vec3 p) { return vec4(roundEven(floor(p * 6.0) * 0.5), sign(floor(p.x))); }
vec4 case_fractions(vec3 p) { return vec4(fract(p.x * 3.0), mod(p.yz, 0.7), mod(p.x, -0.5 - abs(p.y))); }
vec4 case_modf(vec3 p) { vec4 r; r.xy = modf(p.xy * 3.0, r.wz); return r; }
vec4 case_frexp(vec3 p) { int e; float m = frexp(p.x * 100.0, e); return vec4(m, e, ldexp(p.yz, ivec2(p.xy * 4.0))); }
vec4 case_extremes(vec3 p) { return vec4(min(p.xy, p.z), max(p.x, p.y), clamp(p.z, -abs(p.x), abs(p.y))); }
vec4 case_mixes(vec3 p) { return vec4(mix(p.xy, p.yz, p.z), mix(p.xy, p.zx, lessThan(p.yz, vec2(0.3)))); }
vec4 case_steps(vec3 p) { return vec4(step(0.2, p.xy), smoothstep(-1.0, 1.5, p.z), smoothstep(p.x - 3.0, 2.0, p.y)); }
vec4 case_fma(vec3 p) { return vec4(fma(p, p.yzx, p.zxy), abs(p.x)); }
vec4 case_not_numbers(vec3 p) {
  float odd = uintBitsToFloat(p.x > 0.0 ? 0x7fc00000u : p.y > 0.0 ? 0xff800000u : 0u);
  return vec4(isnan(odd), isinf(odd), max(p.z, odd), min(p.z, abs(odd)));
}

vec4 case_lengths(vec3 p) { return vec4(length(p), length(p.x), distance(p.xy, p.zx), dot(vec4(p, 1), p.zxyy)); }
vec4 case_cross(vec3 p) { return vec4(cross(p, p.yzx + 1.0), normalize(p).y); }
vec4 case_reflect(vec3 p) { return vec4(reflect(p, normalize(p.zxy)), faceforward(p, p.yzx, vec3(1, 2, -3)).x); }
vec4 case_refract(vec3 p) { return vec4(refract(normalize(p), vec3(0, 1, 0), 1.3), refract(0.5, -1.0, p.x * 0.3)); }

mat3 some_matrix(vec3 p) { return mat3(p, p.yzx * 0.5, -p.zxy) + mat3(7.0); }
vec4 case_matrix_products(vec3 p) {
  mat3 m = some_matrix(p);
  mat2x3 tall = mat2x3(p, 1, 2, 3);
  return vec4(m * p + p.zxy * m + (m * tall)[1], (p * tall).y + (tall * mat3x2(m))[2][1]);
}
vec4 case_matrix_assignments(vec3 p) {
  mat2 m = mat2(p.x, p.y, -p.y, p.z);
  m *= mat2(1, 2, 3, 4); m *= 0.5; m += p.x; m -= mat2(p.y); m /= 3.0; m++;
  p.zx *= m;
  m[1] = -m[0].yx; m[0][1] = p.z;
  return vec4(m) + vec4(p, 0) + vec4(1.0 / (20.0 + m));
}
vec4 case_matrix_functions(vec3 p) {
  mat3 m = some_matrix(p);
  return vec4(transpose(m)[1] + matrixCompMult(m, m)[2] + outerProduct(p, p.yx)[1], transpose(mat2x3(m))[2].x);
}
vec4 case_inverses(vec3 p) {
  mat4 m = mat4(some_matrix(p));
  m[3].xyz = p * 0.5; m[1].w = p.z * 0.2;
  return inverse(m) * vec4(1, 2, 3, 4) + vec4(inverse(mat3(m)) * p, inverse(mat2(m))[1][0]);
}
vec4 case_determinants(vec3 p) {
  mat3 m = some_matrix(p);
  return vec4(determinant(mat2(m)), determinant(m), determinant(mat4(m) + outerProduct(p.xyzx, p.zzxy) * 0.05), 0);
}

vec4 case_comparisons(vec3 p) {
  vec3 q = floor(p);
  return vec4(vec3(lessThan(q, q.yzx)) + 2.0 * vec3(lessThanEqual(q, q.yzx)) + 4.0 * vec3(greaterThan(q, q.zxy)) +
              8.0 * vec3(greaterThanEqual(q, q.zxy)) + 16.0 * vec3(equal(q, q.yzx)) + 32.0 * vec3(notEqual(q, q.zxy)),
              q.xy == q.yz);
}
vec4 case_integer_comparisons(vec3 p) {
  ivec3 i = ivec3(p); uvec3 u = uvec3(i);
  return vec4(vec2(lessThan(i.xy, i.yz)) + 2.0 * vec2(greaterThanEqual(u.xy, u.yz)), u.x > u.y, i.x <= i.y);
}
vec4 case_truths(vec3 p) {
  bvec3 b = greaterThan(p, vec3(0));
  return vec4(any(b), all(not(b)), b.x ^^ !b.y, b.xy != b.yz);
}
vec4 case_conversions(vec3 p) { return vec4(int(p.x * 9.0), uint(abs(p.y) * 2e9) >> 24, bool(int(p.z)), bool(floor(p.x))); }
vec4 case_large_conversions(vec3 p) { return vec4(scrambled(p).xy, int(scrambled(p).z), uint(p.x > 0.0) + uint(int(p.y > 0.0))); }

vec4 case_integers(vec3 p) { ivec3 i = whole(p); return vec4(i.x + i.y * 3 - i.z, -i.x, abs(i.y), sign(i.z / 20)); }
vec4 case_integer_extremes(vec3 p) {
  ivec3 i = whole(p); uvec3 u = scrambled(p);
  return vec4(min(i.x, i.y), clamp(i.z, -20, 30), max(u.x, u.y) >> 24, clamp(u.z, 1u << 30, 3u << 30) >> 24);
}
vec4 case_division(vec3 p) { ivec3 i = whole(p); return vec4(i.x / 7, i.y / (i.z | 1), abs(i.x) % 5, abs(i.y) % (abs(i.z) + 1)); }
vec4 case_large_quotients(vec3 p) { uvec3 u = scrambled(p); return bytes(u.x / ((u.y >> (u.z & 31u)) | 1u)); }
vec4 case_large_remainders(vec3 p) { uvec3 u = scrambled(p); return bytes(u.x % ((u.y >> (u.z & 31u)) | 1u) + u.y % 1000u + u.z / 64u); }
vec4 case_bits(vec3 p) { uvec3 u = scrambled(p); return bytes((u.x & u.y | ~u.z) ^ u.x << (u.y & 31u) ^ uint(int(u.z) >> (u.x & 31u))); }
vec4 case_bit_assignments(vec3 p) {
  uvec3 u = scrambled(p);
  u ^= u.yzx; u.x <<= 3; u.y >>= 2u; u.z |= 0x101u; u &= 0xfffffff7u; u.xy *= u.z; u.z %= 12345u; u /= 3u; u -= 7u;
  return bytes(u.x + u.y + u.z);
}
vec4 case_bit_casts(vec3 p) { return vec4(intBitsToFloat(floatBitsToInt(p) + (1 << 23)), uintBitsToFloat(scrambled(p).x >> 9 | 0x3f800000u)); }
vec4 case_bit_counts(vec3 p) {
  uvec3 u = scrambled(p); uint x = u.x >> (u.y & 31u) << (u.z & 15u);
  return vec4(bitCount(x), findLSB(x), findMSB(x), findMSB(-int(x)));
}
vec4 case_bit_fields(vec3 p) {
  uvec3 u = scrambled(p); int offset = int(u.y & 15u), count = int(u.z & 15u);
  return bytes(bitfieldReverse(u.x) ^ bitfieldExtract(u.y, offset, count) ^ uint(bitfieldExtract(int(u.z), offset, count)) ^
               bitfieldInsert(u.x, u.y, offset, count));
}
vec4 case_pack_fractions(vec3 p) {
  return bytes(packUnorm2x16(p.xy) + packSnorm2x16(p.yz) + packUnorm4x8(p.xyzx) + packSnorm4x8(p.zxyy));
}
vec4 case_unpack_fractions(vec3 p) {
  uvec3 u = scrambled(p);
  return vec4(unpackUnorm2x16(u.x), unpackSnorm2x16(u.y)) + unpackUnorm4x8(u.z) + unpackSnorm4x8(u.x);
}
// Rounding to a half is left to the implementation, so these numbers need none.
vec4 case_halves(vec3 p) {
  return bytes(packHalf2x16(floor(p.xy * 200.0) / 64.0)) + unpackHalf2x16(scrambled(p).x & 0xbfffbfffu).xyxy * 100.0;
}

#include "glsl/lower/channels.h"

#include "glsl/lower/elementary.h"

namespace isomarch::glsl {

using namespace glslang;

std::optional<Values> read_channel(TOperator op, const std::vector<Argument>& arguments,
                                   const std::vector<Channel>& channels, Builder& builder) {
  const uint32_t index = arguments.front().values.front().bits;
  const bool is_bound = index < channels.size();
  const Channel channel = is_bound ? channels[index] : Channel();
  const Values size{channel.width, channel.height, 1};
  const auto real = [](Value integer) { return convert(integer, Scalar::integer, Scalar::real); };
  if (op == EOpTextureQuerySize) {
    const Value level = arguments.size() > 1 ? arguments[1][0] : 0;
    Values halved;
    for (const Value side : size) halved.push_back(max(Scalar::integer, shift_right(Scalar::integer, side, level), 1));
    return halved;
  }
  if (arguments.size() < 2) return std::nullopt;

  Values point = arguments[1].values;
  Value level = 0.0f;
  const auto move_by_texels = [&](const Argument& offset) {
    for (size_t i = 0; i < offset.values.size(); i++) point[i] = point[i] + real(offset[i]) / real(size[i]);
  };
  switch (op) {
    // Any bias is ignored: there are no screen-space derivatives, and so no level of detail to add it to.
    case EOpTexture: break;
    case EOpTextureOffset: move_by_texels(arguments[2]); break;
    case EOpTextureLod: level = arguments[2][0]; break;
    case EOpTextureLodOffset:
      level = arguments[2][0];
      move_by_texels(arguments[3]);
      break;
    case EOpTextureProj: point = {point[0] / point.back(), point[1] / point.back()}; break;
    case EOpTextureGrad:
      level = log2(max(length(arguments[2].values), length(arguments[3].values)) * real(size[0]));
      break;
    case EOpTextureFetch:
      level = arguments.size() > 2 ? real(arguments[2][0]) : 0.0f;
      for (size_t i = 0; i < point.size(); i++) point[i] = (real(point[i]) + 0.5f) * exp2(level) / real(size[i]);
      break;
    default: return std::nullopt;
  }
  if (!is_bound) return Values{0.0f, 0.0f, 0.0f, 1.0f};
  point.resize(3);
  const Value fetch = builder.append({Op::fetch, index, {point[0], point[1], point[2], level}});
  Values color;
  for (uint32_t part = 0; part < 3; part++) color.push_back(builder.append({Op::fetched, part, {fetch}}));
  color.emplace_back(1.0f);
  return color;
}

}  // namespace isomarch::glsl

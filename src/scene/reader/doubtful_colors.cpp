#include "scene/reader/doubtful_colors.h"

#include <fmt/core.h>

#include <cmath>
#include <optional>
#include <set>
#include <tuple>
#include <utility>

#include "scene/yaml/mistake.h"
#include "scene/yaml/spelling.h"

namespace isomarch::table {
namespace {

// What a colour is used for decides how far above 1 it may sensibly be.
enum class ColorUse {
  any_amount,    // as an emission, or as data
  lamp,          // it may be bright, but has an `intensity` for that
  surroundings,  // a background, or fog
  reflectance,   // above 1, it would give out more light than it gets
};

ColorUse use_of_key(std::string_view noun, std::string_view key, ColorUse outer) {
  if (noun == "texture" || noun == "background" || noun.empty()) {
    // A factor may make up for a dim texture.
    return key == "amount" || key == "by" || key == "input" || key == "uniforms" ? ColorUse::any_amount : outer;
  }
  if (key == "background" || noun == "fog") return ColorUse::surroundings;
  if (key != "color") return ColorUse::any_amount;
  return noun == "light" ? ColorUse::lamp : ColorUse::reflectance;
}

// `is_direct` says that the colour is not within a texture, where a lone number may be a factor.
std::optional<std::string> doubt_about(const dvec3& color, std::string_view text, ColorUse use, bool is_direct) {
  const double most = largest(color);
  if (most <= 1 || color != glm::round(color)) return std::nullopt;
  const bool is_grey = most == smallest(color);
  const bool is_packed = text.starts_with("0x") || (use == ColorUse::reflectance && is_direct && most > 255);
  if (is_grey && is_packed && most <= 0xffffff) {
    return fmt::format("this is a grey of {:.0f}, where white is 1; for the colour, write \"#{:06x}\"", most,
                       static_cast<uint32_t>(most));
  }
  const double least_doubtful = use == ColorUse::reflectance ? 8 : use == ColorUse::surroundings ? 32 : 255;
  const bool may_be_factor = !text.empty() && !(is_direct && use == ColorUse::reflectance);
  if (use == ColorUse::any_amount || most < least_doubtful || most > 255 || may_be_factor) return std::nullopt;
  const glm::ivec3 bytes(color);
  return fmt::format("white is 1, not 255; for this colour, write \"#{:02x}{:02x}{:02x}\"", bytes.r, bytes.g, bytes.b);
}

class ColorInspector {
 public:
  std::set<std::tuple<int, uint32_t, std::string>> found;

  void inspect(const Datum* datum, ColorUse use, bool is_direct) {
    if (datum == nullptr) return;
    if (datum->type->kind == Type::Kind::color) {
      inspect_color(*datum, use, is_direct);
    } else if (const auto* items = std::get_if<Items>(&datum->content)) {
      for (const Datum* item : *items) inspect(item, use, is_direct);
    } else if (const auto* record = std::get_if<Record>(&datum->content)) {
      const FamilyHeading& heading = record->family->heading();
      // What is built once may be used any number of times.
      if (heading.most_nodes > 0 && !seen_.emplace(datum, use).second) return;
      for (size_t i = 0; i < record->slots.size(); i++) {
        if (record->slots[i] == nullptr) continue;
        inspect(record->slots[i], use_of_key(heading.noun, record->type->parameters[i].name, use),
                heading.noun != "texture");
      }
    }
  }

 private:
  void inspect_color(const Datum& datum, ColorUse use, bool is_direct) {
    const auto judge = [&](const glm::dvec4& color, const yaml::Node& node) {
      const std::optional<std::string> doubt = doubt_about(color, yaml::trimmed(node.text), use, is_direct);
      if (!doubt) return;
      const yaml::Mistake placed(node, *doubt);
      found.emplace(placed.source_order, placed.offset, placed.what());
    };
    if (const auto* constant = std::get_if<glm::dvec4>(&datum.content)) judge(*constant, *datum.origin);
    if (const auto* keyed = std::get_if<Keyframes>(&datum.content)) {
      const yaml::Node& pairs = *datum.origin->find("keys");
      for (size_t i = 0; i < keyed->keys.size(); i++) judge(keyed->keys[i].value, *pairs.items[i]->items[1]);
    }
  }

  std::set<std::pair<const Datum*, ColorUse>> seen_;
};

}  // namespace

std::vector<std::string> doubtful_colors(const Datum& root) {
  // A script that writes a scene makes the same slip in every colour.
  constexpr size_t kMostShown = 10;
  ColorInspector inspector;
  inspector.inspect(&root, ColorUse::any_amount, true);
  std::vector<std::string> messages;
  for (const auto& [order, offset, message] : inspector.found) {
    if (messages.size() < kMostShown) messages.push_back(message);
  }
  if (inspector.found.size() > kMostShown) {
    messages.back() += fmt::format(" (and {} more like it)", inspector.found.size() - kMostShown);
  }
  return messages;
}

}  // namespace isomarch::table

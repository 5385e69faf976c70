#include <nlohmann/json.hpp>

#include "scene/reader/color_names.h"
#include "scene/reader/named_parts.h"
#include "scene/reference/reference.h"
#include "scene/table/keyframes.h"
#include "scene/types/world_types.h"

namespace isomarch {
namespace {

using Json = nlohmann::ordered_json;
using table::Family;
using table::Parameters;
using table::Type;
using Kind = Type::Kind;

Json any_of(Json alternatives) { return Json::object({{"anyOf", std::move(alternatives)}}); }
Json string_like(std::string_view pattern) { return {{"type", "string"}, {"pattern", pattern}}; }
Json word_or_number() { return Json::object({{"type", Json::array({"string", "number"})}}); }

Json array_of(Json items, size_t least, size_t most) {
  Json schema{{"type", "array"}, {"items", std::move(items)}, {"minItems", least}};
  if (most != Type::kAnyLength) schema["maxItems"] = most;
  return schema;
}

// The schema also accepts strings, because a number may be quoted, and YAML 1.1 parsers read 1e3 as a string.
Json number_in(const table::Range& range) {
  Json number{{"type", range.whole ? "integer" : "number"},
              {range.above_low ? "exclusiveMinimum" : "minimum", range.low},
              {range.below_high ? "exclusiveMaximum" : "maximum", range.high}};
  if (range.nonzero) number["not"]["const"] = 0;
  return any_of(Json::array({number, string_like("^[-+]?([0-9]+\\.?[0-9]*|\\.[0-9]+)([eE][-+]?[0-9]+)?$")}));
}

Json color_text() {
  return any_of(Json::array({string_like("^#([0-9a-fA-F]{3}){1,2}$"), Json::object({{"enum", table::color_names()}})}));
}

class SchemaWriter {
 public:
  Json document() {
    Json schema{{"$schema", "http://json-schema.org/draft-07/schema#"}, {"title", "isomarch scene"}};
    schema.update(object_of(table::world_types().types()[0].parameters));
    schema["definitions"] = definitions_;
    return schema;
  }

 private:
  // Returns a `$ref` to the named definition. On first use, `make` builds the definition, which may be recursive.
  template <class Make>
  Json defined(std::string name, const Make& make) {
    std::ranges::replace(name, ' ', '_');
    if (!definitions_.contains(name)) {
      definitions_[name] = true;
      Json schema = make();
      definitions_[name] = std::move(schema);
    }
    return Json::object({{"$ref", "#/definitions/" + name}});
  }

  Json schema_of(const Type& type) {
    if (!type.allows_auto) return schema_of_kind(type);
    return any_of(Json::array({Json::object({{"const", "auto"}}), schema_of_kind(type)}));
  }

  Json schemas_of(const std::vector<Type>& types) {
    Json schemas = Json::array();
    for (const Type& type : types) schemas.push_back(schema_of(type));
    return schemas;
  }

  Json schema_of_kind(const Type& type) {
    switch (type.kind) {
      case Kind::number:
      case Kind::vector:
      case Kind::color:
        return defined((type.keyframes ? "" : "fixed ") + describe(type), [&] { return numbers(type); });
      case Kind::boolean: return Json::object({{"type", "boolean"}});
      case Kind::choice: return Json::object({{"enum", type.words}});
      case Kind::text:
      case Kind::file: return word_or_number();
      case Kind::list:
      case Kind::tuple: {
        const Json item = schema_of(type.parts[0]);
        const Json array = array_of(type.kind == Kind::list ? item : schemas_of(type.parts), type.least, type.most);
        return type.one_for_all ? any_of(Json::array({item, array})) : array;
      }
      case Kind::map:
      case Kind::definitions: return {{"type", "object"}, {"additionalProperties", schema_of(type.parts[0])}};
      case Kind::node: {
        const Family& family = type.family();
        if (family.heading().noun.empty()) return member_of(family);
        return defined(std::string(family.heading().noun), [&] { return member_of(family); });
      }
      case Kind::either: return any_of(schemas_of(type.parts));
    }
    return true;
  }

  Json numbers(const Type& type) {
    Json forms = Json::array({number_in(type.range), string_like("^=")});
    if (type.kind != Kind::number) forms.push_back(array_of(schema_of(type.parts[0]), type.least, type.most));
    if (type.kind == Kind::color) forms.push_back(defined("colour text", color_text));
    if (type.kind != Kind::number) forms.push_back(named_parts(type));
    if (type.keyframes) forms.push_back(object_of(keyframe_parameters(type)));
    return any_of(forms);
  }

  Json named_parts(const Type& type) {
    Json schema{{"type", "object"}, {"additionalProperties", false}};
    for (const char letter : part_names(type)) {
      schema["properties"][std::string(1, letter)] = schema_of(type.parts[0]);
      schema["required"].push_back(std::string(1, letter));
    }
    return schema;
  }

  Json object_of(const Parameters& parameters) {
    Json schema{{"type", "object"}, {"properties", Json::object()}, {"additionalProperties", false}};
    for (const table::Parameter& parameter : parameters) {
      Json property = schema_of(parameter.type);
      property["description"] = parameter.help;
      if (const std::string_view fallback = parameter.fallback.yaml; !fallback.empty()) {
        if (Json::accept(fallback)) property["default"] = Json::parse(fallback);
        if (parameter.type.kind == Kind::choice || fallback == "auto") property["default"] = fallback;
      }
      schema["properties"][std::string(parameter.name)] = std::move(property);
      if (parameter.fallback.required) schema["required"].push_back(parameter.name);
    }
    return schema;
  }

  // One `if` for each type, rather than alternatives, so that an editor reports only the written type's mistakes.
  Json typed_object(const Family& family) {
    Json schema{{"type", "object"}, {"required", Json::array({"type"})}};
    for (const table::NodeType& type : family.types()) {
      schema["properties"]["type"]["enum"].push_back(type.name);
      Json rule;
      rule["if"]["properties"]["type"]["const"] = type.name;
      rule["if"]["required"].push_back("type");
      rule["if"]["type"] = "object";
      rule["then"] = object_of(type.parameters);
      rule["then"]["properties"]["type"]["description"] = type.help;
      schema["allOf"].push_back(std::move(rule));
    }
    return schema;
  }

  Json member_of(const Family& family) {
    Json schema = family.has_type_key() ? typed_object(family) : object_of(family.types()[0].parameters);
    if (!family.heading().section.empty()) schema["type"] = Json::array({"object", "string"});
    return schema;
  }

  Json definitions_ = Json::object();
};

}  // namespace

std::string scene_json_schema() { return SchemaWriter().document().dump(1) + "\n"; }

}  // namespace isomarch

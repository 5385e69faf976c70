"""The families, types and keys that the JSON Schema describes."""


def keys_of(schema, prefix=""):
    """Each key's schema, by its path. Those of a map within are listed in its place."""
    keys = {}
    for name, key in schema["properties"].items():
        keys.update(keys_of(key, f"{prefix}{name}.") if "properties" in key else {prefix + name: key})
    return keys


def types_of(family):
    """The keys of each type. A family with no `type` key has one type, with no name."""
    if "allOf" not in family:
        return {"": keys_of(family)}
    return {rule["if"]["properties"]["type"]["const"]: keys_of(rule["then"]) for rule in family["allOf"]}


def families_of(schema):
    """The definitions that describe a map, but for those of keyframes."""
    return {"scene": schema, **{name: part for name, part in schema["definitions"].items() if "properties" in part}}

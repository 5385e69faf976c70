// STL, binary and text. The normals that it states are ignored, since many writers leave them 0.
#include <fmt/core.h>

#include <numeric>

#include "field/triangles/ear_clipping.h"
#include "field/triangles/files/formats.h"
#include "field/triangles/files/scanner.h"
#include "io/error.h"

namespace isomarch::triangles {
namespace {

constexpr size_t kStlHeaderBytes = 84;  // the last four hold the number of triangles
constexpr size_t kStlFacetBytes = 50;

uint64_t stated_facets(std::string_view bytes) { return number_at<uint32_t>(&bytes[kStlHeaderBytes - 4]); }

void read_facet(Scanner& scanner, Soup& soup) {
  const auto first = static_cast<uint32_t>(soup.vertices.size());
  scanner.word_in_line();
  for (std::string_view word = scanner.word(); !is_keyword(word, "endfacet"); word = scanner.word()) {
    if (word.empty()) throw InputError("the file is cut short, within a facet");
    if (is_keyword(word, "vertex")) {
      soup.vertices.push_back(scanner.vertex());
    } else if (soup.vertices.size() > first && !is_keyword(word, "endloop")) {
      throw InputError(fmt::format("expected 'vertex', 'endloop' or 'endfacet', found {}", quoted_word(word)));
    }
  }
  std::vector<uint32_t> corners(soup.vertices.size() - first);
  if (corners.size() < 3) throw InputError(fmt::format("a facet needs 3 vertices, and this has {}", corners.size()));
  std::iota(corners.begin(), corners.end(), first);
  clip_ears(soup.vertices, corners, soup.faces);
  check_triangle_count(soup.faces.size());
}

}  // namespace

bool has_size_of_binary_stl(std::string_view bytes) {
  return bytes.size() >= kStlHeaderBytes && bytes.size() == kStlHeaderBytes + kStlFacetBytes * stated_facets(bytes);
}

Soup decode_binary_stl(std::string_view bytes) {
  if (bytes.size() < kStlHeaderBytes) throw InputError("the file is cut short, within its header");
  const uint64_t held = (bytes.size() - kStlHeaderBytes) / kStlFacetBytes;
  // A writer that streams its triangles may never go back to fill in their number.
  const uint64_t count = stated_facets(bytes) == 0 ? held : stated_facets(bytes);
  if (count > held) {
    throw InputError(
        fmt::format("byte {}: the file is cut short, after {} of its {} triangles", bytes.size(), held, count));
  }
  check_triangle_count(count);
  Soup soup;
  soup.vertices.reserve(3 * count);
  soup.faces.reserve(count);
  for (uint64_t i = 0; i < count; i++) {
    const size_t start = kStlHeaderBytes + kStlFacetBytes * i;
    const auto corner = [&](size_t k) {
      const char* at = &bytes[start + 12 * k];
      return checked_vertex({number_at<float>(at), number_at<float>(at + 4), number_at<float>(at + 8)});
    };
    try {
      soup.add({corner(1), corner(2), corner(3)});
    } catch (const InputError& error) {
      throw InputError(fmt::format("triangle {}, at byte {}: {}", i + 1, start, error.what()));
    }
  }
  return soup;
}

Soup decode_text_stl(std::string_view text) {
  Scanner scanner(text);
  Soup soup;
  try {
    bool ended = false;
    for (std::string_view word = scanner.word(); !word.empty(); word = scanner.word()) {
      ended = is_keyword(word.substr(0, 3), "end");  // "endsolid", or "end solid"
      if (is_keyword(word, "facet")) {
        read_facet(scanner, soup);
      } else if (ended || is_keyword(word.substr(0, 5), "solid") || is_keyword(word, "color")) {
        scanner.skip_line();
      } else {
        throw InputError(fmt::format("expected 'facet' or 'endsolid', found {}", quoted_word(word)));
      }
    }
    if (!ended) throw InputError("the file is cut short: it has no 'endsolid'");
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", scanner.place(), error.what()));
  }
  return soup;
}

}  // namespace isomarch::triangles

#include "scene/yaml/scalar_text.h"

#include <libfyaml.h>

#include <algorithm>
#include <memory>
#include <new>

namespace isomarch::yaml {
namespace {

// Reads the token's text chunk by chunk, because in libfyaml 0.7 fy_token_get_text leaks memory on a scalar with many
// escapes.
std::string library_text(fy_token* token) {
  std::string text;
  if (token == nullptr) return text;
  const std::unique_ptr<fy_token_iter, decltype(&fy_token_iter_destroy)> pieces(fy_token_iter_create(token),
                                                                                fy_token_iter_destroy);
  int error = pieces ? 0 : -1;
  const fy_iter_chunk* piece = nullptr;
  while (error == 0 && (piece = fy_token_iter_chunk_next(pieces.get(), piece, &error)) != nullptr) {
    text.append(piece->str, piece->len);
  }
  if (error != 0) throw std::bad_alloc();
  return text;
}

// libfyaml 0.7 decodes two escaped apostrophes in a row as three. This corrects the length of each run of apostrophes
// in the decoded `text` from the source text, `written`.
std::string with_apostrophes_as(std::string_view written, std::string_view text) {
  const auto take = [](std::string_view& rest, size_t end) {
    const std::string_view part = rest.substr(0, end);
    rest.remove_prefix(part.size());
    return part;
  };
  std::string mended(take(text, text.find('\'')));
  while (!text.empty()) {
    take(text, text.find_first_not_of('\''));
    take(written, written.find('\''));
    mended.append(take(written, written.find_first_not_of('\'')).size() / 2, '\'');
    mended += take(text, text.find('\''));
  }
  return mended;
}

// libfyaml 0.7 misses an escaped line break that follows an escaped backslash. This rewrites each escaped backslash as
// a hexadecimal escape, and decodes that text instead.
std::string with_backslashes_respelt(std::string_view written) {
  std::string quoted = "\"";
  for (size_t i = 0; i < written.size(); i++) {
    quoted += written[i];
    if (written[i] == '\\' && ++i < written.size()) quoted += written[i] == '\\' ? "x5c" : written.substr(i, 1);
  }
  quoted += '"';
  const std::unique_ptr<fy_document, decltype(&fy_document_destroy)> document(
      fy_document_build_from_string(nullptr, quoted.data(), quoted.size()), fy_document_destroy);
  if (!document) throw std::bad_alloc();
  return library_text(fy_node_get_scalar_token(fy_document_root(document.get())));
}

}  // namespace

std::string scalar_text(fy_token* token, std::string_view source) {
  const fy_scalar_style style = token != nullptr ? fy_token_scalar_style(token) : FYSS_PLAIN;
  if (style != FYSS_SINGLE_QUOTED && style != FYSS_DOUBLE_QUOTED) return library_text(token);
  // The token's start and end marks exclude the quotes.
  const size_t start = std::min(fy_token_start_mark(token)->input_pos, source.size());
  const std::string_view written = source.substr(start, fy_token_end_mark(token)->input_pos - start);
  if (style == FYSS_SINGLE_QUOTED) return with_apostrophes_as(written, library_text(token));
  return written.find("\\\\\\\n") != std::string_view::npos ? with_backslashes_respelt(written) : library_text(token);
}

}  // namespace isomarch::yaml

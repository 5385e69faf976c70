// 3MF: a ZIP archive around an XML model, in millimetres. It has no normals, and a colour for each triangle.
#include <fmt/core.h>

#include <map>

#include "mesh/formats/zip_writer.h"

namespace isomarch::meshing {
namespace {

constexpr std::string_view kXmlHeader = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";

constexpr std::string_view kContentTypes =
    R"(<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/>
</Types>
)";

constexpr std::string_view kRelationships =
    R"(<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
<Relationship Target="/3D/3dmodel.model" Id="model"
 Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/>
</Relationships>
)";

constexpr std::string_view kModelStart =
    R"(<model unit="millimeter" xmlns="http://schemas.microsoft.com/3dmanufacturing/core/2015/02"
 xmlns:m="http://schemas.microsoft.com/3dmanufacturing/material/2015/02">
<metadata name="Application">isomarch</metadata>
<resources>
)";

std::string hex_color(const Srgb& color) { return fmt::format("#{:02X}{:02X}{:02X}", color[0], color[1], color[2]); }

// The resource with id 1, into which triangles point: the materials, or if colours vary, all of those.
class Palette {
 public:
  explicit Palette(const TriangleMesh& mesh) : mesh_(mesh) {
    if (!mesh.colors_vary) return;
    for (const Finish& finish : mesh.finishes) numbers_.try_emplace(finish.color);
    uint32_t next = 0;
    for (auto& [color, number] : numbers_) number = next++;
  }

  uint32_t number_of(size_t triangle) const {
    return mesh_.colors_vary ? numbers_.at(mesh_.finishes[triangle].color) : mesh_.material_of(triangle);
  }

  std::string xml() const {
    std::string text;
    if (mesh_.colors_vary) {
      for (const auto& [color, number] : numbers_) append_text(text, "<m:color color=\"", hex_color(color), "\"/>\n");
      return "<m:colorgroup id=\"1\">\n" + text + "</m:colorgroup>\n";
    }
    for (size_t i = 0; i < mesh_.materials.size(); i++) {
      text += fmt::format("<base name=\"material{}\" displaycolor=\"{}\"/>\n", i,
                          hex_color(to_srgb(mesh_.materials[i].color)));
    }
    return "<basematerials id=\"1\">\n" + text + "</basematerials>\n";
  }

 private:
  const TriangleMesh& mesh_;
  std::map<Srgb, uint32_t> numbers_;
};

}  // namespace

void write_3mf(OutputFile& file, const TriangleMesh& mesh, const Report& report) {
  ZipWriter zip(file);
  for (const auto& [name, text] :
       {std::pair("[Content_Types].xml", kContentTypes), std::pair("_rels/.rels", kRelationships)}) {
    zip.begin_member(name);
    zip.write(fmt::format("{}{}", kXmlHeader, text));
    zip.end_member();
  }

  const Palette palette(mesh);
  const auto encode_vertices = [&](size_t first, size_t end, std::string& bytes) {
    for (size_t i = first; i < end; i++) {
      const vec3& position = mesh.positions[i];
      append_text(bytes, "<vertex x=\"", position.x, "\" y=\"", position.y, "\" z=\"", position.z, "\"/>\n");
    }
  };
  const auto encode_triangles = [&](size_t first, size_t end, std::string& bytes) {
    for (size_t i = first; i < end; i++) {
      const Triangle& triangle = mesh.triangles[i];
      append_text(bytes, "<triangle v1=\"", triangle[0], "\" v2=\"", triangle[1], "\" v3=\"", triangle[2]);
      if (const uint32_t number = palette.number_of(i); number != 0) append_text(bytes, "\" pid=\"1\" p1=\"", number);
      bytes += "\"/>\n";
    }
  };
  zip.begin_member("3D/3dmodel.model");
  zip.write(fmt::format("{}{}{}<object id=\"2\" type=\"model\" pid=\"1\" pindex=\"0\">\n<mesh>\n<vertices>\n",
                        kXmlHeader, kModelStart, palette.xml()));
  zip.write(mesh.positions.size(), encode_vertices, stage_of(report, 0, 0.4));
  zip.write("</vertices>\n<triangles>\n");
  zip.write(mesh.triangles.size(), encode_triangles, stage_of(report, 0.4, 1));
  zip.write("</triangles>\n</mesh>\n</object>\n</resources>\n<build><item objectid=\"2\"/></build>\n</model>\n");
  zip.end_member();
  zip.finish();
}

}  // namespace isomarch::meshing

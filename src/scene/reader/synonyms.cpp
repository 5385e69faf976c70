#include "scene/reader/synonyms.h"

#include <fmt/core.h>

#include <algorithm>

#include "scene/yaml/spelling.h"

namespace isomarch::table {
namespace {

// One table serves all the families, because a row counts only where our word is among those that are allowed. The
// first such row wins. Their words are in plain_word's form, with spaces between them.
struct Synonyms {
  std::string_view ours, theirs, advice;
};

constexpr Synonyms kSynonyms[] = {
    // The types of shapes and profiles.
    {"subtract", "difference subtraction minus cut diff boolean csg"},
    {"intersect", "intersection and clip clippedby"},
    {"union", "group merge join add combine collection object3d empty assembly compound"},
    {"union", "blob metaball metaballs smoothunion blend", "With `smooth`, its children melt together."},
    {"union", "translate rotate scale transform multmatrix",
     "Every shape takes the keys `translate`, `rotate` and `scale`."},
    {"box", "cube cuboid block roundedbox roundbox superellipsoid rectangle rect square"},
    {"sphere", "ball uvsphere icosphere circle"},
    {"torus", "donut doughnut"},
    {"plane", "floor ground grid halfspace"},
    {"cylinder", "disc disk rod"},
    {"cone", "frustum"},
    {"capsule", "pill"},
    {"ellipsoid", "ellipse spheroid"},
    {"tube", "spheresweep pipe curve beziercurve spline sweep torusknot line"},
    {"helix", "spring coil spiral"},
    {"thread", "bolt screw"},
    {"extrude", "linearextrude extrusion"},
    {"extrude", "text font polygon shape svg path", "A flat figure is the `profile` of an `extrude`."},
    {"revolve", "rotateextrude lathe sor surfaceofrevolution spin screw"},
    {"mesh", "import model stl obj ply gltf glb mesh2 polyhedron buffer triangle triangles"},
    {"terrain", "heightfield heightmap surface landscape"},
    {"glsl", "isosurface function shader sdf implicit"},
    {"julia", "juliafractal"},
    {"offset", "minkowski inflate grow round bevel"},
    {"shell", "solidify hollow onion"},
    {"repeat", "array instancedmesh tile repetition"},
    {"ring", "polararray radialarray circulararray"},
    {"scatter", "particles particlesystem distribute"},
    {"for", "loop while foreach"},
    {"use", "instance clone object reference ref module"},
    {"displace", "displacement"},
    {"twist", "simpledeform"},
    {"mirror", "symmetry reflect"},
    {"rectangle", "square rect box plane"},
    {"circle", "disc disk sphere ellipse"},
    {"ngon", "regularpolygon hexagon pentagon triangle"},
    {"path", "svg import curve bezier shape"},
    {"text", "font label"},
    // The types of lights, backgrounds, textures, volumes and filters.
    {"sun", "directional distant parallel"},
    {"point", "omni lightsource bulb lamp"},
    {"area", "rectarea rect rectangle quad panel softbox"},
    {"sky", "hemisphere hemi environment env dome world hdri ibl skysphere"},
    {"atmosphere", "nishita physicalsky"},
    {"image", "imagemap bitmap picture photo file map texture hdri environment equirectangular"},
    {"checker", "checkerboard checkers checkered chessboard"},
    {"noise", "perlin simplex bozo bumps spotted"},
    {"fbm", "musgrave clouds granite wrinkles turbulence fractal"},
    {"voronoi", "crackle cells worley cellular"},
    {"marble", "agate"},
    {"stripes", "wave bands"},
    {"ramp", "colorramp colormap"},
    {"mix", "mixrgb blend lerp average"},
    {"cloud", "media smoke volume volumescatter"},
    {"bloom", "glare glow unrealbloom"},
    // The keys of a scene.
    {"objects", "children meshes geometry geometries models scene"},
    {"lights", "lightsource lamps lighting"},
    {"background", "world sky skysphere environment clearcolor"},
    {"image", "render renderer output film resolution size width height"},
    {"integrator", "radiosity globalsettings engine"},
    {"params", "parameters variables vars declare constants"},
    {"shapes", "modules definitions defs"},
    {"include", "import imports use"},
    {"post", "postprocessing effects compositor filters"},
    {"volumes", "media clouds"},
    {"fog", "mist haze"},
    // The keys of shapes.
    {"translate", "position location loc pos translation center centre origin at move offset x y z"},
    {"rotate", "rotation rotationeuler euler rot orientation quaternion", "Its angles are in degrees."},
    {"children", "objects shapes members items operands child"},
    {"child", "children object shape geometry"},
    {"profile", "shape shapes child children"},
    {"shape", "object ref"},
    {"top_radius", "radiustop r2 radius2 capradius"},
    {"radius", "r r1 radius1 radiusbottom bottomradius baseradius majorradius major outerradius"},
    {"radius", "d diameter", "It is half of the diameter."},
    {"tube", "minorradius minor tuberadius thickness r2"},
    {"size", "width height depth length dimensions extents extent side corner1 corner2"},
    {"height", "h depth length"},
    {"radii", "radius size"},
    {"radius", "size"},
    {"round", "bevel bevelsize rounding cornerradius fillet radius"},
    {"smooth", "blend smoothness k threshold"},
    {"chamfer", "bevel"},
    {"sides", "$fn segments radialsegments vertices"},
    {"points", "vertices verts"},
    {"from", "start"},
    {"to", "end"},
    {"count", "copies repeat n"},
    {"distance", "r delta amount"},
    {"file", "path src url filename filepath source"},
    {"material", "color colour pigment texture finish interior roughness metallic metalness emission emissive opacity",
     "A shape's look goes there, as in `material: {color: red}`."},
    {"material", "mat"},
    {"visible", "castshadow noshadow noimage noreflection hide hiderender", "Write, say, `visible: {shadows: false}`."},
    {"scale", "size scaling"},
    {"name", "id label"},
    // The keys of materials and textures.
    {"color", "basecolor diffuse diffusecolor albedo pigment rgb map texture tint"},
    {"colors", "color1 color2 colormap"},
    {"metallic", "metalness metal reflection reflectivity mirror"},
    {"emission", "emissive emissiveintensity emissioncolor emissionstrength emit glow ambient"},
    {"transmission", "transmit filter transparency transparent opacity alpha glass refraction transmissionweight",
     "0 is opaque, and 1 is glass."},
    {"roughness", "shininess glossiness gloss smoothness phongsize", "0 is polished, and 1 is matt."},
    {"roughness", "roughnessmap"},
    {"specular", "clearcoat coat coatweight phong specularintensity"},
    {"ior", "refractiveindex indexofrefraction refractionratio eta interior"},
    {"absorption", "attenuationcolor attenuationdistance fadecolor fadedistance"},
    {"bump", "bumpmap bumpscale displacementmap"},
    {"normal_map", "normal"},
    {"size", "scale repeat frequency"},
    {"octaves", "levels"},
    {"gain", "persistence omega"},
    {"lacunarity", "lambda"},
    {"wrap", "wraps wrapt extension"},
    {"magnify", "magfilter interpolation interpolate"},
    {"minify", "minfilter"},
    // The keys of lights, the camera and the picture.
    {"position", "location loc pos translate eye from origin"},
    {"target", "lookat pointat at to aim center direction rotation"},
    {"direction", "position location dir rotation target pointat", "It points toward the light."},
    {"intensity", "energy power strength brightness"},
    {"shadows", "castshadow castshadows useshadow shadowless"},
    {"blend", "penumbra spotblend falloff tightness"},
    {"angle", "spotsize cone coneangle"},
    {"softness", "radius shadowsoftsize angle size"},
    {"fov", "angle fieldofview fovy yfov vfov lens focallength zoom $vpf", "It is the vertical angle, in degrees."},
    {"up", "sky"},
    {"projection", "type orthographic"},
    {"aperture", "fstop dof"},
    {"focus", "focusdistance focalpoint focaldistance"},
    {"height", "orthoscale resolutiony"},
    {"width", "resolutionx resolution size"},
    {"samples", "spp antialias antialiasing aa"},
    {"tonemap", "tonemapping viewtransform"},
    {"exposure", "tonemappingexposure"},
    {"transparent", "alpha filmtransparent"},
    {"bounces", "maxbounces maxtracelevel depth maxdepth"},
    {"max_distance", "far clipend"},
    {"frames", "frameend finalframe duration"},
    {"fps", "framerate"},
    {"keys", "keyframes"},
    {"ease", "easing interpolation"},
    // Choices.
    {"orthographic", "ortho parallel"},
    {"perspective", "persp"},
    {"panorama", "equirectangular spherical pano panoramic"},
    {"path", "cycles pathtracing pathtracer radiosity"},
    {"direct", "eevee raster whitted"},
    {"aces", "acesfilmic filmic"},
    {"clamp", "none standard clamptoedge extend"},
    {"nearest", "closest"},
    {"bilinear", "linear"},
};

// Lower case, with no marks between words, and without the ending that a class of three.js or Blender has.
std::string plain_word(std::string_view word) {
  std::string plain = yaml::lower_case(word);
  std::erase_if(plain, [](char letter) { return letter == '_' || letter == '-' || letter == ' '; });
  for (const std::string_view ending : {"geometry", "buffer", "light", "texture", "modifier", "camera", "pass"}) {
    if (plain.size() > ending.size() && plain.ends_with(ending)) plain.resize(plain.size() - ending.size());
  }
  return plain;
}

bool has_word(std::string_view words, const std::string& word) {
  return fmt::format(" {} ", words).find(' ' + word + ' ') != std::string::npos;
}

}  // namespace

std::optional<Meant> meant_word(std::string_view written, const std::vector<std::string_view>& names) {
  if (names.empty()) return std::nullopt;
  const std::string plain = plain_word(written);
  for (size_t i = 0; i < names.size(); i++) {
    if (plain_word(names[i]) == plain) return Meant{i};
  }
  for (const Synonyms& row : kSynonyms) {
    const size_t index = std::ranges::find(names, row.ours) - names.begin();
    if (index < names.size() && has_word(row.theirs, plain)) return Meant{index, row.advice};
  }
  const yaml::Nearest spelt = yaml::nearest(written, names);
  return spelt.likely ? std::optional(Meant{spelt.index}) : std::nullopt;
}

std::string word_suggestion(std::string_view written, const std::vector<std::string_view>& names) {
  const std::optional<Meant> meant = meant_word(written, names);
  if (!meant) return yaml::suggestion(written, names);
  return fmt::format("; did you mean '{}'?{}{}", names[meant->index], meant->advice.empty() ? "" : " ", meant->advice);
}

}  // namespace isomarch::table

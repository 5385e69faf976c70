// OpenEXR. Pictures are written as 32-bit floats, which cannot overflow as halves do.
#include <IexBaseExc.h>
#include <ImfAttribute.h>
#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfIO.h>
#include <ImfInputFile.h>
#include <ImfOutputFile.h>
#include <ImfRgbaFile.h>
#include <ImfVersion.h>
#include <fmt/core.h>

#include <array>
#include <exception>
#include <set>

#include "image/formats/decoders.h"
#include "image/formats/encoders.h"
#include "image/layer_kind.h"

namespace isomarch {
namespace {

constexpr const char* kColorChannels[] = {"R", "G", "B", "A"};

// Keeps a failure for later, as the library swallows those that happen while it closes a file.
class ExrOutput : public Imf::OStream {
 public:
  explicit ExrOutput(OutputFile& file) : Imf::OStream(""), file_(file) {}

  void write(const char bytes[], int size) override {
    try {
      if (!failure_) file_.write_at(position_, bytes, size);
    } catch (const OutputError&) {
      failure_ = std::current_exception();
    }
    position_ += size;
  }
  uint64_t tellp() override { return position_; }
  void seekp(uint64_t position) override { position_ = position; }

  void throw_any_failure() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  OutputFile& file_;
  uint64_t position_ = 0;
  std::exception_ptr failure_;
};

struct NamedPlane {
  std::string name;
  const Plane* plane;
};

std::vector<NamedPlane> named_planes(const Frame& frame) {
  std::vector<NamedPlane> planes;
  for (size_t i = 0; i < frame.color.size(); i++) planes.push_back({kColorChannels[i], &frame.color[i]});
  for (const Layer& layer : frame.layers) {
    for (size_t i = 0; i < layer.planes.size(); i++) {
      planes.push_back({fmt::format("{}.{}", layer.name, layer_type(layer.name).channels.at(i)), &layer.planes[i]});
    }
  }
  return planes;
}

class ExrEncoder : public Encoder {
 public:
  ExrEncoder(OutputFile& file, int width, int height) : output_(file), header_(width, height) {}

  void add(const Frame& band, int top) override {
    const std::vector<NamedPlane> planes = named_planes(band);
    if (top == 0) start(planes);
    for (int y = 0; y < band.height; y++) {
      for (size_t i = 0; i < planes.size(); i++) {
        const float* row = &(*planes[i].plane)[band.index(0, y)];
        std::transform(row, row + band.width, rows_[i].begin(), made_finite);
      }
      file_->writePixels(1);
      output_.throw_any_failure();
    }
  }

  void finish() override {
    file_.reset();
    output_.throw_any_failure();
  }

 private:
  void start(const std::vector<NamedPlane>& planes) {
    header_.compression() = Imf::ZIP_COMPRESSION;
    header_.zipCompressionLevel() = 1;  // the low bits of floats are noise, on which more effort is wasted
    rows_.assign(planes.size(), Plane(header_.dataWindow().max.x + 1));
    Imf::FrameBuffer buffer;
    for (size_t i = 0; i < planes.size(); i++) {
      header_.channels().insert(planes[i].name, Imf::Channel(Imf::FLOAT));
      buffer.insert(planes[i].name, Imf::Slice(Imf::FLOAT, reinterpret_cast<char*>(rows_[i].data()), sizeof(float), 0));
    }
    file_ = std::make_unique<Imf::OutputFile>(output_, header_);
    file_->setFrameBuffer(buffer);
  }

  ExrOutput output_;
  Imf::Header header_;
  std::vector<Plane> rows_;  // the row that is being written, of each channel
  std::unique_ptr<Imf::OutputFile> file_;
};

class ExrInput : public Imf::IStream {
 public:
  explicit ExrInput(ByteSpan contents) : Imf::IStream(""), contents_(contents) {}

  bool read(char to[], int size) override {
    cut_short_ = size < 0 || position_ > contents_.size() || static_cast<size_t>(size) > contents_.size() - position_;
    if (cut_short_) throw Iex::InputExc(kCutShort);
    std::copy_n(contents_.data() + position_, size, to);
    position_ += size;
    return position_ < contents_.size();
  }
  uint64_t tellg() override { return position_; }
  void seekg(uint64_t position) override { position_ = position; }

  bool is_cut_short() const { return cut_short_; }

 private:
  ByteSpan contents_;
  uint64_t position_ = 0;
  bool cut_short_ = false;
};

std::string take_name(ByteReader& reader) {
  std::string name(as_text(reader.take(as_text(reader.rest()).find('\0'))));
  reader.take(1);
  return name;
}

// Guards against a damaged header. OpenEXR allocates the size that an attribute claims before reading it, so each size
// is checked against the file's length. After a value of a known type, the library continues from where the value
// really ends, whatever its stated size. So the two must agree, or it would read attributes that were not checked.
void check_attributes(ByteReader reader, int version) {
  Imf::staticInitialize();
  do {
    while (!take_name(reader).empty()) {
      const std::string type = take_name(reader);
      const ByteSpan bytes = reader.take(reader.integer(4));
      if (!Imf::Attribute::knownType(type.c_str())) continue;
      ExrInput value(bytes);
      const std::unique_ptr<Imf::Attribute> attribute(Imf::Attribute::newAttribute(type.c_str()));
      attribute->readValueFrom(value, static_cast<int>(bytes.size()), version);
      if (value.tellg() != bytes.size()) throw InputError("its header is damaged");
    }
  } while (Imf::isMultiPart(version) && ByteReader(reader).byte() != 0);
}

// Opening a file takes memory in proportion to the size that it claims, so the header is read by itself first.
Imf::Header read_header(ByteSpan contents, ExrInput& input) {
  constexpr int kHeaderStart = 8;  // after the signature and the version
  ByteReader reader(contents);
  reader.take(4);
  auto version = static_cast<int>(reader.integer(4));
  check_attributes(reader, version);
  Imf::Header header;
  input.seekg(kHeaderStart);
  header.readFrom(input, version);
  input.seekg(0);
  return header;
}

// The channels that give red, green, blue and alpha: those of the first layer that has colours, else one for grey.
std::array<std::string, 4> choose_channels(const Imf::ChannelList& channels) {
  std::set<std::string> layers;
  channels.layers(layers);
  const auto has_colors = [&](const std::string& prefix) {
    return channels.findChannel(prefix + "R") != nullptr && channels.findChannel(prefix + "G") != nullptr;
  };
  const auto colors = [](const std::string& prefix) {
    return std::array{prefix + "R", prefix + "G", prefix + "B", prefix + "A"};
  };
  if (has_colors("")) return colors("");
  if (channels.findChannel("Y") != nullptr) return {"Y", "Y", "Y", "A"};
  for (const std::string& layer : layers) {
    if (has_colors(layer + ".")) return colors(layer + ".");
  }
  for (auto channel = channels.begin(); channel != channels.end(); ++channel) {
    if (std::string_view(channel.name()) != "A") return {channel.name(), channel.name(), channel.name(), "A"};
  }
  throw InputError("it has no channel of colour");
}

// Memory is filled as rows are read, so that a damaged file fails early.
float* append_row(Image& image, int y) {
  auto& samples = std::get<Image::Floats>(image.samples);
  samples.resize(image.index(0, y + 1));
  return &samples[image.index(0, y)];
}

void read_channels(ExrInput& input, const std::array<std::string, 4>& names, Image& image) {
  Imf::InputFile file(input);
  const Imath::Box2i window = file.header().dataWindow();
  const bool is_grey = names[0] == names[1];
  float* samples = std::get<Image::Floats>(image.samples).data();
  Imf::FrameBuffer buffer;
  for (int channel = 0; channel < Image::kChannels; channel++) {
    if (is_grey && (channel == 1 || channel == 2)) continue;
    buffer.insert(names[channel],
                  Imf::Slice::Make(Imf::FLOAT, samples + channel, window, Image::kChannels * sizeof(float),
                                   image.index(0, 1) * sizeof(float), 1, 1, channel == 3 ? 1 : 0));
  }
  file.setFrameBuffer(buffer);
  for (int y = 0; y < image.height; y++) {
    float* row = append_row(image, y);
    file.readPixels(window.min.y + y);
    for (size_t i = 0; is_grey && i < image.index(0, 1); i += Image::kChannels) row[i + 1] = row[i + 2] = row[i];
  }
}

// Reads a file that stores luminance, and chroma at half the resolution. Only the library's RGBA interface converts
// those to colours.
void read_luminance_and_chroma(ExrInput& input, Image& image) {
  Imf::RgbaInputFile file(input);
  const Imath::Box2i window = file.dataWindow();
  std::vector<Imf::Rgba> pixels(image.width);
  file.setFrameBuffer(pixels.data() - window.min.x, 1, 0);
  for (int y = 0; y < image.height; y++) {
    file.readPixels(window.min.y + y);
    float* to = append_row(image, y);
    for (const Imf::Rgba& pixel : pixels)
      to = std::ranges::copy(std::array<float, 4>{pixel.r, pixel.g, pixel.b, pixel.a}, to).out;
  }
}

// EXR's colours are premultiplied by alpha, and an Image's are not.
void straighten(Image::Floats& samples) {
  for (size_t i = 0; i < samples.size(); i += Image::kChannels) {
    const float alpha = samples[i + 3] = std::clamp(made_finite(samples[i + 3]), 0.0f, 1.0f);
    for (size_t channel = i; channel < i + 3; channel++)
      samples[channel] = made_finite(alpha > 0 ? samples[channel] / alpha : samples[channel]);
  }
}

}  // namespace

// The picture is the data window of the first part, at its finest level.
Image decode_exr(const EncodedImage& file) {
  ExrInput input(file.contents);
  try {
    const Imf::Header header = read_header(file.contents, input);
    if (header.hasTileDescription()) file.check_size(header.tileDescription().xSize, header.tileDescription().ySize);
    const Imath::Box2i& window = header.dataWindow();
    Image image = file.sized_image(int64_t{window.max.x} - window.min.x + 1, int64_t{window.max.y} - window.min.y + 1);
    const std::array<std::string, 4> names = choose_channels(header.channels());
    image.has_alpha = header.channels().findChannel(names[3]) != nullptr;
    image.samples.emplace<Image::Floats>().reserve(image.index(0, image.height));
    if (names[0] == "Y" && header.channels().findChannel("RY") != nullptr) {
      read_luminance_and_chroma(input, image);
    } else {
      read_channels(input, names, image);
    }
    straighten(std::get<Image::Floats>(image.samples));
    return image;
  } catch (const Iex::BaseExc& error) {
    throw InputError(input.is_cut_short() ? kCutShort : fmt::format("it is damaged ({})", error.what()));
  }
}

std::unique_ptr<Encoder> make_exr_encoder(OutputFile& file, int width, int height) {
  return std::make_unique<ExrEncoder>(file, width, height);
}

}  // namespace isomarch

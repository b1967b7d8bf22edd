#include <png.h>

#include <csetjmp>
#include <cstring>

#include "read/picture.hpp"
#include "read/readers.hpp"

namespace analyzer {
namespace {

class PngDecoder {
 public:
  explicit PngDecoder(Input& input) : input_(input) {
    png = png_create_read_struct(PNG_LIBPNG_VER_STRING, this, fail, warn);
    if (png != nullptr) info = png_create_info_struct(png);
    if (info == nullptr) {
      png_destroy_read_struct(&png, nullptr, nullptr);
      throw std::bad_alloc();
    }
    png_set_read_fn(png, this, fill);
  }
  ~PngDecoder() { png_destroy_read_struct(&png, &info, nullptr); }
  PngDecoder(const PngDecoder&) = delete;
  PngDecoder& operator=(const PngDecoder&) = delete;

  /// libpng leaves by longjmp, so `calls` must own nothing that has a destructor.
  template <typename Calls>
  void run(Calls calls) {
    if (setjmp(png_jmpbuf(png)) != 0) refuse("{}", cause_);
    calls();
  }

  png_structp png = nullptr;
  png_infop info = nullptr;
  bool spare_bytes = false;  ///< They follow the last pixel.

 private:
  [[noreturn]] static void fail(png_structp state, png_const_charp message) {
    auto& self = *static_cast<PngDecoder*>(png_get_error_ptr(state));
    if (self.cause_.empty()) self.cause_ = fmt::format("the PNG is corrupt: {}", message);
    png_longjmp(state, 1);
  }

  /// A wrong checksum of the pixels is only a warning. Those about other chunks do no harm.
  static void warn(png_structp state, png_const_charp message) {
    const std::string_view text = message;
    if (text.ends_with("Extra compressed data") || text.ends_with("Too much image data")) {
      static_cast<PngDecoder*>(png_get_error_ptr(state))->spare_bytes = true;
    } else if (text.starts_with("IDAT")) {
      fail(state, message);
    }
  }

  static void fill(png_structp state, png_bytep bytes, std::size_t count) {
    auto& self = *static_cast<PngDecoder*>(png_get_io_ptr(state));
    try {
      if (self.input_.read(bytes, count) == count) return;
      self.cause_ = fmt::format("the PNG is truncated after {} bytes", self.input_.position());
    } catch (const std::exception& error) {
      self.cause_ = error.what();
    }
    png_longjmp(state, 1);
  }

  Input& input_;
  std::string cause_;
};

}  // namespace

void read_png(Input& input, const ReadOptions& options, const Sink& sink) {
  PngDecoder decoder(input);
  png_structp png = decoder.png;
  png_infop info = decoder.info;
  decoder.run([&] {
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);  // Ours follow, with a message.
    png_set_chunk_malloc_max(png, 0);  // It bounds even the chunks that are skipped unread.
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, nullptr, -1);
    png_read_info(png, info);
  });
  const std::size_t width = png_get_image_width(png, info);
  const std::size_t height = png_get_image_height(png, info);
  check_picture_size(width, height);

  int passes = 1;
  decoder.run([&] {
    png_set_benign_errors(png, 1);  // They then reach `warn`.
    png_set_expand(png);
    passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
  });
  const std::size_t channels = png_get_channels(png, info);
  const std::size_t sample_bytes = png_get_bit_depth(png, info) / 8;
  const std::size_t row_bytes = png_get_rowbytes(png, info);

  // An interlaced picture is whole only in its last pass. Pages cost nothing until they are filled.
  const std::size_t stride = passes == 1 ? 0 : row_bytes;
  const std::unique_ptr<png_byte[]> pixels(new png_byte[stride * (height - 1) + row_bytes]);
  Moments moments(options.blocks, Shape::picture);
  std::vector<double> row(width);
  for (int pass = 1; pass <= passes; ++pass) {
    for (std::size_t y = 0; y < height; ++y) {
      decoder.run([&] { png_read_row(png, &pixels[y * stride], nullptr); });
      if (pass < passes) continue;
      to_luma(&pixels[y * stride], channels, sample_bytes, row);
      moments.add(row);
    }
  }
  if (decoder.spare_bytes) sink.note("Spare bytes follow its last pixel, and are not read.");
  try {
    decoder.run([&] { png_read_end(png, nullptr); });
  } catch (const std::runtime_error& error) {
    sink.note(fmt::format("Its pixels are whole, but after them {}.", error.what()));
  }
  sink.signal({"", describe_picture("PNG", width, height), std::move(moments).finish()});
}

}  // namespace analyzer

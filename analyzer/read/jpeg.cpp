#include <array>
#include <csetjmp>
#include <cstdio>

// These need <cstdio> before them, and this order.
// clang-format off
#include <jpeglib.h>
#include <jerror.h>
// clang-format on

#include "read/picture.hpp"
#include "read/readers.hpp"

namespace analyzer {
namespace {

constexpr std::uint64_t max_jpeg_bytes = 1 << 30;
/// Each scan of a progressive picture walks all of it, and encoders write about ten.
constexpr int max_scans = 500;

class JpegDecoder {
 public:
  JpegDecoder() {
    jpeg.err = jpeg_std_error(&errors_);
    jpeg.client_data = this;
    errors_.error_exit = fail;
    errors_.emit_message = warn;
    progress_.progress_monitor = count_scans;
    run([&] { jpeg_create_decompress(&jpeg); });
    jpeg.progress = &progress_;
  }
  ~JpegDecoder() { jpeg_destroy_decompress(&jpeg); }
  JpegDecoder(const JpegDecoder&) = delete;
  JpegDecoder& operator=(const JpegDecoder&) = delete;

  /// libjpeg leaves by longjmp, so `calls` must own nothing that has a destructor.
  template <typename Calls>
  void run(Calls calls) {
    if (setjmp(escape_) != 0) explain();
    calls();
  }

  jpeg_decompress_struct jpeg{};
  std::uint64_t spare_bytes = 0;  ///< After a scan that had all its pixels.
  bool lacks_end = false;

 private:
  [[noreturn]] void explain() {
    if (jpeg.input_scan_number > max_scans)
      refuse("the JPEG passes the limit of {} scans", max_scans);
    if (errors_.msg_code == JERR_OUT_OF_MEMORY) throw std::bad_alloc();
    if (lacks_end) refuse("the JPEG is truncated");
    std::array<char, JMSG_LENGTH_MAX> message{};
    errors_.format_message(reinterpret_cast<j_common_ptr>(&jpeg), message.data());
    refuse("the JPEG is corrupt, or of a kind that libjpeg lacks: {}", message.data());
  }

  [[noreturn]] static void fail(j_common_ptr state) {
    std::longjmp(static_cast<JpegDecoder*>(state->client_data)->escape_, 1);
  }

  /// After most warnings libjpeg makes up the pixels that it lacks. If the bytes end early, it
  /// warns again should a single scan lack any; of several scans, whole ones may be lost unseen.
  static void warn(j_common_ptr state, int level) {
    auto& self = *static_cast<JpegDecoder*>(state->client_data);
    const int code = state->err->msg_code;
    if (level >= 0 || code == JWRN_JFIF_MAJOR || code == JWRN_NOT_SEQUENTIAL) return;
    if (code == JWRN_EXTRANEOUS_DATA) {
      if (self.jpeg.input_scan_number > 0) self.spare_bytes += state->err->msg_parm.i[0];
      return;
    }
    self.lacks_end |= code == JWRN_JPEG_EOF;
    const jpeg_decompress_struct& jpeg = self.jpeg;
    const bool one_scan = jpeg.input_scan_number == 1 && !jpeg.progressive_mode &&
                          !jpeg.arith_code && jpeg.comps_in_scan == jpeg.num_components;
    if (code != JWRN_JPEG_EOF || !one_scan) fail(state);
  }

  static void count_scans(j_common_ptr state) {
    if (static_cast<JpegDecoder*>(state->client_data)->jpeg.input_scan_number > max_scans)
      fail(state);
  }

  jpeg_error_mgr errors_{};
  jpeg_progress_mgr progress_{};
  std::jmp_buf escape_{};
};

/// Adobe's files, the only common ones, store 255 for no ink.
void inks_to_luma(const JSAMPLE* inks, bool inverted, std::span<double> row) {
  const auto light = [&](int k) { return inverted ? inks[k] : 255 - inks[k]; };
  for (double& pixel : row) {
    pixel = luma(light(0), light(1), light(2)) * light(3) / 255;
    inks += 4;
  }
}

/// Whether so many zeros stand before the last marker of an end.
bool is_padded(std::string_view bytes, std::uint64_t count) {
  const std::string_view scans = bytes.substr(0, bytes.rfind("\xff\xd9"));
  return scans.size() - (scans.find_last_not_of('\0') + 1) >= count;
}

}  // namespace

void read_jpeg(Input& input, const ReadOptions& options, const Sink& sink) {
  const std::string bytes = input.read_all(max_jpeg_bytes, "the JPEG passes the limit of 1 GiB");
  JpegDecoder decoder;
  jpeg_decompress_struct& jpeg = decoder.jpeg;
  decoder.run([&] {
    jpeg_mem_src(&jpeg, reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size());
    jpeg_read_header(&jpeg, TRUE);
  });
  const std::size_t width = jpeg.image_width;
  const std::size_t height = jpeg.image_height;
  check_picture_size(width, height);

  Moments moments(options.blocks, Shape::picture);
  const bool inks = jpeg.out_color_space == JCS_CMYK;
  if (jpeg.jpeg_color_space == JCS_YCbCr) jpeg.out_color_space = JCS_GRAYSCALE;
  decoder.run([&] { jpeg_start_decompress(&jpeg); });
  std::vector<JSAMPLE> pixels(width * jpeg.output_components);
  std::vector<double> row(width);
  for (std::size_t y = 0; y < height; ++y) {
    JSAMPROW start = pixels.data();
    decoder.run([&] { jpeg_read_scanlines(&jpeg, &start, 1); });
    if (inks) {
      inks_to_luma(start, jpeg.saw_Adobe_marker, row);
    } else {
      to_luma(start, jpeg.output_components, 1, row);
    }
    moments.add(row);
  }
  decoder.run([&] { jpeg_finish_decompress(&jpeg); });
  if (decoder.lacks_end)
    sink.note("Its pixels are whole, but the marker that ends a JPEG is missing.");
  if (decoder.spare_bytes > 0 && is_padded(bytes, decoder.spare_bytes)) {
    sink.note("Padding follows its last pixel, and is not read.");
  } else if (decoder.spare_bytes > 0) {
    sink.warn(fmt::format(
        "{} bytes are left over after its pixels. Some cameras write that, but so does damage: "
        "look at the picture.",
        decoder.spare_bytes));
  }
  sink.signal({"",
               describe_picture("JPEG", width, height),
               std::move(moments).finish(),
               {"JPEG has quantized this picture's 8x8 DCT, which flatters the DCT. Use the "
                "original if you have it."}});
}

}  // namespace analyzer

#include "files.hpp"

#include <png.h>
#include <sndfile.h>
#include <zlib.h>

#include <array>
#include <bit>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <stdexcept>

// This needs <cstdio> before it.
#include <jpeglib.h>

#include "support/shell.hpp"

namespace files {

using direct::Picture;

std::string pack(const std::vector<double>& samples, int bytes, bool big_endian, bool real) {
  std::string result;
  for (const double x : samples) {
    const std::uint64_t bits = !real        ? std::uint64_t(std::int64_t(x))
                               : bytes == 4 ? std::bit_cast<std::uint32_t>(float(x))
                                            : std::bit_cast<std::uint64_t>(x);
    for (int k = 0; k < bytes; ++k) result += char(bits >> 8 * (big_endian ? bytes - 1 - k : k));
  }
  return result;
}

std::vector<double> interleave(const std::vector<Picture>& planes) {
  std::vector<double> result;
  for (std::size_t k = 0; k < planes[0].samples.size(); ++k) {
    for (const Picture& plane : planes) result.push_back(plane.samples[k]);
  }
  return result;
}

std::string pnm(const std::string& magic, const std::vector<Picture>& planes, int maximum) {
  std::string text = magic + "\n# a comment\n" + std::to_string(planes[0].width) + ' ' +
                     std::to_string(planes[0].height) + '\n' + std::to_string(maximum) + '\n';
  if (magic >= "P5") return text + pack(interleave(planes), maximum > 255 ? 2 : 1, true);
  for (const double x : interleave(planes)) text += std::to_string(int(x)) + '\n';
  return text;
}

std::string png(const std::vector<Picture>& planes, PngForm form) {
  std::string result;
  png_structp state = png_create_write_struct(PNG_LIBPNG_VER_STRING, nullptr, nullptr, nullptr);
  png_infop info = png_create_info_struct(state);
  const auto append = [](png_structp from, png_bytep bytes, std::size_t count) {
    static_cast<std::string*>(png_get_io_ptr(from))->append(bytes, bytes + count);
  };
  png_set_write_fn(state, &result, append, [](png_structp) {});
  constexpr std::array types{PNG_COLOR_TYPE_GRAY, PNG_COLOR_TYPE_GRAY_ALPHA, PNG_COLOR_TYPE_RGB,
                             PNG_COLOR_TYPE_RGB_ALPHA};
  const std::size_t height = planes[0].height;
  png_set_IHDR(state, info, planes[0].width, height, form.depth,
               form.palette ? PNG_COLOR_TYPE_PALETTE : types.at(planes.size() - 1), form.interlaced,
               PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
  std::array<png_color, 256> palette{};
  for (int k = 0; k < 256; ++k) palette[k] = {png_byte(k), png_byte(255 - k), png_byte(7 * k)};
  if (form.palette) png_set_PLTE(state, info, palette.data(), 1 << form.depth);
  png_write_info(state, info);
  png_set_packing(state);

  std::string pixels = pack(interleave(planes), form.depth == 16 ? 2 : 1, true);
  std::vector<png_bytep> rows(height);
  for (std::size_t y = 0; y < height; ++y) {
    rows[y] = reinterpret_cast<png_bytep>(&pixels[y * pixels.size() / height]);
  }
  png_write_image(state, rows.data());
  if (form.comment_bytes > 0) {
    const std::string text = std::string("Comment\0", 8) + std::string(form.comment_bytes, 'a');
    png_write_chunk(state, reinterpret_cast<png_const_bytep>("tEXt"),
                    reinterpret_cast<png_const_bytep>(text.data()), text.size());
  }
  png_write_end(state, nullptr);
  png_destroy_write_struct(&state, &info);
  return result;
}

std::string with_spare_bytes(const std::string& png) {
  const std::size_t start = png.find("IDAT");
  const std::size_t end = png.rfind("IEND") - 8;  // Before them stand a checksum and a length.
  const std::string chunk = png.substr(start, end - start) + "spare";
  const uLong checksum = crc32(0, reinterpret_cast<const Bytef*>(chunk.data()), chunk.size());
  return png.substr(0, start - 4) + pack({double(chunk.size() - 4)}, 4, true) + chunk +
         pack({double(checksum)}, 4, true) + png.substr(end + 4);
}

std::string jpeg(const std::vector<Picture>& planes, bool progressive) {
  jpeg_error_mgr errors{};
  jpeg_compress_struct state{};
  state.err = jpeg_std_error(&errors);
  jpeg_create_compress(&state);
  unsigned char* bytes = nullptr;
  unsigned long size = 0;
  jpeg_mem_dest(&state, &bytes, &size);
  state.image_width = planes[0].width;
  state.image_height = planes[0].height;
  state.input_components = int(planes.size());
  state.in_color_space = planes.size() == 1   ? JCS_GRAYSCALE
                         : planes.size() == 3 ? JCS_RGB
                                              : JCS_CMYK;
  jpeg_set_defaults(&state);
  jpeg_set_quality(&state, 100, TRUE);
  if (progressive) jpeg_simple_progression(&state);
  jpeg_start_compress(&state, TRUE);
  std::string pixels = pack(interleave(planes), 1, true);
  for (std::size_t at = 0; at < pixels.size(); at += planes[0].width * planes.size()) {
    auto* row = reinterpret_cast<JSAMPROW>(&pixels[at]);
    jpeg_write_scanlines(&state, &row, 1);
  }
  jpeg_finish_compress(&state);
  jpeg_destroy_compress(&state);
  std::string result(bytes, bytes + size);
  std::free(bytes);
  return result;
}

std::string npy(const std::string& type, const std::string& shape, const std::string& data,
                bool fortran, int version) {
  const std::string header = "{'descr': '" + type +
                             "', 'fortran_order': " + (fortran ? "True" : "False") +
                             ", 'shape': " + shape + ", }  \n";
  return "\x93NUMPY" + pack({double(version)}, 2, false) +
         pack({double(header.size())}, version == 1 ? 2 : 4, false) + header + data;
}

std::string array(const std::vector<Picture>& pictures) {
  std::string data;
  for (const Picture& picture : pictures) data += pack(picture.samples, 8, false, true);
  const std::string count = pictures.size() == 1 ? "" : std::to_string(pictures.size()) + ", ";
  return npy("<f8",
             '(' + count + std::to_string(pictures[0].height) + ", " +
                 std::to_string(pictures[0].width) + ')',
             data);
}

std::string audio(const std::vector<Picture>& channels, int format, int rate) {
  const shell::Folder folder;
  SF_INFO info{0, rate, int(channels.size()), format, 0, 0};
  SNDFILE* file = sf_open((folder.path() / "sound").c_str(), SFM_WRITE, &info);
  if (file == nullptr) throw std::runtime_error(sf_strerror(nullptr));
  std::vector<short> samples;
  for (const double x : interleave(channels)) samples.push_back(short(256 * (x - 128)));
  sf_write_short(file, samples.data(), sf_count_t(samples.size()));
  sf_close(file);
  return folder.read("sound");
}

}  // namespace files

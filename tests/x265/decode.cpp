// Decodes a stream of x265-xklt with FFmpeg's HEVC decoder, and writes its pixels.
// It shares the table of transforms with the encoder and nothing else, so the pixels can equal the
// encoder's only if the stream tells every block's transform.
//
// usage: x265-decode <STREAM >PIXELS
extern "C" {
#include <libavcodec/avcodec.h>
}

#include <algorithm>
#include <bit>
#include <iostream>
#include <iterator>
#include <vector>

#include "fail.hpp"
#include "transforms.hpp"
#include "wrap.hpp"

extern "C" const AVCodec ff_hevc_decoder;
extern "C" int ff_hevc_sao_offset_sign_decode(void* context);  // reads one plain bit

namespace {

// A 64x64 unit's indices follow its levels, but FFmpeg reconstructs each block as it reads it. So a
// first pass reads the indices, and a second one uses them.
std::vector<int> indices;
size_t next_index;
std::vector<int> bits_to_read;
int units_left;
const AVCodecContext* decoder;
unsigned mode;

using Function = void (*)();
using Predictor = void (*)(void*, void*, void*, ptrdiff_t, int, int);
Predictor predictors[9];  // planar for each size, DC, and angular for each size

template <int k>
void predict(void* pixels, void* top, void* left, ptrdiff_t stride, int unused, int angle) {
  mode = k < 4 ? 0 : k == 4 ? 1 : angle;
  predictors[k](pixels, top, left, stride, unused, angle);
}

template <int log2_size>
void inverse(int16_t* block) {
  const auto list = candidates(log2_size, group_of(mode));
  if (list.empty()) fail("x265-decode needs a table with every size and group of modes");
  const auto levels = std::count_if(block, block + (1 << 2 * log2_size), [](int c) { return c; });
  int index = 0;
  if (levels > most_levels_without_index) {
    bits_to_read.push_back(std::countr_zero(list.size()));
    if (next_index < indices.size()) index = indices[next_index];
    ++next_index;
  }
  list[index % list.size()].inverse(block, block, 1 << log2_size, 8);
}

void read_indices(void* context) {
  for (const int bits : bits_to_read) {
    int index = 0;
    for (int i = 0; i < bits; ++i) index = 2 * index + ff_hevc_sao_offset_sign_decode(context);
    if (indices.size() < next_index) indices.push_back(index);
  }
  bits_to_read.clear();
}

template <class... F>
void fill(Function* table, F... functions) {
  ((*table++ = reinterpret_cast<Function>(functions)), ...);
}

}  // namespace

// In FFmpeg 5.1, entry 7 of this table is the DST. The four DCTs follow, and then their shortcuts.
WRAP("ff_hevc_dsp_init", void, transforms, Function* table, int depth) {
  real_transforms(table, depth);
  fill(table + 7, inverse<2>, inverse<2>, inverse<3>, inverse<4>, inverse<5>, inverse<2>,
       inverse<3>, inverse<4>, inverse<5>);
}

WRAP("ff_hevc_pred_init", void, prediction, Function* table, int depth) {
  real_prediction(table, depth);
  for (int k = 0; k < 9; ++k) predictors[k] = reinterpret_cast<Predictor>(table[4 + k]);
  fill(table + 4, predict<0>, predict<1>, predict<2>, predict<3>, predict<4>, predict<5>,
       predict<6>, predict<7>, predict<8>);
}

// x265 writes the flag of the last unit after its indices, and that of any other before them.
WRAP("ff_hevc_end_of_slice_flag_decode", int, end_of_unit, void* context) {
  if (units_left == 0) {
    units_left = ((decoder->coded_width + 63) / 64) * ((decoder->coded_height + 63) / 64);
  }
  if (--units_left == 0) read_indices(context);
  const int last = real_end_of_unit(context);
  read_indices(context);
  return last;
}

int main() {
  std::vector<uint8_t> stream(std::istreambuf_iterator<char>(std::cin), {});
  AVPacket* packet = av_packet_alloc();
  av_new_packet(packet, int(stream.size()));
  std::ranges::copy(stream, packet->data);
  AVFrame* frame = av_frame_alloc();
  for (int pass = 0; pass < 2; ++pass) {
    AVCodecContext* context = avcodec_alloc_context3(&ff_hevc_decoder);
    decoder = context;
    next_index = 0;
    if (avcodec_open2(context, &ff_hevc_decoder, nullptr) < 0 ||
        avcodec_send_packet(context, packet) < 0 || avcodec_send_packet(context, nullptr) < 0 ||
        avcodec_receive_frame(context, frame) < 0) {
      fail("FFmpeg cannot decode the stream");
    }
    avcodec_free_context(&context);
  }
  for (int y = 0; y < frame->height; ++y) {
    std::fwrite(frame->data[0] + y * frame->linesize[0], 1, frame->width, stdout);
  }
}

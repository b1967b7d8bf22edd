// The bytes of a file in each format that xklt-analyze reads.
#pragma once

#include <string>
#include <vector>

#include "direct.hpp"

namespace files {

/// Samples of one size and byte order, as integers or as floats of 4 or 8 bytes.
std::string pack(const std::vector<double>& samples, int bytes, bool big_endian, bool real = false);

/// Pictures of one size as the channels of each pixel.
std::vector<double> interleave(const std::vector<direct::Picture>& planes);

/// `magic` is P2, P3, P5 or P6.
std::string pnm(const std::string& magic, const std::vector<direct::Picture>& planes,
                int maximum = 255);

struct PngForm {
  int depth = 8;
  bool interlaced = false;
  bool palette = false;  ///< Index k is the colour (k, 255 − k, 7k mod 256).
  std::size_t comment_bytes = 0;
};

/// Grey, grey and alpha, RGB or RGBA, by the number of planes.
std::string png(const std::vector<direct::Picture>& planes, PngForm form = {});

/// The same PNG, with bytes after the compressed pixels in its one IDAT chunk.
std::string with_spare_bytes(const std::string& png);

/// Grey, RGB or CMYK, at the highest quality.
std::string jpeg(const std::vector<direct::Picture>& planes, bool progressive = false);

std::string npy(const std::string& type, const std::string& shape, const std::string& data,
                bool fortran = false, int version = 1);

/// Doubles, of shape (height, width), or (count, height, width) for several pictures.
std::string array(const std::vector<direct::Picture>& pictures);

/// `format` is libsndfile's. Samples from 0 to 255 fill the range of 16 bits.
std::string audio(const std::vector<direct::Picture>& channels, int format, int rate = 16000);

}  // namespace files

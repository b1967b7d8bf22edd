#include "pgm.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The next character, with a comment read as the end of its line. */
static int next_character(FILE* file) {
  int c = getc(file);
  if (c == '#') {
    while (c != '\n' && c != '\r' && c != EOF) c = getc(file);
  }
  return c;
}

/* A whole number and the one blank after it, or -1. Large numbers stop growing past any limit. */
static long next_number(FILE* file) {
  int c = next_character(file);
  while (isspace(c)) c = next_character(file);
  if (!isdigit(c)) return -1;
  long value = 0;
  for (; isdigit(c); c = next_character(file)) {
    value = value > (long)PGM_MAX_PIXELS / 10 ? (long)PGM_MAX_PIXELS + 1 : 10 * value + (c - '0');
  }
  return isspace(c) || c == EOF ? value : -1;
}

static long next_raw_pixel(FILE* file, unsigned white) {
  const int high = white > 255 ? getc(file) : 0;
  const int low = getc(file);
  return high == EOF || low == EOF ? -1 : 256L * high + low;
}

/* The digit after the P, or 0. An editor may have put a UTF-8 byte-order mark before a plain file.
 */
static int format_of(FILE* file) {
  int c = getc(file);
  if (c == 0xEF && getc(file) == 0xBB && getc(file) == 0xBF) c = getc(file);
  return c == 'P' ? getc(file) : 0;
}

/* A raw file that went through a text conversion has bytes inserted among its pixels. */
static const char* check_end(FILE* file, int raw) {
  int c = raw ? getc(file) : next_character(file);
  if (raw && c == '\n') c = getc(file);
  while (!raw && isspace(c)) c = next_character(file);
  if (c == EOF || (c == 'P' && isdigit(getc(file)))) return NULL;
  return "there is more data than the header's width and height call for; "
         "if the file was copied as text, copy it again as binary";
}

static const char* read_picture(FILE* file, pgm_picture* picture) {
  const int format = format_of(file);
  if (format == '3' || format == '6') return "this is a colour picture; convert it with ppmtopgm";
  if (format != '2' && format != '5') {
    return "this is not a PGM picture, which starts with P5 or P2 in ASCII; convert it first";
  }
  const long width = next_number(file);
  const long height = next_number(file);
  const long white = next_number(file);
  if (width < 0 || height < 0 || white < 0) {
    return "the header needs three whole numbers: the width, the height and the largest value";
  }
  if (width == 0 || height == 0) return "the picture is empty: its width or its height is 0";
  if (width > (long)PGM_MAX_PIXELS / height) return "the picture has over 2^28 pixels; crop it";
  if (white == 0 || white > 65535) return "the header's largest value must be from 1 to 65535";

  picture->width = (size_t)width;
  picture->height = (size_t)height;
  picture->white = (unsigned)white;
  picture->pixels = (uint16_t*)malloc(picture->width * picture->height * sizeof(uint16_t));
  if (picture->pixels == NULL) return "there is not enough memory for the picture";
  for (long i = 0; i < width * height; ++i) {
    const long pixel = format == '5' ? next_raw_pixel(file, picture->white) : next_number(file);
    if (pixel < 0 && feof(file)) return "the file ends before its last pixel";
    if (pixel < 0) return "a pixel is not a whole number";
    if (pixel > white) return "a pixel exceeds the largest value that the header gives";
    picture->pixels[i] = (uint16_t)pixel;
  }
  return check_end(file, format == '5');
}

const char* pgm_read(const char* path, pgm_picture* picture) {
  memset(picture, 0, sizeof *picture);
  FILE* file = fopen(path, "rb");
  if (file == NULL) return strerror(errno);
  const char* error = read_picture(file, picture);
  if (ferror(file)) error = strerror(errno);
  fclose(file);
  if (error != NULL) pgm_free(picture);
  return error;
}

void pgm_free(pgm_picture* picture) {
  free(picture->pixels);
  memset(picture, 0, sizeof *picture);
}

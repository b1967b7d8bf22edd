// xklt-codec: codes a picture with the DCT and with two KLTs, and compares them.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "codec.h"

static const char usage[] =
    "usage: xklt-codec [--rate BITS | --lossless] PICTURE.pgm\n"
    "\n"
    "  --rate BITS   compare the PSNR at this many bits for each pixel (default 1)\n"
    "  --lossless    compare the rates that give the picture back exactly\n";

static void compare_lossy(codec* c, double rate) {
  const double white = c->source->white;
  double first = 0;
  printf("transform  bits/pixel  PSNR (dB)  over DCT\n");
  for (int i = 0; i < TRANSFORM_COUNT; ++i) {
    const outcome o = code_at_rate(c, &transforms[i], rate);
    printf("%-9s  %10.3f", transforms[i].name, o.rate);
    if (o.mean_squared_error == 0) {
      printf("  %9s\n", "exact");
      continue;
    }
    printf("  %9.3f", 10 * log10(white * white / o.mean_squared_error));
    if (first > 0) printf("  %+8.3f", 10 * log10(first / o.mean_squared_error));
    if (i == 0) first = o.mean_squared_error;
    printf("\n");
  }
}

static const char* compare_lossless(codec* c) {
  printf("transform  bits/pixel  decoded\n");
  for (int i = 0; i < TRANSFORM_COUNT; ++i) {
    const outcome o = code_picture(c, &transforms[i], LOSSLESS);
    if (o.mean_squared_error != 0) return "the decoded picture differs";
    printf("%-9s  %10.3f    exact\n", transforms[i].name, o.rate);
  }
  return NULL;
}

/// A rate of 0 stands for lossless coding. Returns NULL, or what went wrong.
static const char* compare(const char* path, double rate) {
  pgm_picture picture;
  const char* error = pgm_read(path, &picture);
  if (error != NULL) return error;
  codec c;
  if (!codec_open(&c, &picture)) {
    error = "there is not enough memory to code the picture";
  } else if (rate == 0) {
    error = compare_lossless(&c);
  } else if (c.depth > DEEPEST_LOSSY) {
    error = "lossy coding takes pixels of up to 12 bits; use --lossless, or reduce the depth";
  } else {
    compare_lossy(&c, rate);
  }
  codec_close(&c);
  pgm_free(&picture);
  return error;
}

int main(int argc, char** argv) {
  if (argc == 2 && strcmp(argv[1], "--help") == 0) return fputs(usage, stdout) < 0;
  double rate = 1;
  if (argc == 4 && strcmp(argv[1], "--rate") == 0) {
    char* end = NULL;
    rate = strtod(argv[2], &end);
    if (*end != 0 || !(rate > 0 && rate <= 16)) {
      fprintf(stderr, "xklt-codec: --rate %s is not a number above 0 and up to 16\n", argv[2]);
      return 2;
    }
  } else if (argc == 3 && strcmp(argv[1], "--lossless") == 0) {
    rate = 0;
  } else if (argc != 2 || argv[1][0] == '-') {
    fputs(usage, stderr);
    return 2;
  }
  const char* error = compare(argv[argc - 1], rate);
  if (error == NULL && fflush(stdout) != 0) error = "cannot write the report";
  if (error != NULL) fprintf(stderr, "xklt-codec: %s: %s\n", argv[argc - 1], error);
  return error != NULL;
}

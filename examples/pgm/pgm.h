/* Reads greyscale pictures in Netpbm's PGM format: raw (P5) or plain (P2), of up to 16 bits. */
#ifndef XKLT_EXAMPLES_PGM_H
#define XKLT_EXAMPLES_PGM_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define PGM_MAX_PIXELS ((size_t)1 << 28)

typedef struct pgm_picture {
  size_t width;
  size_t height;
  unsigned white;   /* the largest value that a pixel may have, from 1 to 65535 */
  uint16_t* pixels; /* row by row */
} pgm_picture;

/* Reads the first picture of a file. Returns NULL, or a static string that says what is wrong with
 * the file; there is then nothing to free. */
const char* pgm_read(const char* path, pgm_picture* picture);

void pgm_free(pgm_picture* picture);

#ifdef __cplusplus
}
#endif

#endif

// The frames that the probe sends. Every constructed length has the long form, so that the offsets hold for any number
// of channels.
#ifndef FRAME_H
#define FRAME_H

#include <arpa/inet.h>
#include <stdint.h>
#include <string.h>

// RATE, in samples a second, comes from the compiler's command line.
enum { MAX_STREAMS = 512, MAX_CHANNELS = 64, FIRST_APPID = 0x4000 };
enum { APPID_AT = 18, SVID_AT = 43, COUNT_AT = 51, SYNCH_AT = 61, DATA_AT = 66, TRAILER_BYTES = 6 };
enum { MAX_FRAME_BYTES = DATA_AT + 8 * MAX_CHANNELS };

static inline uint8_t *put(uint8_t *at, uint64_t value, int bytes) {
  while (bytes--) *at++ = (uint8_t)(value >> 8 * bytes);
  return at;
}

static inline int32_t word(const uint8_t *at) {
  uint32_t value;
  memcpy(&value, at, 4);
  return (int32_t)ntohl(value);
}

static inline int frame_stream(const uint8_t *frame) { return (frame[APPID_AT] << 8 | frame[APPID_AT + 1]) - FIRST_APPID; }

static inline int frame_count(const uint8_t *frame) { return frame[COUNT_AT] << 8 | frame[COUNT_AT + 1]; }

static inline int frame_size(int channels) { return DATA_AT + 8 * channels; }

static inline void frame_lay_out(uint8_t *frame, int channels) {
  int size = frame_size(channels);
  uint8_t *at = put(put(frame, 0x010CCD040000, 6), 0x020000000001, 6);
  at = put(put(at, 0x8100800088BA, 6), FIRST_APPID, 2);
  at = put(put(at, size - APPID_AT, 2), 0, 4);
  at = put(put(put(at, 0x6082, 2), size - 30, 2), 0x800101, 3);
  at = put(put(at, 0xA282, 2), size - 37, 2);
  at = put(put(at, 0x3082, 2), size - 41, 2);
  at = put(put(at, 0x8006, 2), 0, 6);
  at = put(put(put(at, 0x82020000, 4), 0x830400000001, 6), 0x850102, 3);
  put(put(at, 0x8782, 2), 8 * channels, 2);
}

static inline void frame_address(uint8_t *frame, int stream, int64_t sample, int synch) {
  put(frame + 4, stream, 2);
  put(frame + APPID_AT, FIRST_APPID + stream, 2);
  memcpy(frame + SVID_AT, (char[]){'M', 'U', '_', '0' + stream / 100, '0' + stream / 10 % 10, '0' + stream % 10}, 6);
  put(frame + COUNT_AT, sample % RATE, 2);
  frame[SYNCH_AT] = synch;
}

// The PRP trailer for a frame of that size. LAN A is 0.
static inline void frame_trailer(uint8_t *trailer, int size, uint16_t number, int lan) {
  put(put(put(trailer, number, 2), (0xA + lan) << 12 | (size + TRAILER_BYTES - APPID_AT), 2), 0x88FB, 2);
}

// The sequence number in the trailer. The size includes that.
static inline int frame_number(const uint8_t *frame, int size) { return (uint32_t)word(frame + size - TRAILER_BYTES) >> 16; }

#endif
